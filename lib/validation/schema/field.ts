// What a schema says of one path in the data, whatever the value there.
import { isObject } from '../../unknown'
import { appliedBy, closure, facetsOf, keyOf, nextInReach, perNode, reachOf, type SchemaNode } from './graph'
import { dataPointerOf } from './keywords'
import { isSamePath, MAX_LEVELS, resolveDataPointer, type Path, type Segment } from './path'
import { holdsSecret, isSecretName, isSecretSchema } from './secrets'
import { descend, namesOf, tupleOf } from './shape'

/** All paths that have the same schemas share one of these, as the items of a list do. */
export interface FieldSchemas {
  /** Those that hold for sure, so that a code there also covers a rule under `then` or `allOf`. */
  readonly nodes: readonly SchemaNode[]
  /** Those that may hold. */
  readonly reach: readonly SchemaNode[]
  /** The properties that any of them declares or requires. */
  readonly names: ReadonlySet<string>
  /** Whether the value is a secret or sits in one. */
  readonly isSecret: boolean
  /** Whether one may be inside it. */
  holdsSecret (): boolean
  /** Its `$data` rules, and the properties that have some. */
  readonly pointers: ReadonlyArray<{ keyword: string, pointer: string }>
  comparingNames (): readonly string[]
  below (segment: Segment): FieldSchemas
}

// A schema has only so many distinct fields, but a strange one could have very many.
const MAX_REMEMBERED = 2000

const withoutSchema = describe([], [], false, new Map())
const secretWithoutSchema = describe([], [], true, new Map())
const topOf = perNode((root) => describe(facetsOf(root), reachOf(root), false, new Map()))

export function fieldAt (root: SchemaNode | undefined, path: Path): FieldSchemas {
  if (path.length > MAX_LEVELS) return secretWithoutSchema
  let field = root === undefined ? withoutSchema : topOf(root)
  for (const segment of path) field = field.below(segment)
  return field
}

function describe (
  nodes: SchemaNode[],
  reach: SchemaNode[],
  isInSecret: boolean,
  all: Map<string, FieldSchemas>
): FieldSchemas {
  const names = new Set(namesOf(reach))
  const isSecret = isInSecret || reach.some(isSecretSchema)
  const tupleLength = reach.reduce((most, { schema }) => Math.max(most, tupleOf(schema)?.length ?? 0), 0)
  const inner = new Map<unknown, FieldSchemas>()
  let comparing: string[] | undefined
  let hasSecretInside: boolean | undefined

  /** No text of the client's is a key here: any other name stands for its kind. */
  function kindOf (segment: Segment): unknown {
    if (typeof segment === 'number') return Math.min(segment, tupleLength)
    if (names.has(segment)) return segment
    return /^\d+$/.test(segment) ? -1 - Math.min(Number(segment), tupleLength) : isSecretName(segment)
  }

  function below (segment: Segment): FieldSchemas {
    const kind = kindOf(segment)
    const known = inner.get(kind)
    if (known !== undefined) return known
    const [sure, possible] = [descend(nodes, segment), descend(reach, segment, nextInReach, true)]
    const isSecretBelow = isSecret || isSecretName(segment)
    const id = `${keyOf(sure)} ${keyOf(possible)} ${isSecretBelow}`
    const field = all.get(id) ?? describe(sure, possible, isSecretBelow, all)
    if (all.size < MAX_REMEMBERED) all.set(id, inner.set(kind, field).get(kind)!)
    return field
  }

  return {
    nodes,
    reach,
    names,
    isSecret,
    holdsSecret: () => (hasSecretInside ??= reach.some(holdsSecret)),
    pointers: reach.flatMap(pointersOf),
    comparingNames: () => (comparing ??= comparingNamesIn(reach)),
    below
  }
}

/** Through `$data`: it names a secret, or a secret beside it names it. */
export function isComparedWithSecret (root: SchemaNode | undefined, path: Path, field: FieldSchemas): boolean {
  const parentPath = path.slice(0, -1)
  const parent = fieldAt(root, parentPath)
  if (field.pointers.length === 0 && parent.comparingNames().length === 0) return false
  const compared = ({ pointers }: FieldSchemas, at: Path): Path[] =>
    pointers.map(({ pointer }) => resolveDataPointer(pointer, at))
  if (compared(field, path).some((other) => fieldAt(root, other).isSecret)) return true
  return path.length > 0 && parent.comparingNames().some((name) => {
    const sibling = parent.below(name)
    return sibling.isSecret && compared(sibling, [...parentPath, name]).some((other) => isSamePath(other, path))
  })
}

function pointersOf ({ schema }: SchemaNode): FieldSchemas['pointers'] {
  const pointers: Array<FieldSchemas['pointers'][number]> = []
  for (const rules of isObject(schema.not) ? [schema, schema.not] : [schema]) {
    for (const keyword in rules) {
      const rule = rules[keyword]
      if (!isObject(rule)) continue
      for (const one of Array.isArray(rule) ? rule : [rule]) {
        const pointer = dataPointerOf(one)
        if (pointer !== undefined) pointers.push({ keyword, pointer })
      }
    }
  }
  return pointers
}

function comparingNamesIn (reach: SchemaNode[]): string[] {
  const havePointers = (nodes: SchemaNode[]): boolean => nodes.some((node) => pointersOf(node).length > 0)
  // Hardly any schema has one, and this tells at once.
  if (!havePointers(closure(reach.flatMap(appliedBy), nextInReach))) return []
  return namesOf(reach).filter((name) => havePointers(descend(reach, name, nextInReach)))
}

/** The texts and numbers in a value that are secrets. It gives nothing if there are more than `limit`, or may be. */
export function secretsIn (top: FieldSchemas, data: unknown, limit: number): unknown[] | undefined {
  const secrets: unknown[] = []
  const seen = new Set<unknown>()

  function collect (value: unknown, field: FieldSchemas, depth: number): boolean {
    if (!isObject(value) || value instanceof Date) {
      return !field.isSecret || value === null || value === '' || secrets.push(value) <= limit
    }
    if (seen.has(value) || ArrayBuffer.isView(value)) return true
    seen.add(value)
    if (depth > MAX_LEVELS) return false
    if (Array.isArray(value)) return value.every((item, index) => collect(item, field.below(index), depth + 1))
    return Object.keys(value).every((key) => collect(value[key], field.below(key), depth + 1))
  }

  return collect(data, top, 0) ? secrets : undefined
}
