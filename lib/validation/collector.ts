// Gathers the entries of one reply, within bounds.
import type { EntryDraft } from '../../types/internal'
import { isObject } from '../guard/is-object'
import { MAX_PATH } from '../http/client-text'
import type { Settings } from '../options'
import { isSamePath, type Path } from '../schema/path'
import { createEntryMaker } from './entry'
import type { Findings, ValidatedInput } from './violation'

export interface Collector {
  readonly entries: readonly EntryDraft[]
  /** There is more, or may be. */
  readonly truncated: boolean
  /** Nothing more fits, so the search can stop. */
  readonly full: boolean
  add (entry: EntryDraft, path: Path): void
  addFindings (findings: Findings, input: ValidatedInput): void
}

// With the default of 50 violations, this keeps a reply of any built-in format under 64 KiB.
const BYTES_PER_VIOLATION = 1100
const ENTRY_BYTES = 300

export function createCollector ({ maxViolations, echo }: Settings['validation']): Collector {
  const entries: EntryDraft[] = []
  const paths: Path[] = []
  const collector = { entries, truncated: false, full: false, add, addFindings }
  let bytesLeft = Math.max(maxViolations, 50) * BYTES_PER_VIOLATION

  function add (entry: EntryDraft, path: Path): void {
    const isOnSameField = (other: EntryDraft, index: number): boolean =>
      other.code === entry.code && other.in === entry.in && isSamePath(paths[index]!, path)
    if (entries.some(isOnSameField)) return

    bytesLeft -= sizeOfEntry(entry)
    const fits = entries.length < maxViolations && (bytesLeft >= 0 || entries.length === 0)
    if (fits && !isLookAlike(entry)) {
      entries.push(entry)
      paths.push(path)
    } else {
      collector.full = true
      collector.truncated = true
    }
  }

  /** Once fields are cut, any number of violations could look the same. */
  function isLookAlike ({ code, field, in: part }: EntryDraft): boolean {
    const isCut = field !== undefined && field.length >= MAX_PATH - 1
    return isCut && entries.some((other) => other.field === field && other.code === code && other.in === part)
  }

  function addFindings ({ violations, partial }: Findings, input: ValidatedInput): void {
    const toEntry = createEntryMaker(input, echo)
    for (const violation of violations) {
      if (!collector.full) add(toEntry(violation), violation.path)
    }
    if (partial) collector.truncated = true
  }

  return collector
}

/** The field and the arguments count twice, because the message may repeat them. */
function sizeOfEntry ({ field, args, pointer = '', text, violation }: EntryDraft): number {
  const ofField = sizeOf(field)
  let repeatable = ofField
  for (const name in args) repeatable += 4 + (args[name] === field ? ofField : sizeOf(args[name]))
  // A pointer is percent-encoded already, but for this.
  const ofPointer = pointer.includes("'") ? sizeOf(pointer) : pointer.length
  return ENTRY_BYTES + 2 * repeatable + ofPointer + sizeOf(text) + sizeOf(violation?.alternatives)
}

/** No less than the bytes that a value takes in JSON, XML or HTML. */
function sizeOf (value: unknown): number {
  if (typeof value === 'string') return /[^\w .#/[\]-]/.test(value) ? value.length * 6 : value.length
  if (!isObject(value)) return 8
  let size = 0
  for (const key in value) size += 4 + sizeOf(value[key])
  return size
}
