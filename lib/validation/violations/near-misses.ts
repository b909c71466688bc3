// "Did you mean": a misspelt member of an enum, or a misspelt name of a property.
import { nearMiss } from '../../typos'
import { fieldAt } from '../schema/field'
import type { SchemaNode } from '../schema/graph'
import { valueAt, type Path } from '../schema/path'
import { hasType } from '../schema/shape'
import { adviceIn } from '../schema/unions/advice'
import { isAbsence, isUnknownProperty, type ValidatedInput, type Violation } from '../schema/violation'

export interface NearMiss {
  readonly suggestion: string
  /** For an absent property, the name that was sent in its place. */
  readonly misspelt?: string
  /** Set where the suggestion is the name of a secret. */
  readonly secret?: boolean
}

export type FindNearMiss = (violation: Violation) => NearMiss | undefined

/** Tells whether a list of that length may still be searched for one reply. */
export type Allowance = (length: number) => boolean

const MAX_KEYS = 100
// The list that goes past this is the last to be searched.
const MAX_COMPARED = 3000

export function createAllowance (): Allowance {
  let left = MAX_COMPARED
  return (length) => (left -= length) + length > 0
}

export function createNearMissFinder ({ root, data }: ValidatedInput): FindNearMiss {
  // Listing the keys of a wide object is slow, and all that it lacks asks for them.
  let undeclaredKeys: Map<unknown, string[]> | undefined
  const mayCompare = createAllowance()

  function ofName (violation: Violation, root: SchemaNode, parentPath: Path): NearMiss | undefined {
    const object = valueAt(data, parentPath) as Record<string, unknown>
    if (!hasType(object, 'object')) return undefined
    const name = String(violation.path.at(-1))
    const { names, below } = fieldAt(root, parentPath)

    if (isUnknownProperty(violation)) {
      const absent = mayCompare(names.size) ? [...names].filter((other) => object[other] === undefined) : []
      const suggestion = nearMiss(name, absent)
      if (suggestion === undefined) return undefined
      return { suggestion, secret: below(suggestion).isSecret }
    }
    undeclaredKeys ??= new Map()
    const keys = undeclaredKeys.get(object) ??
      Object.keys(object).slice(0, MAX_KEYS).filter((key) => !names.has(key))
    undeclaredKeys.set(object, keys)
    const misspelt = nearMiss(name, keys)
    return misspelt === undefined ? undefined : { suggestion: name, misspelt }
  }

  return (violation) => {
    const { keyword, path, value } = violation
    const allowed = keyword === 'type' ? undefined : adviceIn(violation)?.literals
    if (allowed !== undefined) {
      const suggestion = mayCompare(allowed.length) ? nearMiss(value, allowed) : undefined
      return suggestion === undefined ? undefined : { suggestion }
    }
    const isAboutName = isAbsence(violation) || isUnknownProperty(violation)
    return isAboutName && root !== undefined && path.length > 0 ? ofName(violation, root, path.slice(0, -1)) : undefined
  }
}
