// What a schema says of one path in the data, whatever the value there.
import { fieldOf, MAX_LEVELS, pointerOf } from './path'
import { facetsOf, reachOf, type SchemaNode } from './graph'
import { isSecretName, isSecretSchema } from './secrets'
import { declares, descend, type Segment } from './shape'

interface Level {
  /** The schemas that hold for sure, so that a code there also covers a rule under `then` or `allOf`. */
  nodes: SchemaNode[]
  /** Those that may hold. */
  reach: SchemaNode[]
  /** Whether the value, or anything that it sits in, is a secret by its name or its schema. */
  secret: boolean
  /** Set on a level that is remembered. */
  inner: Map<Segment, Level> | undefined
  location: Location | undefined
}

export interface Location extends Pick<Level, 'nodes' | 'secret'> {
  field: string
  /** The field without its indices. */
  fieldKey: string
  pointer: string
}

// Only declared names and first items are remembered, and a recursive schema has no end of those.
const MAX_REMEMBERED = 200
const MAX_REMEMBERED_INDEX = 4

const tops = new WeakMap<SchemaNode, { level: Level, remembered: number }>()
const unknown = levelOf([], [], false)
const tooDeep = levelOf([], [], true)

export function locationOf (root: SchemaNode | undefined, path: Segment[]): Location {
  const level = path.length > MAX_LEVELS ? tooDeep : root === undefined ? path.reduce(below, unknown) : follow(root, path)
  return level.inner === undefined ? describe(level, path) : (level.location ??= describe(level, path))
}

function describe ({ nodes, secret }: Level, path: Segment[]): Location {
  return { nodes, secret, field: fieldOf(path), fieldKey: fieldOf(path, false), pointer: pointerOf(path) }
}

function follow (root: SchemaNode, path: Segment[]): Level {
  let top = tops.get(root)
  if (top === undefined) tops.set(root, top = { level: { ...levelOf(facetsOf(root), reachOf(root), false), inner: new Map() }, remembered: 0 })

  let { level } = top
  for (const segment of path) {
    let next = level.inner?.get(segment)
    if (next === undefined) {
      next = below(level, segment)
      if (level.inner !== undefined && top.remembered < MAX_REMEMBERED && isForeseen(level, segment)) {
        top.remembered++
        next.inner = new Map()
        level.inner.set(segment, next)
      }
    }
    level = next
  }
  return level
}

function isForeseen ({ reach }: Level, segment: Segment): boolean {
  return typeof segment === 'number' ? segment <= MAX_REMEMBERED_INDEX : reach.some(({ schema }) => declares(schema, segment))
}

function below ({ nodes, reach, secret }: Level, segment: Segment): Level {
  return levelOf(descend(nodes, segment), descend(reach, segment, reachOf, true), secret || isSecretName(segment))
}

function levelOf (nodes: SchemaNode[], reach: SchemaNode[], secret: boolean): Level {
  return { nodes, reach, secret: secret || reach.some(isSecretSchema), inner: undefined, location: undefined }
}
