import type Ajv from 'ajv'
import type { ValidateFunction } from 'ajv'
import { isObject } from '../../../guard/is-object'
import { facetsOf, nodesIn, reachOf, type SchemaNode } from '../../../schema/graph'
import type { Schema } from '../../../schema/keywords'
import { hasType, requiredOf, tagOf } from '../../../schema/shape'
import { flatBranches, shortlist } from '../../../schema/union'
import { subschemaValidator } from '../../ajv/subschema'
import { copyOf } from '../../copy'
import { noMatch, wrongTag } from '../../union-violations'
import { plainViolation } from '../../violation'
import { withPremise } from '../premises'
import { explainUnion } from '../ranking'
import { errorsOf } from '../verdict'
import {
  checkpoint, outerOf, pathTo, placed, reportInside, rootValue, sameValue, shouldStop, test,
  type Check, type FailedUnion, type Keyword, type Visit, type Walk
} from '../walk'

const anyOf: Keyword = (node) => unionCheck(node, 'anyOf', (visit, walk, branches) => {
  let passes = false
  for (const branch of branches) {
    passes = test(sameValue(visit, branch, true), walk) !== false || passes
    // Each branch that passes counts for `unevaluated*`.
    if (passes && visit.ref.applied === undefined) break
  }
  return passes ? true : undefined
})

const oneOf: Keyword = (node, ajv) => {
  if (ajv.opts.discriminator === true && node.schema.discriminator !== undefined) return undefined
  const isAmbiguous = ambiguityTest(node, ajv)

  return unionCheck(node, 'oneOf', (visit, walk, branches) => {
    const restore = checkpoint(visit.ref, walk)
    const passing: SchemaNode[] = []
    for (const branch of branches) {
      const verdict = test(sameValue(visit, branch, true), walk)
      if (verdict === undefined) return true
      if (verdict) passing.push(branch)
    }
    if (passing.length < 2) return passing.length === 1 ? true : undefined
    restore()
    if (isAmbiguous(visit)) return reportAmbiguous(visit, walk, passing)
    visit.ref.applied?.push(...passing.flatMap(reachOf))
    return true
  })
}

/** `judge` gives the union's verdict, or `undefined` where no branch passes. */
function unionCheck (
  node: SchemaNode,
  keyword: 'anyOf' | 'oneOf',
  judge: (visit: Visit, walk: Walk, branches: SchemaNode[]) => boolean | undefined
): Check {
  const branches = nodesIn(node, node.schema[keyword])

  return (visit, walk) => {
    const { value, applied } = visit.ref
    let failed = walk.failedUnions?.get(value)?.find((union) => union.branches === branches)
    if (failed === undefined) {
      const verdict = judge(visit, walk, branches)
      if (verdict !== undefined) return verdict
      failed = remember(walk, value, { branches, explanations: new Map() })
    }
    if (shouldStop(walk)) return false

    const entry = entryOf(visit)
    const explanation = failed.explanations.get(entry) ?? explainUnion(visit, walk, flatBranches[keyword](node))
    failed.explanations.set(entry, explanation)
    walk.fit += explanation.fit
    walk.found.push(...explanation.findings)
    // What the branch that was meant declares is not unknown.
    applied?.push(...shortlist(flatBranches[keyword](node), value).flatMap((branch) => reachOf(branch.node)))
    return explanation.findings.length === 0 && reportInside(visit, walk, noMatch(value))
  }
}

function remember (walk: Walk, value: unknown, union: FailedUnion): FailedUnion {
  if (!isObject(value)) return union
  walk.failedUnions ??= new Map()
  walk.failedUnions.set(value, [...(walk.failedUnions.get(value) ?? []), union])
  return union
}

/** The schema through which a value was first reached. */
function entryOf (visit: Visit): SchemaNode {
  const outer = outerOf(visit)
  return outer === undefined ? visit.node : entryOf(outer)
}

/** One branch may strip or coerce what another needs, so AJV is asked whether two of them pass for it too. */
function ambiguityTest (node: SchemaNode, ajv: Ajv): (visit: Visit) => boolean {
  let compiled: { validate: ValidateFunction | undefined } | undefined
  return ({ ref }) => {
    compiled ??= { validate: subschemaValidator(node, ajv) }
    const value = copyOf(ref.value)
    const errors = compiled.validate && errorsOf(compiled.validate, { value, holder: {}, key: ref.key }, rootValue(ref))
    if (errors === undefined) return true
    return errors.some(({ instancePath, params }) => instancePath === '' && Array.isArray(params.passingSchemas))
  }
}

function reportAmbiguous (visit: Visit, walk: Walk, passing: SchemaNode[]): false {
  if (shouldStop(walk)) return false
  const { ref, node } = visit
  const required = passing.map((branch) => hasType(ref.value, 'object') ? requiredOf(facetsOf(branch)) : [])
  const own = required.map((names) => names.filter((name) => !required.every((others) => others.includes(name))))
  const alternatives = own.every((names) => names.length > 0) ? own : undefined

  // Without its tag, or with the wrong type, a value may well pass every branch.
  const tags = new Set(flatBranches.oneOf(node).flatMap((branch) => [...branch.tags.keys()]))
  const premise = { at: pathTo(ref), values: [[], ...[...tags].map((name) => [name])], presences: [] }
  walk.found.push(withPremise(placed(visit, { ...plainViolation('oneOf', ref.value), alternatives }), premise))
  ref.applied?.push(...passing.flatMap(reachOf))
  return false
}

const discriminator: Keyword = (node) => {
  const name = (node.schema.discriminator as Schema).propertyName as string
  const branches = nodesIn(node, node.schema.oneOf)
  const tags = branches.map((branch) => tagOf(branch, name) ?? [])
  const broken = { name, allowed: [...new Set(tags.flat())], branches: flatBranches.oneOf(node) }
  return (visit, walk) => {
    const object = visit.ref.value as Schema
    const branch = branches[tags.findIndex((values) => values.includes(object[name]))]
    if (branch !== undefined) return walk.visit(sameValue(visit, branch), walk)
    visit.ref.applied?.push(...branches.flatMap(reachOf))
    return reportInside(visit, walk, wrongTag(broken, object))
  }
}

export const unionKeywords = { anyOf, oneOf, discriminator }
