// Which keys of a path a reply may repeat.
import type { FastifyRequest } from 'fastify'
import { isObject } from '../unknown'
import type { Path, Segment } from './schema/path'
import type { ValidatedInput } from './violation'

/** Stands in a field for a key that is not shown. */
export const HIDDEN_KEY = '*'

// `street`, `line2` and `address_line_1` are names. `ada@example.com`, `user_42`, `cus_N4f8a` and a UUID are data.
const name = /^[_$@]{0,2}\p{L}[\p{L}_-]{0,40}((?<![_-])\d{1,3}\p{L}{0,20}|\d)?$/u

/** The data of an error that a handler threw may be the server's own, and so may its keys. */
export function shownPath (path: Path, { isThrown, wasSent }: ValidatedInput): Path {
  const isShown = (key: Segment): boolean =>
    typeof key === 'number' || !isThrown || name.test(key) || wasSent?.(key) === true
  return path.every(isShown) ? path : path.map((key) => isShown(key) ? key : HIDDEN_KEY)
}

/** Gives a test of whether a request has a text as a key or as a value. The request is read once, when first asked. */
export function sentIn (request: FastifyRequest | undefined): (text: string) => boolean {
  let sent: Set<unknown> | undefined
  return (text) => (sent ??= keysAndValuesIn([request?.params, request?.query, request?.body])).has(text)
}

function keysAndValuesIn (parts: unknown[]): Set<unknown> {
  const found = new Set(parts)
  for (const value of found) {
    // An instance of a class, such as an upload, is none of the client's text.
    const isData = Array.isArray(value) || (isObject(value) && [Object, undefined].includes(value.constructor as never))
    if (!isData) continue
    for (const [key, member] of Object.entries(value as object)) {
      found.add(typeof member === 'number' ? String(member) : member)
      if (!Array.isArray(value)) found.add(key)
    }
  }
  return found
}
