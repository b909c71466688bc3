// Which keys of a path a reply may repeat.
import type { FastifyRequest } from 'fastify'
import { cut, MAX_PATH } from '../../client-text'
import { isObject } from '../../unknown'
import { fieldAt } from '../schema/field'
import { MAX_LEVELS, type Path, type Segment } from '../schema/path'
import { isSecretName } from '../schema/secrets'
import type { ValidatedInput } from '../schema/violation'

/** Stands in a field for a key that is not shown. */
export const HIDDEN_KEY = '*'

// `street`, `line2` and `address_line_1` are names. `ada@example.com`, `user_42`, `cus_N4f8a` and a UUID are data.
const name = /^[_$@]{0,2}\p{L}[\p{L}_-]{0,40}((?<![_-])\d{1,3}\p{L}{0,20}|\d)?$/u

// JSON or XML that was sent as a form is one long key, or several where it has a `&`.
const jsonStart = /^[\s[]*\{\s*"/
const markup = /["':=<>{}]/

export function shownPath (path: Path, { isThrown, wasSent, root, data }: ValidatedInput): Path {
  function isShown (key: Segment, level: number): boolean {
    // No field is long enough to show a deeper key.
    if (typeof key === 'number' || level > MAX_LEVELS) return true
    // The data of an error that a handler threw may be the server's own, and so may its keys.
    if (isThrown && !name.test(key) && wasSent?.(key) !== true) return false
    if (fieldAt(root, path.slice(0, level)).names.has(key)) return true
    const start = cut(key, MAX_PATH)
    return !(markup.test(start) && isSecretName(start)) && !(level === 0 && hasJsonAsKey(data))
  }
  return path.every(isShown) ? path : path.map((key, level) => isShown(key, level) ? key : HIDDEN_KEY)
}

const jsonAsKey = new WeakMap<object, boolean>()

function hasJsonAsKey (data: unknown): boolean {
  if (!isObject(data) || Array.isArray(data)) return false
  if (!jsonAsKey.has(data)) jsonAsKey.set(data, Object.keys(data).some((key) => jsonStart.test(key)))
  return jsonAsKey.get(data)!
}

/** Gives a test of whether a request has a text as a key or as a value. The request is read once, when first asked. */
export function sentIn (request: FastifyRequest | undefined): (text: string) => boolean {
  return foundIn(() => [request?.params, request?.query, request?.body])
}

export function foundIn (parts: () => unknown[]): (text: string) => boolean {
  let found: Set<unknown> | undefined
  return (text) => (found ??= keysAndValuesIn(parts())).has(text)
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
