// The branches of a union, and which of them a value's type and tags leave.
import { nearMiss } from '../errors/spelling'
import { branchesOf, facetsOf, nodesIn, perNode, reachOf, type SchemaNode } from './graph'
import { FALSE_SCHEMA, rulesIn, type Schema } from './keywords'
import { hasType, literalsOf, MAX_UNION_NESTING, namesOf, requiredOf, tagOf, typeOf, typesOf } from './shape'

export interface Branch {
  readonly node: SchemaNode
  /** The unions between the outer one and this branch, outermost first. */
  readonly via: readonly SchemaNode[]
  /** `undefined` stands for any. */
  readonly types: readonly string[] | undefined
  readonly literals: readonly unknown[] | undefined
  /** The properties for which it lists the allowed values. */
  readonly tags: ReadonlyMap<string, readonly unknown[]>
}

/** A tag that tells branches apart, but is absent or has a value that none of them knows. */
export interface BrokenTag {
  readonly name: string
  readonly allowed: unknown[]
  /** The branches that have it. */
  readonly branches: readonly Branch[]
}

/** The branches of a schema's `anyOf` or `oneOf`. A branch that is only another union gives its own. */
export const flatBranches = {
  anyOf: perNode((node) => flatten(nodesIn(node, node.schema.anyOf), [])),
  oneOf: perNode((node) => flatten(nodesIn(node, node.schema.oneOf), []))
}

function flatten (nodes: SchemaNode[], via: SchemaNode[]): Branch[] {
  return nodes.flatMap((node) => {
    const facets = facetsOf(node)
    const rules = facets.flatMap(({ schema }) => rulesIn(schema)).filter((rule) => rule !== 'type' && rule !== 'allOf')
    if (rules.includes(FALSE_SCHEMA)) return []
    const isOnlyUnion = rules.length === 1 && (rules[0] === 'anyOf' || rules[0] === 'oneOf')
    if (isOnlyUnion && via.length < MAX_UNION_NESTING) return flatten(facets.flatMap(branchesOf), [...via, ...facets])
    return [describeBranch(node, via)]
  })
}

function describeBranch (node: SchemaNode, via: SchemaNode[]): Branch {
  const literals = literalsOf(node)
  const outerTypes = via.filter(({ schema }) => schema.type !== undefined).map(typesOf).at(-1)
  const types = typesOf(node) ?? outerTypes ?? (literals && [...new Set(literals.map(typeOf))])
  const tags = new Map<string, unknown[]>()
  for (const name of namesOf(reachOf(node))) {
    const values = tagOf(node, name)
    if (values !== undefined) tags.set(name, values)
  }
  return { node, via, types, literals, tags }
}

/** All the allowed values, if every branch lists its own. */
export function allLiterals (branches: readonly Branch[]): unknown[] | undefined {
  const areListed = branches.length > 0 && branches.every(({ literals }) => literals)
  return areListed ? [...new Set(branches.flatMap(({ literals }) => literals!))] : undefined
}

export function allTypes (branches: readonly Branch[]): string[] {
  return [...new Set(branches.flatMap(({ types }) => types ?? []))]
}

/** The branches that the client may have meant. There is none if no branch takes the value's type. */
export function shortlist (branches: readonly Branch[], value: unknown): readonly Branch[] {
  // Nobody who sends something else meant null.
  const others = branches.filter(({ types }) => types?.join() !== 'null')
  if (others.length === 1) return others
  const typed = others.filter((branch) => takesType(branch, value))
  return hasType(value, 'object') ? byTags(typed, value as Schema) : byLiterals(typed, value)
}

function takesType ({ types }: Branch, value: unknown): boolean {
  // 1.5 is a wrong integer rather than something else.
  return types === undefined || types.some((type) => hasType(value, type === 'integer' ? 'number' : type))
}

/** Beside a branch for any value of its type, one that lists its values is meant only by a near miss. */
function byLiterals (branches: Branch[], value: unknown): Branch[] {
  const listing = branches.filter(({ literals }) => literals !== undefined)
  const open = branches.filter(({ literals }) => literals === undefined)
  const isNearMiss = listing.some(({ literals }) => nearMiss(value, literals!) !== undefined)
  return open.length === 0 || isNearMiss ? listing : open
}

/** Each tag that some branch accepts counts against those that refuse it, and a constant against those without it. */
function byTags (branches: Branch[], object: Schema): Branch[] {
  const penalties = branches.map(() => 0)
  for (const name of tagNames(branches)) {
    const accepted = branches.map(({ tags }) => tags.get(name)).filter((values) => values?.includes(object[name]))
    if (accepted.length === 0) continue
    const isConstant = accepted.some((values) => values!.length === 1)
    for (const [index, { tags }] of branches.entries()) {
      const values = tags.get(name)
      if (values?.includes(object[name])) continue
      penalties[index]! += Number(values !== undefined) + Number(isConstant)
    }
  }
  const least = Math.min(...penalties)
  return branches.filter((_, index) => penalties[index] === least)
}

export function brokenTagOf (branches: readonly Branch[], value: unknown): BrokenTag | undefined {
  if (branches.length < 2 || !hasType(value, 'object')) return undefined
  for (const name of tagNames(branches)) {
    const sent = (value as Schema)[name]
    const tagged = branches.filter(({ tags }) => tags.has(name))
    const lists = tagged.map(({ tags }) => tags.get(name)!)
    const isBroken = sent === undefined
      ? tagged.every(({ node }) => requiredOf(facetsOf(node)).includes(name))
      : !lists.some((values) => values.includes(sent))
    if (isBroken && hasDisjointPair(lists)) return { name, allowed: [...new Set(lists.flat())], branches: tagged }
  }
  return undefined
}

function tagNames (branches: readonly Branch[]): Set<string> {
  const names = new Set<string>()
  for (const { tags } of branches) {
    for (const name of tags.keys()) names.add(name)
  }
  return names
}

function hasDisjointPair (lists: Array<readonly unknown[]>): boolean {
  return lists.some((a) => lists.some((b) => !a.some((value) => b.includes(value))))
}
