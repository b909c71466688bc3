// Which branch of a failed union the client meant.
import { branchesOf, facetsOf, type SchemaNode, type Schema } from '../../schema/graph'
import { declares, descend, hasType, literalsOf, MAX_UNION_NESTING, requiredOf, typesOf } from '../../schema/shape'
import type { Violation } from '../violation'

export interface Branch {
  node: SchemaNode
  /** The unions between the outer one and this branch, outermost first. */
  via: SchemaNode[]
  types: string[] | undefined
  literals: unknown[] | undefined
}

/** The branch to blame, or else the violation of the union itself, with a path that is relative to it. */
export type Verdict = { branch: Branch } | { violation: Violation }

const flattened = new WeakMap<SchemaNode[], Branch[]>()

/** `coerced` is what the failed attempts at the branches have turned the value into. */
export function judgeUnion (nodes: SchemaNode[], value: unknown, coerced: unknown = value): Verdict {
  const branches = flattened.get(nodes) ?? flatten(nodes, [])
  flattened.set(nodes, branches)
  if (branches.length > 0 && branches.every(({ literals }) => literals)) return notAmong(branches.map(({ literals }) => literals!), value)

  // Nobody who sends something else meant null.
  const others = branches.filter(({ types }) => types?.join() !== 'null')
  if (others.length === 1) return { branch: others[0]! }

  const open = others.filter(({ literals }) => literals === undefined)
  const fitting = open.filter((branch) => fits(branch, value))
  const candidates = fitting.length > 0 ? fitting : open.filter((branch) => fits(branch, coerced))
  if (candidates.length === 1) return { branch: candidates[0]! }
  return candidates.length > 1 && hasType(value, 'object') ? judgeObject(candidates, value as Schema) : noMatch(value)
}

function flatten (nodes: SchemaNode[], via: SchemaNode[]): Branch[] {
  return nodes.flatMap((node) => {
    const facets = facetsOf(node)
    const inner = facets.flatMap(branchesOf)
    const onlyUnion = inner.length > 0 && facets.every(({ schema }) => schema.properties === undefined && schema.required === undefined)
    if (onlyUnion && via.length < MAX_UNION_NESTING) return flatten(inner, [...via, ...facets])
    return [{ node, via, types: typesOf(node), literals: literalsOf(node) }]
  })
}

function fits ({ types }: Branch, value: unknown): boolean {
  // 1.5 is a wrong integer rather than something else.
  return types === undefined || types.some((type) => hasType(value, type === 'integer' ? 'number' : type))
}

function judgeObject (branches: Branch[], value: Schema): Verdict {
  let candidates = branches
  for (const name of namesOf(branches[0]!.node)) {
    const tags = candidates.map(({ node }) => tagOf(node, name))
    const isTag = tags.every(Boolean) && tags.some((tag) => JSON.stringify(tag) !== JSON.stringify(tags[0]))
    if (!isTag || (value[name] === undefined && !candidates.every(({ node }) => requiredOf(facetsOf(node)).includes(name)))) continue

    const tagged = candidates.filter((_, index) => tags[index]!.includes(value[name]))
    if (tagged.length === 0) return { violation: wrongTag(candidates.map(({ node }) => node), name, value) }
    candidates = tagged
  }

  const scores = candidates.map(({ node }) => namesOf(node).filter((name) => value[name] !== undefined).length)
  const best = candidates.filter((_, index) => scores[index] === Math.max(...scores))
  if (best.length === 1) return { branch: best[0]! }

  const missing = best.map(({ node }) => requiredOf(facetsOf(node)).filter((name) => value[name] === undefined))
  // Branches that lack nothing, or the same, do not differ in what the client has to add.
  const differ = missing.every((names) => names.length > 0) && new Set(missing.map(String)).size === missing.length
  return noMatch(value, differ ? missing : undefined)
}

function namesOf (node: SchemaNode): string[] {
  const facets = facetsOf(node)
  return [...new Set([...facets.flatMap(({ schema }) => Object.keys(schema.properties ?? {})), ...requiredOf(facets)])]
}

export function tagOf (branch: SchemaNode, name: string): unknown[] | undefined {
  return descend(facetsOf(branch).filter(({ schema }) => declares(schema, name)), name).map(literalsOf).find(Boolean)
}

export function wrongTag (branches: SchemaNode[], name: string, holder: Schema): Violation {
  const value = holder[name]
  const nodes = descend(branches.flatMap(facetsOf), name)
  if (value === undefined) return { keyword: 'required', path: [name], params: {}, value, nodes }
  return { ...notAmong(branches.map((branch) => tagOf(branch, name) ?? []), value).violation, path: [name], nodes }
}

function notAmong (lists: unknown[][], value: unknown): { violation: Violation } {
  return { violation: { keyword: 'enum', path: [], params: { allowedValues: [...new Set(lists.flat())] }, value, nodes: [] } }
}

export function noMatch (value: unknown, alternatives?: string[][]): { violation: Violation } {
  return { violation: { keyword: 'anyOf', path: [], params: {}, value, nodes: [], alternatives } }
}
