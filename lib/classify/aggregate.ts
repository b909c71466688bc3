// An AggregateError gives an entry for each of its members.
import type { EntryDraft, ErrorContext, ReplyDraft, Thrown } from '../../types/internal'
import type { Settings } from '../options'
import { isErrorStatus } from '../statuses'
import { when, type Row, type Sources } from './rows'

const MAX_DEPTH = 8

export function aggregateRows (
  handleMember: (member: unknown, context: ErrorContext) => ReplyDraft,
  { trustStatus, validation }: Settings,
  sources: Sources
): Row[] {
  function handle (error: Thrown, { request, logger, aggregates }: ErrorContext): ReplyDraft | undefined {
    const { depth, drafts } = aggregates ?? { depth: 0, drafts: new Map() }
    if (drafts.has(error) || depth === MAX_DEPTH) return drafts.get(error)
    // One that holds itself is unknown there.
    drafts.set(error, undefined)
    const inside = { request, logger, aggregates: { depth: depth + 1, drafts } }
    const members = Array.from(error.errors as unknown[], (member) => handleMember(member, inside))
    const isTrusted = trustStatus || sources.asSent(error) !== undefined
    const draft = combine(isTrusted ? error : {}, members, validation.maxViolations)
    drafts.set(error, draft)
    return draft
  }

  return [{ handle: when(isAggregate, handle) }]
}

function isAggregate (error: Thrown): boolean {
  if (!(error instanceof AggregateError) && error.name !== 'AggregateError') return false
  if (!Array.isArray(error.errors) || error.errors.length === 0) return false
  // Node reports one failed connection to a host with several addresses as an aggregate.
  return (error.errors[0] as Thrown | undefined)?.syscall !== 'connect'
}

function combine ({ statusCode, headers }: Thrown, drafts: ReplyDraft[], maxViolations: number): ReplyDraft {
  const entries = distinctEntries(drafts, maxViolations + 1)
  return {
    status: isErrorStatus(statusCode) ? statusCode : commonStatus(drafts),
    entries: entries.slice(0, maxViolations),
    headers: [...drafts, { headers }].reduce((all, one) => Object.assign(all, one.headers), {}),
    truncated: entries.length > maxViolations || drafts.some((draft) => draft.truncated),
    suspect: drafts.some((draft) => draft.suspect === true || draft.status >= 500)
  }
}

function distinctEntries (drafts: ReplyDraft[], limit: number): EntryDraft[] {
  const kept = new Map<unknown, EntryDraft>()
  for (const { entries, status } of drafts) {
    for (const entry of entries) {
      if (kept.size === limit) return [...kept.values()]
      const key = contentOf(entry)
      if (!kept.has(key)) kept.set(key, { status, ...entry })
    }
  }
  return [...kept.values()]
}

/** Equal for two entries that say the same. */
function contentOf (entry: EntryDraft): unknown {
  const { code, field, pointer, args, template, text, extensions, mappingKey, constraints, violation } = entry
  const content = [code, field, pointer, entry.in, args, template?.source, text, extensions, mappingKey, constraints]
  try {
    return JSON.stringify([...content, violation], (_key, value) => typeof value === 'bigint' ? `${value}` : value)
  } catch {
    // An argument that cannot be read is logged when its entry is made.
    return entry
  }
}

function commonStatus (drafts: ReplyDraft[]): number {
  const { status } = drafts[0]!
  if (drafts.every((draft) => draft.status === status)) return status
  return drafts.every((draft) => draft.status < 500) ? 400 : 500
}
