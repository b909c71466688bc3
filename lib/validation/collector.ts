// Gathers the entries of one reply, within bounds.
import type { EntryDraft } from '../../types/internal'
import { MAX_PATH } from '../client-text'
import type { Settings } from '../options'
import { createEntryMaker } from './entry'
import { isSamePath, type Path } from './schema/path'
import type { Examination } from './violation'

interface Collector {
  readonly entries: readonly EntryDraft[]
  /** There is more, or may be. */
  readonly truncated: boolean
  /** Nothing more fits, so the search can stop. */
  readonly full: boolean
  add (found: Examination): void
}

export function createCollector ({ maxViolations, echo }: Settings['validation']): Collector {
  const entries: EntryDraft[] = []
  const paths: Path[] = []
  const collector = { entries, truncated: false, full: false, add }

  function addEntry (entry: EntryDraft, path: Path): void {
    const isOnSameField = (other: EntryDraft, index: number): boolean =>
      other.code === entry.code && other.in === entry.in && isSamePath(paths[index]!, path)
    if (entries.some(isOnSameField)) return

    if (entries.length < maxViolations && !isLookAlike(entry)) {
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

  function add ({ violations, partial, input }: Examination): void {
    if (partial) collector.truncated = true
    if (violations.length === 0) return
    const toEntry = createEntryMaker(input, echo)
    for (const violation of violations) {
      if (!collector.full) addEntry(toEntry(violation), violation.path)
    }
  }

  return collector
}
