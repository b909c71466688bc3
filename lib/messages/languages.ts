// The languages on offer, kept up to date with the app's texts.
import type { Args } from '../../types'
import type { BundleMapping, LocalText } from '../../types/internal'
import type { Settings } from '../options'
import { fill } from '../template'
import { builtInDictionary, englishDictionary } from './built-in'
import { createDictionary, findText, type Dictionary } from './dictionary'
import { createEngine, type Render } from './engine'
import { prefixesOf } from './keys'
import { lineage, requireTag } from './language-tag'
import { openStore } from './load/store'
import { createNegotiation, type Negotiate } from './negotiation'

export interface Language {
  /** The app's texts, those of a region over those of its base language. */
  readonly own: Dictionary
  /** What their keys go on from: `a.b.c` gives `a.b` and `a`. */
  readonly stems: ReadonlySet<string>
  readonly builtIn: Dictionary | undefined
  /** The default language, unless this is it. */
  readonly fallback: Language | undefined
}

export interface Offer {
  readonly byLocale: ReadonlyMap<string, Language>
  readonly default: Language
  readonly negotiate: Negotiate
}

export interface Languages {
  readonly defaultLocale: string
  readonly render: Render
  readonly mappings: ReadonlyMap<string, BundleMapping>
  offer (): Offer
  close (): void
}

export async function loadLanguages (settings: Settings): Promise<Languages> {
  const defaultLocale = requireTag(settings.defaultLocale, 'defaultLocale')
  const listed = settings.locales?.map((tag) => requireTag(tag, 'locales'))
  const store = await openStore(settings, defaultLocale)
  const { mappings, read, watch } = store

  function build (): Offer {
    const bundles = read()
    const { pluralSeparator } = store.options
    function languageOf (locale: string, fallback: Language | undefined): Language {
      const given = lineage(locale).reverse().flatMap((tag) => [...(bundles.get(tag) ?? [])])
      const own = createDictionary(locale, given, { pluralSeparator })
      const stems = new Set([...own.texts.keys()].flatMap((key) => prefixesOf(key).slice(1)))
      return { own, stems, builtIn: builtInDictionary(locale, store.imported), fallback }
    }

    const defaultLanguage = languageOf(defaultLocale, undefined)
    const byLocale = new Map([[defaultLocale, defaultLanguage]])
    for (const locale of listed ?? bundles.keys()) {
      if (!byLocale.has(locale)) byLocale.set(locale, languageOf(locale, defaultLanguage))
    }
    return { byLocale, default: defaultLanguage, negotiate: createNegotiation([...byLocale.keys()], defaultLocale) }
  }

  let offer: Offer | undefined = build()
  return {
    defaultLocale,
    mappings,
    render: createEngine(store, settings.namespace),
    offer: () => (offer ??= build()),
    close: watch(() => { offer = undefined })
  }
}

/** A text without placeholders: the app's wording, or else the built-in one. */
export function phraseIn (language: Language, key: string): LocalText | undefined {
  return textIn(language.own, key) ?? builtInPhrase(language, key)
}

export function fillPhrase (language: Language, key: string, values: Args): string | undefined {
  const template = findText(language.own, key) ?? findText(phrasesOf(language), key)
  return template && fill(template, { get: (name) => values[name], isVital: () => false }, String)
}

function phrasesOf ({ builtIn, fallback }: Language): Dictionary {
  return builtIn ?? fallback?.builtIn ?? englishDictionary()
}

export function builtInPhrase (language: Language, key: string): LocalText | undefined {
  return textIn(phrasesOf(language), key)
}

export function textIn (dictionary: Dictionary, key: string): LocalText | undefined {
  const found = findText(dictionary, key)
  return found && { text: found.source, locale: dictionary.locale }
}
