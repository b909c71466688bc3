// Which branches of a union could pass, read off a value's tag, its type or itself before any of them is tried.
import type Ajv from 'ajv'
import { isObject } from '../../../../unknown'
import { closure, facetsOf, nextInReach, reachOf, type SchemaNode } from '../../../schema/graph'
import type { Schema } from '../../../schema/keywords'
import { descend, hasType, literalsOf, requiredOf, tagsIn, typesOf } from '../../../schema/shape'
import { hasModifyingKeyword } from '../changes'
import { allKeywordsOf } from '../internals'

export type Sieve = (value: unknown) => { branches: readonly SchemaNode[], sifted: number }

interface BranchFilter {
  readonly node: SchemaNode
  readonly position: number
  /** The properties that the branch requires and has no default for. */
  readonly required: readonly string[]
  readonly types: readonly string[] | undefined
}

export function createSieve (nodes: SchemaNode[], ajv: Ajv): Sieve {
  const filters = nodes.map((node, position) => {
    return { node, position, required: withoutDefaults(node), types: typesOf(node) }
  })
  const name = commonestTag(nodes)
  if (mayBeModified(nodes, name, ajv)) return () => ({ branches: nodes, sifted: 0 })

  const byValue = createIndex(filters, literalsOf)
  const byTag = createIndex(filters, (node) => name === undefined ? undefined : tagsIn(node).get(name))
  const byTagOf = (object: Schema): BranchFilter[] =>
    name === undefined || object[name] === undefined ? filters : byTag(object[name])
  return (value) => {
    const listing = hasType(value, 'object') ? byTagOf(value as Schema) : byValue(value)
    const branches = listing.filter(passes(value)).map(({ node }) => node)
    return { branches, sifted: isObject(value) ? listing.length : 0 }
  }
}

/** A keyword of the app's may change the value or its tag before a branch reads them. */
function mayBeModified (nodes: SchemaNode[], tag: string | undefined, ajv: Ajv): boolean {
  if (!hasModifyingKeyword(allKeywordsOf(ajv), ajv)) return false
  const reach = closure(nodes, nextInReach)
  return [...reach, ...descend(reach, tag ?? '', nextInReach)].some(({ schema }) => hasModifyingKeyword(schema, ajv))
}

/** AJV coerces no object, and no list but one of a single item. */
function passes (value: unknown): (filter: BranchFilter) => boolean {
  if (!hasType(value, 'object')) {
    const staysList = Array.isArray(value) && value.length !== 1
    return ({ types }) => !staysList || types?.includes('array') !== false
  }
  const object = value as Schema
  // V8 is slow to read many properties that are not there.
  const isPlain = Object.getPrototypeOf(object) === Object.prototype
  const has = (key: string): boolean => (!isPlain || Object.hasOwn(object, key)) && object[key] !== undefined
  return ({ required, types }) => required.every(has) && types?.includes('object') !== false
}

function withoutDefaults (node: SchemaNode): string[] {
  const hasDefault = (name: string): boolean => descend(reachOf(node), name).some(({ schema }) => 'default' in schema)
  return requiredOf(facetsOf(node)).filter((name) => !hasDefault(name) && !(name in Object.prototype))
}

function commonestTag (nodes: SchemaNode[]): string | undefined {
  const counts = new Map<string, number>()
  for (const node of nodes) for (const name of tagsIn(node).keys()) counts.set(name, (counts.get(name) ?? 0) + 1)
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0]
}

/** Finds the branches that list a value, or that list none. */
function createIndex (
  filters: BranchFilter[],
  listedBy: (node: SchemaNode) => readonly unknown[] | undefined
): (sent: unknown) => BranchFilter[] {
  const index = new Map<unknown, BranchFilter[]>()
  const open: BranchFilter[] = []
  for (const filter of filters) {
    const listed = listedBy(filter.node)
    const isOpen = listed === undefined || listed.some(isObject)
    if (isOpen) open.push(filter)
    else for (const key of new Set(listed.map(coercedKey))) index.set(key, [...index.get(key) ?? [], filter])
  }
  return (sent) => {
    const found = index.get(coercedKey(sent))
    if (found === undefined || open.length === 0) return found ?? open
    return [...found, ...open].sort((a, b) => a.position - b.position)
  }
}

/** Equal for any two values of which AJV may coerce one into the other, such as 1, '1', true and ['1']. */
function coercedKey (value: unknown): unknown {
  const single = Array.isArray(value) && value.length === 1 ? value[0] : value
  if (single === 'true' || single === 'false') return Number(single === 'true')
  if (isObject(single) || typeof single === 'symbol') return undefined
  return Number.isNaN(Number(single)) ? single : Number(single)
}
