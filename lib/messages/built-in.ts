import { createDictionary, type Dictionary } from './dictionary'
import { withoutPlural } from './keys'
import { lineage } from './language-tag'
import type { Bundle } from './load/bundle'

// Each is loaded when it is first on offer. The paths are spelt out for bundlers.
// Under the condition `english-only`, package.json leads all but the English one to an empty file.
const files: Record<string, () => Record<string, string>> = {
  ar: () => require('#locales/ar.json'),
  de: () => require('#locales/de.json'),
  en: () => require('#locales/en.json'),
  es: () => require('#locales/es.json'),
  fa: () => require('#locales/fa.json'),
  fr: () => require('#locales/fr.json'),
  hi: () => require('#locales/hi.json'),
  id: () => require('#locales/id.json'),
  it: () => require('#locales/it.json'),
  ja: () => require('#locales/ja.json'),
  ko: () => require('#locales/ko.json'),
  nl: () => require('#locales/nl.json'),
  pl: () => require('#locales/pl.json'),
  pt: () => require('#locales/pt.json'),
  ru: () => require('#locales/ru.json'),
  tr: () => require('#locales/tr.json'),
  uk: () => require('#locales/uk.json'),
  vi: () => require('#locales/vi.json'),
  zh: () => require('#locales/zh.json'),
  'zh-Hant': () => require('#locales/zh-Hant.json')
}

let english: Dictionary | undefined

const fileFor = (locale: string): string | undefined => lineage(locale).find((tag) => Object.hasOwn(files, tag))

/** `imported` has the files of ours that the app has given as messages, by language. */
export function builtInDictionary (locale: string, imported?: ReadonlyMap<string, Bundle>): Dictionary | undefined {
  const language = fileFor(locale)
  if (language === undefined) return undefined
  const texts = [...imported?.get(language) ?? Object.entries(files[language]!())]
  return texts.length === 0 ? undefined : createDictionary(locale, texts, { builtIn: true })
}

/** For a language that has no built-in texts, where the default has none either. */
export function englishDictionary (): Dictionary {
  english ??= builtInDictionary('en')!
  return english
}

/** Gives the language whose file the app has imported, if these messages are one: `messages: { de }`. */
export function importedLanguage (locale: string, bundle: Bundle): string | undefined {
  const language = bundle.has('subject/field') ? fileFor(locale) : undefined
  if (language === undefined || language === 'en') return undefined
  const file = Object.entries(files[language]!())
  // A file that was left out cannot be compared, so there any whole translation stands in for it.
  const keys = new Set([...bundle.keys()].map(withoutPlural))
  const isWhole = Object.keys(files.en!()).every((key) => keys.has(withoutPlural(key)))
  const isSame = file.length === bundle.size && file.every(([key, text]) => bundle.get(key) === text)
  return (file.length === 0 ? isWhole : isSame) ? language : undefined
}
