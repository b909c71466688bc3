// One language on offer, and the phrases in it.
import type { Args } from '../../types'
import type { LocalText } from '../../types/internal'
import { fill } from '../template'
import { englishDictionary } from './built-in'
import { findText, type Dictionary } from './dictionary'

export interface Language {
  /** The app's texts, those of a region over those of its base language. */
  readonly own: Dictionary
  /** What their keys go on from: `a.b.c` gives `a.b` and `a`. */
  readonly stems: ReadonlySet<string>
  readonly builtIn: Dictionary | undefined
  /** Whether the app has given messages for it, and not only listed it. */
  readonly isGiven: boolean
  /** Those of i18next's `fallbackLng`, and then the default language. */
  readonly fallbacks: readonly Language[]
  /** How many of them are i18next's. */
  readonly followed: number
  readonly defaultLocale: string
  /** Whether any language has a text of the app's under this key. */
  isKey (key: string): boolean
  /** The `config.labels` of the route. */
  readonly form?: string
}

const byForm = new WeakMap<Language, Map<string, Language>>()

/** The same language for a route with `config.labels`. What is prepared for one form is of no use to another. */
export function inForm (language: Language, form: string): Language {
  const known = byForm.get(language) ?? new Map<string, Language>()
  if (!known.has(form)) {
    const fallbacks = language.fallbacks.map((one) => inForm(one, form))
    byForm.set(language, known.set(form, { ...language, fallbacks, form }))
  }
  return known.get(form)!
}

/** A text without placeholders: the app's wording, or else the built-in one. */
export function phraseIn (language: Language, key: string): LocalText | undefined {
  return textIn(language.own, key) ?? builtInPhrase(language, key)
}

export function fillPhrase (language: Language, key: string, values: Args): string | undefined {
  const template = findText(language.own, key) ?? findText(phrasesOf(language), key)
  return template && fill(template, { get: (name) => values[name], isVital: () => false }, String)
}

function phrasesOf ({ builtIn, fallbacks }: Language): Dictionary {
  return builtIn ?? fallbacks.find((one) => one.builtIn)?.builtIn ?? englishDictionary()
}

export function builtInPhrase (language: Language, key: string): LocalText | undefined {
  return textIn(phrasesOf(language), key)
}

export function textIn (dictionary: Dictionary, key: string): LocalText | undefined {
  const found = findText(dictionary, key)
  return found && { text: found.source, locale: dictionary.locale }
}
