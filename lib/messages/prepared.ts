// Most of a message depends only on the code, the rule and the language. That part is worked out on first use.
// Nothing here comes from a request, and a reload of the texts makes new languages, which start afresh.
import type { EntryDraft, LocalText, Template } from '../../types/internal'
import type { Render } from './engine'
import { builtInKeysOf } from './keys'
import type { Language } from './languages'
import { fillAt, findMessage, placesFor, templateAt, type TextPlace } from './lookup'
import { formatNumber } from './quantities'

/** The first text for entries of one code, with holes for what each of them brings. */
interface PreparedText {
  readonly keys: readonly string[]
  readonly count: number | undefined
  readonly place: TextPlace
  readonly template: Template
  /** Where the label is the only hole: the whole message, for each field that a schema declares. */
  readonly byField: Map<string, WholeMessage> | undefined
}

interface WholeMessage {
  readonly title: string | undefined
  readonly message: LocalText | undefined
}

// These are for an app that makes up schemas or codes as it runs.
const MAX_CODES = 2000
const MAX_TEXTS_OF_CODE = 64
const MAX_FIELDS_OF_TEXT = 1000

const byLanguage = new WeakMap<Language, Map<string, PreparedText[]>>()

/** Gives what `findMessage` gives. A property test holds the two equal. */
export function preparedMessage (entry: EntryDraft, language: Language, render: Render): LocalText | undefined {
  const prepared = isOrdinary(entry, language) ? preparedFor(entry, language) : undefined
  return (prepared && wholeMessage(prepared, entry, render)) ?? findMessage(entry, language, render, undefined)
}

function wholeMessage (prepared: PreparedText, entry: EntryDraft, render: Render): LocalText | undefined {
  const { byField } = prepared
  const { name, wording } = entry.violation ?? {}
  const isFixed = byField !== undefined && name?.isDeclared === true && !wording!.hint && !wording!.isAboutName
  if (!isFixed) return filled(prepared, entry, render)
  const known = byField.get(name.field)
  if (known !== undefined && known.title === name.title) return known.message
  const message = filled(prepared, entry, render)
  if (byField.size < MAX_FIELDS_OF_TEXT) byField.set(name.field, { title: name.title, message })
  return message
}

function filled ({ place, template }: PreparedText, entry: EntryDraft, render: Render): LocalText | undefined {
  const text = fillAt(place, template, entry, render)
  return text ? { text, locale: place.dictionary.locale } : undefined
}

/** Whether its code, the keys of its rule and its limit are all that chooses its text. */
function isOrdinary (entry: EntryDraft, { stems, fallback }: Language): boolean {
  const { code, template, mappingKey, args, violation } = entry
  const hasTextsByField = stems.has(code) || fallback?.stems.has(code) === true
  const hasOwnLimit = violation?.count === undefined || violation.limit !== undefined
  return !hasTextsByField && hasOwnLimit && (template ?? mappingKey ?? args.count) === undefined
}

function preparedFor (entry: EntryDraft, language: Language): PreparedText | undefined {
  const keys = builtInKeysOf(entry)
  const count = entry.violation?.count
  const byCode = byLanguage.get(language) ?? new Map<string, PreparedText[]>()
  const texts = byCode.get(entry.code) ?? []
  const known = texts.find((text) => Object.is(text.count, count) && isSameList(text.keys, keys))
  if (known !== undefined || texts.length === MAX_TEXTS_OF_CODE || byCode.size === MAX_CODES) return known

  const place = placesFor(entry, language).find((one) => templateAt(one, entry) !== undefined)
  if (place === undefined) return undefined
  const template = withLimit(templateAt(place, entry)!, place, entry)
  const hasOnlyLabel = place.dictionary.builtIn &&
    template.parts.every((part) => typeof part === 'string' || part.name === 'label' || part.name === 'subject')
  const prepared = { keys, count, place, template, byField: hasOnlyLabel ? new Map() : undefined }
  byLanguage.set(language, byCode.set(entry.code, [...texts, prepared]))
  return prepared
}

function isSameList (a: readonly string[], b: readonly string[]): boolean {
  return a === b || (a.length === b.length && a.every((key, index) => key === b[index]))
}

/** A built-in text gets its limit written out. */
function withLimit (template: Template, { dictionary, language }: TextPlace, { violation }: EntryDraft): Template {
  if (!dictionary.builtIn || violation?.count === undefined) return template
  const limit = formatNumber(violation.count, language.own.locale)
  const parts = template.parts.map((part) => typeof part !== 'string' && part.name === violation.limit ? limit : part)
  return { source: template.source, parts }
}
