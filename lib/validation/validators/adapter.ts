// What an adapter is, and the words that adapters are written in.
import type { Args } from '../../../types'
import { attempt, isObject } from '../../unknown'
import type { Schema } from '../schema/keywords'
import { locate, type Path, type Segment } from '../schema/path'
import { UNREADABLE } from '../schema/secrets'
import type { ValidatedInput, Violation } from '../schema/violation'

export interface AdapterInput extends ValidatedInput {
  /** The schema as the app wrote it. */
  readonly schema?: unknown
}

export type Members = Record<PropertyKey, unknown>

/** Reads the errors of one validator. It knows them by their shape, so that no validator is a dependency. */
export interface Adapter<Issue = unknown> {
  /** The issues in an error, or in the list that a validator compiler gave, if they are this validator's. */
  issuesOf (failure: unknown, input: AdapterInput): readonly Issue[] | undefined
  translate (issues: readonly Issue[], input: AdapterInput): Violation[]
  /** Whether the validator has stopped before it had found all. */
  isCutShort? (issues: readonly Issue[]): boolean
  /** What the app's rules have thrown, where the library has made an issue of it. */
  thrownIn? (issues: readonly Issue[]): unknown[]
  /** Whether an error that a handler threw is this validator's, and the data that such an error holds. */
  isThrown? (error: Members): boolean
  dataOf? (error: Members): unknown
  isSchema? (schema: Members): boolean
  /** As much of one of its schemas as codes, secrets, labels and bounds need, in JSON Schema. */
  describe? (schema: never): Schema | undefined
  /** The same for a schema whose rules depend on the data. */
  describeFor? (schema: never, data: unknown, failure: unknown): Schema | undefined
}

/** A keyword of JSON Schema, and the parameters that AJV reports with it. */
export type BrokenRule = readonly [keyword: string, params?: Args]

export const CUSTOM: BrokenRule = ['custom']

/** How many of a validator's issues are read. */
export const MAX_ISSUES = 1000
// A schema can make new ones without end.
const MAX_NESTING = 64
const MAX_PARTS = 20000

/** The first issue of each list at which a library was told to stop. */
export const cutShort = new WeakSet<object>()

/** The list, if it has items and the first passes the test. */
export function listOf<Issue> (list: unknown, test: (first: Members) => boolean): readonly Issue[] | undefined {
  return Array.isArray(list) && isObject(list[0]) && test(list[0]) ? list : undefined
}

/** The issues of an error that has them, or the list itself. */
export function issuesIn (failure: unknown): unknown {
  return isObject(failure) && !Array.isArray(failure) ? failure.issues : failure
}

/** One issue that cannot be read costs none of the others. */
export function readEach<Issue> (
  read: (issue: Issue, input: AdapterInput) => Violation[],
  pathOf: (issue: Issue) => Path
): Adapter<Issue>['translate'] {
  return (issues, input) => Array.from(issues, (issue) => {
    try {
      return read(issue, input)
    } catch {
      return [violationAt(attempt(() => pathOf(issue)) ?? [], CUSTOM, input)]
    }
  }).flat()
}

/** A key of a map or a set can be anything. */
export function toPath (keys: Iterable<unknown> = []): Segment[] {
  return Array.from(keys, (key) => {
    if (typeof key === 'string' || Number.isSafeInteger(key)) return key as Segment
    return isObject(key) || typeof key === 'function' ? '[object]' : String(key)
  })
}

/** `seen` is the value as the library had it, for when its error holds no data. */
export function violationAt (names: Path, rule: BrokenRule, input: AdapterInput, seen?: unknown): Violation {
  const [keyword, params = {}] = rule
  const { path, value } = input.data === undefined ? { path: names, value: seen } : locate(input.data, names)
  return { keyword, params, nodes: [], path, value }
}

/** The broken bound of a text, a list or an object. */
export function sizeRule (side: 'min' | 'max', value: unknown, limit: unknown): BrokenRule {
  if (typeof value === 'string') return [`${side}Length`, { limit }]
  const isList = Array.isArray(value) || value instanceof Set
  return [isList ? `${side}Items` : `${side}Properties`, { limit }]
}

export function exactSizeRule (value: unknown, limit: unknown): BrokenRule {
  const isSized = typeof value === 'string' || Array.isArray(value)
  const isCollection = value instanceof Set || value instanceof Map
  const size = isSized ? value.length : (isCollection ? [...value] : Object.keys(value as object)).length
  return [sizeRule(size < Number(limit) ? 'min' : 'max', value, limit)[0], { limit, isExact: true }]
}

/** The keywords of JSON Schema that a rule stands for. */
export function toKeywords ([keyword, params = {}]: BrokenRule): Schema {
  return keyword === 'custom' ? {} : { [keyword]: Object.values(params)[0] ?? true }
}

export function objectSchema<Part> (
  members: Record<string, Part>,
  inner: (part: Part, name: string) => Schema,
  isRequired: (part: Part) => boolean
): Schema {
  const entries = Object.entries(members)
  const properties = Object.fromEntries(entries.map(([name, part]) => [name, inner(part, name)]))
  return { type: 'object', properties, required: entries.filter(([, part]) => isRequired(part)).map(([name]) => name) }
}

/**
 * Describes a library's schema part by part. A part that holds itself gives a schema that does, and one that cannot
 * be followed counts as a secret.
 */
export function describeParts<Part> (
  root: Part,
  describe: (part: Part, inner: (part: Part) => Schema) => Schema
): Schema {
  const known = new Map<Part, Schema>()
  let nesting = 0

  function inner (part: Part): Schema {
    if (known.has(part)) return known.get(part)!
    if (nesting === MAX_NESTING || known.size > MAX_PARTS) return UNREADABLE
    const schema: Schema = {}
    // Whoever asks meanwhile may spread what it gets.
    known.set(part, { allOf: [schema] })
    nesting++
    Object.assign(schema, attempt(() => describe(part, inner)) ?? UNREADABLE)
    nesting--
    known.set(part, schema)
    return schema
  }

  return inner(root)
}

/** The positions of the first item that repeats another, for a library that does not tell them. */
export function repeatIn (list: unknown): Args {
  const firstAt = new Map<unknown, number>()
  for (const [i, item] of Array.isArray(list) ? list.entries() : []) {
    if (firstAt.has(item)) return { i, j: firstAt.get(item) }
    firstAt.set(item, i)
  }
  return {}
}
