// The one budget of the second pass: a number of steps in proportion to the size of the value, and a fixed allowance
// for wide ties, which cost far more than a step.
import { isObject } from '../../../../unknown'
import { MAX_LEVELS } from '../../../schema/path'
import type { Extent } from '../copy'

export interface Budget {
  left: number
  /** How many more branches may be weighed in wide ties. */
  tied: number
}

const BASE_STEPS = 6000
const STEPS_PER_VALUE = 100
const SKIPPED_PER_STEP = 16
const TIED_BRANCHES = 150
const WORTH_REMEMBERING = 32

/** Thrown through the walk, so that no branch is judged on half of what is wrong with it. */
export const OUT_OF_STEPS = new Error('the second pass is out of steps')

export function createBudget (data: unknown, extent: Extent | undefined): Budget {
  return { left: BASE_STEPS + STEPS_PER_VALUE * countValues(data, extent), tied: TIED_BRANCHES }
}

/** Counts the values as far as the schema reads them. A large one that is reached in two ways counts once. */
function countValues (data: unknown, root: Extent | undefined): number {
  const counted = new Set<unknown>()
  let total = 0

  function count (value: Record<string, unknown>, extent: Extent | undefined, level: number): void {
    if (extent === undefined || level > MAX_LEVELS || ArrayBuffer.isView(value) || counted.has(value)) return
    const before = total
    if (Array.isArray(value)) {
      total += value.length
      const inner = extent.item(value)
      for (const item of value) if (isObject(item)) count(item, inner, level + 1)
    } else {
      for (const key in value) {
        total++
        const member = extent.isOpen || extent.names.has(key) ? value[key] : undefined
        if (isObject(member)) count(member, extent.member(key), level + 1)
      }
    }
    if (total - before > WORTH_REMEMBERING) counted.add(value)
  }

  if (isObject(data)) count(data, root, 0)
  return total
}

/** `steps` is a whole number: with a fraction, V8 would convert each new budget, slowly. */
export function spend (budget: Budget, steps: number): void {
  budget.left -= steps
  if (budget.left < 0) throw OUT_OF_STEPS
}

export function mayWeigh (budget: Budget, branches: number): boolean {
  budget.tied -= branches
  return budget.tied >= 0
}

/** For what is only looked up and passed over, such as a branch with another tag or a property that is absent. */
export function spendOnSkipped (budget: Budget, count: number): void {
  spend(budget, Math.floor(count / SKIPPED_PER_STEP))
}
