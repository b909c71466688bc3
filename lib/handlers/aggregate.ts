import { isDeepStrictEqual } from 'node:util'
import type { Draft, Outcome, Scene, Thrown } from '../../types/internal'
import { draftOf } from '../errors/draft'
import { isErrorStatus } from '../errors/statuses'
import type { Row } from './table'

const MAX_DEPTH = 8
const MAX_MEMBERS = 1000

export function aggregateRows (resolve: (member: unknown, scene: Scene) => Outcome, maxEntries: number): Row[] {
  // Resolving is synchronous, so these belong to the one outermost aggregate at hand.
  const open: Thrown[] = []
  let budget = 0

  function handle (error: Thrown, scene: Scene): Outcome | undefined {
    if (open.length === MAX_DEPTH || open.includes(error)) return undefined
    if (open.length === 0) budget = MAX_MEMBERS
    const all = error.errors as unknown[]
    const members = all.slice(0, Math.max(budget, 1))
    budget -= members.length

    open.push(error)
    try {
      const outcomes = Array.from(members, (member) => resolve(member, { request: scene.request, fault: scene.fault }))
      const drafts = distinct(outcomes.flatMap((outcome) => outcome.drafts), maxEntries + 1)
      return {
        status: isErrorStatus(error.statusCode) ? error.statusCode : commonStatus(outcomes),
        drafts: drafts.slice(0, maxEntries),
        headers: Object.assign({}, ...outcomes.map((outcome) => outcome.headers), error.headers),
        truncated: members.length < all.length || drafts.length > maxEntries || outcomes.some((outcome) => outcome.truncated),
        suspect: outcomes.some((outcome) => outcome.suspect === true || outcome.status >= 500)
      }
    } finally {
      open.pop()
    }
  }

  return [{ handle: (error, scene) => isAggregate(error) ? handle(error, scene) : undefined }]
}

function isAggregate (error: Thrown): boolean {
  if (!(error instanceof AggregateError) && error.name !== 'AggregateError') return false
  // Node reports one failed connection to a host with several addresses as an aggregate.
  return Array.isArray(error.errors) && error.errors.length > 0 && (error.errors[0] as Thrown | undefined)?.syscall !== 'connect'
}

function distinct (drafts: Draft[], limit: number): Draft[] {
  const kept: Draft[] = []
  for (const draft of drafts) {
    if (kept.length < limit && !kept.some((other) => isSame(draft, other))) kept.push(draft)
  }
  return kept
}

function isSame (a: Draft, b: Draft): boolean {
  try {
    return a.code === b.code && a.field === b.field && isDeepStrictEqual(contentOf(a), contentOf(b))
  } catch {
    // An argument that cannot be read is logged when its entry is made.
    return false
  }
}

function contentOf (draft: Draft): Draft {
  return Object.assign(draftOf(draft.code, draft.args, draft), { memo: undefined })
}

function commonStatus (outcomes: Outcome[]): number {
  const { status } = outcomes[0]!
  if (outcomes.every((outcome) => outcome.status === status)) return status
  return outcomes.every((outcome) => outcome.status < 500) ? 400 : 500
}
