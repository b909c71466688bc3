// A field as a person knows it: its label, its row, and the names of its values.
import type { EntryDraft, FieldName } from '../../types/internal'
import { isObject } from '../unknown'
import { findText } from './dictionary'
import { fieldKeysOf, keyOfField } from './keys'
import { fillPhrase, type Language } from './language'
import { formatNumber } from './quantities'

export function fieldNameOf ({ violation, field, args }: EntryDraft): FieldName | undefined {
  if (violation?.name !== undefined) return violation.name
  const given = field ?? (typeof args.name === 'string' ? args.name : undefined)
  return given === undefined ? undefined : { field: given, key: keyOfField(given) }
}

/** `labels.<field>` or `values.<field>.<member>`: for the whole path, or else for its last name at any depth. */
function textFor (kind: string, name: FieldName, { own, stems, form }: Language, suffix = ''): string | undefined {
  if (!stems.has(kind)) return undefined
  const fields = [...fieldKeysOf(name), `*.${name.key.slice(name.key.lastIndexOf('.') + 1)}`]
  const keys = form === undefined ? fields : [...fields.map((field) => `${form}.${field}`), ...fields]
  return keys.map((one) => findText(own, `${kind}.${one}${suffix}`)).find(Boolean)?.source
}

export function labelOf (name: FieldName, language: Language): string | undefined {
  return textFor('labels', name, language) ?? name.title
}

export function memberName (literal: unknown, name: FieldName | undefined, language: Language): string | undefined {
  return name === undefined || isObject(literal) ? undefined : textFor('values', name, language, `.${String(literal)}`)
}

/** The rows that a field is in, outermost first, counted from 1. */
export function positionsOf ({ field }: FieldName): number[] {
  return Array.from(field.matchAll(/\[(\d+)\]/g), ([, index]) => Number(index) + 1)
}

/** A path shows its indices, and so a label that takes its place must say them. */
export function labelWithRow (name: FieldName, language: Language): string {
  const label = labelOf(name, language)
  const positions = label === undefined ? [] : positionsOf(name)
  if (positions.length === 0) return label ?? name.field
  const position = positions.map((one) => formatNumber(one, language.own.locale)).join('.')
  return fillPhrase(language, name.field.endsWith(']') ? 'subject/item' : 'subject/row', { label, position })!
}
