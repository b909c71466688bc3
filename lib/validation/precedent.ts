// The same rule broken at the same place gives the same draft, but for the client's value. So the first is kept as a model.
import type { Args } from '../../types'
import type { Draft } from '../../types/internal'
import { createMemo, draftOf } from '../errors/draft'
import type { Node } from '../schema/graph'
import type { Subject, Violation } from './violation'

/** A draft, and all that it was made from beside its location. */
export interface Precedent extends Pick<Violation, 'keyword' | 'params' | 'nodes'>, Pick<Subject, 'part' | 'multipart'> {
  secret: boolean
  draft: Draft
  /** Whether it has the argument `invalid`. */
  echoes: boolean
  /** The arguments that are lists, which no two drafts may share. */
  lists: string[]
}

// A recursive schema can lead to one place in any number of ways.
const MAX_PRECEDENTS = 16

const fixedParams = new WeakSet<Args>()

/** Marks parameters that come from the schema alone. Their rule reports this one object each time, and is known by it. */
export function fixed (params: Args): Args {
  fixedParams.add(params)
  return params
}

export function findPrecedent (precedents: Precedent[], { keyword, params, nodes }: Violation, { part, multipart }: Subject, secret: boolean): Precedent | undefined {
  for (const other of precedents) {
    const sameRule = other.params === params && other.keyword === keyword && isSameList(other.nodes, nodes)
    if (sameRule && other.part === part && other.multipart === multipart && other.secret === secret) return other
  }
  return undefined
}

export function addPrecedent (precedents: Precedent[], { keyword, params, nodes }: Violation, { part, multipart }: Subject, secret: boolean, draft: Draft): void {
  if (!fixedParams.has(params) || precedents.length === MAX_PRECEDENTS) return
  const { args } = draft
  const lists = Object.keys(args).filter((name) => Array.isArray(args[name]))
  const precedent = { keyword, params, nodes, part, multipart, secret, draft, echoes: 'invalid' in args, lists }
  draft.memo = createMemo()
  // A copy, without this client's value
  precedent.draft = draftAfter(precedent, null)
  precedents.push(precedent)
}

export function draftAfter ({ draft, echoes, lists }: Precedent, invalid: unknown): Draft {
  const args = { ...draft.args }
  if (echoes) args.invalid = invalid
  for (const name of lists) args[name] = (args[name] as unknown[]).slice()
  return draftOf(draft.code, args, draft)
}

function isSameList (a: Node[], b: Node[]): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false
  return a.length === b.length
}
