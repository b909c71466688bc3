// An AggregateError gives an entry for each of its members.
import type { EntryDraft, ErrorContext, ReplyDraft, Thrown } from '../../types/internal'
import { isErrorStatus } from '../codes'
import type { Settings } from '../options'
import { asSent } from './packages/sent'
import { when, type Row } from './rows'

const MAX_DEPTH = 8

export function aggregateRows (
  handleMember: (member: unknown, context: ErrorContext) => ReplyDraft,
  { trustStatus, validation }: Settings
): Row[] {
  function handle (error: Thrown, { request, logger, aggregates }: ErrorContext): ReplyDraft | undefined {
    const { depth, drafts } = aggregates ?? { depth: 0, drafts: new Map() }
    if (drafts.has(error) || depth === MAX_DEPTH) return drafts.get(error)
    // One that holds itself is unknown there.
    drafts.set(error, undefined)
    const inside = { request, logger, aggregates: { depth: depth + 1, drafts } }
    const members = Array.from(error.errors as unknown[], (member) => handleMember(member, inside))
    const isTrusted = trustStatus || asSent(error) !== undefined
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
  try {
    return JSON.stringify({ ...entry, declared: undefined }, (_key, value) => {
      return typeof value === 'bigint' ? `${value}` : value
    })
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
