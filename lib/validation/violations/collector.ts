// Gathers the entries of one reply, within bounds.
import { isDeepStrictEqual } from 'node:util'
import type { EntryDraft } from '../../../types/internal'
import { MAX_PATH } from '../../client-text'
import type { Settings } from '../../options'
import { fieldOf, isSamePath, type Path } from '../schema/path'
import type { Examination, Violation } from '../schema/violation'
import { HIDDEN_KEY } from './keys'
import { preparedEntryMaker } from './prepared'

interface Collector {
  readonly entries: readonly EntryDraft[]
  /** There is more, or may be. */
  readonly truncated: boolean
  /** Nothing more fits, so the search can stop. */
  readonly full: boolean
  /** The first crash in a rule, for the log. */
  readonly crash: unknown
  add (found: Examination): void
}

export function createCollector (settings: Settings['validation']): Collector {
  const entries: EntryDraft[] = []
  const paths: Path[] = []
  const collector = { entries, truncated: false, full: false, crash: undefined as unknown, add }

  function addEntry (entry: EntryDraft, path: Path): void {
    const hasHiddenKey = entry.field?.includes(HIDDEN_KEY) === true
    const twins = entries.filter((other, index) => {
      const isSameField = isSamePath(paths[index]!, path) || (hasHiddenKey && other.field === entry.field)
      return isSameField && other.code === entry.code && other.in === entry.in
    })
    if (twins.some((twin) => addsNothing(entry, twin))) return

    if (entries.length < settings.maxViolations && (twins.length > 0 || !isLookAlike(entry))) {
      entries.push(twins.length === 0 ? entry : { ...entry, violation: { ...entry.violation!, isTwin: true } })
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

  function add ({ violations, partial, input, crashes }: Examination): void {
    if (partial) collector.truncated = true
    collector.crash ??= crashes?.[0]
    if (violations.length === 0) return
    const toEntry = preparedEntryMaker(crashes?.length ? { ...input, crashes } : input, settings)
    for (const violation of withoutFormOfEmpty(violations)) {
      if (!collector.full) addEntry(toEntry(violation), violation.path)
    }
  }

  return collector
}

/** An input that was left empty is told its length, and not also its form. */
function withoutFormOfEmpty (violations: readonly Violation[]): readonly Violation[] {
  const empty = violations.filter(({ keyword, value }) => value === '' && keyword === 'minLength')
  if (empty.length === 0) return violations
  const fields = new Set(empty.map(({ path }) => fieldOf(path)))
  return violations.filter(({ keyword, value, path }) => {
    return value !== '' || (keyword !== 'format' && keyword !== 'pattern') || !fields.has(fieldOf(path))
  })
}

/** One code stands twice on one field only for another text of the app's, or for other properties. */
function addsNothing ({ template, violation }: EntryDraft, twin: EntryDraft): boolean {
  const hasOtherText = template !== undefined && template.source !== twin.template?.source
  const alternatives = violation?.alternatives
  return !hasOtherText && (alternatives === undefined || isDeepStrictEqual(alternatives, twin.violation?.alternatives))
}
