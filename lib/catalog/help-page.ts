import type { LocalText } from '../../types/internal'
import { httpCodes, isBuiltInCode, MULTIPLE_ERRORS, VALIDATION_FAILED } from '../codes'
import { escapeMarkup } from '../reply/formats/escape'
import { codeElement, inLanguage, page } from '../reply/formats/page'
import { guidanceFor } from '../reply/guidance'
import type { CodeInfo } from './code-info'
import { descriptionOf } from './description'
import type { Catalog } from './index'

const FAMILIES = ['validation', 'web', 'security', 'data', 'upstream', 'http']

/** The id of each item is its code, so a `typeBase` that ends in `#` leads there. */
export function helpPage (catalog: Catalog, locale: string): string {
  const { settings, translator } = catalog
  const title = translator.phrase('page/catalog', locale)
  const markup = (text: LocalText): string => inLanguage(text, title.locale)
  const phrase = (key: string): string => markup(translator.phrase(key, locale))
  const infos = catalog.allCodes()
  const builtIns = infos.filter(isStock)
  const families = FAMILIES.filter((family) => builtIns.some((info) => familyOf(info) === family))

  function item (info: CodeInfo): string {
    const { code, status, args } = info
    const start = `<li id="${escapeMarkup(code)}">`
    const description = descriptionOf(info, locale, translator)
    const facts = [`${status} ${markup(translator.title(info, status, locale))}`]
    const { retryable, doc_url: docUrl } = guidanceFor(info, status, settings) ?? {}
    if (retryable === true) facts.push(phrase('page/retryable'))
    // One without a host mostly leads to this very page.
    if (docUrl?.startsWith('/') === false) facts.push(`<a href="${escapeMarkup(docUrl)}">${escapeMarkup(docUrl)}</a>`)
    // Such a code says no more than its status.
    if (isStock(info) && familyOf(info) === 'http') {
      return `${start}<p>${link(code, codeElement(code))} ${facts.join(' · ')}</p></li>`
    }
    if (args.length > 0) facts.push(`${phrase('page/arguments')}: ${args.map(codeElement).join(', ')}`)
    return [
      `${start}<p>${link(code, codeElement(code))}</p>`,
      `<p>${markup(catalog.templateOf(info, locale)).replaceAll('{label}', '<var>field</var>')}</p>`,
      description === undefined ? '' : `<p class="meta">${markup(description)}</p>`,
      `<p class="meta">${facts.map((fact) => `<span>${fact}</span>`).join(' ')}</p></li>`
    ].join('')
  }

  const list = (some: CodeInfo[]): string => some.length === 0 ? '' : `<ul class="card">${some.map(item).join('')}</ul>`
  const index = families.map((family) => link(`${family}.*`, codeElement(family)))
  return page(title.locale, title.text, [
    `<h1>${escapeMarkup(title.text)}</h1>${list(infos.filter((info) => !isStock(info)))}`,
    `<h2>${phrase('page/builtIn')}</h2><nav class="lead">${index.join(' ')}</nav>`,
    list(builtIns.filter((info) => !families.includes(familyOf(info)))),
    ...families.flatMap((family) => [
      `<h3 id="${family}.*">${codeElement(`${family}.*`)}</h3>`,
      list(builtIns.filter((info) => familyOf(info) === family))
    ])
  ].join(''))
}

function isStock ({ code }: CodeInfo): boolean {
  return isBuiltInCode(code) || httpCodes.has(code) || code === VALIDATION_FAILED || code === MULTIPLE_ERRORS
}

function familyOf ({ code }: CodeInfo): string {
  return code.split('.')[0]!
}

function link (id: string, markup: string): string {
  return `<a href="#${escapeMarkup(encodeURIComponent(id))}">${markup}</a>`
}
