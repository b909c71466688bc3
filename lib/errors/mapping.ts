import { inspect } from 'node:util'
import { isErrorStatus, type DeclaredArguments } from '../codes'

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

export function mappingOf (target: unknown): ClassMapping | undefined {
  return (target as { [kMapping]?: ClassMapping } | undefined)?.[kMapping]
}
