// The order in which the text of an entry is looked for.
import type { EntryDraft, LocalText, Template } from '../../types/internal'
import { ANY_RULE } from '../codes'
import { fill } from '../template'
import { englishDictionary } from './built-in'
import { findText, print, type Dictionary } from './dictionary'
import type { Engine, TextOrigin } from './engine'
import { appKeys, builtInKeysOf } from './keys'
import { phraseIn, type Language } from './language'
import { builtInValuesOf, valuesOf } from './placeholders'

/** A place where a text may be. The one without a key is what the app wrote on the error or the schema. */
export interface TextPlace {
  readonly key: string | undefined
  readonly dictionary: Dictionary
  /** That of its labels and phrases. */
  readonly language: Language
  /** The one that was asked for. */
  readonly asked: Language
  /** Set where a plural form that is lacking gives way to the next language, as in i18next. */
  readonly isExact?: boolean
}

export function placesFor (entry: EntryDraft, asked: Language): TextPlace[] {
  const { own, builtIn, fallbacks, defaultLocale } = asked
  const keys = builtInKeysOf(entry)
  const within = (dictionary: Dictionary, some: readonly string[], language: Language): TextPlace[] =>
    some.map((key) => ({ key, dictionary, language, asked }))

  function ofApp (some: readonly string[], others: readonly Language[]): TextPlace[] {
    const places = [asked, ...others].flatMap((language) => within(language.own, some, language))
    const followed = places.slice(0, some.length * (asked.followed + 1))
    const exact = asked.followed > 0 && others.length > 0 ? followed.map((place) => ({ ...place, isExact: true })) : []
    return [...exact, ...places]
  }

  /** The app may reword the built-in text of a rule, and that holds under any code. */
  function ofBuiltIn (language: Language): TextPlace[] {
    if (language.builtIn === undefined) return within(language.own, keys, language)
    const reworded = within(language.own, keys.filter((key) => key !== ANY_RULE), language)
    return [...reworded, ...within(language.builtIn, keys, language)]
  }

  // What the app wrote on the error counts as the default language.
  const ofDefault = fallbacks.findLast((one) => one.own.locale === defaultLocale)?.own ?? own
  const written: TextPlace = { key: undefined, dictionary: ofDefault, language: asked, asked }
  const ruleKey = ruleKeyOf(entry, asked)
  return [
    // A built-in text in the right language beats the app's in the wrong one.
    ...ofApp(appKeys(entry, keys), keys.length > 0 && builtIn !== undefined ? [] : fallbacks),
    ...(ruleKey === undefined ? [] : ofApp([ruleKey], fallbacks)),
    // A key may be a whole sentence, which needs no text in its own language.
    ...(ruleKey === undefined || ruleKey.includes(' ') ? [written] : []),
    ...ofBuiltIn(asked),
    // A language without built-in texts has those of its fallbacks, or else the English ones.
    ...(builtIn === undefined ? [...fallbacks.flatMap(ofBuiltIn), ...within(englishDictionary(), keys, asked)] : [])
  ]
}

/** A text on a rule may be one of the app's keys. */
function ruleKeyOf ({ violation, template }: EntryDraft, { isKey }: Language): string | undefined {
  const isOne = violation !== undefined && template !== undefined && isKey(template.source)
  return isOne && violation.quotesRequest?.() !== true ? template.source : undefined
}

/** Such a variant is there for when its detail is known. */
const needsDetail = ({ key }: TextPlace): boolean => key !== undefined && /\/(known|instead)$/.test(key)

export function templateAt ({ key, dictionary, isExact }: TextPlace, entry: EntryDraft): Template | undefined {
  if (key === undefined) return entry.template
  return findText(dictionary, key, entry.args.count ?? entry.violation?.count, isExact)
}

/** The first text, with its placeholders unfilled. */
export function findTemplate (entry: EntryDraft, language: Language): LocalText | undefined {
  const found = placesFor(entry, language).find((one) => !needsDetail(one) && templateAt(one, entry)?.source)
  if (found === undefined) return undefined
  const { source } = templateAt(found, entry)!
  const { builtIn, locale } = found.dictionary
  return {
    text: builtIn
      ? source.replace('{subject}', phraseIn(found.language, 'subject/field')!.text)
      : source,
    locale
  }
}

/** The first text that can be filled. With `debug`, `triedKeys` collects the keys that were looked up. */
export function findMessage (
  entry: EntryDraft,
  language: Language,
  engine: Engine,
  triedKeys: string[] | undefined
): LocalText | undefined {
  for (const place of placesFor(entry, language)) {
    const { key, dictionary: { locale, builtIn } } = place
    if (key !== undefined) triedKeys?.push(`${locale}:${key}${builtIn ? ' (built in)' : ''}`)
    const template = templateAt(place, entry)
    const text = template && fillAt(place, template, entry, engine)
    if (text) return { text, locale }
  }
  return undefined
}

export function fillAt (place: TextPlace, template: Template, entry: EntryDraft, engine: Engine): string | undefined {
  const { key, dictionary, language } = place
  if (!dictionary.builtIn) {
    const values = valuesOf(entry, language, needsDetail(place))
    if (key === undefined) return fill(template, values, (value) => print(value, language.own))
    return engine.render(template, values, originOf(key, language, place.asked))
  }
  // Ours do not go through i18next, so the app's settings for it leave them alone.
  const values = builtInValuesOf(entry, language)
  const filled = (one: Template): string | undefined =>
    fill(one, values, (value, { list }) => print(value, dictionary, list))
  const text = filled(template)
  const hint = entry.violation?.wording.hint
  return text && hint ? text + filled(findText(dictionary, `hint/${hint}`)!)! : text
}

/** Where i18next falls back, it keeps the language that was asked for in formats and nested texts. */
export function originOf (key: string, language: Language, asked: Language): TextOrigin {
  const isFollowed = asked.fallbacks.slice(0, asked.followed).includes(language)
  const { locale: lng } = isFollowed ? asked.own : language.own
  return { key, lng, dictionaries: [language.own, ...asked.fallbacks.map(({ own }) => own)] }
}
