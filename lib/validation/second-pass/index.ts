// The second pass. Fastify's own fail-fast validator has given the verdict; this finds what else is wrong.
// AJV's allErrors cannot do that: it takes quadratic time, runs patterns on oversize texts and changes verdicts.
import type Ajv from 'ajv'
import type { ErrorObject } from 'ajv'
import { MAX_LEVELS, splitPointer } from '../../schema/path'
import { resumeAt, shouldStop, type Place, type Walk } from './walk'
import { planOf, type Plan, type Step } from './plan'
import type { SchemaNode } from '../../schema/graph'
import { declares, hasType } from '../../schema/shape'
import type { Violation } from '../violation'

// A place takes a few frames of the stack, which holds about ten thousand.
const MAX_DEPTH = 600

export interface Findings {
  violations: Violation[]
  /** Whether something was left unexamined. */
  partial: boolean
  /** Whether the failure of the first pass is among the violations. */
  explained: boolean
}

export function findViolations (root: SchemaNode, ajv: Ajv, data: unknown, first: ErrorObject | undefined, room: number): Findings {
  const failure = { path: splitPointer(first?.instancePath ?? ''), keyword: first?.keyword ?? '', params: first?.params ?? {} }
  const walk: Walk = { ajv, failure, found: [], room, testing: false, unjudged: 0, tooDeep: false, oversize: undefined, failedUnions: undefined, visit }
  const slot = { value: data, holder: { data }, key: 'data', above: undefined, level: 0 }
  visit({ node: root, slot, outer: undefined, depth: 0, composite: false, resuming: first !== undefined && ajv.opts.allErrors !== true, incomplete: false }, walk)

  const explained = first === undefined || walk.found.some(({ path }) => failure.path.every((name, level) => name === String(path[level])))
  return { violations: walk.found, partial: walk.tooDeep || walk.room <= 0, explained }
}

function visit (place: Place, walk: Walk): boolean {
  const { node, slot } = place
  if (place.depth > MAX_DEPTH || slot.level > MAX_LEVELS) {
    walk.unjudged++
    walk.tooDeep = true
    return true
  }
  const plan = (node.plan ??= planOf(node, walk.ajv)) as Plan
  const { steps } = plan
  const { found } = walk
  const before = found.length
  let valid = true
  place.resuming &&= plan.traceable

  for (let i = place.resuming ? failedStep(place, walk, steps) : 0; i < steps.length; i++) {
    const step = steps[i]!
    if ((step.type !== undefined && !hasType(slot.value, step.type)) || (step.costly && !valid)) continue
    const passed = found.length > before && step.keyword === 'properties' ? checkDeclaredFirst(step, place, walk, before) : step.check(place, walk)
    if (passed) continue
    valid = false
    if (step.final || shouldStop(walk)) break
  }
  return valid
}

/** AJV gets to the declared properties last, but their violations belong before those of the undeclared ones. */
function checkDeclaredFirst (step: Step, place: Place, walk: Walk, start: number): boolean {
  const { found } = walk
  const undeclared = found.findIndex(({ path }, index) =>
    index >= start && path.length > place.slot.level && !declares(place.node.schema, path[place.slot.level]!))
  const later = undeclared === -1 ? [] : found.splice(undeclared)
  const passed = step.check(place, walk)
  found.push(...later)
  return passed
}

/** The step at which the first pass failed. The ones before it have passed, and might not again on what they stripped. */
function failedStep (place: Place, walk: Walk, steps: Step[]): number {
  const { schema } = place.node
  const key = resumeAt(place, walk)
  let keyword = walk.failure.keyword
  if (key !== undefined && Array.isArray(place.slot.value)) {
    keyword = Array.isArray(schema.items) && Number(key) >= schema.items.length ? 'additionalItems' : 'items'
  } else if (key !== undefined) {
    keyword = declares(schema, key) ? 'properties' : schema.patternProperties === undefined ? 'additionalProperties' : 'patternProperties'
  }
  return Math.max(steps.findIndex((step) => step.keyword === keyword), 0)
}
