// JSON Schemas as a graph of nodes, with their references resolved.
import { isObject } from '../../unknown'
import { appliedSchemas, FALSE_SCHEMA, subschemas, type Schema } from './keywords'
import { splitPointer, valueAt } from './path'

export interface SchemaNode {
  readonly schema: Schema
  /** The URI that references in this schema are relative to. */
  readonly base: string
  readonly document: SchemaDocument
}

/** A schema that was given whole, with all that is inside it. */
export interface SchemaDocument {
  readonly schema: unknown
  readonly nodes: Map<Schema, SchemaNode>
  readonly ids: Map<string, SchemaNode>
  /** By base and reference, since a large document has each of them many times. */
  readonly targets: Map<string, SchemaNode | undefined>
  readonly graph: SchemaGraph
}

/** A step from one schema to others. */
export type Next = (node: SchemaNode) => readonly SchemaNode[]

/** The schemas that any other can refer to. */
export interface SharedSchemas {
  keys (): string[]
  get (key: string): unknown
}

export interface SchemaGraph {
  readonly roots: WeakMap<object, SchemaNode>
  readonly shared: SharedSchemas
}

const ANYTHING: Schema = {}
const NOTHING: Schema = { [FALSE_SCHEMA]: true }
const IN_REACH = ['allOf', 'anyOf', 'oneOf', 'then', 'else', 'dependencies', 'dependentSchemas']
// Ids such as 'user' are relative, and URL needs something to resolve them against.
const ROOT = 'schema://app/'

export function createGraph (shared: SharedSchemas): SchemaGraph {
  return { roots: new WeakMap(), shared }
}

/** `key` is the name under which a schema without an `$id` is shared. */
export function rootNode (graph: SchemaGraph, schema: unknown, key = ''): SchemaNode {
  const known = graph.roots.get(toObject(schema))
  if (known !== undefined) return known

  const document: SchemaDocument = { schema, nodes: new Map(), ids: new Map(), targets: new Map(), graph }
  const root = nodeIn({ document, base: resolveUri(key, ROOT) ?? ROOT }, schema)
  document.ids.set(root.base, root)
  // This finds every id.
  closure([root], (node) => nodesIn(node, subschemas(node.schema)))
  graph.roots.set(root.schema, root)
  return root
}

export function nodeIn ({ document, base }: Omit<SchemaNode, 'schema'>, inner: unknown): SchemaNode {
  const schema = toObject(inner)
  const known = document.nodes.get(schema)
  if (known !== undefined) return known

  const id = typeof schema.$id === 'string' ? resolveUri(schema.$id, base) : undefined
  const node = { schema, base: id?.split('#')[0] ?? base, document }
  document.nodes.set(schema, node)
  const anchors = [schema.$anchor, schema.$dynamicAnchor].filter(Boolean).map((name) => `${node.base}#${name}`)
  for (const uri of [id, ...anchors]) {
    if (uri !== undefined && !document.ids.has(uri)) document.ids.set(uri, node)
  }
  return node
}

export function nodesIn (node: SchemaNode, list: unknown): SchemaNode[] {
  return Array.isArray(list) ? list.map((inner) => nodeIn(node, inner)) : []
}

/** Remembers what a function makes of each node. */
export function perNode<Result> (compute: (node: SchemaNode) => Result): (node: SchemaNode) => Result {
  const results = new WeakMap<SchemaNode, { result: Result }>()
  return (node) => {
    let known = results.get(node)
    if (known === undefined) {
      known = { result: compute(node) }
      results.set(node, known)
    }
    return known.result
  }
}

/** The same, but a schema that is nothing but a reference has the result of its target, which many such share. */
export function perTarget<Result> (compute: (node: SchemaNode) => Result): (node: SchemaNode) => Result {
  const resultOf = perNode(compute)
  return perNode((node) => resultOf(Object.keys(node.schema).length === 1 ? targetOf(node) ?? node : node))
}

let numbered = 0
const numberOf = perNode(() => numbered++)

/** Equal for two lists of the same nodes. */
export function keyOf (nodes: readonly SchemaNode[]): string {
  return nodes.map(numberOf).join()
}

const resolveReference = perNode((node) => {
  const reference = referenceOf(node.schema) as string
  const key = `${node.base} ${reference}`
  const { targets } = node.document
  return targets.get(key) ?? targets.set(key, follow(node, reference)).get(key)
})

/** What a reference points at. For a dynamic one, this is where it points unless an outer schema takes over. */
export function targetOf (node: SchemaNode): SchemaNode | undefined {
  return typeof referenceOf(node.schema) === 'string' ? resolveReference(node) : undefined
}

export const branchesOf: Next = perNode((node) => nodesIn(node, node.schema.anyOf ?? node.schema.oneOf))

/** A step to the target of a reference, and to the schemas that `read` gives. */
function stepTo (read: (schema: Schema) => unknown): Next {
  return perNode((node) => {
    const target = targetOf(node)
    const inner = nodesIn(node, read(node.schema))
    return target === undefined ? inner : [target, ...inner]
  })
}

export const nextFacets = stepTo((schema) => schema.allOf)

export const nextInReach = stepTo((schema) => {
  const given = IN_REACH.filter((keyword) => schema[keyword] !== undefined)
  return given.flatMap((keyword) => appliedSchemas({ [keyword]: schema[keyword] })).filter(isObject)
})

/** The schemas that validating with a node goes on to. */
export const appliedBy = stepTo(appliedSchemas)

/** The node and all that holds of the same value for sure: through references and `allOf`. */
export const facetsOf = perNode((node) => closure([node], nextFacets))

/** The node and all that may hold of the same value: branches and conditions too. */
export const reachOf = perNode((node) => closure([node], nextInReach))

/**
 * Gives a test of whether validating with a schema can lead to one, itself included, that passes `test`. It remembers
 * its answers, since many routes lead to the same shared schemas.
 */
export function leadingTo (test: (node: SchemaNode) => boolean): (start: SchemaNode) => boolean {
  const answers = new WeakMap<SchemaNode, boolean>()
  return (start) => {
    const cameFrom = new Map<SchemaNode, SchemaNode | undefined>([[start, undefined]])
    for (const node of cameFrom.keys()) {
      const known = answers.get(node)
      if (known ?? test(node)) {
        for (let at: SchemaNode | undefined = node; at !== undefined; at = cameFrom.get(at)) answers.set(at, true)
        return true
      }
      for (const next of known === false ? [] : appliedBy(node)) if (!cameFrom.has(next)) cameFrom.set(next, node)
    }
    for (const node of cameFrom.keys()) answers.set(node, false)
    return false
  }
}

/** Each start, followed by what only it leads to. However much they share, no node is stepped from twice. */
export function closure (starts: readonly SchemaNode[], next: Next): SchemaNode[] {
  const found = new Set<SchemaNode>()
  for (const start of starts) {
    const queue = [start]
    for (const node of queue) {
      if (found.has(node)) continue
      found.add(node)
      for (const other of next(node)) queue.push(other)
    }
  }
  return [...found]
}

function toObject (schema: unknown): Schema {
  if (isObject(schema)) return schema
  return schema === false ? NOTHING : ANYTHING
}

export function referenceOf (schema: Schema): unknown {
  return schema.$ref ?? schema.$dynamicRef ?? schema.$recursiveRef
}

function follow ({ document, base }: SchemaNode, reference: string): SchemaNode | undefined {
  const uri = resolveUri(reference, base)
  if (uri === undefined) return undefined
  const [address, fragment = ''] = uri.split('#') as [string, string?]
  const top = document.ids.get(address) ?? findShared(document.graph, address)
  if (top === undefined || fragment === '') return top
  if (!fragment.startsWith('/')) return top.document.ids.get(`${top.base}#${fragment}`)

  let node = top
  let inner: unknown = top.schema
  for (const segment of splitPointer(fragment, decodeURIComponent)) {
    inner = valueAt(inner, [segment])
    if (inner === undefined) return undefined
    node = nodeIn(node, inner)
  }
  return node
}

/** By its key, or else by an `$id` anywhere in any of them. */
function findShared (graph: SchemaGraph, address: string): SchemaNode | undefined {
  const { shared } = graph
  const name = address.replace(ROOT, '')
  if (shared.get(name) !== undefined) return rootNode(graph, shared.get(name), name)
  for (const key of shared.keys()) {
    const root = rootNode(graph, shared.get(key), key)
    const found = resolveUri(key, ROOT) === address ? root : root.document.ids.get(address)
    if (found !== undefined) return found
  }
  return undefined
}

function resolveUri (reference: string, base: string): string | undefined {
  if (reference === '') return base
  return URL.canParse(reference, base) ? new URL(reference, base).href.replace(/#\/?$/, '') : undefined
}
