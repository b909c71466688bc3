// The texts of one language, the app's or the built-in ones.
import type { Template } from '../../types/internal'
import { parseTemplate } from '../template'
import { jsonCopy } from '../unknown'

type PluralForms = Partial<Record<Intl.LDMLPluralRule | 'plain', Template>>

export interface Dictionary {
  readonly locale: string
  readonly texts: ReadonlyMap<string, PluralForms>
  /** Whether the texts are ours, and so in i18next's default syntax whatever the app's instance is set to. */
  readonly builtIn: boolean
  pluralOf (count: number): Intl.LDMLPluralRule
  list (items: string[]): string
}

const categories = ['zero', 'one', 'two', 'few', 'many', 'other'] as const
const MAX_REMEMBERED_COUNT = 256

export function createDictionary (
  locale: string,
  sources: Iterable<[string, string]>,
  { pluralSeparator = '_', builtIn = false }
): Dictionary {
  const texts = new Map<string, PluralForms>()
  function add (key: string, form: keyof PluralForms, text: Template): void {
    const forms = texts.get(key) ?? {}
    forms[form] = text
    texts.set(key, forms)
  }

  for (const [key, source] of sources) {
    // Translation tools leave what is not translated yet empty.
    if (source.trim() === '') continue
    const text = parseTemplate(source)
    // A code may itself end as a plural key does, like 'items.too_many', so such a key counts as both.
    add(key, 'plain', text)
    const category = categories.find((name) => key.endsWith(pluralSeparator + name))
    if (category !== undefined) add(key.slice(0, -pluralSeparator.length - category.length), category, text)
  }
  return { locale, texts, builtIn, pluralOf: pluralRules(locale), list: listFormat(locale) }
}

// The first use of Intl costs milliseconds, so these two wait for it.
function pluralRules (locale: string): Dictionary['pluralOf'] {
  const remembered = new Map<number, Intl.LDMLPluralRule>()
  let rules: Intl.PluralRules | undefined
  return (count) => {
    const known = remembered.get(count)
    if (known !== undefined) return known
    rules ??= new Intl.PluralRules(locale)
    const category = rules.select(count)
    if (Number.isInteger(count) && count >= 0 && count < MAX_REMEMBERED_COUNT) remembered.set(count, category)
    return category
  }
}

function listFormat (locale: string): Dictionary['list'] {
  let format: Intl.ListFormat | undefined
  return (items) => {
    format ??= new Intl.ListFormat(locale)
    return format.format(items)
  }
}

/** Chooses among plural forms as i18next does, and falls back on `_other` where i18next would print the key. */
export function findText (dictionary: Dictionary, key: string, count?: unknown): Template | undefined {
  const forms = dictionary.texts.get(key)
  if (forms === undefined) return undefined
  const general = forms.plain ?? forms.other
  if (typeof count !== 'number') return general
  if (count === 0 && forms.zero !== undefined) return forms.zero
  return forms[dictionary.pluralOf(count)] ?? general
}

/** A value as it stands in a sentence of that language. */
export function print (value: unknown, dictionary: Dictionary): string {
  if (typeof value === 'string') return value
  if (typeof value !== 'object' || value === null) return String(value)
  if (Array.isArray(value)) return dictionary.list(value.map(printItem))
  return printItem(jsonCopy(value))
}

export function printItem (value: unknown): string {
  return typeof value === 'object' ? JSON.stringify(value) : String(value)
}
