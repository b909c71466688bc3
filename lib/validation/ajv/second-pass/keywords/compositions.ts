// The keywords that apply further schemas to the same value, unions aside.
import { branchesOf, facetsOf, nodeIn, nodesIn, type SchemaNode } from '../../../schema/graph'
import { rulesIn, type Schema } from '../../../schema/keywords'
import { hasType, requiredOf } from '../../../schema/shape'
import { plainViolation } from '../../../violation'
import { readsOf, withPremise } from '../premises'
import { adopt, each, pathTo, reportInside, sameValue, tryOut, type Keyword, type Visit, type Walk } from '../walk'

const allOf: Keyword = (node) => {
  const members = nodesIn(node, node.schema.allOf)
  return (visit, walk) => each(members, walk, (member) => walk.visit(sameValue(visit, member), walk))
}

const not: Keyword = (node) => {
  const forbidden = nodeIn(node, node.schema.not)
  return (visit, walk) => {
    if (tryOut(sameValue(visit, forbidden, true), walk, 'test').valid !== true) return true

    const { value } = visit.ref
    const names = walk.trial.isTest ? undefined : forbiddenNames(forbidden, value)
    const violation = { ...plainViolation('not', value), alternatives: names && [names] }
    return underCondition(visit, walk, forbidden, () => reportInside(visit, walk, violation))
  }
}

/** The properties whose presence alone made a schema match. */
function forbiddenNames (node: SchemaNode, value: unknown): string[] | undefined {
  if (!hasType(value, 'object')) return undefined
  for (const candidate of [node, ...facetsOf(node).flatMap(branchesOf)]) {
    const facets = facetsOf(candidate)
    const names = requiredOf(facets)
    const areSent = names.length > 0 && names.every((name) => (value as Schema)[name] !== undefined)
    if (areSent && facets.every(({ schema }) => asksOnlyPresence(schema))) return names
  }
  return undefined
}

function asksOnlyPresence (schema: Schema): boolean {
  const allowsAnyValues = Object.values(schema.properties ?? {}).every((inner) => rulesIn(Object(inner)).length === 0)
  return allowsAnyValues && rulesIn(schema).every((rule) => ['type', 'required', 'properties', 'allOf'].includes(rule))
}

const condition: Keyword = (node) => {
  const { schema } = node
  if (schema.then === undefined && schema.else === undefined) return undefined
  const when = nodeIn(node, schema.if)
  const [then, otherwise] = nodesIn(node, [schema.then, schema.else]) as [SchemaNode, SchemaNode]

  return (visit, walk) => {
    const outcome = tryOut(sameValue(visit, when, true), walk, 'test')
    const holds = outcome.valid
    if (holds !== false) adopt(visit, walk, outcome)
    if (holds === undefined) return true
    // For AJV, what a condition declares is evaluated even where it fails.
    if (!holds) visit.ref.applied?.push(...facetsOf(when))
    return underCondition(visit, walk, when, () => walk.visit(sameValue(visit, holds ? then : otherwise), walk))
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
