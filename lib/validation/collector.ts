// Gathers the violations of one request, within bounds.
import type { EntryDraft } from '../../types/internal'
import { isObject } from '../guard/is-object'
import { MAX_PATH } from '../http/client-text'
import { toDraft, type Subject, type Violation } from './violation'

export interface Collector {
  entries: EntryDraft[]
  /** The fields that have a violation, once there are too many to look through. */
  fields: Set<string | undefined> | undefined
  /** There is more, or may be. */
  truncated: boolean
  /** Nothing more fits, so the search can stop. */
  full: boolean
  limit: number
  bytesLeft: number
}

// With the default of 50 violations, this keeps a reply of any built-in format under 64 KiB.
const BYTES_PER_VIOLATION = 1100
const ENTRY_BYTES = 300
const FEW = 8

export function createCollector (limit: number): Collector {
  return { entries: [], fields: undefined, truncated: false, full: false, limit, bytesLeft: Math.max(limit, 50) * BYTES_PER_VIOLATION }
}

export function collect (collector: Collector, violation: Violation, subject: Subject): void {
  if (collector.full) return
  const { entries, fields } = collector
  const draft = toDraft(violation, subject)
  const { code, field } = draft
  const repeated = fields?.has(field) !== false && entries.some((other) => other.field === field && other.code === code && other.in === draft.in)
  // Once fields are cut, any number of violations could look the same.
  if (repeated && (field ?? '').length < MAX_PATH - 1) return

  collector.bytesLeft -= sizeOfEntry(draft)
  if (repeated || entries.length === collector.limit || (collector.bytesLeft < 0 && entries.length > 0)) {
    collector.full = collector.truncated = true
  } else {
    entries.push(draft)
    if (entries.length === FEW) collector.fields = new Set(entries.map((other) => other.field))
    else fields?.add(field)
  }
}

/** The field and the arguments count twice, because the message may repeat them. */
function sizeOfEntry (draft: EntryDraft): number {
  const { invalid } = draft.args
  const rest = sizeBesideValue(draft)
  return invalid === undefined ? rest : rest + 2 * sizeOf(invalid)
}

function sizeBesideValue ({ field = '', args, pointer, text }: EntryDraft): number {
  const fieldSize = sizeOf(field)
  let size = fieldSize
  for (const name in args) size += 4 + (name === 'invalid' ? 0 : args[name] === field ? fieldSize : sizeOf(args[name]))
  return ENTRY_BYTES + 2 * size + sizeOf(pointer) + sizeOf(text)
}

/** No less than the bytes that a value takes in JSON, XML or HTML. */
function sizeOf (value: unknown): number {
  if (typeof value === 'string') return /^[\w .#/[\]-]*$/.test(value) ? value.length : value.length * 6
  if (!isObject(value)) return 8
  let size = 0
  for (const key in value) size += 4 + sizeOf(value[key])
  return size
}
