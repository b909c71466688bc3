// What is known of a code's arguments before it is ever raised.
import { isDeepStrictEqual } from 'node:util'
import type { DeclaredArguments } from '../codes'
import { REDACTED } from '../validation/schema/secrets'

export interface ArgumentInfo extends DeclaredArguments {
  /** Set where the code may have arguments beside those listed. */
  readonly open?: boolean
  /** Set where its rules differ: how many of the first positions hold the same argument under all of them. */
  readonly fixedPositions?: number
}

const text = { type: 'string' }
const texts = { type: 'array', items: text }
const integer = { type: 'integer' }
const redacted = { type: 'string', enum: [REDACTED] }

// `invalid` can be anything.
const typesByName: Record<string, object> = {
  allowed: { anyOf: [{ type: 'array' }, redacted] },
  comparison: text,
  expected: { anyOf: [text, texts] },
  format: text,
  i: integer,
  j: integer,
  limit: integer,
  literals: { anyOf: [{ type: 'array' }, redacted] },
  max: integer,
  max_size: integer,
  method: text,
  min: integer,
  minContains: integer,
  name: text,
  path: text,
  pattern: text,
  property: text,
  propertyName: text,
  retry_after: { type: 'number' },
  suggestion: text,
  type: { type: ['string', 'null'] },
  types: texts,
  value: { type: 'number' }
}

const exceptions: Array<[codes: RegExp, types: Record<string, object>]> = [
  [/^web\.method_not_allowed$/, { allowed: texts }],
  [/^web\.missing_/, { expected: { anyOf: [text, texts, { type: 'null' }] } }],
  [/^validation\.no_match$/, { expected: texts }],
  [/^validation\.format_/, { limit: text }]
]

export function builtInTypes (code: string, args: readonly string[]): Record<string, unknown> {
  const own = exceptions.find(([codes]) => codes.test(code))?.[1]
  return Object.fromEntries(args.map((name) => [name, own?.[name] ?? typesByName[name]]))
}

/** What holds of the arguments whichever of two declarations gave them. The longer list gives their order. */
export function mergeArguments (a: ArgumentInfo, b: ArgumentInfo): ArgumentInfo {
  const [longer, shorter] = a.args.length < b.args.length ? [b, a] : [a, b]
  const args = [...new Set([...longer.args, ...shorter.args])]
  const isSure = (name: string): boolean => [a, b].every((one) => one.args.includes(name) && !isOptional(one, name))
  const firstDifference = shorter.args.findIndex((name, position) => name !== longer.args[position])
  const limits = [a.fixedPositions, b.fixedPositions, firstDifference === -1 ? undefined : firstDifference]
  const known = limits.filter((limit) => limit !== undefined)
  return {
    args,
    optional: args.filter((name) => !isSure(name)),
    types: Object.fromEntries(args.map((name) => [name, mergeTypes([a, b], name)])),
    open: a.open === true || b.open,
    fixedPositions: known.length === 0 ? undefined : Math.min(...known)
  }
}

export function isOptional ({ optional }: DeclaredArguments, name: string): boolean {
  return optional?.includes(name) === true
}

function mergeTypes (declarations: ArgumentInfo[], name: string): unknown {
  const types = declarations.filter(({ args }) => args.includes(name)).map((one) => one.types?.[name])
  if (types.includes(undefined)) return undefined
  return types.every((type) => isDeepStrictEqual(type, types[0])) ? types[0] : { anyOf: types }
}
