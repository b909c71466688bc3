import type { CatalogEntry } from '../../types'
import type { Texts } from '../../types/internal'
import { escapeMarkup } from '../formats/escape'
import { codeElement, page } from '../formats/page'

/** The id of each item is its code, so a `typeBase` that ends in `#` leads there. */
export function helpPage (entries: CatalogEntry[], locale: string, texts: Texts): string {
  const title = texts.phrase('page/catalog', locale)
  const groups = new Map<string, CatalogEntry[]>()
  for (const entry of entries) {
    const family = /^[^.:]+(?=[.:])/.exec(entry.code)?.[0] ?? ''
    groups.set(family, [...(groups.get(family) ?? []), entry])
  }
  // Codes without a family come first, and the long list of bare statuses last.
  const families = [...groups.keys()].sort((a, b) => Number(a === 'http') - Number(b === 'http') || Number(b === '') - Number(a === ''))

  const link = (id: string, markup: string): string => `<a href="#${escapeMarkup(encodeURIComponent(id))}">${markup}</a>`
  const item = ({ code, status, arguments: names, message }: CatalogEntry): string => [
    `<li id="${escapeMarkup(code)}"><p>${link(code, codeElement(code))}</p><p>${escapeMarkup(message)}</p>`,
    `<p class="meta"><span>${status} ${escapeMarkup(texts.title(code, status, locale))}</span>`,
    names.length === 0 ? '' : ` <span>${escapeMarkup(texts.phrase('page/arguments', locale))}: ${names.map(codeElement).join(', ')}</span>`,
    '</p></li>'
  ].join('')
  const section = (family: string): string =>
    `${family === '' ? '' : `<h2 id="${escapeMarkup(family)}.*">${escapeMarkup(family)}</h2>`}<ul class="card">${groups.get(family)!.map(item).join('')}</ul>`

  const index = families.filter(Boolean).map((family) => link(`${family}.*`, escapeMarkup(family))).join(' ')
  return page(locale, title, `<h1>${escapeMarkup(title)}</h1><nav class="lead">${index}</nav>${families.map(section).join('')}`)
}
