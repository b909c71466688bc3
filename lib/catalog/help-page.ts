import type { CatalogEntry } from '../../types'
import type { Texts } from '../../types/internal'
import { escapeMarkup } from '../formats/escape'
import { codeElement, page } from '../formats/page'

/** The id of each item is its code, so a `typeBase` that ends in `#` leads there. */
export function helpPage (entries: CatalogEntry[], locale: string, texts: Texts): string {
  const title = texts.phrase('page/catalog', locale)
  const families = [...new Set(entries.map(familyOf))].sort((a, b) => rankOf(a) - rankOf(b))
  const index = families.filter(Boolean).map((family) => link(`${family}.*`, escapeMarkup(family)))

  const sections = families.map((family) => {
    const name = escapeMarkup(family)
    const heading = family === '' ? '' : `<h2 id="${name}.*">${name}</h2>`
    const items = entries.filter((entry) => familyOf(entry) === family).map((entry) => item(entry, locale, texts))
    return `${heading}<ul class="card">${items.join('')}</ul>`
  })
  const head = `<h1>${escapeMarkup(title)}</h1><nav class="lead">${index.join(' ')}</nav>`
  return page(locale, title, head + sections.join(''))
}

function familyOf ({ code }: CatalogEntry): string {
  return /^[^.:]+(?=[.:])/.exec(code)?.[0] ?? ''
}

/** Codes without a family come first, and the long list of bare statuses last. */
function rankOf (family: string): number {
  if (family === '') return -1
  return family === 'http' ? 1 : 0
}

function item ({ code, status, arguments: names, message }: CatalogEntry, locale: string, texts: Texts): string {
  const facts = [`${status} ${escapeMarkup(texts.title(code, status, locale))}`]
  if (names.length > 0) {
    facts.push(`${escapeMarkup(texts.phrase('page/arguments', locale))}: ${names.map(codeElement).join(', ')}`)
  }
  return [
    `<li id="${escapeMarkup(code)}">`,
    `<p>${link(code, codeElement(code))}</p>`,
    `<p>${escapeMarkup(message)}</p>`,
    `<p class="meta">${facts.map((fact) => `<span>${fact}</span>`).join(' ')}</p>`,
    '</li>'
  ].join('')
}

function link (id: string, markup: string): string {
  return `<a href="#${escapeMarkup(encodeURIComponent(id))}">${markup}</a>`
}
