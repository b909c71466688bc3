// The frame that the error page and the help page share. It loads nothing and runs no script.
import type { LocalText } from '../../../types/internal'
import { directionOf } from '../../messages/language-tag'
import { escapeMarkup } from './escape'

export const HTML_TYPE = 'text/html; charset=utf-8'

const style = `
:root{color-scheme:light dark;
--page:#f6f7f9;--card:#fff;--text:#1c2128;--soft:#57606a;--line:#d8dee4;--accent:#0a58b8}
@media(prefers-color-scheme:dark){:root{
--page:#0f1318;--card:#181e25;--text:#e6edf3;--soft:#9ea9b4;--line:#313a44;--accent:#79b8ff}}
*{box-sizing:border-box}
body{margin:0;padding:clamp(1.5rem,10vh,6rem) 1rem 3rem;background:var(--page);color:var(--text);
font:1rem/1.5 system-ui,sans-serif;overflow-wrap:anywhere}
main{max-width:42rem;margin:auto}
h1{margin:0 0 1rem;font-size:clamp(1.5rem,5vw,2rem);line-height:1.2}
h2,h3{margin:2rem 0 .75rem;font-size:1.125rem}
h3 code{font-size:inherit}
p{margin:0}
a{color:var(--accent)}
code,pre{font:.8125rem/1.5 ui-monospace,monospace}
code{direction:ltr;unicode-bidi:isolate}
span[dir]{display:inline-block}
pre{margin:.75rem 0 0;white-space:pre-wrap}
ul{margin:0;padding:0;list-style:none}
.status{color:var(--accent);font-weight:600;letter-spacing:.05em}
.lead{margin-bottom:1rem}
.lead,.meta,.note{color:var(--soft)}
.meta{display:flex;flex-wrap:wrap;gap:.125rem .75rem;margin-top:.375rem;font-size:.875rem;align-items:baseline}
.note{margin-top:1rem;font-size:.875rem}
.note code{display:inline-block;user-select:all}
.meta b{padding:0 .375rem;border:1px solid var(--line);border-radius:.25rem;background:var(--page);color:var(--text)}
.card,pre{border:1px solid var(--line);border-radius:.5rem;background:var(--card)}
.card li,pre{padding:.875rem 1rem}
.card li{scroll-margin-top:3rem}
.card li+li{border-top:1px solid var(--line)}
.card li:target{outline:2px solid var(--accent);outline-offset:-1px;border-radius:.5rem}
.card a{text-decoration:none}
.card a:hover{text-decoration:underline}
.card a code{font-size:.9375rem;font-weight:600}
nav{display:flex;flex-wrap:wrap;gap:.25rem 1rem}
`.replaceAll('\n', '')

export function page (locale: string, title: string, body: string): string {
  return `<!doctype html>
<html lang="${escapeMarkup(locale)}"${directionOf(locale) === 'rtl' ? ' dir="rtl"' : ''}>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<title>${escapeMarkup(title)}</title>
<style>${style}</style>
</head>
<body><main>${body}</main></body>
</html>
`
}

export function codeElement (text: string): string {
  return `<code>${escapeMarkup(text)}</code>`
}

const runStart = /(?:[-+](?=\d))?[\w/{[@#$][\w/{}[\]@#$%&=?+.:' -]*/.source
// A name, a path or a value in Latin letters, with the punctuation that belongs to it.
// The second group takes a run that has no proper end, which would otherwise be searched again from each character.
const latinRun = new RegExp(`(${runStart}[\\w/}\\]]|[-+]\\d)|(${runStart})`)

/** A text as markup for a page in `pageLocale`. In right-to-left text, the ends of `/a[0]` would change places. */
export function inLanguage ({ text, locale }: LocalText, pageLocale: string): string {
  const direction = directionOf(locale)
  const pieces = direction === 'rtl' ? text.split(latinRun) : [text]
  const markup = pieces.map((piece = '', index) => {
    const isLatin = index % 3 === 1 && piece !== ''
    return isLatin ? `<bdi dir="ltr">${escapeMarkup(piece)}</bdi>` : escapeMarkup(piece)
  }).join('')
  return locale === pageLocale ? markup : `<span lang="${escapeMarkup(locale)}" dir="${direction}">${markup}</span>`
}
