// How the field of a violation is called in a reply.
import type { FieldName } from '../../types/internal'
import { fieldAt } from './schema/field'
import { branchesOf, facetsOf, type SchemaNode } from './schema/graph'
import { LABEL } from './schema/keywords'
import { fieldOf, valueAt, type Path } from './schema/path'
import type { ValidatedInput } from './violation'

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
  // An item is called after its list.
  const named = shown.slice(0, shown.findLastIndex((segment) => typeof segment === 'string') + 1)
  const sure = named.length === 0 ? [] : fieldAt(input.root, named).nodes
  const schemas = withNullableInner(sure.length > 0 || named.length < path.length ? sure : nodes.toReversed())
  const title = textUnder(LABEL, schemas) ?? (readsTitles ? textUnder('title', schemas) : undefined)
  return {
    field: fieldOf(shown),
    key: fieldOf(shown, false),
    formerKey: shown === path
      ? undefined
      : fieldOf(path, false),
    title
  }
}

function textUnder (keyword: string, nodes: readonly SchemaNode[]): string | undefined {
  return nodes.find(({
    schema
  }) => typeof schema[keyword] === 'string' && schema[keyword] !== '')?.schema[keyword] as string
}

/** With the one branch of a union that is not null. */
export function withNullableInner (nodes: readonly SchemaNode[]): readonly SchemaNode[] {
  const union = nodes.find(({ schema }) => schema.anyOf ?? schema.oneOf)
  const others = union === undefined ? [] : branchesOf(union).filter(({ schema }) => schema.type !== 'null')
  return others.length === 1 ? [...nodes, ...facetsOf(others[0]!)] : nodes
}
