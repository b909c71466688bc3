// Finds the schemas that a reported violation belongs to, for their codes and bounds.
import { branchesOf, facetsOf, type SchemaNode } from '../schema/graph'
import { valueAt, type Path } from '../schema/path'
import { declares, descend, hasType } from '../schema/shape'
import { wrongTag } from '../schema/unions/advice'
import { unionIn, type Branch } from '../schema/unions/branches'
import { mostNaming, shortlist } from '../schema/unions/choose'
import { explainList } from '../schema/unions/reported'
import { isUnknownProperty, plainViolation, type ValidatedInput, type Violation } from '../schema/violation'

/** The schemas of a value, through the branch that was meant at each union on the way to it. */
function schemasAt (root: SchemaNode, data: unknown, path: Path): SchemaNode[] {
  let nodes = facetsOf(root)
  let value = data
  for (const segment of path) {
    nodes = descend(withBranch(nodes, value), segment)
    value = valueAt(value, [segment])
  }
  return nodes
}

function withBranch (nodes: SchemaNode[], value: unknown): SchemaNode[] {
  const union = nodes.find((node) => branchesOf(node).length > 0)
  if (union === undefined) return nodes
  const { branches, brokenTag } = shortlist(unionIn(union), value)
  const [meant, rival] = mostNaming(branches, value, 1)
  const isDecided = meant !== undefined && rival === undefined && brokenTag === undefined &&
    meant.literals === undefined
  return isDecided ? [...facetsOf(meant.node), ...meant.via, ...nodes] : nodes
}

/** `inner` has the violations of all the branches of a failed union, which only its schema can tell apart. */
export function explainInSchema (union: Violation, inner: Violation[], { root, data }: ValidatedInput): Violation[] {
  const { path, value } = union
  const nodes = root === undefined ? [] : schemasAt(root, data, path)
  const isDescribed = nodes.some((node) => branchesOf(node).length > 0)
  return isDescribed ? explainList([...inner, { ...union, text: undefined }], { nodes, path, value }) : [union]
}

/** For an issue that names only a place: what the schema shows to be wrong with the type, the tag or the name there. */
export function readOffSchema ({ path, value }: Violation, { root, data }: ValidatedInput): Violation | undefined {
  if (root === undefined) return undefined
  const unionAmong = (nodes: SchemaNode[]): SchemaNode | undefined => nodes.find((node) => branchesOf(node).length > 0)
  const own = unionAmong(schemasAt(root, data, path))
  if (own !== undefined) {
    const { branches, advice, besides } = unionIn(own)
    const fits = ({ types, literals }: Branch): boolean =>
      literals === undefined && types?.some((type) => hasType(value, type)) !== false
    return branches.some(fits) || besides.includes(value) ? undefined : { ...advice, path, value }
  }
  if (path.length === 0) return undefined

  const object = valueAt(data, path.slice(0, -1))
  const around = schemasAt(root, data, path.slice(0, -1))
  const outer = unionAmong(around)
  const tag = outer && shortlist(unionIn(outer), object).brokenTag
  if (tag !== undefined && tag.name === path.at(-1)) return { ...wrongTag(tag, object), path }
  const isClosed = ({ schema }: SchemaNode): boolean =>
    schema.additionalProperties === false && !declares(schema, path.at(-1)!)
  return withBranch(around, object).some(isClosed)
    ? { ...plainViolation('additionalProperties', value), path }
    : undefined
}

export function withSchemas (violation: Violation, { root, data }: ValidatedInput): Violation {
  if (root === undefined || violation.nodes.length > 0) return violation
  const { keyword, path, params } = violation
  const owner = isUnknownProperty(violation) || keyword === 'propertyNames' ? path.slice(0, -1) : path
  const nodes = withBranch(schemasAt(root, data, owner), valueAt(data, owner))
  const declared = nodes.map(({ schema }) => schema)

  // Most libraries ask for a number first, and only then for a whole one.
  const needsInteger = keyword === 'type' && params.type === 'number' && declared.some(({ type }) => type === 'integer')
  if (needsInteger) return { ...violation, nodes, params: { type: 'integer' } }
  if (keyword === 'type' && params.type === undefined) {
    // It was null, and the library does not say what it wanted.
    const type = declared.find((schema) => schema.type !== undefined)?.type
    return type === undefined ? { ...violation, nodes, keyword: 'not' } : { ...violation, nodes, params: { type } }
  }
  if (keyword === 'pattern' && params.pattern === undefined) {
    return { ...violation, nodes, params: { pattern: declared.find(({ pattern }) => pattern)?.pattern } }
  }
  // Some refuse the empty text before they look at its length.
  const minLength = keyword === 'minLength' ? declared.find((schema) => schema.minLength)?.minLength : undefined
  const isRefusedEarly = violation.value === '' && params.limit === 1 && typeof minLength === 'number'
  return { ...violation, nodes, params: isRefusedEarly ? { limit: minLength } : params }
}
