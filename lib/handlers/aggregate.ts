// An AggregateError gives an entry for each of its members.
import { isDeepStrictEqual } from 'node:util'
import type { EntryDraft, ErrorContext, ReplyDraft, Thrown } from '../../types/internal'
import { isErrorStatus } from '../errors/statuses'
import { when, type Row } from './rows'

const MAX_DEPTH = 8
const MAX_MEMBERS = 1000

export function aggregateRows (
  handleMember: (member: unknown, context: ErrorContext) => ReplyDraft,
  maxEntries: number
): Row[] {
  // Handling is synchronous, so these belong to the one outermost aggregate at hand.
  const open: Thrown[] = []
  let budget = 0

  function handle (error: Thrown, { request, logger }: ErrorContext): ReplyDraft | undefined {
    if (open.length === MAX_DEPTH || open.includes(error)) return undefined
    if (open.length === 0) budget = MAX_MEMBERS
    const members = (error.errors as unknown[]).slice(0, Math.max(budget, 1))
    budget -= members.length

    open.push(error)
    try {
      const drafts = Array.from(members, (member) => handleMember(member, { request, logger }))
      return combine(error, drafts, maxEntries)
    } finally {
      open.pop()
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

function combine (error: Thrown, drafts: ReplyDraft[], maxEntries: number): ReplyDraft {
  const entries = distinct(drafts.flatMap(entriesWithStatus), maxEntries + 1)
  const skippedMembers = drafts.length < (error.errors as unknown[]).length
  return {
    status: isErrorStatus(error.statusCode) ? error.statusCode : commonStatus(drafts),
    entries: entries.slice(0, maxEntries),
    headers: Object.assign({}, ...drafts.map((draft) => draft.headers), error.headers),
    truncated: skippedMembers || entries.length > maxEntries || drafts.some((draft) => draft.truncated),
    suspect: drafts.some((draft) => draft.suspect === true || draft.status >= 500)
  }
}

function entriesWithStatus ({ entries, status }: ReplyDraft): EntryDraft[] {
  return entries.map((entry) => ({ status, ...entry }))
}

function distinct (entries: EntryDraft[], limit: number): EntryDraft[] {
  const kept: EntryDraft[] = []
  for (const entry of entries) {
    if (kept.length === limit) break
    if (!kept.some((other) => isSame(entry, other))) kept.push(entry)
  }
  return kept
}

function isSame (a: EntryDraft, b: EntryDraft): boolean {
  try {
    return a.code === b.code && a.field === b.field && isDeepStrictEqual(definedMembers(a), definedMembers(b))
  } catch {
    // An argument that cannot be read is logged when its entry is made.
    return false
  }
}

function definedMembers ({ status, ...entry }: EntryDraft): object {
  return Object.fromEntries(Object.entries(entry).filter(([, value]) => value !== undefined))
}

function commonStatus (drafts: ReplyDraft[]): number {
  const { status } = drafts[0]!
  if (drafts.every((draft) => draft.status === status)) return status
  return drafts.every((draft) => draft.status < 500) ? 400 : 500
}
