// The one bound on the work of the second pass: a number of steps, in proportion to the size of the value.
import { isObject } from '../../../unknown'

export interface Budget {
  left: number
  /** The data, until it has been measured. Most walks end before that is needed. */
  unmeasured: unknown
}

const BASE_STEPS = 6000
const STEPS_PER_VALUE = 24

/** Thrown through the walk, so that no branch is judged on half of what is wrong with it. */
export const OUT_OF_STEPS = new Error('the second pass is out of steps')

export function createBudget (data: unknown): Budget {
  return { left: BASE_STEPS, unmeasured: data }
}

/** `steps` is a whole number: with a fraction, V8 would convert each new budget, slowly. */
export function spend (budget: Budget, steps: number): void {
  budget.left -= steps
  if (budget.left >= 0) return
  budget.left += STEPS_PER_VALUE * countValues(budget.unmeasured)
  budget.unmeasured = undefined
  if (budget.left < 0) throw OUT_OF_STEPS
}

function countValues (data: unknown): number {
  const objects = new Set(isObject(data) ? [data] : [])
  let count = 0
  for (const object of objects) {
    const members: unknown[] = Array.isArray(object) ? object : Object.values(object)
    count += members.length
    for (const member of members) if (isObject(member) && !ArrayBuffer.isView(member)) objects.add(member)
  }
  return count
}
