// What an adapter is, and the words that adapters are written in.
import type { Args } from '../../../types'
import { isObject } from '../../guard/is-object'
import type { Schema } from '../../schema/keywords'
import { isSamePath, locate, type Path, type Segment } from '../../schema/path'
import { commonFindings } from '../common'
import { noMatch } from '../union-violations'
import { isAbsence, type ValidatedInput, type Violation } from '../violation'

export interface AdapterInput extends ValidatedInput {
  /** The schema as the app wrote it. */
  readonly schema?: unknown
}

/** Reads the errors of one validator. It knows them by their shape, so that no validator is a dependency. */
export interface Adapter<Issue = unknown> {
  /** The issues in an error, or in the list that a validator compiler gave, if they are this validator's. */
  issuesOf (failure: unknown, input?: AdapterInput): readonly Issue[] | undefined
  translate (issues: readonly Issue[], input: AdapterInput): Violation[]
  /** Whether an error that a handler threw is this validator's. */
  isThrown? (error: Record<PropertyKey, unknown>): boolean
  /** As much of one of its schemas as codes, secrets and bounds need, in JSON Schema. */
  describe? (schema: StandardLike): Schema | undefined
  /** As its schemas name it under `~standard`. */
  readonly vendor?: string
}

type StandardLike = Record<PropertyKey, unknown>

/** A keyword of JSON Schema, and the parameters that AJV reports with it. */
export type BrokenRule = readonly [keyword: string, params?: Args]

/** How many of a validator's issues are read. */
export const MAX_ISSUES = 1000

/** The list, if it has items and the first passes the test. */
export function listOf<Issue> (list: unknown, test: (first: StandardLike) => boolean): readonly Issue[] | undefined {
  return Array.isArray(list) && isObject(list[0]) && test(list[0]) ? list : undefined
}

/** A key of a map or a set can be anything. */
export function toPath (keys: Iterable<unknown> = []): Segment[] {
  return Array.from(keys, (key) => {
    if (typeof key === 'string' || Number.isSafeInteger(key)) return key as Segment
    return isObject(key) || typeof key === 'function' ? '[object]' : String(key)
  })
}

export function violationAt (names: Path, [keyword, params = {}]: BrokenRule, input: AdapterInput): Violation {
  const found = input.isDataUnknown === true ? { path: names, value: undefined } : locate(input.data, names)
  return { keyword, params, nodes: [], path: found.path, value: found.value }
}

/** The broken bound of a text, a list or an object. */
export function sizeRule (side: 'min' | 'max', value: unknown, limit: unknown): BrokenRule {
  if (typeof value === 'string') return [`${side}Length`, { limit }]
  const isList = Array.isArray(value) || value instanceof Set
  return [isList ? `${side}Items` : `${side}Properties`, { limit }]
}

export function exactSizeRule (value: unknown, limit: unknown): BrokenRule {
  const sized = value as { length?: number, size?: number }
  const size = sized.length ?? sized.size ?? Object.keys(sized).length
  return sizeRule(size < Number(limit) ? 'min' : 'max', value, limit)
}

/** The keywords of JSON Schema that a rule stands for. */
export function toKeywords ([keyword, params = {}]: BrokenRule): Schema {
  return keyword === 'custom' ? {} : { [keyword]: Object.values(params)[0] ?? true }
}

/** A library can be set to other words than those that are known as its own, so a text that quotes the value goes. */
export function unlessQuoting (text: unknown, value: unknown): string | undefined {
  const printed = isObject(value) || typeof value === 'function' ? '' : String(value)
  const quotes = typeof text === 'string' && printed.length > 2 && text.includes(printed)
  return typeof text === 'string' && !quotes ? text : undefined
}

/** `union` is the failed union as a whole, and `branches` has what each of its branches found wrong. */
export function explainBranches (union: Violation, branches: Violation[][]): Violation[] {
  const { path } = union
  const refusesAt = (level: number, keywords: string[]) => (violations: Violation[]): boolean =>
    violations.some((one) => one.path.length === level && keywords.includes(one.keyword))
  const refusesValue = refusesAt(path.length, ['type', 'enum'])
  const refusesTag = refusesAt(path.length + 1, ['enum'])

  const typed = branches.filter((violations) => !refusesValue(violations))
  const tagged = typed.filter((violations) => !refusesTag(violations))
  const meant = [tagged, typed, branches].find((list) => list.length > 0) ?? []
  if (meant.length === 1) return meant[0]!
  const common = meant.length === 0 ? [] : commonFindings(meant)
  if (common.length > 0) return common

  const isOwnAbsence = (one: Violation): boolean => isAbsence(one) && isSamePath(one.path.slice(0, -1), path)
  const lacking = meant.map((violations) => violations.filter(isOwnAbsence).map((one) => String(one.path.at(-1))))
  return [{ ...union, alternatives: noMatch(union.value, lacking).alternatives }]
}
