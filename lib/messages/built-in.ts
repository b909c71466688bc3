import { createCatalogue, type Catalogue } from './dictionary'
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

export function builtInCatalogue (locale: string): Catalogue | undefined {
  const language = lineage(locale).find((tag) => Object.hasOwn(files, tag))
  return language === undefined ? undefined : createCatalogue(locale, Object.entries(files[language]!()), '_', true)
}
