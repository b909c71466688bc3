// The order in which the text of an entry is looked for.
import type { EntryDraft, LocalText } from '../../types/internal'
import { ANY_RULE } from '../codes'
import { fill, type Values } from '../errors/template'
import { englishDictionary } from './built-in'
import { findText, print, type Dictionary } from './dictionary'
import type { Render } from './engine'
import { appKeys, builtInKeysOf } from './keys'
import type { Language } from './languages'
import { builtInValuesOf, valuesOf } from './placeholders'

export interface MessageQuery {
  readonly entry: EntryDraft
  /** Absent where the placeholders are to stay unfilled. */
  readonly render: Render | undefined
  /** With `debug`, this collects the keys that were looked up. */
  readonly triedKeys: string[] | undefined
}

export function findMessage (query: MessageQuery, language: Language): LocalText | undefined {
  const { fallback } = language
  const keys = builtInKeysOf(query.entry)
  // A built-in text in the right language beats the app's in the wrong one.
  const hasBuiltInText = keys.length > 0 && language.builtIn !== undefined
  const otherLanguage = hasBuiltInText ? undefined : fallback

  return appText(query, keys, language) ??
    (otherLanguage && appText(query, keys, otherLanguage)) ??
    writtenText(query, language) ??
    builtInText(query, keys, language) ??
    borrowedText(query, keys, language)
}

/** From the app's messages. */
function appText (query: MessageQuery, builtInKeys: readonly string[], language: Language): LocalText | undefined {
  const { code, mappingKey } = query.entry
  if (mappingKey === undefined && !isWorthTrying(code, language, query)) return undefined
  return firstText(query, appKeys(query.entry, builtInKeys), language.own, language)
}

/** What came with the error, which is taken to be in the default language. */
function writtenText ({ entry, render }: MessageQuery, language: Language): LocalText | undefined {
  const { template } = entry
  const text = render === undefined || !template?.source
    ? template?.source || entry.text
    : fill(template, valuesOf(entry, language, false), (value) => print(value, language.own))
  return text ? { text, locale: (language.fallback ?? language).own.locale } : undefined
}

/** The app may reword the built-in text of a rule, and that holds under any code. */
function builtInText (query: MessageQuery, keys: readonly string[], language: Language): LocalText | undefined {
  if (language.builtIn === undefined) return firstText(query, keys, language.own, language)
  const reworded = keys.filter((key) => key !== ANY_RULE && isWorthTrying(key, language, query))
  return firstText(query, reworded, language.own, language) ?? firstText(query, keys, language.builtIn, language)
}

/** For a language without built-in texts: those of the default language, or else the English ones. */
function borrowedText (query: MessageQuery, keys: readonly string[], language: Language): LocalText | undefined {
  if (language.builtIn !== undefined) return undefined
  const inDefault = language.fallback && builtInText(query, keys, language.fallback)
  return inDefault ?? firstText(query, keys, englishDictionary(), language)
}

/** The text of the first key that gives one. */
function firstText (
  { entry, render, triedKeys }: MessageQuery,
  keys: readonly string[],
  dictionary: Dictionary,
  language: Language
): LocalText | undefined {
  const count = entry.args.count ?? entry.violation?.count
  for (const key of keys) {
    triedKeys?.push(`${dictionary.locale}:${key}${dictionary.builtIn ? ' (built in)' : ''}`)
    const text = findText(dictionary, key, count)
    if (text === undefined) continue
    // Such a variant is there for when its detail is known.
    const needsDetail = key.endsWith('/known')
    if (render === undefined) {
      if (needsDetail) continue
      return { text: text.source, locale: dictionary.locale }
    }
    const values = dictionary.builtIn ? builtInValuesOf(entry, language) : valuesOf(entry, language, needsDetail)
    const message = render(text, values, dictionary, (language.fallback ?? language).own)
    if (!message) continue
    const hint = dictionary.builtIn ? hintOf(entry, values, dictionary) : ''
    return { text: message + hint, locale: dictionary.locale }
  }
  return undefined
}

/** "Did you mean", for the end of a built-in text. */
function hintOf ({ violation }: EntryDraft, values: Values, dictionary: Dictionary): string {
  if (violation?.nearMiss === undefined) return ''
  const hint = findText(dictionary, violation.nearMiss.misspelt === undefined ? 'hint/suggestion' : 'hint/misspelt')!
  return fill(hint, values, String)!
}

/** With `debug` every key is tried, since the list of them tells the app which it could add. */
function isWorthTrying (prefix: string, { prefixes }: Language, { triedKeys }: MessageQuery): boolean {
  return triedKeys !== undefined || prefixes.has(prefix)
}
