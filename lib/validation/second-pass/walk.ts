// The state of the second pass, and the moves that the keywords make.
import type Ajv from 'ajv'
import type { Args } from '../../../types'
import { targetOf, type SchemaNode } from '../../schema/graph'
import type { Path, Segment } from '../../schema/path'
import type { Violation } from '../violation'
import { withoutConsequences, type Finding } from './premises'

/** A value in the data. All the schemas that apply to it share one, and so see what the others coerced. */
export interface ValueRef {
  value: unknown
  readonly holder: Record<Segment, unknown>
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
}

/** What the walk makes of one branch. */
export interface Assessment {
  readonly findings: Finding[]
  /** How much of what was sent the branch knows. */
  readonly fit: number
}

export interface Walk {
  readonly ajv: Ajv
  readonly visit: Check
  /** How many violations are enough. */
  readonly room: number
  found: Finding[]
  /** How many of them may yet turn out to follow from another, and so take no room. */
  provisional: number
  fit: number
  /** Only the verdict is wanted, so nothing is reported and the first failure ends a visit. */
  testing: boolean
  /** AJV has refused a value around this one, and is not asked again. */
  explaining: boolean
  /** Counts the values that could not be judged. */
  unjudged: number
  tooDeep: boolean
  /** The last value that broke `maxLength`. */
  oversize: ValueRef | undefined
  /** The coercions and defaults so far, so that they can be undone. */
  readonly changes: Array<{ holder: ValueRef['holder'], key: Segment, before: unknown }>
  /** By value. Without it, nested unions would be tried again at each level. */
  failedUnions: Map<unknown, FailedUnion[]> | undefined
  dynamicAnchors: Map<string, SchemaNode> | undefined
}

export interface FailedUnion {
  readonly branches: readonly SchemaNode[]
  /** By the schema through which the value was first reached, since that may give a code. */
  readonly explanations: Map<SchemaNode, Assessment>
}

/** One keyword of a schema, ready to run. It returns whether the value passed. */
export type Check = (visit: Visit, walk: Walk) => boolean

/** Prepares the check of a keyword, or returns nothing where there is none to make. */
export type Keyword = (node: SchemaNode, ajv: Ajv) => Check | undefined

/** A value that a schema has a name for says more than one that it only allows. */
export const FIT = { named: 2, allowed: 1 }

export function sameValue (from: Visit, node: SchemaNode, composite = from.composite): Visit {
  return { node, ref: from.ref, from, depth: from.depth + 1, composite }
}

export function inside (from: Visit, key: Segment, node: SchemaNode, composite = from.composite): Visit {
  const parent = from.ref
  const holder = parent.value as ValueRef['holder']
  const ref = { value: holder[key], holder, key, parent, level: parent.level + 1, applied: undefined }
  return { node, ref, from, depth: from.depth + 1, composite }
}

export function shouldStop (walk: Walk): boolean {
  return walk.testing || walk.found.length - walk.provisional >= walk.room
}

/** Runs a check on each item, until the walk has had enough. */
export function each<Item> (items: readonly Item[], walk: Walk, check: (item: Item) => boolean): boolean {
  let valid = true
  for (const item of items) {
    if (check(item)) continue
    valid = false
    if (shouldStop(walk)) break
  }
  return valid
}

export function change (walk: Walk, holder: ValueRef['holder'], key: Segment, value: unknown): void {
  walk.changes.push({ holder, key, before: holder[key] })
  holder[key] = value
}

export function undoChanges ({ changes }: Walk, kept: number): void {
  while (changes.length > kept) {
    const { holder, key, before } = changes.pop()!
    if (before !== undefined) holder[key] = before
    else if (Array.isArray(holder)) holder.length = Math.min(holder.length, Number(key))
    else delete holder[key]
  }
}

/** Returns the way back to how the walk and a value are now. */
export function checkpoint (ref: ValueRef, walk: Walk): () => void {
  const { value, applied } = ref
  const { fit, oversize } = walk
  const changeCount = walk.changes.length
  const appliedCount = applied?.length
  return () => {
    undoChanges(walk, changeCount)
    walk.fit = fit
    walk.oversize = oversize
    ref.value = value
    applied?.splice(appliedCount!)
  }
}

/** The verdict on a visit, or `undefined` if a part of it could not be judged. One that fails leaves no trace. */
export function test (visit: Visit, walk: Walk): boolean | undefined {
  const { testing, unjudged } = walk
  const restore = checkpoint(visit.ref, walk)
  walk.testing = true
  const valid = walk.visit(visit, walk)
  walk.testing = testing
  if (!valid) restore()
  return valid && walk.unjudged !== unjudged ? undefined : valid
}

/** What a visit would report. It leaves no trace. */
export function assess (visit: Visit, walk: Walk): Assessment {
  const { found, provisional, fit } = walk
  const restore = checkpoint(visit.ref, walk)
  walk.found = []
  walk.provisional = 0
  walk.visit(visit, walk)
  const assessment = { findings: withoutConsequences(walk.found), fit: walk.fit - fit }
  restore()
  walk.found = found
  walk.provisional = provisional
  return assessment
}

export function pathTo (ref: ValueRef): Segment[] {
  const path = new Array<Segment>(ref.level)
  for (let at = ref; at.parent !== undefined; at = at.parent) path[at.level - 1] = at.key
  return path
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
  walk.found.push({ keyword, params, path: pathTo(ref), value: ref.value, nodes: schemasOf(visit) })
  return false
}

/** Like `report`, for a violation whose path starts at the visited value. */
export function reportInside (visit: Visit, walk: Walk, violation: Violation): false {
  if (!shouldStop(walk)) walk.found.push(placed(visit, violation))
  return false
}

/** Gives such a violation its whole path, and the visit's schemas if it has none of its own. */
export function placed (visit: Visit, violation: Violation): Violation {
  const path: Path = [...pathTo(visit.ref), ...violation.path]
  const takesSchemas = violation.path.length === 0 && violation.nodes.length === 0
  return { ...violation, path, nodes: takesSchemas ? schemasOf(visit) : violation.nodes }
}
