// The one budget of the second pass: a number of steps, in proportion to the size of the value, and fixed allowances
// for the two things that cost far more than a step.
import { MAX_COMPILED_SCHEMAS } from '../compile'

export interface Budget {
  left: number
  /** How many more branches may be weighed in wide ties, which are dear however small the value is. */
  tied: number
  /** How many more schemas may be compiled for sound parts. The others wait for a later request. */
  compilable: number
}

const BASE_STEPS = 6000
const STEPS_PER_VALUE = 24
const SKIPPED_PER_STEP = 16
const TIED_BRANCHES = 150
// However small a validator is, it counts for this many schemas.
const LEAST_COMPILED = 100

/** Thrown through the walk, so that no branch is judged on half of what is wrong with it. */
export const OUT_OF_STEPS = new Error('the second pass is out of steps')

export function createBudget (values: number): Budget {
  return { left: BASE_STEPS + STEPS_PER_VALUE * values, tied: TIED_BRANCHES, compilable: MAX_COMPILED_SCHEMAS }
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

export function mayCompile (budget: Budget, schemas: number): boolean {
  budget.compilable -= Math.min(Math.max(schemas, LEAST_COMPILED), MAX_COMPILED_SCHEMAS)
  return budget.compilable >= 0
}

/** For what is only looked up and passed over, such as a branch with another tag or a property that is absent. */
export function spendOnSkipped (budget: Budget, count: number): void {
  spend(budget, Math.floor(count / SKIPPED_PER_STEP))
}
