// The words in which schema.ts says what an option may be.
import { inspect } from 'node:util'
import { memberSuggestion } from '../typos'
import { isObject } from '../unknown'

export interface OptionProblem {
  /** Such as `handlers[0].code` */
  readonly name: string
  /** Most are of a choice that was not meant, and are never told. */
  problem (): string
}

/** Lists what is wrong with the value of the option that has this name. */
export type Expectation = (value: unknown, name: string) => OptionProblem[]

type Expectations = Record<string, Expectation>

export const anything: Expectation = () => []

/** A description completes the sentence "option 'x' must be …". */
export function rule (description: string, holds: (value: unknown) => boolean): Expectation {
  return (value, name) => holds(value) ? [] : mismatch(description, value, name)
}

function mismatch (description: string, value: unknown, name: string): OptionProblem[] {
  return [{ name, problem: () => `option '${name}' must be ${description}, got ${inspect(value, { depth: 0 })}` }]
}

/** Where one choice comes nearest to the value, it says what is wrong inside it. */
export function either (description: string, ...choices: Array<Expectation | string | false>): Expectation {
  return (value, name) => {
    if (choices.includes(value as string) && typeof value !== 'function') return []
    const [nearest, next] = choices
      .filter((choice) => typeof choice === 'function')
      .map((choice) => choice(value, name))
      .filter((problems) => problems.every((one) => one.name !== name))
      .sort((a, b) => a.length - b.length)
    const isDecided = nearest !== undefined && (nearest.length === 0 || nearest.length !== next?.length)
    return isDecided ? nearest : mismatch(description, value, name)
  }
}

export function list (item: Expectation, minItems = 0): Expectation {
  const description = minItems === 0 ? 'a list' : 'a non-empty list'
  return (value, name) => {
    if (!Array.isArray(value) || value.length < minItems) return mismatch(description, value, name)
    return Array.from(value, (member, index) => item(member, `${name}[${index}]`)).flat()
  }
}

export function record (member: Expectation): Expectation {
  return (value, name) => {
    if (!isRecord(value)) return mismatch('an object', value, name)
    return Object.keys(value).flatMap((key) => member(value[key], inside(name, key)))
  }
}

/** An object that may have further members. */
export function open (required: Expectations, optional: Expectations = {}): Expectation {
  return (value, name) => {
    if (!isRecord(value)) return mismatch('an object', value, name)
    const given = Object.entries(optional).filter(([key]) => value[key] !== undefined)
    return [...Object.entries(required), ...given].flatMap(([key, member]) => member(value[key], inside(name, key)))
  }
}

export function closed (required: Expectations, optional: Expectations = {}): Expectation {
  const known = Object.keys({ ...required, ...optional })
  const members = open(required, optional)
  return (value, name) => {
    const unknownKeys = isRecord(value) ? Object.keys(value).filter((key) => !known.includes(key)) : []
    const problems = unknownKeys.map((key) => {
      const whole = inside(name, key)
      return { name: whole, problem: () => `unknown option '${whole}'${memberSuggestion(key, known)}` }
    })
    return [...problems, ...members(value, name)]
  }
}

export function isRecord (value: unknown): value is Record<string, unknown> {
  return isObject(value) && !Array.isArray(value)
}

function inside (name: string, key: string): string {
  return name === '' ? key : `${name}.${key}`
}
