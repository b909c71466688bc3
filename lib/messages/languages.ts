// The languages on offer, kept up to date with their source.
import type { Settings } from '../options'
import { builtInCatalogue } from './built-in'
import { createCatalogue, findText, type Catalogue } from './dictionary'
import { createEngine, type Render } from './engine'
import { prefixesOf } from './keys'
import { lineage, requireTag } from './language-tag'
import { createNegotiation, type Negotiate } from './negotiation'
import { openSource } from './store'

export interface Language {
  /** The app's texts, those of a region over those of its base language. */
  own: Catalogue
  /** What the keys of those texts start with, so that no keys are put together for a code that has none. */
  prefixes: Set<string>
  /** Its `labels.*`, by field. */
  labels: Map<string, string>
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
      return [locale, languageOf(createCatalogue(locale, sources, instance.options.pluralSeparator))]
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

function languageOf (own: Catalogue): Language {
  const keys = [...own.texts.keys()]
  const labels = new Map<string, string>()
  for (const key of keys) {
    const text = key.startsWith('labels.') ? findText(own, key) : undefined
    if (text !== undefined) labels.set(key.slice('labels.'.length), text.source)
  }
  return { own, prefixes: new Set(keys.flatMap(prefixesOf)), labels, builtIn: builtInCatalogue(own.locale) }
}
