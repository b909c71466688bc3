import type Ajv from 'ajv'
import type { Args } from '../../../../../../types'
import { attempt, isObject } from '../../../../../unknown'
import { nodeIn, nodesIn, type SchemaNode } from '../../../../schema/graph'
import { FIT } from '../../../../schema/unions/choose'
import { spend, spendOnSkipped } from '../budget'
import {
  each, inside, keysToRecheck, report, shouldStop, tryOut, visitMember, type Check, type Container, type Keyword,
  type Visit, type Walk
} from '../walk'
import { quickTest, valueCheck } from './values'

const listAt = (visit: Visit): unknown[] => visit.ref.value as unknown[]

/** Prepares the check of all the items from an index on. */
export function visitItems (item: SchemaNode, ajv: Ajv): (visit: Visit, walk: Walk, start: number) => boolean {
  const quick = quickTest(item, ajv)
  return (visit, walk, start) => {
    const list = listAt(visit)
    const { trial } = walk
    const wanted = keysToRecheck(visit, walk)
    let valid = true
    for (let index = start; index < list.length; index++) {
      spend(walk.budget, 1)
      trial.fit += FIT.allowed
      if (wanted?.has(index) === false) continue
      if (quick?.(list[index], walk) ?? visitMember(visit, walk, index, item)) continue
      valid = false
      if (shouldStop(walk)) break
    }
    return valid
  }
}

function tupleCheck (node: SchemaNode, schemas: unknown): Check {
  const tuple = [...nodesIn(node, schemas).entries()]
  return (visit, walk) => each(tuple, walk, ([index, item]) => {
    if (index >= listAt(visit).length) return true
    walk.trial.fit += FIT.allowed
    return visitMember(visit, walk, index, item)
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

/** AJV compares each pair of items, unless they have one plain type. This looks each item up once. */
const uniqueItems: Keyword = (node, ajv) => {
  const askingAjv = valueCheck(node, ajv, 'uniqueItems', 'array')
  if (node.schema.uniqueItems !== true) return askingAjv
  return (visit, walk) => {
    const list = listAt(visit)
    spendOnSkipped(walk.budget, list.length)
    const keys = attempt(() => list.map(identityOf))
    if (keys === undefined) return askingAjv(visit, walk)
    const lastSeen = new Map<unknown, number>()
    let pair: Args | undefined
    for (const [i, key] of keys.entries()) {
      if (lastSeen.has(key)) pair = { i, j: lastSeen.get(key) }
      lastSeen.set(key, i)
    }
    return pair === undefined || report(visit, walk, 'uniqueItems', pair)
  }
}

function identityOf (item: unknown): unknown {
  if (typeof item === 'string') return `"${item}`
  return isObject(item) ? JSON.stringify(item, inOneOrder) : item
}

/** Sorts the properties of an object, and throws at a value that is no JSON. */
function inOneOrder (this: Container, key: string): unknown {
  const value = this[key]
  if (value === null || Array.isArray(value) || typeof value === 'string' || typeof value === 'boolean') return value
  if (Number.isFinite(value)) return value
  if (Object.getPrototypeOf(value) !== Object.prototype) throw new TypeError('it is no JSON')
  return Object.fromEntries(Object.entries(value as object).sort(([a], [b]) => a < b ? -1 : 1))
}

export const arrayKeywords = { prefixItems, items, additionalItems, contains, uniqueItems }
