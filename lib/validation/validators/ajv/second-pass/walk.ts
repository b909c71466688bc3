// The state of the second pass, and the moves that the keywords make.
import type Ajv from 'ajv'
import type { ErrorObject } from 'ajv'
import type { Args } from '../../../../../types'
import { targetOf, type SchemaNode } from '../../../schema/graph'
import { escapeSegment, startsWith, type Segment } from '../../../schema/path'
import type { Assessment } from '../../../schema/unions/branches'
import { plainViolation, type Violation } from '../../../schema/violation'
import type { Extent } from '../copy'
import { spend, type Budget } from './budget'
import { isFull, type Findings } from './limit'
import { withoutConsequences } from './premises'

/** What the second pass needs of a validator. */
export interface AjvSchema {
  readonly ajv: Ajv
  root (): SchemaNode
  /** How much of a value a schema of this AJV reads, and so could change. */
  extentOf (node: SchemaNode): Extent | undefined
}

/** An object or a list. */
export type Container = Record<Segment, unknown>

/** A value in the data. All the schemas that apply to it share one, and so see what the others coerced. */
export interface ValueRef {
  value: unknown
  readonly holder: Container
  readonly key: Segment
  readonly parent: ValueRef | undefined
  readonly level: number
  /** The schemas that have been applied to it, while an `unevaluated*` keyword needs to know. */
  applied: SchemaNode[] | undefined
}

/** One schema applied to one value. */
export interface Visit {
  readonly node: SchemaNode
  readonly ref: ValueRef
  /** The visit that led here, of this value or of the one around it. */
  readonly from: Visit | undefined
  /** Counts the visits down to here, and so the frames on the stack. */
  readonly depth: number
  /** Inside `anyOf`, `oneOf`, `not`, `if` or `contains`, where AJV assigns no defaults. */
  readonly composite: boolean
  /** AJV has refused a value around this one, and is not asked again. */
  readonly isRefused: boolean
}

/** A coercion or a default. */
interface DataChange {
  readonly holder: Container
  readonly key: Segment
  readonly before: unknown
  readonly after: unknown
}

/** What the walk has gathered since it began, or since it began to try a branch. */
export interface Trial extends Findings {
  /** Only the verdict is wanted, so nothing is reported and the first failure ends a visit. */
  readonly isTest: boolean
  readonly changes: DataChange[]
  /** How much of what was sent the schema knows. */
  fit: number
  /** How many values pass only because AJV would coerce or strip them. */
  modifications: number
  /** The last value that broke `maxLength`. */
  oversize: ValueRef | undefined
}

export interface Outcome extends Assessment {
  readonly node: SchemaNode
  /** `undefined` where a part of the value could not be judged. */
  readonly valid: boolean | undefined
  readonly changes: readonly DataChange[]
  readonly applied: readonly SchemaNode[] | undefined
}

export interface Walk {
  readonly ajv: Ajv
  readonly extentOf: AjvSchema['extentOf']
  /** `refusal` is AJV's own, where that has been asked already. */
  visit (at: Visit, walk: Walk, refusal?: ErrorObject): boolean
  /** How many entries are enough. */
  readonly limit: number
  readonly budget: Budget
  /** Set for a walk without defaults, which only asks whether these violations are there then too. */
  readonly recheck: readonly Violation[] | undefined
  hasDefaults: boolean
  /** The outermost trial, whose findings hold for sure. */
  readonly top: Trial
  trial: Trial
  /** Counts the values that could not be judged. */
  unjudged: number
  tooDeep: boolean
  /** The tried unions, by union and value, so that a nested one is not tried again for each branch around it. */
  unions: Map<unknown, Map<unknown, UnionRecord>> | undefined
  dynamicAnchors: Map<string, SchemaNode> | undefined
}

export interface UnionRecord {
  /** The one that tried the branches. */
  readonly visit: Visit
  readonly passing: readonly Outcome[]
  /** The only branch that could have passed, where that was assessed at once and failed. */
  readonly assessed: Outcome | undefined
  /** By the schema through which the value was first reached, since that may give a code. */
  readonly explanations: Array<{ entry: SchemaNode, explanation: Assessment }>
}

/** One keyword, ready to run. A check returns whether the value passed. A schema's only rule gets AJV's `refusal`. */
export type Check = (visit: Visit, walk: Walk, refusal?: ErrorObject) => boolean

/** Prepares the check of a keyword, or returns nothing where there is none to make. */
export type Keyword = (node: SchemaNode, ajv: Ajv) => Check | undefined

export function sameValue (from: Visit, node: SchemaNode, composite = from.composite): Visit {
  return { node, ref: from.ref, from, depth: from.depth + 1, composite, isRefused: from.isRefused }
}

export function inside (from: Visit, key: Segment, node: SchemaNode, composite = from.composite): Visit {
  const { ref: parent, isRefused } = from
  const holder = parent.value as Container
  const ref = { value: holder[key], holder, key, parent, level: parent.level + 1, applied: undefined }
  return { node, ref, from, depth: from.depth + 1, composite, isRefused }
}

export function visitMember (visit: Visit, walk: Walk, key: Segment, node: SchemaNode): boolean {
  return walk.visit(inside(visit, key, node), walk)
}

/** In a recheck, only the members that had a violation need a visit. All do where one around them had a violation. */
export function keysToRecheck (visit: Visit, { recheck, trial, top }: Walk): Set<unknown> | undefined {
  if (recheck === undefined || trial !== top) return undefined
  const here = pathTo(visit.ref)
  if (recheck.some(({ path }) => startsWith(here, path))) return undefined
  return new Set(recheck.filter(({ path }) => startsWith(path, here)).map(({ path }) => path[here.length]))
}

export function shouldStop ({ trial, limit }: Walk): boolean {
  return trial.isTest || isFull(trial, limit)
}

/** Runs a check on each item, until the walk has had enough. */
export function each<Item> (items: readonly Item[], walk: Walk, check: (item: Item) => boolean): boolean {
  let valid = true
  for (const item of items) {
    spend(walk.budget, 1)
    if (check(item)) continue
    valid = false
    if (shouldStop(walk)) break
  }
  return valid
}

export function change ({ trial }: Walk, holder: Container, key: Segment, after: unknown): void {
  trial.changes.push({ holder, key, before: holder[key], after })
  assign(holder, key, after)
}

/** `Reflect.set` does the same, at several times the cost. */
function assign (holder: Container, key: Segment, value: unknown): void {
  try {
    holder[key] = value
  } catch {
    // The data is frozen.
  }
}

export function startTrial (isTest: boolean, oversize?: ValueRef): Trial {
  return { isTest, found: [], changes: [], provisional: 0, spare: 0, countedAt: 0, fit: 0, modifications: 0, oversize }
}

export function undoChanges ({ changes }: Trial): void {
  for (let index = changes.length - 1; index >= 0; index--) {
    const { holder, key, before } = changes[index]!
    if (before !== undefined) assign(holder, key, before)
    else Reflect.deleteProperty(holder, key)
  }
}

/** The one way to try a schema on a value. The data stays as it was, unless the outcome is then adopted. */
export function tryOut (visit: Visit, walk: Walk, purpose: 'test' | 'assess'): Outcome {
  const { ref } = visit
  const { value, applied: outerApplied } = ref
  const { trial: outer, unjudged } = walk
  const trial = startTrial(purpose === 'test', outer.oversize)
  const applied = outerApplied && []
  walk.trial = trial
  ref.applied = applied
  try {
    const passed = walk.visit(visit, walk)
    const valid = passed && walk.unjudged !== unjudged ? undefined : passed
    const { found, fit, modifications, changes } = trial
    const findings = withoutConsequences(found)
    return { node: visit.node, valid, findings, fit, modifications, changes, applied }
  } finally {
    undoChanges(trial)
    walk.trial = outer
    ref.value = value
    ref.applied = outerApplied
  }
}

/** Keeps what a schema that passed has done to the value. */
export function adopt ({ ref }: Visit, walk: Walk, { changes, applied }: Outcome): void {
  for (const { holder, key, after } of changes) {
    change(walk, holder, key, after)
    if (holder === ref.holder && key === ref.key) ref.value = after
  }
  spend(walk.budget, changes.length)
  ref.applied?.push(...applied ?? [])
}

export function pathTo (ref: ValueRef): Segment[] {
  const path = new Array<Segment>(ref.level)
  for (let at = ref; at.parent !== undefined; at = at.parent) path[at.level - 1] = at.key
  return path
}

/** The path of a value as AJV's `instancePath`. */
export function pointerTo (ref: ValueRef): string {
  return pathTo(ref).map((segment) => `/${escapeSegment(String(segment))}`).join('')
}

export function rootValue (ref: ValueRef): unknown {
  return ref.parent === undefined ? ref.value : rootValue(ref.parent)
}

/** The visit of the same value that led to this one, through `$ref`, `allOf` and the like. */
export function outerOf (visit: Visit): Visit | undefined {
  return visit.from?.ref === visit.ref ? visit.from : undefined
}

/** The schemas that led to a visit: the innermost first, except that a `$ref` goes before its target. */
export function schemasOf (visit: Visit): SchemaNode[] {
  if (outerOf(visit) === undefined) return [visit.node]
  const nodes: SchemaNode[] = []
  let start = 0
  for (let at: Visit | undefined = visit; at !== undefined; at = outerOf(at)) {
    nodes.splice(start, 0, at.node)
    const outer = outerOf(at)
    if (outer === undefined || targetOf(outer.node) !== at.node) start = nodes.length
  }
  return nodes
}

/** Reports a violation of the value itself. Returns false, for the check to hand on. */
export function report (visit: Visit, walk: Walk, keyword: string, params: Args): false {
  if (shouldStop(walk)) return false
  const { ref } = visit
  walk.trial.found.push({ ...plainViolation(keyword, ref.value), params, path: pathTo(ref), nodes: schemasOf(visit) })
  return false
}

/** Like `report`, for a violation whose path starts at the visited value. */
export function reportInside (visit: Visit, walk: Walk, violation: Violation): false {
  if (!shouldStop(walk)) walk.trial.found.push(placed(visit, violation))
  return false
}

/** Gives a violation whose path starts at the visited value its whole path, and schemas if it has none. */
export function placed (visit: Visit, violation: Violation): Violation {
  const path = pathTo(visit.ref).concat(violation.path)
  const takesSchemas = violation.path.length === 0 && violation.nodes.length === 0
  return { ...violation, path, nodes: takesSchemas ? schemasOf(visit) : violation.nodes }
}
