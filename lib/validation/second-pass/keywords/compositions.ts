// The keywords that apply further schemas to the same value.
import { isObject } from '../../../guard/is-object'
import { each, report, sameValue, schemasOf, shouldStop, test, type Check, type Keyword, type Place, type Walk } from '../walk'
import { branchesOf, nodeIn, nodesIn, targetOf, type SchemaNode, type Schema } from '../../../schema/graph'
import { judgeUnion, noMatch, tagOf, wrongTag } from '../union'
import type { Violation } from '../../violation'

const $ref: Keyword = (node, ajv) => {
  const target = targetOf(node)
  if (target === undefined) throw new Error(`cannot resolve ${node.schema.$ref}`)
  // A target that AJV does not inline is a function of its own: it assigns defaults, and has its own copy of the value.
  const inlined = ajv.opts.inlineRefs !== false && !JSON.stringify(target.schema).includes('"$ref":')
  return (place, walk) => {
    const at = sameValue(place, target, inlined && place.composite)
    at.resuming = place.resuming
    if (!inlined) at.slot = { ...place.slot }
    return walk.visit(at, walk)
  }
}

const allOf: Keyword = (node) => {
  const members = nodesIn(node, node.schema.allOf)
  return (place, walk) => each(members, walk, (member) => walk.visit(sameValue(place, member), walk))
}

const not: Keyword = (node) => {
  const forbidden = nodeIn(node, node.schema.not)
  return (place, walk) => test(sameValue(place, forbidden, true), walk) !== true || report(place, walk, 'not', {})
}

const condition: Keyword = (node) => {
  const { schema } = node
  if (schema.then === undefined && schema.else === undefined) return undefined
  const [when, then, otherwise] = nodesIn(node, [schema.if, schema.then, schema.else]) as [SchemaNode, SchemaNode, SchemaNode]
  return (place, walk) => {
    const holds = test(sameValue(place, when, true), walk)
    return holds === undefined || walk.visit(sameValue(place, holds ? then : otherwise), walk)
  }
}

function union (node: SchemaNode, keyword: 'anyOf' | 'oneOf'): Check {
  const branches = nodesIn(node, node.schema[keyword])
  const enough = keyword === 'anyOf' ? 1 : 2

  function countPassing (place: Place, walk: Walk): number {
    const { value } = place.slot
    const { failure, failedUnions } = walk
    if (place.resuming && failure.keyword === keyword && failure.path.length === place.slot.level) return failure.params.passingSchemas ? 2 : 0
    if (failedUnions?.get(value)?.includes(branches) === true) return 0

    let passing = 0
    for (let i = 0; i < branches.length && passing < enough; i++) {
      const verdict = test(sameValue(place, branches[i]!, true), walk)
      if (verdict === undefined) return 1
      if (verdict) passing++
    }
    if (passing === 0 && isObject(value)) (walk.failedUnions ??= new Map()).set(value, [...(walk.failedUnions.get(value) ?? []), branches])
    return passing
  }

  return (place, walk) => {
    const { slot } = place
    const { value } = slot
    const passing = countPassing(place, walk)
    if (passing === 1) return true
    if (shouldStop(walk)) return false
    const coerced = slot.holder[slot.key]
    slot.value = value
    return passing === 0 ? blame(place, walk, branches, coerced) : report(place, walk, 'oneOf', {})
  }
}

function blame (place: Place, walk: Walk, branches: SchemaNode[], coerced: unknown): false {
  const { value } = place.slot
  const verdict = judgeUnion(branches, value, coerced)
  if ('violation' in verdict) return reportAs(place, walk, verdict.violation)

  const { via, node } = verdict.branch
  const { unjudged } = walk
  const passed = walk.visit([...via, node].reduce((outer, inner) => sameValue(outer, inner, true), place), walk)
  // The other branches have coerced or stripped the value into what this one accepts.
  return passed && walk.unjudged === unjudged ? reportAs(place, walk, noMatch(value).violation) : false
}

function reportAs (place: Place, walk: Walk, violation: Violation): false {
  const nodes = violation.path.length === 0 ? schemasOf(place) : violation.nodes
  return report(place, walk, violation.keyword, violation.params, { ...violation, nodes })
}

const discriminator: Keyword = (node) => {
  const name = (node.schema.discriminator as Schema).propertyName as string
  const branches = nodesIn(node, node.schema.oneOf)
  const tags = branches.map((branch) => tagOf(branch, name))
  return (place, walk) => {
    const object = place.slot.value as Schema
    const branch = branches[tags.findIndex((tag) => tag?.includes(object[name]))]
    return branch === undefined ? reportAs(place, walk, wrongTag(branches, name, object)) : walk.visit(sameValue(place, branch), walk)
  }
}

// AJV does not try the other branches, nor coerce for them, where one allows anything.
const anyOf: Keyword = (node) => branchesOf(node).some(({ schema }) => Object.keys(schema).length === 0) ? undefined : union(node, 'anyOf')
const oneOf: Keyword = (node, { opts }) => opts.discriminator === true && node.schema.discriminator !== undefined ? undefined : union(node, 'oneOf')

export const compositionKeywords = { $ref, not, anyOf, oneOf, allOf, if: condition, discriminator }
