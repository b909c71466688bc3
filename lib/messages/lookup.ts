// The order in which the text of an entry is looked for.
import type { EntryDraft, LocalText, Template } from '../../types/internal'
import { ANY_RULE } from '../codes'
import { fill } from '../template'
import { englishDictionary } from './built-in'
import { findText, print, type Dictionary } from './dictionary'
import type { Render } from './engine'
import { appKeys, builtInKeysOf } from './keys'
import { phraseIn, type Language } from './languages'
import { builtInValuesOf, valuesOf } from './placeholders'

/** A place where a text may be. The one without a key is what the app wrote on the error or the schema. */
export interface TextPlace {
  readonly key: string | undefined
  readonly dictionary: Dictionary
  /** That of its labels and phrases. */
  readonly language: Language
}

export function placesFor (entry: EntryDraft, language: Language): TextPlace[] {
  const { own, builtIn, fallback } = language
  const keys = builtInKeysOf(entry)
  const ofApp = appKeys(entry, keys)
  // A built-in text in the right language beats the app's in the wrong one.
  const other = keys.length > 0 && builtIn !== undefined ? undefined : fallback
  // A language without built-in texts has those of the default language, or else the English ones.
  const lender = builtIn === undefined ? fallback : undefined
  return [
    ...within(own, ofApp, language),
    ...(other === undefined ? [] : within(other.own, ofApp, other)),
    { key: undefined, dictionary: (fallback ?? language).own, language },
    ...builtInPlaces(keys, language),
    ...(lender === undefined ? [] : builtInPlaces(keys, lender)),
    ...(builtIn === undefined ? within(englishDictionary(), keys, language) : [])
  ]
}

/** The app may reword the built-in text of a rule, and that holds under any code. */
function builtInPlaces (keys: readonly string[], language: Language): TextPlace[] {
  const { own, builtIn } = language
  if (builtIn === undefined) return within(own, keys, language)
  return [...within(own, keys.filter((key) => key !== ANY_RULE), language), ...within(builtIn, keys, language)]
}

function within (dictionary: Dictionary, keys: readonly string[], language: Language): TextPlace[] {
  return keys.map((key) => ({ key, dictionary, language }))
}

/** Such a variant is there for when its detail is known. */
const needsDetail = ({ key }: TextPlace): boolean => key !== undefined && /\/(known|instead)$/.test(key)

export function templateAt ({ key, dictionary }: TextPlace, entry: EntryDraft): Template | undefined {
  return key === undefined ? entry.template : findText(dictionary, key, entry.args.count ?? entry.violation?.count)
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
  render: Render,
  triedKeys: string[] | undefined
): LocalText | undefined {
  for (const place of placesFor(entry, language)) {
    const { key, dictionary: { locale, builtIn } } = place
    if (key !== undefined) triedKeys?.push(`${locale}:${key}${builtIn ? ' (built in)' : ''}`)
    const template = templateAt(place, entry)
    const text = template && fillAt(place, template, entry, render)
    if (text) return { text, locale }
  }
  return undefined
}

export function fillAt (place: TextPlace, template: Template, entry: EntryDraft, render: Render): string | undefined {
  const { key, dictionary, language } = place
  const values = dictionary.builtIn
    ? builtInValuesOf(entry, language)
    : valuesOf(entry, language, needsDetail(place))
  if (key === undefined) return fill(template, values, (value) => print(value, language.own))
  const text = render(template, values, dictionary, (language.fallback ?? language).own)
  const hint = dictionary.builtIn ? entry.violation?.wording.hint : undefined
  if (!text || hint === undefined) return text
  return text + render(findText(dictionary, `hint/${hint}`)!, values, dictionary, dictionary)!
}
