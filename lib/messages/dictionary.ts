// The texts of one language, the app's or the built-in ones.
import type { Template } from '../../types/internal'
import { parseTemplate } from '../template'
import { jsonCopy } from '../unknown'

type PluralForms = Partial<Record<Intl.LDMLPluralRule | 'plain', Template>>

export interface Dictionary {
  readonly locale: string
  readonly texts: ReadonlyMap<string, PluralForms>
  /** Whether the texts are ours. */
  readonly builtIn: boolean
  pluralOf (count: number): Intl.LDMLPluralRule
  list (items: string[], type?: Intl.ListFormatType): string
}

const categories = ['zero', 'one', 'two', 'few', 'many', 'other'] as const
// All that the built-in texts have of i18next's syntax, in which an app can copy them
const eitherOf = /\{\{(\w+), list\(type: disjunction\)\}\}/

export function createDictionary (
  locale: string,
  sources: Iterable<[string, string]>,
  { pluralSeparator = '_', builtIn = false }
): Dictionary {
  let texts: Dictionary['texts'] | undefined
  const pluralOf = pluralRules(locale)
  return {
    locale,
    builtIn,
    // An app starts without reading the built-in ones.
    get texts () {
      return (texts ??= withOlderPlurals(parseTexts(sources, pluralSeparator, builtIn), pluralOf))
    },
    pluralOf,
    list: listFormat(locale)
  }
}

function parseTexts (
  sources: Iterable<[string, string]>,
  pluralSeparator: string,
  builtIn: boolean
): Dictionary['texts'] {
  const texts = new Map<string, PluralForms>()
  function add (key: string, form: keyof PluralForms, text: Template): void {
    const forms = texts.get(key) ?? {}
    forms[form] = text
    texts.set(key, forms)
  }

  for (const [key, source] of sources) {
    // Translation tools leave what is not translated yet empty.
    if (source.trim() === '') continue
    const text = builtIn ? parseBuiltIn(source) : parseTemplate(source)
    // A code may itself end as a plural key does, like 'items.too_many', so such a key counts as both.
    add(key, 'plain', text)
    const category = categories.find((name) => key.endsWith(pluralSeparator + name))
    if (category !== undefined) add(key.slice(0, -pluralSeparator.length - category.length), category, text)
  }
  return texts
}

/** The forms that whole numbers have in a language. */
export function formsIn (pluralOf: Dictionary['pluralOf']): Intl.LDMLPluralRule[] {
  return [...new Set(Array.from({ length: 112 }, (_, count) => pluralOf(count)))]
}

/** Before version 21, i18next had `<key>` and `<key>_plural` for a language with two forms. */
function withOlderPlurals (texts: Dictionary['texts'], pluralOf: Dictionary['pluralOf']): Dictionary['texts'] {
  for (const [key, { plain }] of texts) {
    const forms = key.endsWith('_plural') ? texts.get(key.slice(0, -'_plural'.length)) : undefined
    if (forms === undefined || forms.other !== undefined || formsIn(pluralOf).length !== 2) continue
    // French and Spanish have a further form for millions.
    Object.assign(forms, { other: plain, many: plain })
  }
  return texts
}

function parseBuiltIn (source: string): Template {
  const parts = source.split(eitherOf).flatMap((piece, index): Template['parts'] => {
    return index % 2 === 0 ? parseTemplate(piece).parts : [{ name: piece, written: piece, list: 'disjunction' }]
  })
  return { source, parts }
}

// The first use of Intl costs milliseconds, so these two wait for it.
function pluralRules (locale: string): Dictionary['pluralOf'] {
  let rules: Intl.PluralRules | undefined
  return (count) => (rules ??= new Intl.PluralRules(locale)).select(count)
}

function listFormat (locale: string): Dictionary['list'] {
  const formats: Partial<Record<Intl.ListFormatType, Intl.ListFormat>> = {}
  return (items, type = 'conjunction') => (formats[type] ??= new Intl.ListFormat(locale, { type })).format(items)
}

/** Chooses among plural forms as i18next does. Unless `isExact`, `_other` stands in for a form that is lacking. */
export function findText (dictionary: Dictionary, key: string, count?: unknown, isExact = false): Template | undefined {
  const forms = dictionary.texts.get(key)
  if (forms === undefined) return undefined
  const general = forms.plain ?? (isExact ? undefined : forms.other)
  if (typeof count !== 'number') return general
  if (count === 0 && forms.zero !== undefined) return forms.zero
  return forms[dictionary.pluralOf(count)] ?? general
}

/** A value as it stands in a sentence of that language. */
export function print (value: unknown, dictionary: Dictionary, list?: Intl.ListFormatType): string {
  if (typeof value === 'string') return value
  if (typeof value !== 'object' || value === null) return String(value)
  if (Array.isArray(value)) return dictionary.list(value.map(printItem), list)
  return printItem(jsonCopy(value))
}

export function printItem (value: unknown): string {
  return typeof value === 'object' ? JSON.stringify(value) : String(value)
}
