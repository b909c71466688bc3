import type Ajv from 'ajv'
import { nodeIn, nodesIn, type SchemaNode } from '../../../schema/graph'
import { startsWith } from '../../../schema/path'
import { FIT } from '../../../unions/choose'
import { spend } from '../budget'
import { askAboutItems } from '../long-lists'
import {
  each, inside, pathTo, report, shouldStop, tryOut, type Check, type Keyword, type Visit, type Walk
} from '../walk'
import { quickTest } from './values'

const listAt = (visit: Visit): unknown[] => visit.ref.value as unknown[]

/** Prepares the check of all the items from an index on. */
export function visitItems (item: SchemaNode, ajv: Ajv): (visit: Visit, walk: Walk, start: number) => boolean {
  const quick = quickTest(item, ajv)
  return (visit, walk, start) => {
    const list = listAt(visit)
    const { trial, asksAboutItems } = walk
    const wanted = indicesToRecheck(visit, walk)
    const ask = askAboutItems(visit, walk, item)
    let valid = true
    for (let index = start; index < list.length; index++) {
      spend(walk.budget, 1)
      trial.fit += FIT.allowed
      if (wanted?.has(index) === false) continue
      const known = quick?.(list[index], walk)
      const verdict = known === undefined ? ask?.(index) : undefined
      if (verdict === 'valid' || (known ?? walk.visit(inside(visit, index, item), walk, verdict))) continue
      valid = false
      if (shouldStop(walk)) break
    }
    walk.asksAboutItems = asksAboutItems
    return valid
  }
}

/** The items that have a violation in them. All count where the list itself, or a value around it, has one. */
function indicesToRecheck ({ ref }: Visit, { recheck, trial, top }: Walk): Set<unknown> | undefined {
  if (recheck === undefined || trial !== top) return undefined
  const here = pathTo(ref)
  if (recheck.some(({ path }) => startsWith(here, path))) return undefined
  return new Set(recheck.filter(({ path }) => startsWith(path, here)).map(({ path }) => path[ref.level]))
}

function tupleCheck (node: SchemaNode, schemas: unknown): Check {
  const tuple = [...nodesIn(node, schemas).entries()]
  return (visit, walk) => each(tuple, walk, ([index, item]) => {
    if (index >= listAt(visit).length) return true
    walk.trial.fit += FIT.allowed
    return walk.visit(inside(visit, index, item), walk)
  })
}

/** For the items after a tuple. */
function restCheck (node: SchemaNode, ajv: Ajv, keyword: string, limit: number): Check | undefined {
  const rule = node.schema[keyword]
  const visitRest = visitItems(nodeIn(node, rule), ajv)
  if (rule !== false) return (visit, walk) => visitRest(visit, walk, limit)
  // TypeBox states the length of a tuple twice, and once is enough.
  if (node.schema.maxItems === limit) return undefined
  return (visit, walk) => listAt(visit).length <= limit || report(visit, walk, keyword, { limit })
}

const prefixItems: Keyword = (node) => tupleCheck(node, node.schema.prefixItems)

const items: Keyword = (node, ajv) => {
  const { items: rule, prefixItems: tuple } = node.schema
  if (Array.isArray(rule)) return tupleCheck(node, rule)
  const followsTuple = Array.isArray(tuple) && ajv.getKeyword('prefixItems') !== false
  if (followsTuple) return restCheck(node, ajv, 'items', tuple.length)
  const visitAll = visitItems(nodeIn(node, rule), ajv)
  return (visit, walk) => visitAll(visit, walk, 0)
}

const additionalItems: Keyword = (node, ajv) => {
  const tuple = node.schema.items
  return Array.isArray(tuple) ? restCheck(node, ajv, 'additionalItems', tuple.length) : undefined
}

const contains: Keyword = (node, ajv) => {
  const wanted = nodeIn(node, node.schema.contains)
  const bounds = (ajv.opts.next === true ? node.schema : {}) as { minContains?: number, maxContains?: number }
  const { minContains = 1, maxContains } = bounds
  const enough = maxContains === undefined ? minContains : maxContains + 1

  return (visit, walk) => {
    let count = 0
    for (let index = 0; index < listAt(visit).length && count < enough; index++) {
      if (tryOut(inside(visit, index, wanted, true), walk, 'test').valid !== false) count++
    }
    const isInBounds = count >= minContains && count <= (maxContains ?? Infinity)
    return isInBounds || report(visit, walk, 'contains', { minContains, maxContains })
  }
}

export const arrayKeywords = { prefixItems, items, additionalItems, contains }
