// What a schema says of a value, read off without validating anything.
import { isObject } from '../../unknown'
import {
  branchesOf, closure, facetsOf, nextFacets, nodeIn, perTarget, reachOf, type Next, type SchemaNode
} from './graph'
import { dataPointerOf, type Schema } from './keywords'
import type { Segment } from './path'

/** Unions within unions are followed this far, which also ends a circle of them. */
export const MAX_UNION_NESTING = 8

export function hasType (value: unknown, type: unknown): boolean {
  switch (type) {
    case 'object': return typeof value === 'object' && value !== null && !Array.isArray(value)
    case 'array': return Array.isArray(value)
    case 'string': return typeof value === 'string'
    case 'number': return Number.isFinite(value)
    case 'integer': return Number.isInteger(value)
    case 'boolean': return typeof value === 'boolean'
    default: return value === null
  }
}

export function typeOf (value: unknown): string {
  if (value === null) return 'null'
  return Array.isArray(value) ? 'array' : typeof value
}

export function declaredTypes ({ type, nullable }: Schema): string[] {
  const types = [type ?? []].flat() as string[]
  return nullable === true && !types.includes('null') ? [...types, 'null'] : types
}

/** The types that a node allows, or `undefined` for any. */
export const typesOf = perTarget((node): readonly string[] | undefined => {
  return gather(node, ({ schema }) => schema.type === undefined ? undefined : declaredTypes(schema))
})

/** The values that a node allows, if it lists them. */
export function literalsOf (node: SchemaNode): unknown[] | undefined {
  return gather(node, ({ schema }) => {
    if (Array.isArray(schema.enum)) return schema.enum as unknown[]
    if (schema.const !== undefined && dataPointerOf(schema.const) === undefined) return [schema.const]
    return schema.type === 'null' ? [null] : undefined
  })
}

/** The values that a node allows for one of its properties, if it lists them. */
export function tagOf (node: SchemaNode, name: string): unknown[] | undefined {
  return gather(node, (facet) => {
    if (!declares(facet.schema, name)) return undefined
    return literalsOf(nodeIn(facet, (facet.schema.properties as Schema)[name]))
  })
}

/** All the properties for which it does. */
export const tagsIn = perTarget((node): ReadonlyMap<string, readonly unknown[]> => {
  const tags = new Map<string, unknown[]>()
  for (const name of namesInReach(node)) {
    const values = tagOf(node, name)
    if (values !== undefined) tags.set(name, values)
  }
  return tags
})

/** What the first facet says that says anything, or else what all the branches say between them. */
function gather<Item> (
  node: SchemaNode,
  read: (facet: SchemaNode) => Item[] | undefined,
  nesting = 0
): Item[] | undefined {
  const facets = facetsOf(node)
  const own = facets.map(read).find(Boolean)
  if (own !== undefined || nesting === MAX_UNION_NESTING) return own
  const lists: Item[][] = []
  for (const facet of facets) {
    for (const branch of branchesOf(facet)) {
      const list = gather(branch, read, nesting + 1)
      if (list === undefined) return undefined
      lists.push(list)
    }
  }
  return lists.length > 0 ? [...new Set(lists.flat())] : undefined
}

export function requiredOf (nodes: readonly SchemaNode[]): string[] {
  const names: string[] = []
  for (const { schema } of nodes) if (Array.isArray(schema.required)) names.push(...schema.required)
  return names
}

/** The properties that the nodes declare or require. */
export function namesOf (nodes: readonly SchemaNode[]): string[] {
  const names = new Set<string>()
  for (const { schema } of nodes) for (const name of Object.keys(schema.properties ?? {})) names.add(name)
  for (const name of requiredOf(nodes)) names.add(name)
  return [...names]
}

export const namesInReach = perTarget((node): ReadonlySet<string> => new Set(namesOf(reachOf(node))))

export function declares ({ properties }: Schema, name: Segment): boolean {
  return isObject(properties) && Object.hasOwn(properties, name)
}

/** The schemas of the first items of a list, in the spelling of either draft. */
export function tupleOf ({ prefixItems, items }: Schema): unknown[] | undefined {
  const tuple = prefixItems ?? items
  return Array.isArray(tuple) ? tuple : undefined
}

/**
 * The schemas that the given ones have for a property or an item, and all that `next` leads to. No pattern runs on a
 * client's key, so an undeclared one gets every schema that might be its own, or none unless `guess`.
 */
export function descend (
  nodes: readonly SchemaNode[],
  segment: Segment,
  next: Next = nextFacets,
  guess = false
): SchemaNode[] {
  const found: SchemaNode[] = []
  for (const node of nodes) {
    const inner = guess ? possibleSchemas(node.schema, segment) : innerSchemas(node.schema, segment)
    if (inner.length > 1 && !guess) continue
    for (const schema of inner) found.push(nodeIn(node, schema))
  }
  return closure(found, next)
}

/** A pointer does not tell an index from a name, and a declared name may fit a pattern too. */
function possibleSchemas (schema: Schema, segment: Segment): unknown[] {
  const name = String(segment)
  const patterns = declares(schema, name) ? Object.entries(schema.patternProperties ?? {}) : []
  const ofPatterns = patterns.filter(([pattern]) => mayMatch(pattern, name)).map(([, inner]) => inner)
  const ofItem = /^\d+$/.test(name) ? [...innerSchemas(schema, Number(name)), schema.contains] : []
  return [...innerSchemas(schema, name), ...ofPatterns, ...ofItem].filter(isObject)
}

function mayMatch (pattern: string, name: string): boolean {
  try {
    return new RegExp(pattern, 'u').test(name)
  } catch {
    return true
  }
}

function innerSchemas (schema: Schema, segment: Segment): unknown[] {
  if (typeof segment === 'string') {
    if (declares(schema, segment)) return [(schema.properties as Schema)[segment]]
    const rest = schema.additionalProperties ?? schema.unevaluatedProperties
    if (schema.patternProperties === undefined) return isObject(rest) ? [rest] : []
    return [...Object.values(Object(schema.patternProperties)), rest].filter(isObject)
  }
  const rest = Array.isArray(schema.items) ? schema.additionalItems : schema.items
  return [tupleOf(schema)?.[segment] ?? rest ?? schema.unevaluatedItems].filter(isObject)
}

/** What schemas offer for a value that breaks one of their rules: the members of an enum, or the first example. */
export function offeredBy (nodes: readonly SchemaNode[], keyword: string): readonly unknown[] | undefined {
  if (keyword === 'type') {
    const members = nodes.map(({ schema }) => 'const' in schema ? [schema.const] : schema.enum).find(Array.isArray)
    return members?.some(isObject) === false ? members : undefined
  }
  if (keyword !== 'pattern' && keyword !== 'format') return undefined
  const examples = nodes.map(({ schema: { examples, example } }) => Array.isArray(examples) ? examples[0] : example)
  const first = examples.find((example) => typeof example === 'string' && example !== '')
  return first === undefined ? undefined : [first]
}
