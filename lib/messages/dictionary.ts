// The texts of one language, from one source.
import { parseTemplate, type Template } from './template'

export interface Text {
  source: string
  template: Template
  /** Whether it is free of i18next's own syntax. Worked out on first use. */
  plain?: boolean
}

type Forms = Partial<Record<Intl.LDMLPluralRule | 'plain', Text>>

export interface Catalogue {
  locale: string
  texts: Map<string, Forms>
  /** Whether the texts are ours, and so in i18next's default syntax whatever the app's instance is set to. */
  builtIn: boolean
  categories: Map<number, Intl.LDMLPluralRule>
  plurals?: Intl.PluralRules
  lists?: Intl.ListFormat
}

const categories = ['zero', 'one', 'two', 'few', 'many', 'other'] as const
const MAX_REMEMBERED_COUNTS = 256

export function createCatalogue (locale: string, sources: Iterable<[string, string]>, pluralSeparator = '_', builtIn = false): Catalogue {
  const texts = new Map<string, Forms>()
  const add = (key: string, form: keyof Forms, text: Text): void => { texts.set(key, Object.assign(texts.get(key) ?? {}, { [form]: text })) }

  for (const [key, source] of sources) {
    // Translation tools leave what is not translated yet empty.
    if (source.trim() === '') continue
    const text = { source, template: parseTemplate(source), plain: undefined }
    // A code may itself end as a plural key does, like 'items.too_many', so such a key counts as both.
    add(key, 'plain', text)
    const category = categories.find((name) => key.endsWith(pluralSeparator + name))
    if (category !== undefined) add(key.slice(0, -pluralSeparator.length - category.length), category, text)
  }
  return { locale, texts, builtIn, categories: new Map() }
}

/** Chooses among plural forms as i18next does, and falls back on `_other` where i18next would print the key. */
export function findText (catalogue: Catalogue, key: string, count?: unknown): Text | undefined {
  const forms = catalogue.texts.get(key)
  if (forms === undefined) return undefined
  if (typeof count !== 'number') return forms.plain ?? forms.other
  return (count === 0 ? forms.zero : undefined) ?? forms[categoryOf(catalogue, count)] ?? forms.plain ?? forms.other
}

function categoryOf (catalogue: Catalogue, count: number): Intl.LDMLPluralRule {
  let category = catalogue.categories.get(count)
  if (category === undefined) {
    category = (catalogue.plurals ??= new Intl.PluralRules(catalogue.locale)).select(count)
    if (catalogue.categories.size < MAX_REMEMBERED_COUNTS) catalogue.categories.set(count, category)
  }
  return category
}

/** A value as it stands in a sentence of that language. */
export function print (value: unknown, catalogue: Catalogue): string {
  if (typeof value === 'string') return value
  if (typeof value !== 'object' || value === null) return String(value)
  if (Array.isArray(value)) return (catalogue.lists ??= new Intl.ListFormat(catalogue.locale)).format(value.map(printItem))
  const json: unknown = JSON.parse(JSON.stringify(value) ?? 'null')
  return printItem(json)
}

export function printItem (value: unknown): string {
  return typeof value === 'object' ? JSON.stringify(value) : String(value)
}
