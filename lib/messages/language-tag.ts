// Language tags (BCP 47) and their scripts.
import { SetupError } from '../setup-error'

const rightToLeft: ReadonlySet<unknown> = new Set(['Adlm', 'Arab', 'Hebr', 'Nkoo', 'Rohg', 'Syrc', 'Thaa'])

/** `pt_br` as `pt-BR`, or `undefined` for what is no language tag. */
export function canonicalTag (tag: string): string | undefined {
  const hyphenated = tag.replaceAll('_', '-')
  // The first use of Intl costs milliseconds, which most apps need not spend at start-up.
  if (/^[a-z]{2}$/.test(hyphenated)) return hyphenated
  try {
    return /^[a-z]{2,3}(-|$)/i.test(hyphenated) ? Intl.getCanonicalLocales(hyphenated)[0] : undefined
  } catch {
    return undefined
  }
}

// Java wrote the first three until version 17.
const renamed: Readonly<Record<string, string>> = { in: 'id', iw: 'he', ji: 'yi', jw: 'jv', mo: 'ro', tl: 'fil' }

export function modernTag (tag: string): string {
  return tag.replace(/^[a-z]{2}(?=-|$)/, (language) => renamed[language] ?? language)
}

/** `zh` of `zh-Hant-TW` */
export function baseLanguage (tag: string): string {
  return tag.split('-')[0]!
}

/** `zh-Hant-TW`, `zh-Hant`, `zh` */
export function shorterTags (tag: string): string[] {
  return tag.split('-').map((_, index, subtags) => subtags.slice(0, subtags.length - index).join('-'))
}

/** With its likely script and region. A client's tag may be well-formed only at its start. */
export function maximize (tag: string): Pick<Intl.Locale, 'script' | 'region'> {
  const [start] = /^[a-z]{2,3}(-[a-z]{4})?(-[a-z]{2}|-\d{3})?(?=-|$)/i.exec(tag) ?? []
  return start === undefined ? {} : new Intl.Locale(start).maximize()
}

/** The tags whose texts a locale has, nearest first. All are in its script: `zh-TW` has `zh-Hant`, but not `zh`. */
export function lineage (locale: string): string[] {
  const tags = shorterTags(locale)
  if (tags.length === 1) return tags
  const language = tags.pop()!
  const { script } = maximize(locale)
  if (script === undefined) return [...tags, language]
  const isUsualScript = maximize(language).script === script
  return [...new Set([...tags, `${language}-${script}`, ...(isUsualScript ? [language] : [])])]
}

export function directionOf (locale: string): 'ltr' | 'rtl' {
  return rightToLeft.has(maximize(locale).script) ? 'rtl' : 'ltr'
}

export function requireTag (tag: string, option: string): string {
  const canonical = canonicalTag(tag)
  if (canonical !== undefined) return canonical
  throw new SetupError(`option '${option}' has '${tag}', which is no language tag such as 'en' or 'pt-BR'`)
}
