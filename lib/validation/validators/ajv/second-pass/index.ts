// The second pass. Fastify's own fail-fast validator has given the verdict; this finds all that is wrong.
// AJV's allErrors cannot do that: it takes quadratic time, runs patterns on oversize texts and changes verdicts.
import type { ErrorObject } from 'ajv'
import { nodeIn } from '../../../schema/graph'
import { MAX_LEVELS, splitPointer, valueAt } from '../../../schema/path'
import { declares, hasType } from '../../../schema/shape'
import type { Violation, ViolationList } from '../../../schema/violation'
import { createBudget, OUT_OF_STEPS, spend } from './budget'
import { blamingDefaults, fromRefusal, mayFollowFromDefault, optionAtFault } from './false-refusals'
import { planOf, type Plan, type Step } from './plan'
import { withoutConsequences } from './premises'
import { askAjv } from './verdict'
import {
  outerOf, reportInside, shouldStop, startTrial, undoChanges, type AjvSchema, type Visit, type Walk
} from './walk'

// A visit takes a few frames of the stack, which holds about ten thousand.
const MAX_DEPTH = 600
// A schema that is not looked at may have evaluated any property or item.
const EVALUATES_ALL = { additionalProperties: true, items: true }

export interface WalkResult extends ViolationList {
  /** Whether the failure of the first pass is accounted for. */
  readonly explained: boolean
  readonly isOutOfSteps: boolean
  readonly hasDefaults: boolean
}

/** `refusal` is the error that made the verdict, if there has been one. The data is left as it is given. */
export function walkSchema (
  schema: AjvSchema,
  data: unknown,
  refusal: ErrorObject | undefined,
  limit: number
): WalkResult {
  const budget = createBudget(data, schema.extentOf(schema.root()))
  const result = walkOnce(schema, data, refusal, { limit, budget, recheck: undefined })
  if (!result.hasDefaults || !result.violations.some((violation) => mayFollowFromDefault(violation, data))) {
    return result
  }
  const recheck = result.violations
  const without = walkOnce(schema, data, undefined, { limit: 2 * limit, budget, recheck })
  return without.partial
    ? result
    : { ...result, violations: blamingDefaults(result.violations, without.violations, data) }
}

function walkOnce (
  schema: AjvSchema,
  data: unknown,
  refusal: ErrorObject | undefined,
  { limit, budget, recheck }: Pick<Walk, 'limit' | 'budget' | 'recheck'>
): WalkResult {
  const { ajv, root, extentOf } = schema
  const top = startTrial(false)
  const walk: Walk = {
    ajv,
    extentOf,
    visit,
    limit,
    budget,
    recheck,
    hasDefaults: false,
    top,
    trial: top,
    unjudged: 0,
    tooDeep: false,
    unions: undefined,
    dynamicAnchors: undefined
  }
  const ref = { value: data, holder: { data }, key: 'data', parent: undefined, level: 0, applied: undefined }
  const start = { node: root(), ref, from: undefined, depth: 0, composite: false, isRefused: recheck !== undefined }
  let isOutOfSteps = false
  try {
    visit(start, walk, refusal)
  } catch (error) {
    if (error !== OUT_OF_STEPS) throw error
    isOutOfSteps = true
  } finally {
    undoChanges(top)
  }

  return {
    violations: withoutConsequences(top.found).map((violation) => withSentValue(violation, data)),
    partial: isOutOfSteps || walk.tooDeep || shouldStop(walk),
    explained: refusal === undefined || isExplained(refusal, walk),
    isOutOfSteps,
    hasDefaults: walk.hasDefaults
  }
}

function isExplained ({ instancePath }: ErrorObject, { top: { found }, unjudged }: Walk): boolean {
  if (unjudged === 0) return found.length > 0
  const names = splitPointer(instancePath)
  return found.some(({ path }) => names.every((name, level) => name === String(path[level])))
}

/** A violation has the value that its rule saw, which may have been coerced. */
function withSentValue (violation: Violation, data: unknown): Violation {
  const value = valueAt(data, violation.path)
  const isAboutValue = value !== undefined && violation.keyword !== 'propertyNames'
  return isAboutValue && value !== violation.value ? { ...violation, value } : violation
}

function visit (at: Visit, walk: Walk, refusal?: ErrorObject): boolean {
  spend(walk.budget, 1)
  if (at.depth > MAX_DEPTH || at.ref.level > MAX_LEVELS) {
    walk.unjudged++
    walk.tooDeep = true
    at.ref.applied?.push(nodeIn(at.node, EVALUATES_ALL))
    return true
  }
  const plan = planOf(at.node, walk.ajv)
  const needsAjv = plan.isOrderDependent && !at.isRefused
  if (!needsAjv) return runSteps(at, walk, plan, plan.steps.length === 1 ? refusal : undefined)
  const verdict = refusal ?? askAjv(at, walk)
  return verdict === 'valid' || explain(at, walk, plan, verdict)
}

/**
 * Where rules see one another's changes, only AJV knows its verdict. What it refused is then explained without those
 * changes: nothing is stripped, and a branch that fails leaves no trace.
 */
function explain (at: Visit, walk: Walk, plan: Plan, refusal: ErrorObject | undefined): boolean {
  const { unjudged, trial: { modifications } } = walk
  const valid = runSteps({ ...at, isRefused: true }, walk, plan)
  const isUnexplained = valid && refusal !== undefined && walk.unjudged === unjudged
  if (!isUnexplained) return valid
  const violation = fromRefusal(at.ref.value, refusal)
  const isValidAsSent = walk.trial === walk.top && walk.trial.modifications === modifications
  const causedBy = isValidAsSent ? optionAtFault(at, walk, violation.path) : undefined
  return reportInside(at, walk, { ...violation, causedBy })
}

function runSteps (at: Visit, walk: Walk, plan: Plan, refusal?: ErrorObject): boolean {
  const { ref } = at
  const { trial } = walk
  const { provisional, found } = trial
  const start = found.length
  const outerApplied = ref.applied
  ref.applied?.push(at.node)
  // `unevaluated*` knows only of the schemas inside its own.
  if (plan.tracksApplied) ref.applied = [at.node]

  let valid = true
  for (const step of plan.steps) {
    if (step.type !== undefined && !hasType(ref.value, step.type)) continue
    if (step.costly && !valid) continue
    const mustReorder = found.length > start && step.keyword === 'properties'
    const passed = mustReorder ? checkDeclaredFirst(step, at, walk, start) : step.check(at, walk, refusal)
    if (passed) continue
    valid = false
    if (step.final || shouldStop(walk)) break
  }

  if (plan.tracksApplied) {
    outerApplied?.push(...ref.applied!)
    ref.applied = outerApplied
  }
  if (trial.provisional > provisional && outerOf(at) === undefined) {
    // All is known of this value now.
    found.push(...withoutConsequences(found.splice(start)))
    trial.provisional = provisional
  }
  return valid
}

/** AJV gets to the declared properties last, but their violations belong before those of the undeclared ones. */
function checkDeclaredFirst (step: Step, at: Visit, walk: Walk, start: number): boolean {
  const { found } = walk.trial
  const { level } = at.ref
  const isUndeclared = ({ path }: Violation): boolean => path.length > level && !declares(at.node.schema, path[level]!)
  const first = found.findIndex((violation, index) => index >= start && isUndeclared(violation))
  const later = first === -1 ? [] : found.splice(first)
  const passed = step.check(at, walk)
  found.push(...later)
  return passed
}
