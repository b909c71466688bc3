// An AggregateError gives an entry for each of its members.
import type { EntryDraft, ErrorContext, ReplyDraft, Thrown } from '../../types/internal'
import type { Settings } from '../options'
import { grantByStatus, grantStatus, joinHeaders } from '../thrown/gate'
import { when, type Row } from './rows'

const MAX_DEPTH = 8

export function aggregateRows (
  handleMember: (member: unknown, context: ErrorContext) => ReplyDraft,
  { trustStatus, validation }: Settings
): Row[] {
  function handle (error: Thrown, context: ErrorContext): ReplyDraft | undefined {
    const { request, logger, laterVerdicts, aggregates } = context
    const { depth, drafts } = aggregates ?? { depth: 0, drafts: new Map() }
    if (drafts.has(error) || depth === MAX_DEPTH) return drafts.get(error)
    // An aggregate that is among its own members is an unknown error there.
    drafts.set(error, undefined)
    const inside = { request, logger, laterVerdicts, aggregates: { depth: depth + 1, drafts } }
    const members = Array.from(error.errors as unknown[], (member) => handleMember(member, inside))
    const draft = combine(error, members)
    drafts.set(error, draft)
    return draft
  }

  function combine (error: Thrown, members: ReplyDraft[]): ReplyDraft {
    const { maxViolations } = validation
    const entries = distinctEntries(members, maxViolations + 1)
    const claim = grantStatus(error, trustStatus)
    const isClaimed = claim !== undefined && claim.giver !== 'upstream'
    const status = isClaimed ? claim.status : commonStatus(members, validation.status)
    const own = trustStatus || isClaimed ? grantByStatus(error, claim ?? { status, giver: 'app' }) : {}
    return {
      status,
      entries: entries.slice(0, maxViolations),
      headers: joinHeaders([...members, own]),
      truncated: entries.length > maxViolations || members.some((member) => member.truncated),
      crash: members.find((member) => member.crash !== undefined)?.crash,
      untold: members.find((member) => member.untold !== undefined)?.untold,
      suspect: members.some((member) => member.suspect === true || member.status >= 500)
    }
  }

  return [{ handle: when(isAggregate, handle) }]
}

function isAggregate (error: Thrown): boolean {
  if (!(error instanceof AggregateError) && error.name !== 'AggregateError') return false
  if (!Array.isArray(error.errors) || error.errors.length === 0) return false
  // Node reports one failed connection to a host with several addresses as an aggregate.
  return (error.errors[0] as Thrown | undefined)?.syscall !== 'connect'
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

/** Beside violations, a business fault with the default status of 400 counts as one more. */
function commonStatus (drafts: ReplyDraft[], ofViolations: number): number {
  const hasViolations = drafts.some(({ status, entries }) => status === ofViolations && entries[0]!.violation)
  if (hasViolations && drafts.every(({ status }) => status === ofViolations || status === 400)) return ofViolations
  const { status } = drafts[0]!
  if (drafts.every((draft) => draft.status === status)) return status
  return drafts.every((draft) => draft.status < 500) ? 400 : 500
}
