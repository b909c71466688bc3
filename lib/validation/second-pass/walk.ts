// Where the second pass is, and what it has seen.
import type Ajv from 'ajv'
import type { Args } from '../../../types'
import { targetOf, type SchemaNode } from '../../schema/graph'
import type { Segment } from '../../schema/shape'
import type { Violation } from '../violation'

/** A value in the data. All the schemas that apply to it share one slot, and so see what the others coerced. */
export interface Slot {
  value: unknown
  holder: Record<Segment, unknown>
  key: Segment
  above: Slot | undefined
  level: number
}

/** One schema applied to one value. */
export interface Place {
  node: SchemaNode
  slot: Slot
  /** The place of the same value that led here, through `$ref`, `allOf` and the like. */
  outer: Place | undefined
  /** Counts the places down to here, and so the frames on the stack. */
  depth: number
  /** Inside `anyOf`, `oneOf`, `not`, `if` or `contains`, where AJV assigns no defaults. */
  composite: boolean
  /** On the way to where the first pass failed. All that AJV checks before that point is known to be valid. */
  resuming: boolean
  /** `required` has failed here. */
  incomplete: boolean
}

export interface Walk {
  ajv: Ajv
  /** Where the first pass failed. */
  failure: { path: string[], keyword: string, params: Args }
  found: Violation[]
  /** How many violations may still be found. */
  room: number
  /** Only the verdict is wanted, so nothing is reported and the first failure ends a visit. */
  testing: boolean
  /** Counts the values that could not be judged. */
  unjudged: number
  tooDeep: boolean
  /** The last value that broke `maxLength`. */
  oversize: Slot | undefined
  /** The unions known to fail, by value; without it, nested ones would be tried again at each level. */
  failedUnions: Map<unknown, SchemaNode[][]> | undefined
  visit (place: Place, walk: Walk): boolean
}

/** One keyword of a schema, ready to run. It returns whether the value passed. */
export type Check = (place: Place, walk: Walk) => boolean

/** Prepares the check of a keyword, or returns nothing where there is none to make. */
export type Keyword = (node: SchemaNode, ajv: Ajv) => Check | undefined

export function sameValue (place: Place, node: SchemaNode, composite = place.composite): Place {
  return { node, slot: place.slot, outer: place, depth: place.depth + 1, composite, resuming: false, incomplete: false }
}

export function inside (place: Place, key: Segment, node: SchemaNode, resuming = false, value = (place.slot.value as Slot['holder'])[key]): Place {
  const holder = place.slot.value as Slot['holder']
  const slot = { value, holder, key, above: place.slot, level: place.slot.level + 1 }
  return { node, slot, outer: undefined, depth: place.depth + 1, composite: place.composite, resuming, incomplete: false }
}

/** The key or index under which the first pass failed, if that was inside this value. */
export function resumeAt (place: Place, walk: Walk): string | undefined {
  return place.resuming ? walk.failure.path[place.slot.level] : undefined
}

export function shouldStop (walk: Walk): boolean {
  return walk.testing || walk.room <= 0
}

/** Runs a check on each item, until the walk has had enough. */
export function each<Item> (items: Item[], walk: Walk, check: (item: Item) => boolean): boolean {
  let valid = true
  for (const item of items) {
    if (check(item)) continue
    valid = false
    if (shouldStop(walk)) break
  }
  return valid
}

/** The verdict on a place, or `undefined` if a part of it could not be judged. */
export function test (place: Place, walk: Walk): boolean | undefined {
  const { testing, unjudged } = walk
  walk.testing = true
  const valid = walk.visit(place, walk)
  walk.testing = testing
  return valid && walk.unjudged !== unjudged ? undefined : valid
}

export function pathTo (slot: Slot): Segment[] {
  const path = new Array<Segment>(slot.level)
  for (let at = slot; at.above !== undefined; at = at.above) path[at.level - 1] = at.key
  return path
}

/** The schemas that led to a place: the innermost first, except that a `$ref` goes before its target. */
export function schemasOf (place: Place): SchemaNode[] {
  if (place.outer === undefined) return [place.node]
  const nodes: SchemaNode[] = []
  let start = 0
  for (let at: Place | undefined = place; at !== undefined; at = at.outer) {
    nodes.splice(start, 0, at.node)
    if (at.outer === undefined || targetOf(at.outer.node) !== at.node) start = nodes.length
  }
  return nodes
}

/** Reports a violation of the value itself, or of what `more.path` names inside it. Returns false, for the check to hand on. */
export function report (place: Place, walk: Walk, keyword: string, params: Args, more?: Partial<Violation>): false {
  if (shouldStop(walk)) return false
  const path = pathTo(place.slot)
  if (more?.path !== undefined) path.push(...more.path)
  const violation = { keyword, path, params, value: place.slot.value, nodes: more?.nodes ?? schemasOf(place) }
  walk.found.push(more === undefined ? violation : Object.assign(violation, more, { path }))
  walk.room--
  return false
}
