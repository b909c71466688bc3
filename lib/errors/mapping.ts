import { inspect } from 'node:util'
import type { ErrorHeaders, RequestPart } from '../../types'
import { isErrorStatus, requestParts, type DeclaredArguments } from '../codes'
import { memberSuggestion } from '../typos'
import { isObject } from '../unknown'

/** What is the same in every error of a class. */
export interface FixedMembers {
  /** Why the error happens and what to do, for the catalogue and OpenAPI. */
  description?: string | undefined
  /** The title of a problem or a page, where no message file has `titles.<code>`. */
  title?: string | undefined
  /** The field of the request that the error is about. */
  field?: string | undefined
  /** The part of the request that the field is in. */
  in?: RequestPart | undefined
  /** Headers of the reply. Those of a throw join them. */
  headers?: ErrorHeaders | undefined
  /** Extra members of the entry. Those of a throw join them. */
  extensions?: Record<string, unknown> | undefined
  /** Whether the same request may succeed later. By default the status decides. */
  retryable?: boolean | undefined
}

/** What a class says of its instances. It sits on the prototype, so subclasses inherit it. */
export interface ClassMapping extends FixedMembers, Partial<DeclaredArguments> {
  code: string
  status: number
  message?: string
}

const isText = (value: unknown): boolean => typeof value === 'string'

const fixedMembers: Record<keyof FixedMembers, [expected: string, holds: (value: unknown) => boolean]> = {
  description: ['a string', isText],
  title: ['a string', isText],
  field: ['a string', isText],
  in: [`one of ${requestParts.join(', ')}`, (value) => requestParts.includes(value as RequestPart)],
  headers: ['an object', isObject],
  extensions: ['an object', isObject],
  retryable: ['true or false', (value) => typeof value === 'boolean']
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

/** `others` are the members that the caller knows beside the fixed ones. */
export function checkMembers (caller: string, given: FixedMembers & { code: string }, others: string[]): void {
  checkObject(caller, 'its argument', given)
  const known = [...others, ...Object.keys(fixedMembers)]
  for (const [name, value] of Object.entries(given)) {
    if (!known.includes(name)) {
      throw new TypeError(`${caller}: unknown member '${name}'${memberSuggestion(name, known)}`)
    }
    const [expected, holds] = fixedMembers[name as keyof FixedMembers] ?? []
    if (value === undefined || holds?.(value) !== false) continue
    throw new TypeError(`${caller}: the ${name} of '${given.code}' must be ${expected}, got ${inspect(value)}`)
  }
}

export function checkObject (caller: string, what: string, given: unknown): void {
  if (!isObject(given)) throw new TypeError(`${caller}: ${what} must be an object, got ${inspect(given)}`)
}

export function mappingOf (target: unknown): ClassMapping | undefined {
  return (target as { [kMapping]?: ClassMapping } | undefined)?.[kMapping]
}
