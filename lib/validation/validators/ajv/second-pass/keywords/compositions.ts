// The keywords that apply further schemas to the same value, unions aside.
import { branchesOf, facetsOf, nodeIn, nodesIn, type SchemaNode } from '../../../../schema/graph'
import { dataPointerOf, rulesIn, type Schema } from '../../../../schema/keywords'
import { resolveDataPointer } from '../../../../schema/path'
import { hasType, namesOf, requiredOf } from '../../../../schema/shape'
import { isRefusedProperty, isUnknownProperty, plainViolation, type Violation } from '../../../../schema/violation'
import { readsOf, withPremise, type Finding } from '../premises'
import { adopt, each, pathTo, reportInside, sameValue, tryOut, type Keyword, type Visit, type Walk } from '../walk'

const allOf: Keyword = (node) => {
  const members = nodesIn(node, node.schema.allOf)
  return (visit, walk) => each(members, walk, (member) => walk.visit(sameValue(visit, member), walk))
}

const not: Keyword = (node) => {
  const forbidden = nodeIn(node, node.schema.not)
  return (visit, walk) => {
    if (tryOut(sameValue(visit, forbidden, true), walk, 'test').valid !== true) return true

    const violation = walk.trial.isTest ? plainViolation('not', undefined) : forbiddenIn(forbidden, visit)
    return underCondition(visit, walk, forbidden, () => reportInside(visit, walk, violation))
  }
}

/** Names the properties that made a schema under `not` match, where it can. */
function forbiddenIn (node: SchemaNode, { ref }: Visit): Violation {
  const { value } = ref
  const whole = plainViolation('not', value)
  if (!hasType(value, 'object')) {
    const pointer = dataPointerOf(node.schema.const)
    return pointer === undefined ? whole : { ...whole, comparedWith: [resolveDataPointer(pointer, pathTo(ref))] }
  }

  const isSent = (name: string): boolean => (value as Schema)[name] !== undefined
  const candidates = [node, ...facetsOf(node).flatMap(branchesOf)]
  const present = candidates.map(presenceIn).find((names) => names.length > 0 && names.every(isSent))
  if (present !== undefined) return { ...whole, alternatives: [present], conflict: 'presence' }
  const names = namesOf(facetsOf(node)).filter(isSent)
  const readsOnlyThese = facetsOf(node).every(({ schema }) => rulesIn(schema).every(isAboutNames))
  return readsOnlyThese && names.length > 0 ? { ...whole, alternatives: [names], conflict: 'values' } : whole
}

/** The properties that a schema requires, if it asks for nothing else. */
function presenceIn (node: SchemaNode): string[] {
  return facetsOf(node).every(({ schema }) => asksOnlyPresence(schema)) ? requiredOf(facetsOf(node)) : []
}

const isAboutNames = (rule: string): boolean => ['type', 'required', 'properties', 'allOf'].includes(rule)

/** Runs a check that applies because some properties were sent, and names these where it refuses others. */
export function becauseOf (triggers: string[], visit: Visit, walk: Walk, check: () => boolean): boolean {
  const { found } = walk.trial
  const start = found.length
  const valid = check()
  if (triggers.length === 0) return valid
  found.push(...found.splice(start).map((finding): Finding => {
    const depth = finding.path.length - visit.ref.level
    const isRefused = depth === 0 ? finding.conflict === 'presence' : depth === 1 && isRefusedProperty(finding)
    if (!isRefused || isUnknownProperty(finding)) return finding
    const names = new Set([...triggers, ...finding.alternatives?.[0] ?? []])
    return { ...finding, alternatives: [[...names]], conflict: 'presence' }
  }))
  return valid
}

function asksOnlyPresence (schema: Schema): boolean {
  const allowsAnyValues = Object.values(schema.properties ?? {}).every((inner) => rulesIn(Object(inner)).length === 0)
  return allowsAnyValues && rulesIn(schema).every(isAboutNames)
}

const condition: Keyword = (node) => {
  const { schema } = node
  if (schema.then === undefined && schema.else === undefined) return undefined
  const when = nodeIn(node, schema.if)
  const triggers = presenceIn(when)
  const [then, otherwise] = nodesIn(node, [schema.then, schema.else]) as [SchemaNode, SchemaNode]

  return (visit, walk) => {
    const outcome = tryOut(sameValue(visit, when, true), walk, 'test')
    const holds = outcome.valid
    if (holds !== false) adopt(visit, walk, outcome)
    if (holds === undefined) return true
    // For AJV, what a condition declares is evaluated even where it fails.
    if (!holds) visit.ref.applied?.push(...facetsOf(when))
    const check = (): boolean => walk.visit(sameValue(visit, holds ? then : otherwise), walk)
    return underCondition(visit, walk, when, () => becauseOf(holds ? triggers : [], visit, walk, check))
  }
}

/** Runs a check, and marks what it reports as following from what the condition reads. */
function underCondition (visit: Visit, walk: Walk, when: SchemaNode, check: () => boolean): boolean {
  const { found, provisional } = walk.trial
  const start = found.length
  const valid = check()
  if (found.length === start) return valid

  const premise = { at: pathTo(visit.ref), ...readsOf(when) }
  const findings = found.splice(start).map((finding) => withPremise(finding, premise))
  found.push(...findings)
  walk.trial.provisional = provisional + findings.length
  return valid
}

export const compositionKeywords = { not, allOf, if: condition }
