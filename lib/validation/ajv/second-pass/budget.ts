// The one budget of the second pass: a number of steps, in proportion to the size of the value, and fixed allowances
// for the two things that cost far more than a step.
import { isObject } from '../../../unknown'

export interface Budget {
  left: number
  /** How many more branches may be weighed in wide ties, which are dear however small the value is. */
  tied: number
  /** For how many more lists a validator may be compiled. The others wait for a later request. */
  compilations: number
  /** How many members each object and list has. The data is measured only as far as more steps are needed. */
  readonly sizes: Iterator<number, undefined>
}

const BASE_STEPS = 6000
const STEPS_PER_VALUE = 24
const TIED_BRANCHES = 150
const COMPILATIONS = 4

/** Thrown through the walk, so that no branch is judged on half of what is wrong with it. */
export const OUT_OF_STEPS = new Error('the second pass is out of steps')

export function createBudget (data: unknown): Budget {
  return { left: BASE_STEPS, tied: TIED_BRANCHES, compilations: COMPILATIONS, sizes: sizesIn(data) }
}

/** `steps` is a whole number: with a fraction, V8 would convert each new budget, slowly. */
export function spend (budget: Budget, steps: number): void {
  budget.left -= steps
  while (budget.left < 0) {
    const { value: size } = budget.sizes.next()
    if (size === undefined) throw OUT_OF_STEPS
    budget.left += STEPS_PER_VALUE * size
  }
}

export function mayWeigh (budget: Budget, branches: number): boolean {
  budget.tied -= branches
  return budget.tied >= 0
}

export function mayCompile (budget: Budget): boolean {
  return budget.compilations-- > 0
}

function * sizesIn (data: unknown): Generator<number, undefined> {
  const objects = new Set(isObject(data) ? [data] : [])
  for (const object of objects) {
    const members: unknown[] = Array.isArray(object) ? object : Object.values(object)
    yield members.length
    for (const member of members) if (isObject(member) && !ArrayBuffer.isView(member)) objects.add(member)
  }
}
