// Which languages are on offer, and which texts and fallbacks each of them has.
import { isRecord } from '../options/expectations'
import { builtInDictionary } from './built-in'
import { createDictionary } from './dictionary'
import { prefixesOf, withoutPlural } from './keys'
import { canonicalTag, modernTag } from './language-tag'
import type { Language } from './language'
import { overlay, type Bundle } from './load/bundle'
import { fallbacksOf, type MessageStore } from './load/store'
import { createNegotiation, textTagsOf, type Negotiate } from './negotiation'

export interface Offer {
  readonly byLocale: ReadonlyMap<string, Language>
  readonly default: Language
  readonly negotiate: Negotiate
}

export function createOffer (store: MessageStore, defaultLocale: string, listed: string[] | undefined): Offer {
  const { own: instance, options: { fallbackLng } } = store
  // A format such as ICU has the plural forms inside a text, and no key is one.
  const pluralSeparator = instance?.modules.i18nFormat === undefined ? store.options.pluralSeparator : '\0'
  const bundles = underModernTags(store.read())
  const withTexts = [...bundles.keys()].filter((tag) => bundles.get(tag)!.size > 0)
  const isKey = (key: string): boolean => [...byLocale.values()].some(({ own }) => own.texts.has(key))

  function languageOf (locale: string, tags: string[]): Language {
    const layers = tags.toReversed().flatMap((tag) => bundles.get(tag) ?? [])
    const given = layers.flatMap((layer, level) => [...layer].filter(([key]) => {
      return instance === undefined || !layers.slice(level + 1).some((nearer) => hides(nearer, key, locale))
    }))
    const own = createDictionary(locale, given, { pluralSeparator })
    const stems = new Set([...own.texts.keys()].flatMap((key) => prefixesOf(key).slice(1)))
    const builtIn = builtInDictionary(locale, store.imported)
    return { own, stems, builtIn, isGiven: layers.length > 0, fallbacks: [], followed: 0, defaultLocale, isKey }
  }

  const ofDefault = languageOf(defaultLocale, textTagsOf(defaultLocale, withTexts))
  function withFallbacks (locale: string): Language {
    const language = locale === defaultLocale ? ofDefault : languageOf(locale, textTagsOf(locale, withTexts))
    const tags = modernTags(instance === undefined ? [] : fallbacksOf(instance, locale))
    const followed = tags.filter((tag) => tag !== locale).map((tag) => languageOf(tag, [tag]))
    const fallbacks = language === ofDefault ? followed : [...followed, ofDefault]
    return { ...language, fallbacks, followed: followed.length }
  }

  // fallbackLng: { ca: ['es'] } offers Catalan, even without a text in it.
  const routed = isRecord(fallbackLng) ? modernTags(Object.keys(fallbackLng)) : []
  const locales = [...new Set([defaultLocale, ...listed ?? [...bundles.keys(), ...routed]])]
  const byLocale = new Map(locales.map((locale) => [locale, withFallbacks(locale)]))
  return { byLocale, default: byLocale.get(defaultLocale)!, negotiate: createNegotiation(locales, defaultLocale) }
}

/** i18next takes any text of a region that fits a count before a plural form of its base language. */
function hides (region: Bundle, key: string, locale: string): boolean {
  const stem = withoutPlural(key)
  const forZero = key.endsWith('_zero') && region.get(`${stem}_${new Intl.PluralRules(locale).select(0)}`)
  return Boolean(region.get(stem) || forZero)
}

function modernTags (tags: string[]): string[] {
  return tags.flatMap((tag) => canonicalTag(tag) ?? []).map(modernTag)
}

/** A bundle for Java may have both `in` and `id`, and the latter then wins. */
function underModernTags (bundles: ReadonlyMap<string, Bundle>): Map<string, Bundle> {
  return new Map([...bundles.keys()].map(modernTag).map((tag) => {
    const older = [...bundles].find(([other]) => other !== tag && modernTag(other) === tag)
    return [tag, older === undefined ? bundles.get(tag)! : overlay(older[1], bundles.get(tag))]
  }))
}
