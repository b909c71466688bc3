// The languages on offer, kept up to date with their source.
import type { Settings } from '../options'
import { builtInCatalogue } from './built-in'
import { createCatalogue, type Catalogue } from './catalogue'
import { createEngine, type Render } from './engine'
import { lineage, requireTag } from './language-tag'
import { createNegotiation, type Negotiate } from './negotiation'
import { openSource } from './sources'

export interface Language {
  /** The app's texts, those of a region over those of its base language. */
  own: Catalogue
  builtIn: Catalogue | undefined
}

export interface Offer {
  byLocale: Map<string, Language>
  default: Language
  negotiate: Negotiate
}

export interface Languages {
  defaultLocale: string
  render: Render
  offer (): Offer
  /** For a language that has no built-in texts, where the default has none either. */
  english (): Catalogue
  close (): void
}

export async function loadLanguages (settings: Settings): Promise<Languages> {
  const defaultLocale = requireTag(settings.defaultLocale, 'defaultLocale')
  const listed = settings.locales?.map((tag) => requireTag(tag, 'locales'))
  const { instance, read, watch } = await openSource(settings, defaultLocale)

  function build (): Offer {
    const bundles = read()
    const locales = [...new Set([defaultLocale, ...(listed ?? bundles.keys())])]
    const byLocale = new Map(locales.map((locale) => {
      const sources = lineage(locale).reverse().flatMap((tag) => [...(bundles.get(tag) ?? [])])
      return [locale, { own: createCatalogue(locale, sources, instance.options.pluralSeparator), builtIn: builtInCatalogue(locale) }]
    }))
    return { byLocale, default: byLocale.get(defaultLocale)!, negotiate: createNegotiation(locales, defaultLocale) }
  }

  let offer: Offer | undefined = build()
  let english: Catalogue | undefined
  return {
    defaultLocale,
    render: createEngine(instance, settings.namespace),
    offer: () => (offer ??= build()),
    english: () => (english ??= builtInCatalogue('en')!),
    close: watch(() => { offer = undefined })
  }
}
