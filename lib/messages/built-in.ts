import { createDictionary, type Dictionary } from './dictionary'
import { lineage } from './language-tag'

// Each is loaded when it is first on offer. The paths are spelt out for bundlers.
const files: Record<string, () => Record<string, string>> = {
  en: () => require('./locales/en.json'),
  de: () => require('./locales/de.json'),
  es: () => require('./locales/es.json'),
  fr: () => require('./locales/fr.json'),
  ja: () => require('./locales/ja.json'),
  pt: () => require('./locales/pt.json'),
  ru: () => require('./locales/ru.json'),
  zh: () => require('./locales/zh.json')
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
