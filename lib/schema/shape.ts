// What a schema says of a value, read off without validating anything.
import { isObject } from '../guard/is-object'
import { branchesOf, facetsOf, nodeIn, type SchemaNode, type Schema } from './graph'

export type Segment = string | number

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

export function declaredTypes ({ type, nullable }: Schema): string[] {
  const types = [type ?? []].flat() as string[]
  return nullable === true && !types.includes('null') ? [...types, 'null'] : types
}

/** The types that a node allows, or `undefined` for any. */
export function typesOf (node: SchemaNode): string[] | undefined {
  return gather(node, 0, ({ schema }) => schema.type === undefined ? undefined : declaredTypes(schema))
}

/** The values that a node allows, if it lists them. */
export function literalsOf (node: SchemaNode): unknown[] | undefined {
  return gather(node, 0, ({ schema }) => {
    if (Array.isArray(schema.enum)) return schema.enum as unknown[]
    if (schema.const !== undefined) return [schema.const]
    return schema.type === 'null' ? [null] : undefined
  })
}

function gather<Item> (node: SchemaNode, nesting: number, read: (facet: SchemaNode) => Item[] | undefined): Item[] | undefined {
  const own = facetsOf(node).map(read).find(Boolean)
  if (own !== undefined || nesting === MAX_UNION_NESTING) return own
  const lists = facetsOf(node).flatMap(branchesOf).map((branch) => gather(branch, nesting + 1, read))
  return lists.length > 0 && lists.every(Boolean) ? [...new Set((lists as Item[][]).flat())] : undefined
}

export function requiredOf (nodes: SchemaNode[]): string[] {
  return nodes.flatMap(({ schema }) => Array.isArray(schema.required) ? schema.required as string[] : [])
}

export function declares ({ properties }: Schema, name: Segment): boolean {
  return isObject(properties) && Object.hasOwn(properties, name)
}

/**
 * The schemas that the given ones have for a property or an item, each expanded.
 * No pattern runs on a client's key, so an undeclared one gets every schema that might be its own, or none unless `guess`.
 */
export function descend (nodes: SchemaNode[], segment: Segment, expand: (node: SchemaNode) => SchemaNode[] = facetsOf, guess = false): SchemaNode[] {
  const found: SchemaNode[] = []
  for (const node of nodes) {
    const inner = innerSchemas(node.schema, segment)
    if (inner.length > 1 && !guess) continue
    for (const schema of inner) {
      for (const child of expand(nodeIn(node, schema))) if (!found.includes(child)) found.push(child)
    }
  }
  return found
}

function innerSchemas (schema: Schema, segment: Segment): unknown[] {
  if (typeof segment === 'string') {
    if (declares(schema, segment)) return [(schema.properties as Schema)[segment]]
    return [...Object.values(schema.patternProperties ?? {}), schema.additionalProperties].filter(isObject)
  }
  const tuple = schema.prefixItems ?? schema.items
  const rest = schema.prefixItems === undefined ? schema.additionalItems : schema.items
  return [Array.isArray(tuple) ? tuple[segment] ?? rest : tuple].filter(isObject)
}
