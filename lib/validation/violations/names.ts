// How the field of a violation is called in a reply.
import type { FieldName } from '../../../types/internal'
import { fieldAt, type FieldSchemas } from '../schema/field'
import { branchesOf, facetsOf, type SchemaNode } from '../schema/graph'
import { LABEL } from '../schema/keywords'
import { fieldOf, MAX_LEVELS, valueAt, type Path, type Segment } from '../schema/path'
import type { ValidatedInput } from '../schema/violation'
import { HIDDEN_KEY } from './keys'

/** With `attachFieldsToBody`, @fastify/multipart puts what was typed into the `value` of an object for each part. */
export function inputPathOf (path: Path, { multipart, data }: ValidatedInput): Path {
  const level = typeof path[1] === 'number' ? 2 : 1
  if (multipart !== true || path[level] !== 'value') return path
  return valueAt(data, [...path.slice(0, level), 'fieldname']) === path[0] ? path.toSpliced(level, 1) : path
}

/** `nodes` are those that were being applied to the value, for one whose schema depends on a branch. */
export function nameOfField (
  path: Path,
  input: ValidatedInput,
  readsTitles: boolean,
  nodes: readonly SchemaNode[] = []
): FieldName {
  const shown = inputPathOf(path, input)
  let inner = fieldAt(input.root, [])
  // An item is called after its list.
  let named: FieldSchemas | undefined
  let isDeclared = input.hasFixedRules === true && shown === path && path.length <= MAX_LEVELS
  const known: Segment[] = shown.length > MAX_LEVELS ? [HIDDEN_KEY] : []
  for (const segment of shown.length > MAX_LEVELS ? [] : shown) {
    const isNamed = inner.names.has(segment as string)
    isDeclared &&= isNamed
    known.push(isNamed || typeof segment === 'number' ? segment : HIDDEN_KEY)
    inner = inner.below(segment)
    if (typeof segment === 'string') named = inner
  }
  const sure = named?.nodes ?? []
  const isItem = shown !== path || typeof path.at(-1) === 'number'
  const schemas = withNullableInner(sure.length > 0 || isItem ? sure : nodes.toReversed())
  const title = textUnder(LABEL, schemas) ?? (readsTitles ? textUnder('title', schemas) : undefined)
  const field = fieldOf(shown)
  const schemaKey = shown === path ? undefined : fieldOf(path, false)
  const masked = known.includes(HIDDEN_KEY) ? fieldOf(known) : undefined
  return { field, key: isDeclared ? field : fieldOf(shown, false), schemaKey, masked, title, isDeclared }
}

function textUnder (keyword: string, nodes: readonly SchemaNode[]): string | undefined {
  for (const { schema: { [keyword]: text } } of nodes) if (typeof text === 'string' && text !== '') return text
  return undefined
}

/** With the one branch of a union that is not null. */
export function withNullableInner (nodes: readonly SchemaNode[]): readonly SchemaNode[] {
  const union = nodes.find(({ schema }) => schema.anyOf ?? schema.oneOf)
  const others = union === undefined ? [] : branchesOf(union).filter(({ schema }) => schema.type !== 'null')
  return others.length === 1 ? [...nodes, ...facetsOf(others[0]!)] : nodes
}
