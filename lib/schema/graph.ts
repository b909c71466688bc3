// A JSON Schema as a graph of nodes, with its references resolved.
import { isObject } from '../guard/is-object'

export type Schema = Record<string, unknown>

export interface SchemaNode {
  readonly schema: Schema
  /** The URI that references in this schema are relative to. */
  readonly base: string
  readonly graph: Graph
  /** Worked out on first use. */
  target?: SchemaNode | null
  facets?: SchemaNode[]
  reach?: SchemaNode[]
  plan?: unknown
}

interface Graph {
  nodes: Map<Schema, SchemaNode>
  ids: Map<string, SchemaNode>
  /** Where to look for what the schema does not hold itself. */
  shared: (ref: string) => unknown[]
}

export const FALSE_SCHEMA = 'false schema'
const ANYTHING: Schema = {}
const NOTHING: Schema = { [FALSE_SCHEMA]: true }
// Ids such as 'user' are relative, and URL needs something to resolve them against.
const ROOT = 'schema://app/'

const holdsSchemas = ['items', 'additionalItems', 'contains', 'additionalProperties', 'propertyNames', 'not', 'if', 'then', 'else', 'allOf', 'anyOf', 'oneOf', 'prefixItems', 'unevaluatedItems', 'unevaluatedProperties']
const holdsNamedSchemas = ['properties', 'patternProperties', 'dependencies', 'dependentSchemas', 'definitions', '$defs']

export function rootNode (schema: unknown, shared: Graph['shared']): SchemaNode {
  return addDocument(schema, { nodes: new Map(), ids: new Map(), shared })
}

/** The schemas directly inside a schema. */
export function subschemas (schema: Schema): unknown[] {
  return [...holdsSchemas.flatMap((keyword) => schema[keyword]), ...holdsNamedSchemas.flatMap((keyword) => Object.values(schema[keyword] ?? {}))]
    .filter((inner) => typeof inner === 'boolean' || (isObject(inner) && !Array.isArray(inner)))
}

export function nodeIn ({ graph, base }: Pick<SchemaNode, 'graph' | 'base'>, inner: unknown): SchemaNode {
  const schema = isObject(inner) ? inner : inner === false ? NOTHING : ANYTHING
  let node = graph.nodes.get(schema)
  if (node === undefined) {
    const id = typeof schema.$id === 'string' ? resolveUri(schema.$id, base) : undefined
    node = { schema, base: id?.split('#')[0] ?? base, graph, target: undefined, facets: undefined, reach: undefined, plan: undefined }
    graph.nodes.set(schema, node)
    if (id !== undefined && !graph.ids.has(id)) graph.ids.set(id, node)
  }
  return node
}

export function nodesIn (node: SchemaNode, list: unknown): SchemaNode[] {
  return Array.isArray(list) ? list.map((inner) => nodeIn(node, inner)) : []
}

/** What `$ref` points at. */
export function targetOf (node: SchemaNode): SchemaNode | undefined {
  if (node.target === undefined) node.target = (typeof node.schema.$ref === 'string' && follow(node, node.schema.$ref)) || null
  return node.target ?? undefined
}

export function branchesOf (node: SchemaNode): SchemaNode[] {
  return nodesIn(node, node.schema.anyOf ?? node.schema.oneOf)
}

/** The node and all that holds of the same value for sure: through `$ref` and `allOf`. */
export function facetsOf (node: SchemaNode): SchemaNode[] {
  return (node.facets ??= closure(node, (facet) => [targetOf(facet), ...nodesIn(facet, facet.schema.allOf)]))
}

/** The node and all that may hold of the same value: branches and conditions too. */
export function reachOf (node: SchemaNode): SchemaNode[] {
  return (node.reach ??= closure(node, (facet) => {
    const { allOf, anyOf, oneOf, then, else: otherwise, dependencies } = facet.schema
    const inner = [allOf, anyOf, oneOf, then, otherwise].flat().concat(Object.values(dependencies ?? {}))
    return [targetOf(facet), ...nodesIn(facet, inner.filter((schema) => isObject(schema) && !Array.isArray(schema)))]
  }))
}

export function closure (start: SchemaNode, next: (node: SchemaNode) => Array<SchemaNode | undefined>): SchemaNode[] {
  const found = new Set([start])
  for (const node of found) {
    for (const other of next(node)) if (other !== undefined) found.add(other)
  }
  return [...found]
}

export function unescapeSegment (segment: string): string {
  return segment.includes('~') ? segment.replaceAll('~1', '/').replaceAll('~0', '~') : segment
}

function addDocument (schema: unknown, graph: Graph): SchemaNode {
  const root = nodeIn({ graph, base: ROOT }, schema)
  if (!graph.ids.has(root.base)) graph.ids.set(root.base, root)
  closure(root, (node) => nodesIn(node, subschemas(node.schema)))
  return root
}

function follow ({ graph, base }: SchemaNode, ref: string): SchemaNode | undefined {
  const uri = resolveUri(ref, base)
  if (uri === undefined) return undefined
  const [document, fragment = ''] = uri.split('#') as [string, string?]

  if (!graph.ids.has(document)) {
    const shared = graph.shared(document.replace(ROOT, '')).filter(isObject)
    const named = shared.filter((schema) => resolveUri(String(schema.$id), ROOT) === document)
    for (const schema of named.length > 0 ? named : shared) addDocument(schema, graph)
  }
  if (!fragment.startsWith('/')) return graph.ids.get(uri)

  let node = graph.ids.get(document)
  let inner: unknown = node?.schema
  for (const segment of fragment.split('/').slice(1)) {
    inner = (inner as Schema | undefined)?.[unescapeSegment(decodeURIComponent(segment))]
    if (inner === undefined) return undefined
    node = nodeIn(node!, inner)
  }
  return node
}

function resolveUri (ref: string, base: string): string | undefined {
  return URL.canParse(ref, base) ? new URL(ref, base).href.replace(/#\/?$/, '') : undefined
}
