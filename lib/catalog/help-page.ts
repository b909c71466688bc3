import type { LocalText } from '../../types/internal'
import { escapeMarkup } from '../reply/formats/escape'
import { codeElement, inLanguage, page } from '../reply/formats/page'
import type { CodeInfo } from './code-info'
import { descriptionOf } from './description'
import type { Catalog } from './index'

/** The id of each item is its code, so a `typeBase` that ends in `#` leads there. */
export function helpPage (catalog: Catalog, locale: string): string {
  const infos = catalog.allCodes()
  const title = catalog.translator.phrase('page/catalog', locale)
  const families = [...new Set(infos.map(familyOf))].sort((a, b) => rankOf(a) - rankOf(b))
  const index = families.filter(Boolean).map((family) => link(`${family}.*`, escapeMarkup(family)))
  const markup = (text: LocalText): string => inLanguage(text, title.locale)

  function item (info: CodeInfo): string {
    const { code, status, args } = info
    const { translator } = catalog
    const description = descriptionOf(info, locale, translator)
    const facts = [`${status} ${markup(translator.title(info, status, locale))}`]
    if (args.length > 0) {
      facts.push(`${markup(translator.phrase('page/arguments', locale))}: ${args.map(codeElement).join(', ')}`)
    }
    return [
      `<li id="${escapeMarkup(code)}">`,
      `<p>${link(code, codeElement(code))}</p>`,
      `<p>${markup(catalog.templateOf(info, locale))}</p>`,
      description === undefined ? '' : `<p class="meta">${markup(description)}</p>`,
      `<p class="meta">${facts.map((fact) => `<span>${fact}</span>`).join(' ')}</p>`,
      '</li>'
    ].join('')
  }

  const sections = families.map((family) => {
    const name = escapeMarkup(family)
    const heading = family === '' ? '' : `<h2 id="${name}.*">${name}</h2>`
    const items = infos.filter((info) => familyOf(info) === family).map(item)
    return `${heading}<ul class="card">${items.join('')}</ul>`
  })
  const head = `<h1>${escapeMarkup(title.text)}</h1><nav class="lead">${index.join(' ')}</nav>`
  return page(title.locale, title.text, head + sections.join(''))
}

function familyOf ({ code }: CodeInfo): string {
  return /^[^.:]+(?=[.:])/.exec(code)?.[0] ?? ''
}

/** Codes without a family come first, and the long list of bare statuses last. */
function rankOf (family: string): number {
  if (family === '') return -1
  return family === 'http' ? 1 : 0
}

function link (id: string, markup: string): string {
  return `<a href="#${escapeMarkup(encodeURIComponent(id))}">${markup}</a>`
}
