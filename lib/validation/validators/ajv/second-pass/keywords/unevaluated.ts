// The keywords for what no other schema of the same value has looked at.
import { nodeIn, reachOf, type SchemaNode } from '../../../../schema/graph'
import type { Schema } from '../../../../schema/keywords'
import { declares, tupleOf } from '../../../../schema/shape'
import { plainViolation } from '../../../../schema/violation'
import { readsOf, withPremise } from '../premises'
import { each, pathTo, placed, report, shouldStop, visitMember, type Keyword, type Visit, type Walk } from '../walk'
import { visitItems } from './arrays'
import { patternsOf } from './objects'

const unevaluatedProperties: Keyword = (node, ajv) => {
  const rule = node.schema.unevaluatedProperties
  const rest = nodeIn(node, rule)
  const coversAll = (other: SchemaNode): boolean => other.schema.additionalProperties !== undefined ||
    (other !== node && other.schema.unevaluatedProperties !== undefined)

  return (visit, walk) => {
    const applied = visit.ref.applied!
    if (applied.some(coversAll)) return true
    const patterns = applied.flatMap((other) => patternsOf(other, ajv))
    const isEvaluated = (key: string): boolean =>
      applied.some(({ schema }) => declares(schema, key)) || patterns.some(({ matches }) => matches(key))

    return each(Object.keys(visit.ref.value as Schema), walk, (key) => {
      if (isEvaluated(key)) return true
      return rule === false ? reportUnevaluated(visit, walk, key) : visitMember(visit, walk, key, rest)
    })
  }
}

/** A property that a `then` or an `else` declares may be left over only because the condition's tag is wrong. */
function reportUnevaluated (visit: Visit, walk: Walk, key: string): false {
  if (shouldStop(walk)) return false
  const value = (visit.ref.value as Schema)[key]
  const unknown = plainViolation('unevaluatedProperties', value)
  const violation = placed(visit, { ...unknown, path: [key], nodes: [visit.node] })
  const declaresKey = (clause: SchemaNode): boolean => reachOf(clause).some(({ schema }) => declares(schema, key))
  const premises = reachOf(visit.node)
    .filter((one) => declaresKey(nodeIn(one, one.schema.then)) || declaresKey(nodeIn(one, one.schema.else)))
    .map((one) => ({ at: pathTo(visit.ref), ...readsOf(nodeIn(one, one.schema.if)) }))
  walk.trial.found.push(premises.reduce(withPremise, violation))
  return false
}

const unevaluatedItems: Keyword = (node, ajv) => {
  const rule = node.schema.unevaluatedItems
  const visitRest = visitItems(nodeIn(node, rule), ajv)

  function countEvaluated (other: SchemaNode): number {
    const { items, additionalItems, contains, unevaluatedItems } = other.schema
    const afterTuple = Array.isArray(items) ? additionalItems : items
    // For AJV, `contains` evaluates every item.
    const rest = [afterTuple, contains, other === node ? undefined : unevaluatedItems]
    return rest.some((schema) => schema !== undefined) ? Infinity : tupleOf(other.schema)?.length ?? 0
  }

  return (visit, walk) => {
    const limit = Math.max(...visit.ref.applied!.map(countEvaluated))
    if ((visit.ref.value as unknown[]).length <= limit) return true
    return rule === false ? report(visit, walk, 'unevaluatedItems', { limit }) : visitRest(visit, walk, limit)
  }
}

export const unevaluatedKeywords = { unevaluatedProperties, unevaluatedItems }
