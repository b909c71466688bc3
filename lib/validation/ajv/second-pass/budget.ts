// The one budget of the second pass: a number of steps, in proportion to the size of the value, and fixed allowances
// for the two things that cost far more than a step.

export interface Budget {
  left: number
  /** How many more branches may be weighed in wide ties, which are dear however small the value is. */
  tied: number
  /** How many more validators may be compiled for sound parts. The others wait for a later request. */
  compilations: number
}

const BASE_STEPS = 6000
const STEPS_PER_VALUE = 24
const TIED_BRANCHES = 150
const COMPILATIONS = 4

/** Thrown through the walk, so that no branch is judged on half of what is wrong with it. */
export const OUT_OF_STEPS = new Error('the second pass is out of steps')

export function createBudget (values: number): Budget {
  return { left: BASE_STEPS + STEPS_PER_VALUE * values, tied: TIED_BRANCHES, compilations: COMPILATIONS }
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

export function mayCompile (budget: Budget): boolean {
  return budget.compilations-- > 0
}
