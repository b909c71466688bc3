import { isObject } from '../../../../../unknown'
import { facetsOf, nodesIn, reachOf, type SchemaNode } from '../../../../schema/graph'
import type { Schema } from '../../../../schema/keywords'
import { descend, hasType, requiredOf, tagOf } from '../../../../schema/shape'
import { noMatch, wrongTag } from '../../../../schema/unions/advice'
import { unionOf, type Assessment, type SchemaBranch } from '../../../../schema/unions/branches'
import { explainUnion, shortlist } from '../../../../schema/unions/choose'
import { plainViolation } from '../../../../schema/violation'
import { mayWeigh, spend, spendOnSkipped } from '../budget'
import { withPremise } from '../premises'
import { createSieve } from '../sieve'
import {
  adopt, outerOf, pathTo, placed, reportInside, sameValue, shouldStop, tryOut, type Keyword, type Outcome,
  type UnionRecord, type Visit, type Walk
} from '../walk'

type UnionKeyword = 'anyOf' | 'oneOf'

const unionCheck = (keyword: UnionKeyword): Keyword => (node, ajv) => {
  if (keyword === 'oneOf' && ajv.opts.discriminator === true && node.schema.discriminator !== undefined) {
    return undefined
  }
  const sieve = createSieve(nodesIn(node, node.schema[keyword]), ajv)

  function tryBranches (visit: Visit, walk: Walk): UnionRecord {
    const { branches, sifted } = sieve(visit.ref.value)
    spendOnSkipped(walk.budget, sifted)
    // The findings of a lone branch will be wanted if it fails. Collecting those of many would use up the budget.
    const purpose = branches.length === 1 && !walk.trial.isTest ? 'assess' : 'test'
    const passing: Outcome[] = []
    let assessed: Outcome | undefined
    for (const branch of branches) {
      const outcome = tryOut(inBranch(visit, branch), walk, purpose)
      if (outcome.valid === false && purpose === 'assess') assessed = outcome
      if (outcome.valid === false) continue
      passing.push(outcome)
      // Each branch that passes counts for `unevaluated*`.
      if (keyword === 'anyOf' && outcome.modifications === 0 && visit.ref.applied === undefined) break
    }
    return { visit, passing, assessed, explanations: [] }
  }

  return (visit, walk) => {
    const { value } = visit.ref
    const known = walk.unions?.get(sieve)?.get(value)
    const record = known ?? tryBranches(visit, walk)
    if (record !== known && isObject(value) && walk.trial !== walk.top) {
      walk.unions ??= new Map()
      walk.unions.set(sieve, (walk.unions.get(sieve) ?? new Map()).set(value, record))
    }
    const { passing } = record
    if (passing.length === 0) return reportFailed(visit, walk, keyword, record)
    const asSent = keyword === 'oneOf' ? passing.filter(({ valid, modifications }) => valid && modifications === 0) : []
    return asSent.length > 1 ? reportAmbiguous(visit, walk, asSent.map((one) => one.node)) : pass(visit, walk, passing)
  }
}

const inBranch = (visit: Visit, node: SchemaNode): Visit => sameValue(visit, node, true)

function pass (visit: Visit, walk: Walk, passing: readonly Outcome[]): true {
  const best = passing.reduce((one, other) => other.modifications < one.modifications ? other : one)
  adopt(visit, walk, best)
  walk.trial.fit += best.fit
  walk.trial.modifications += best.modifications
  for (const { applied, node } of passing) visit.ref.applied?.push(...applied ?? reachOf(node))
  return true
}

function reportFailed (visit: Visit, walk: Walk, keyword: UnionKeyword, record: UnionRecord): false {
  if (shouldStop(walk)) return false
  const { ref: { value, applied }, node } = visit
  const union = unionOf[keyword](node)
  const entry = entryOf(visit)
  // An assessment names the schemas that led to it, so only the visit that made it can use it again.
  const assessed = record.visit === visit ? record.assessed : undefined
  const known = record.explanations.find((one) => one.entry === entry)
  const explanation = known?.explanation ?? explainUnion(union, {
    value,
    level: visit.ref.level,
    coerces: Boolean(walk.ajv.opts.coerceTypes),
    mayWeigh: (count) => mayWeigh(walk.budget, count),
    assess: (branch) => branch.node === assessed?.node ? assessed : assessBranch(visit, walk, branch),
    place: (violation) => placed(visit, violation)
  })
  if (known === undefined) record.explanations.push({ entry, explanation })
  spendOnSkipped(walk.budget, union.branches.length)
  spend(walk.budget, explanation.findings.length)

  const { trial } = walk
  trial.fit += explanation.fit
  trial.modifications += explanation.modifications
  trial.found.push(...explanation.findings)
  // What the branch that was meant declares is not unknown.
  applied?.push(...shortlist(union, value).branches.flatMap((branch) => reachOf(branch.node)))
  return explanation.findings.length === 0 && reportInside(visit, walk, noMatch(value))
}

function assessBranch (visit: Visit, walk: Walk, { via, node }: SchemaBranch): Assessment {
  const inUnion = via.reduce(inBranch, visit)
  const outcome = tryOut(inBranch(inUnion, node), walk, 'assess')
  // A sound branch of an inner union has failed with that union, as when a second branch of a `oneOf` passes too.
  const blamesInnerUnion = outcome.findings.length === 0 && via.length > 0
  return blamesInnerUnion ? tryOut(inBranch(visit, via[0]!), walk, 'assess') : outcome
}

/** The schema through which a value was first reached. */
function entryOf (visit: Visit): SchemaNode {
  const outer = outerOf(visit)
  return outer === undefined ? visit.node : entryOf(outer)
}

function reportAmbiguous (visit: Visit, walk: Walk, passing: SchemaNode[]): false {
  if (shouldStop(walk)) return false
  const { ref, node } = visit
  const required = passing.map((branch) => hasType(ref.value, 'object') ? requiredOf(facetsOf(branch)) : [])
  const own = required.map((names) => names.filter((name) => !required.every((others) => others.includes(name))))
  const alternatives = own.every((names) => names.length > 0) ? own : undefined

  // {} passes every branch of oneOf: [{ properties: { kind: { const: 'a' } } }, …]. The absent tag is then the news.
  const tags = new Set(unionOf.oneOf(node).branches.flatMap((branch) => [...branch.tags.keys()]))
  const premise = { at: pathTo(ref), values: [[], ...[...tags].map((name) => [name])], presences: [] }
  walk.trial.found.push(withPremise(placed(visit, { ...plainViolation('oneOf', ref.value), alternatives }), premise))
  ref.applied?.push(...passing.flatMap(reachOf))
  return false
}

const discriminator: Keyword = (node) => {
  const name = (node.schema.discriminator as Schema).propertyName as string
  const branches = nodesIn(node, node.schema.oneOf)
  const byTag = new Map(branches.flatMap((branch) => (tagOf(branch, name) ?? []).map((value) => [value, branch])))
  const tag = { name, allowed: [...byTag.keys()], nodes: descend(branches.flatMap(facetsOf), name) }
  return (visit, walk) => {
    const object = visit.ref.value as Schema
    const branch = byTag.get(object[name])
    if (branch !== undefined) return walk.visit(sameValue(visit, branch), walk)
    visit.ref.applied?.push(...branches.flatMap(reachOf))
    return reportInside(visit, walk, wrongTag(tag, object))
  }
}

export const unionKeywords = { anyOf: unionCheck('anyOf'), oneOf: unionCheck('oneOf'), discriminator }
