// What is known of a union's branches before any is tried: from their schemas, or from what a library found in each.
import { isDeepStrictEqual } from 'node:util'
import { branchesOf, facetsOf, nodesIn, perNode, type SchemaNode } from '../graph'
import { FALSE_SCHEMA, rulesIn, type Schema } from '../keywords'
import {
  descend, literalsOf, MAX_UNION_NESTING, namesInReach, requiredOf, tagsIn, typeOf, typesOf
} from '../shape'
import { isAbsence, type Violation } from '../violation'
import { adviceIn, noMatch, notAnyOf, type Tag } from './advice'

export interface Branch {
  /** `undefined` stands for any. */
  readonly types: readonly string[] | undefined
  readonly literals: readonly unknown[] | undefined
  /** The properties for which it lists the allowed values. */
  readonly tags: ReadonlyMap<string, readonly unknown[]>
  readonly names: ReadonlySet<string>
  readonly required: ReadonlySet<string>
  readonly node?: SchemaNode
  /** Equal for two branches that have the same rules for a property. */
  rulesFor (name: string): unknown
}

export interface SchemaBranch extends Branch {
  readonly node: SchemaNode
  /** The unions between the outer one and this branch, outermost first. */
  readonly via: readonly SchemaNode[]
}

export interface ReportedBranch extends Branch {
  readonly findings: Violation[]
}

/** What a validator makes of one branch. */
export interface Assessment {
  readonly findings: Violation[]
  /** How much of what was sent the branch knows. */
  readonly fit: number
  /** How much of it passes only once it is coerced or stripped. */
  readonly modifications: number
}

export interface Candidate<B extends Branch = Branch> extends Assessment {
  readonly branch: B
}

/** A value that no branch takes, and the validator that says why. */
export interface Subject<B extends Branch> {
  readonly value: unknown
  /** The length of its path. */
  readonly level: number
  readonly coerces: boolean
  /** Asked before more than a few branches are assessed, where that has a cost. */
  mayWeigh? (count: number): boolean
  assess (branch: B): Assessment
  /** Gives a violation whose path starts at the value its whole path. */
  place (violation: Violation): Violation
}

/** A property by whose value some branches differ. */
export interface BranchTag<B extends Branch> extends Tag {
  readonly having: readonly B[]
  readonly lacking: readonly B[]
  readonly byValue: ReadonlyMap<unknown, B[]>
  /** What is left of the union for a value that some branch accepts. */
  narrowTo (value: unknown): Union<B>
  /** What holds in all that have it. */
  readonly requiredByAll: ReadonlySet<string>
  hasSameRules (name: string): boolean
}

/** A union, or what is left of it once its tag is read. All of this is worked out once. */
export interface Union<B extends Branch> {
  readonly branches: readonly B[]
  /** All the allowed values, if every branch lists its own. */
  readonly literals: unknown[] | undefined
  /** What is said of a value whose type no branch takes. */
  readonly advice: Violation
  /** The literals that stand beside other branches. */
  readonly besides: readonly unknown[]
  /** The one that most branches have goes first. */
  readonly tags: ReadonlyArray<BranchTag<B>>
}

export function createUnion<B extends Branch> (branches: readonly B[]): Union<B> {
  const areListed = branches.length > 0 && branches.every(({ literals }) => literals)
  const literals = areListed ? [...new Set(branches.flatMap((branch) => branch.literals!))] : undefined
  const all = branches.map((branch) => {
    return branch.literals ? { types: [], literals: branch.literals } : { types: branch.types ?? [], literals: [] }
  })
  const takesAnyType = branches.some(({ types }) => types === undefined)
  const advice = takesAnyType ? noMatch(undefined) : notAnyOf(all, undefined)
  const besides = [...new Set(all.flatMap((one) => one.literals))].filter((literal) => literal !== null)
  return { branches, literals, advice, besides, tags: branches.length < 2 ? [] : tagsOf(branches) }
}

function tagsOf<B extends Branch> (branches: readonly B[]): Array<BranchTag<B>> {
  const byName = new Map<string, B[]>()
  for (const branch of branches) for (const name of branch.tags.keys()) append(byName, name, branch)
  const forObjects = branches.filter(({ types }) => types?.includes('object') !== false)

  const tags = [...byName].filter(([name, having]) => tellsApart(name, having)).map(([name, having]) => {
    const byValue = new Map<unknown, B[]>()
    for (const branch of having) for (const value of new Set(branch.tags.get(name))) append(byValue, value, branch)
    const nodes = descend(having.flatMap(({ node }) => node === undefined ? [] : facetsOf(node)), name)
    const lacking = forObjects.filter((branch) => !branch.tags.has(name))
    const narrowed = new Map<B[], Union<B>>()
    function narrowTo (value: unknown): Union<B> {
      const accepting = byValue.get(value)!
      // Only a constant counts against the branches without the tag.
      const isConstant = accepting.some((branch) => branch.tags.get(name)!.length === 1)
      if (!narrowed.has(accepting)) {
        narrowed.set(accepting, createUnion(isConstant ? accepting : [...accepting, ...lacking]))
      }
      return narrowed.get(accepting)!
    }
    return { name, allowed: [...byValue.keys()], nodes, having, lacking, byValue, narrowTo, ...commonTo(having) }
  })
  return tags.sort((a, b) => b.having.length - a.having.length)
}

function commonTo ([first, ...others]: Branch[]): Pick<BranchTag<Branch>, 'requiredByAll' | 'hasSameRules'> {
  const known = new Map<string, boolean>()
  return {
    requiredByAll: new Set([...first!.required].filter((name) => others.every(({ required }) => required.has(name)))),
    hasSameRules (name) {
      const isSame = (other: Branch): boolean => isDeepStrictEqual(other.rulesFor(name), first!.rulesFor(name))
      if (!known.has(name)) known.set(name, others.every(isSame))
      return known.get(name)!
    }
  }
}

function tellsApart (name: string, having: readonly Branch[]): boolean {
  const lists = having.map(({ tags }) => tags.get(name)!)
  return lists.some((a) => lists.some((b) => !a.some((value) => b.includes(value))))
}

function append<Key, Item> (lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (lists.has(key)) lists.get(key)!.push(item)
  else lists.set(key, [item])
}

/** A schema's `anyOf` or `oneOf`. A branch that is only another union gives its own. */
export const unionOf = {
  anyOf: perNode((node) => createUnion(flatten(nodesIn(node, node.schema.anyOf), []))),
  oneOf: perNode((node) => createUnion(flatten(nodesIn(node, node.schema.oneOf), [])))
}

export function unionIn (node: SchemaNode): Union<SchemaBranch> {
  return unionOf[node.schema.anyOf === undefined ? 'oneOf' : 'anyOf'](node)
}

const furtherRules = perNode((node) => {
  return facetsOf(node).flatMap(({ schema }) => rulesIn(schema)).filter((rule) => rule !== 'type' && rule !== 'allOf')
})

function flatten (nodes: SchemaNode[], via: SchemaNode[]): SchemaBranch[] {
  return nodes.flatMap((node) => {
    const [facets, rules] = [facetsOf(node), furtherRules(node)]
    if (rules.includes(FALSE_SCHEMA)) return []
    const isOnlyUnion = rules.length === 1 && (rules[0] === 'anyOf' || rules[0] === 'oneOf')
    if (isOnlyUnion && via.length < MAX_UNION_NESTING) return flatten(facets.flatMap(branchesOf), [...via, ...facets])
    return [describeBranch(node, via)]
  })
}

function describeBranch (node: SchemaNode, via: SchemaNode[]): SchemaBranch {
  const outerTypes = via.filter(({ schema }) => schema.type !== undefined).map(typesOf).at(-1)
  const alone = describeAlone(node)
  return { ...alone, via, types: typesOf(node) ?? outerTypes ?? alone.types }
}

/** A branch can stand in many unions. */
const describeAlone = perNode((node): SchemaBranch => {
  const literals = literalsOf(node)
  const types = literals && [...new Set(literals.map(typeOf))]
  const facets = facetsOf(node)
  const required = new Set(requiredOf(facets))
  const rulesFor = (name: string): unknown => descend(facets, name, () => []).map(({ schema }) => schema)
  return { node, via: [], types, literals, tags: tagsIn(node), names: namesInReach(node), required, rulesFor }
})

/** A library's union, of which nothing is known but the violations of each branch. `level` is that of its value. */
export function reportedUnion (all: Violation[][], value: unknown, level: number): Union<ReportedBranch> {
  const isWrongTag = (one: Violation): boolean => one.path.length === level + 1 && one.keyword === 'enum'
  const nameOf = ({ path }: Violation): string => String(path[level])
  const tagNames = new Set(all.flat().filter(isWrongTag).map(nameOf))

  return createUnion(all.map((findings) => {
    const advice = findings.filter(({ path }) => path.length === level).map(adviceIn).find(Boolean)
    const literals = advice?.types.length === 0 ? advice.literals : undefined
    const inner = findings.filter(({ path }) => path.length > level)
    const under = (name: string): Violation[] => inner.filter((one) => nameOf(one) === name)
    const tags = new Map<string, readonly unknown[]>()
    for (const name of advice === undefined ? tagNames : []) {
      // A branch that does not refuse a tag may have it.
      const [first] = under(name)
      const listed = first === undefined ? [(value as Schema | undefined)?.[name]] : adviceIn(first)?.literals
      if (listed !== undefined && (first === undefined || isWrongTag(first))) tags.set(name, listed)
    }
    return {
      findings,
      types: advice && [...advice.types, ...advice.literals.map(typeOf)],
      literals,
      tags,
      names: new Set(inner.map(nameOf)),
      required: new Set(inner.filter((one) => isAbsence(one) && one.path.length === level + 1).map(nameOf)),
      rulesFor: (name) => under(name).map(({ keyword, params, path }) => [keyword, params, path])
    }
  }))
}
