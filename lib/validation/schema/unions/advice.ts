// What is said of a union as a whole, where no single branch is to blame. The paths start at the union's value.
import type { SchemaNode } from '../graph'
import type { Schema } from '../keywords'
import { typesIn } from '../rules'
import { typeOf } from '../shape'
import { plainViolation, type BrokenKeyword, type Violation } from '../violation'

/** What a value may be: anything of these types, or one of these literals. */
export interface Advice {
  readonly types: readonly string[]
  readonly literals: readonly unknown[]
}

export interface Tag {
  readonly name: string
  readonly allowed: unknown[]
  /** The tag's schemas, for their `errorCode`. */
  readonly nodes: readonly SchemaNode[]
}

/** What a violation says that its value may be, if it says so. */
export function adviceIn ({ keyword, params }: Violation): Advice | undefined {
  if (keyword === 'type' && params.type !== undefined) return { types: typesIn(params), literals: [] }
  if (keyword === 'const') return { types: [], literals: [params.allowedValue] }
  if (keyword === 'enum' && Array.isArray(params.allowedValues)) return { types: [], literals: params.allowedValues }
  if (keyword !== 'anyOf' || params.expected === undefined) return undefined
  return { types: (params.types ?? params.expected) as string[], literals: (params.literals ?? []) as unknown[] }
}

/** One violation that rules out nothing which any of the given advice allows. */
export function notAnyOf (all: readonly Advice[], value: unknown): Violation {
  const types = [...new Set(all.flatMap((advice) => advice.types))]
  const listed = [...new Set(all.flatMap((advice) => advice.literals))]
  if (types.every((type) => type === 'null') && listed.length > 0) {
    return notAmong(types.length === 0 || listed.includes(null) ? listed : [...listed, null], value)
  }
  const expected = [...new Set(all.flatMap((advice) => [...advice.types, ...advice.literals.map(typeOf)]))]
  const literals = listed.filter((literal) => literal !== null && !types.includes(typeOf(literal)))
  const open = listed.includes(null) && !types.includes('null') ? [...types, 'null'] : types
  const params = literals.length === 0 ? { expected } : { expected, types: open, literals }
  return { ...plainViolation('anyOf', value), params: expected.length === 0 ? {} : params }
}

export function pickRule ({ keyword, params }: BrokenKeyword): BrokenKeyword {
  return { keyword, params }
}

export function notAmong (allowedValues: unknown[], value: unknown): Violation {
  return { ...plainViolation('enum', value), params: { allowedValues } }
}

export function wrongTag ({ name, allowed, nodes }: Tag, object: unknown): Violation {
  const value = (object as Schema | undefined)?.[name]
  const violation = value === undefined ? plainViolation('required', value) : notAmong(allowed, value)
  return { ...violation, path: [name], nodes }
}

/** `lacking` has the absent properties of each branch. They are named if adding them is the way to any branch. */
export function noMatch (value: unknown, lacking: string[][] = []): Violation {
  const covers = (names: string[], others: string[]): boolean => others.every((name) => names.includes(name))
  const isNeedless = (names: string[], index: number): boolean => lacking.some((others, position) => {
    return covers(names, others) && (others.length < names.length || position < index)
  })
  const alternatives = lacking.filter((names, index) => !isNeedless(names, index))
  return { ...plainViolation('anyOf', value), alternatives: alternatives.length > 1 ? alternatives : undefined }
}
