// Finds the schemas that a reported violation belongs to, for their codes and bounds.
import { branchesOf, facetsOf, type SchemaNode } from '../../schema/graph'
import type { Schema } from '../../schema/keywords'
import { valueAt, type Path } from '../../schema/path'
import { descend, hasType, namesOf } from '../../schema/shape'
import { brokenTagOf, flatBranches, shortlist, type Branch } from '../../schema/union'
import { isUnknownProperty, type ValidatedInput, type Violation } from '../violation'

/** The schemas of a value, through the branch that was meant at each union on the way to it. */
export interface Descent {
  readonly nodes: SchemaNode[]
  readonly crossedUnion: boolean
  /** The first union at which no single branch was meant. */
  readonly undecided?: { readonly at: Path, readonly nodes: SchemaNode[], readonly branches: readonly Branch[] }
}

export function descendAlong (root: SchemaNode, data: unknown, path: Path): Descent {
  let nodes = facetsOf(root)
  let value = data
  let crossedUnion = false
  let undecided: Descent['undecided']

  for (let level = 0; level <= path.length && nodes.length > 0; level++) {
    const union = nodes.find((node) => branchesOf(node).length > 0)
    if (union !== undefined) {
      const branches = flatBranches[union.schema.anyOf === undefined ? 'oneOf' : 'anyOf'](union)
      const [meant, rival] = likeliest(branches, value)
      const isDecided = meant !== undefined && rival === undefined && meant.literals === undefined
      if (isDecided) nodes = [...facetsOf(meant.node), ...meant.via, ...nodes]
      else undecided ??= { at: path.slice(0, level), nodes, branches }
      crossedUnion = true
    }
    if (level === path.length) break
    nodes = descend(nodes, path[level]!)
    value = valueAt(value, [path[level]!])
  }
  return { nodes, crossedUnion, undecided }
}

/** Without a validator to ask, the fit of a branch is the number of sent properties that it names. */
export function likeliest (branches: readonly Branch[], value: unknown): readonly Branch[] {
  const meant = shortlist(branches, value)
  if (!hasType(value, 'object') || brokenTagOf(meant, value) !== undefined) return meant
  const isSent = (name: string): boolean => (value as Schema)[name] !== undefined
  const fits = meant.map(({ node }) => namesOf(facetsOf(node)).filter(isSent).length)
  return meant.filter((_, index) => fits[index] === Math.max(...fits))
}

export function withSchemas (violation: Violation, { root, data }: ValidatedInput): Violation {
  if (root === undefined || violation.nodes.length > 0) return violation
  const { keyword, path, params } = violation
  const isRuleOfParent = isUnknownProperty(violation) || keyword === 'propertyNames'
  const { nodes } = descendAlong(root, data, isRuleOfParent ? path.slice(0, -1) : path)
  const declared = nodes.map(({ schema }) => schema)

  // Most libraries ask for a number first, and only then for a whole one.
  const needsInteger = keyword === 'type' && params.type === 'number' && declared.some(({ type }) => type === 'integer')
  if (needsInteger) return { ...violation, nodes, params: { type: 'integer' } }
  if (keyword === 'type' && params.type === undefined) {
    // It was null, and the library does not say what it wanted.
    const type = declared.find((schema) => schema.type !== undefined)?.type
    return type === undefined ? { ...violation, nodes, keyword: 'not' } : { ...violation, nodes, params: { type } }
  }
  // Some refuse the empty text before they look at its length.
  const minLength = keyword === 'minLength' ? declared.find((schema) => schema.minLength)?.minLength : undefined
  return { ...violation, nodes, params: violation.value === '' && minLength ? { limit: minLength } : params }
}
