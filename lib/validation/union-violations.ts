// What is said of a union as a whole, where no single branch is to blame. The paths start at the union's value.
import { facetsOf } from '../schema/graph'
import type { Schema } from '../schema/keywords'
import { descend } from '../schema/shape'
import { allTypes, type Branch, type BrokenTag } from '../schema/union'
import { plainViolation, type Violation } from './violation'

export function notAmong (allowedValues: unknown[], value: unknown): Violation {
  return { ...plainViolation('enum', value), params: { allowedValues } }
}

export function wrongType (branches: readonly Branch[], value: unknown): Violation {
  const expected = allTypes(branches)
  return { ...plainViolation('anyOf', value), params: expected.length === 0 ? {} : { expected } }
}

export function wrongTag ({ name, allowed, branches }: BrokenTag, object: unknown): Violation {
  const value = (object as Schema)[name]
  const nodes = descend(branches.flatMap(({ node }) => facetsOf(node)), name)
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
