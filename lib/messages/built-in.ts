import { createDictionary, type Dictionary } from './dictionary'
import { lineage } from './language-tag'

// Each is loaded when it is first on offer. The paths are spelt out for bundlers.
const files: Record<string, () => Record<string, string>> = {
  ar: () => require('./locales/ar.json'),
  de: () => require('./locales/de.json'),
  en: () => require('./locales/en.json'),
  es: () => require('./locales/es.json'),
  fa: () => require('./locales/fa.json'),
  fr: () => require('./locales/fr.json'),
  hi: () => require('./locales/hi.json'),
  id: () => require('./locales/id.json'),
  it: () => require('./locales/it.json'),
  ja: () => require('./locales/ja.json'),
  ko: () => require('./locales/ko.json'),
  nl: () => require('./locales/nl.json'),
  pl: () => require('./locales/pl.json'),
  pt: () => require('./locales/pt.json'),
  ru: () => require('./locales/ru.json'),
  tr: () => require('./locales/tr.json'),
  uk: () => require('./locales/uk.json'),
  vi: () => require('./locales/vi.json'),
  zh: () => require('./locales/zh.json'),
  'zh-Hant': () => require('./locales/zh-Hant.json')
}

let english: Dictionary | undefined

export function builtInDictionary (locale: string): Dictionary | undefined {
  const language = lineage(locale).find((tag) => Object.hasOwn(files, tag))
  if (language === undefined) return undefined
  return createDictionary(locale, Object.entries(files[language]!()), { builtIn: true })
}

/** For a language that has no built-in texts, where the default has none either. */
export function englishDictionary (): Dictionary {
  english ??= builtInDictionary('en')!
  return english
}
