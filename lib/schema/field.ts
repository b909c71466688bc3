// What a schema says of one path in the data, whatever the value there.
import { isObject } from '../guard/is-object'
import { facetsOf, nodesIn, perNode, reachOf, type SchemaNode } from './graph'
import { dataPointerOf } from './keywords'
import { fieldOf, isSamePath, MAX_LEVELS, pointerOf, resolveDataPointer, type Path, type Segment } from './path'
import { holdsSecret, isSecretName, isSecretSchema } from './secrets'
import { declares, descend, namesOf, tupleOf } from './shape'

export interface FieldInfo {
  readonly field: string
  /** The field without its indices. */
  readonly fieldKey: string
  readonly pointer: string
  /** The schemas that hold for sure, so that a code there also covers a rule under `then` or `allOf`. */
  readonly nodes: readonly SchemaNode[]
  /** Those that may hold. */
  readonly reach: readonly SchemaNode[]
  /** Whether the value is a secret, sits in one, or is compared with one. */
  readonly secret: boolean
  /** Whether a secret may be inside it. */
  readonly holdsSecret: boolean
  /** Whether it has a `$data` rule. */
  readonly compares: boolean
}

/** One step on the way from the root to a field. */
interface Level extends Pick<FieldInfo, 'nodes' | 'reach' | 'secret'> {
  /** Set on a level that is remembered. */
  inner: Map<Segment, Level> | undefined
  info: FieldInfo | undefined
}

// Only declared names and first items are remembered, and a recursive schema has no end of those.
const MAX_REMEMBERED = 200
const MAX_REMEMBERED_INDEX = 4

const withoutSchema = levelOf([], [], false)
const tooDeep = levelOf([], [], true)

const treeOf = perNode((root) => {
  const top: Level = { ...levelOf(facetsOf(root), reachOf(root), false), inner: new Map() }
  return { top, remembered: 0 }
})

export function fieldInfo (root: SchemaNode | undefined, path: Path): FieldInfo {
  const level = levelAt(root, path)
  if (level.info !== undefined) return level.info

  const { nodes, reach } = level
  const secret = level.secret || (root !== undefined && isComparedWithSecret(root, path, level))
  const isAroundSecret = reach.some(holdsSecret)
  const field = fieldOf(path)
  const fieldKey = path.some((segment) => typeof segment === 'number') ? fieldOf(path, false) : field
  const compares = reach.some((node) => dataPointersOf(node).length > 0)
  const pointer = pointerOf(path)
  const info = { field, fieldKey, pointer, nodes, reach, secret, holdsSecret: isAroundSecret, compares }
  if (level.inner !== undefined) level.info = info
  return info
}

/** The texts and numbers in a value that are secrets. There are no more than `limit`. */
export function secretsIn (root: SchemaNode | undefined, data: unknown, limit: number): unknown[] {
  const secrets: unknown[] = []
  const seen = new Set<unknown>()
  const levels = new Map<Level, Map<Segment, Level>>()

  function collect (value: unknown, level: Level, depth: number): void {
    if (!isObject(value) || value instanceof Date) {
      if (level.secret && secrets.length < limit) secrets.push(value)
    } else if (depth <= MAX_LEVELS && !seen.has(value) && !ArrayBuffer.isView(value)) {
      seen.add(value)
      const known = levels.get(level) ?? new Map<Segment, Level>()
      levels.set(level, known)
      const lastDistinct = Array.isArray(value) ? Math.max(0, ...level.reach.map(tupleLength)) : 0
      for (const [key, member] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
        const segment = typeof key === 'number' ? Math.min(key, lastDistinct) : key
        if (!known.has(segment)) known.set(segment, below(level, segment))
        collect(member, known.get(segment)!, depth + 1)
      }
    }
  }

  collect(data, levelAt(root, []), 0)
  return secrets
}

function tupleLength ({ schema }: SchemaNode): number {
  return tupleOf(schema)?.length ?? 0
}

function levelAt (root: SchemaNode | undefined, path: Path): Level {
  if (path.length > MAX_LEVELS) return tooDeep
  if (root === undefined) return path.reduce(below, withoutSchema)

  const tree = treeOf(root)
  let level = tree.top
  for (const segment of path) {
    let next = level.inner?.get(segment)
    if (next === undefined) {
      next = below(level, segment)
      if (level.inner !== undefined && tree.remembered < MAX_REMEMBERED && isForeseen(level, segment)) {
        tree.remembered++
        next.inner = new Map()
        level.inner.set(segment, next)
      }
    }
    level = next
  }
  return level
}

function isForeseen ({ reach }: Level, segment: Segment): boolean {
  if (typeof segment === 'number') return segment <= MAX_REMEMBERED_INDEX
  return reach.some(({ schema }) => declares(schema, segment))
}

function below ({ nodes, reach, secret }: Level, segment: Segment): Level {
  return levelOf(descend(nodes, segment), descend(reach, segment, reachOf, true), secret || isSecretName(segment))
}

function levelOf (nodes: SchemaNode[], reach: SchemaNode[], secret: boolean): Level {
  return { nodes, reach, secret: secret || reach.some(isSecretSchema), inner: undefined, info: undefined }
}

/** Through `$data`: it names a secret, or a secret beside it names it. */
function isComparedWithSecret (root: SchemaNode, path: Path, level: Level): boolean {
  if (comparedPaths(level, path).some((other) => levelAt(root, other).secret)) return true
  if (path.length === 0) return false
  const parentPath = path.slice(0, -1)
  return levelAt(root, parentPath).reach.flatMap(comparingNames).some((name) => {
    const siblingPath = [...parentPath, name]
    const sibling = levelAt(root, siblingPath)
    return sibling.secret && comparedPaths(sibling, siblingPath).some((other) => isSamePath(other, path))
  })
}

function comparedPaths ({ reach }: Level, path: Path): Path[] {
  return reach.flatMap(dataPointersOf).map((pointer) => resolveDataPointer(pointer, path))
}

const dataPointersOf = perNode((node): string[] => {
  const negated = nodesIn(node, node.schema.not === undefined ? [] : [node.schema.not])
  const rules = [node, ...negated].flatMap(({ schema }) => Object.values(schema).flat())
  return rules.flatMap((rule) => dataPointerOf(rule) ?? [])
})

/** The properties of a schema that have a `$data` rule. */
const comparingNames = perNode((node): string[] => {
  return namesOf([node]).filter((name) => descend([node], name, reachOf).flatMap(dataPointersOf).length > 0)
})
