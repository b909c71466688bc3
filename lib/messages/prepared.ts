// Most of a message depends only on the code, the rule and the language. That part is worked out on first use.
// Nothing here comes from a request, and a reload of the texts makes new languages, which start afresh.
import type { EntryDraft, LocalText, Placeholder, Template } from '../../types/internal'
import { isSameList } from '../unknown'
import { print } from './dictionary'
import type { Engine } from './engine'
import { builtInKeysOf } from './keys'
import type { Language } from './language'
import { fillAt, findMessage, placesFor, templateAt, type TextPlace } from './lookup'
import { builtInValuesOf } from './placeholders'
import { formatNumber } from './quantities'

/** The first text for entries of one code, with holes for what each of them brings. */
interface PreparedText {
  readonly keys: readonly string[]
  readonly count: number | undefined
  readonly place: TextPlace
  readonly template: Template
  /** Where the label is the only hole: the whole message, for each field that a schema declares. */
  readonly byField: Map<string, WholeMessage> | undefined
  /** Where it lists what is allowed: the same with each list written out, for as long as a schema has that list. */
  readonly byChoices: WeakMap<object, PreparedText> | undefined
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
export function preparedMessage (entry: EntryDraft, language: Language, engine: Engine): LocalText | undefined {
  const prepared = isOrdinary(entry, language) ? preparedFor(entry, language) : undefined
  const message = prepared && wholeMessage(withChoices(prepared, entry), entry, engine)
  return message ?? findMessage(entry, language, engine, undefined)
}

function wholeMessage (prepared: PreparedText, entry: EntryDraft, engine: Engine): LocalText | undefined {
  const { byField } = prepared
  const { name, wording } = entry.violation ?? {}
  const isFixed = byField !== undefined && name?.isDeclared === true && !wording!.hint && !wording!.isAboutName
  if (!isFixed) return filled(prepared, entry, engine)
  const known = byField.get(name.field)
  if (known !== undefined && known.title === name.title) return known.message
  const message = filled(prepared, entry, engine)
  if (byField.size < MAX_FIELDS_OF_TEXT) byField.set(name.field, { title: name.title, message })
  return message
}

function filled ({ place, template }: PreparedText, entry: EntryDraft, engine: Engine): LocalText | undefined {
  const text = fillAt(place, template, entry, engine)
  return text ? { text, locale: place.dictionary.locale } : undefined
}

/** Whether its code, the keys of its rule and its limit are all that chooses its text. */
function isOrdinary (entry: EntryDraft, { stems, fallbacks }: Language): boolean {
  const { code, template, mappingKey, args, violation } = entry
  const hasTextsByField = stems.has(code) || fallbacks.some((one) => one.stems.has(code))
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
  const prepared = preparedText(keys, count, place, withLimit(templateAt(place, entry)!, place, entry))
  byLanguage.set(language, byCode.set(entry.code, [...texts, prepared]))
  return prepared
}

function preparedText (
  keys: readonly string[],
  count: number | undefined,
  place: TextPlace,
  template: Template
): PreparedText {
  const holes = template.parts.filter((part) => typeof part !== 'string').map(({ name }) => name)
  const { dictionary: { builtIn }, language: { stems } } = place
  const hasOnlyLabel = builtIn && holes.every((name) => name === 'label' || name === 'subject')
  // The app may have names for the members of each field.
  const hasList = builtIn && holes.includes('allowed') && !stems.has('values')
  const [byField, byChoices] = [hasOnlyLabel ? new Map() : undefined, hasList ? new WeakMap() : undefined]
  return { keys, count, place, template, byField, byChoices }
}

function withChoices (prepared: PreparedText, entry: EntryDraft): PreparedText {
  const { keys, count, place, template, byChoices } = prepared
  const choices = entry.violation?.wording.choices
  if (byChoices === undefined || choices === undefined) return prepared
  if (!byChoices.has(choices)) {
    const list = builtInValuesOf(entry, place.language).get('allowed')
    const written = writtenOut(template, 'allowed', (hole) => print(list, place.dictionary, hole.list))
    byChoices.set(choices, preparedText(keys, count, place, written))
  }
  return byChoices.get(choices)!
}

/** A built-in text gets its limit written out. */
function withLimit (template: Template, { dictionary, language }: TextPlace, { violation }: EntryDraft): Template {
  if (!dictionary.builtIn || violation?.count === undefined) return template
  return writtenOut(template, violation.limit, () => formatNumber(violation.count!, language.own.locale))
}

function writtenOut (template: Template, name: string | undefined, text: (hole: Placeholder) => string): Template {
  const { source, parts } = template
  return { source, parts: parts.map((part) => typeof part !== 'string' && part.name === name ? text(part) : part) }
}
