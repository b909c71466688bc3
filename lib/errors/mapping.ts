import { inspect } from 'node:util'
import { isErrorStatus, type DeclaredArguments } from '../codes'
import { memberSuggestion } from '../typos'
import { isObject } from '../unknown'

/** What a class says of its instances. It sits on the prototype, so subclasses inherit it. */
export interface ClassMapping extends Partial<DeclaredArguments> {
  code: string
  status: number
  message?: string
  description?: string
}

// A registered symbol, so that the classes of another installed copy are recognised too.
export const kMapping = Symbol.for('fastify-coded-errors.mapping')

export function checkMapping (caller: string, code: unknown, status: unknown, message: unknown): void {
  if (typeof code !== 'string' || code === '') {
    throw new TypeError(`${caller}: code must be a non-empty string, got ${inspect(code)}`)
  }
  if (!isErrorStatus(status)) {
    throw new TypeError(`${caller}: the status of '${code}' must be an integer from 400 to 599, got ${inspect(status)}`)
  }
  if (message !== undefined && typeof message !== 'string') {
    throw new TypeError(`${caller}: the message of '${code}' must be a string, got ${inspect(message)}`)
  }
}

export function checkMembers (caller: string, given: unknown, known: readonly string[]): void {
  checkObject(caller, 'its argument', given)
  const stray = Object.keys(given as object).find((name) => !known.includes(name))
  if (stray !== undefined) throw new TypeError(`${caller}: unknown member '${stray}'${memberSuggestion(stray, known)}`)
}

export function checkObject (caller: string, what: string, given: unknown): void {
  if (!isObject(given)) throw new TypeError(`${caller}: ${what} must be an object, got ${inspect(given)}`)
}

export function mappingOf (target: unknown): ClassMapping | undefined {
  return (target as { [kMapping]?: ClassMapping } | undefined)?.[kMapping]
}
