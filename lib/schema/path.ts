// The ways to write where a value sits.
import { isObject } from '../guard/is-object'
import { cut, MAX_PATH } from '../http/client-text'
import { unescapeSegment } from './graph'
import type { Segment } from './shape'

/** Nothing deeper is looked at: a path of this many levels no longer fits in a field. */
export const MAX_LEVELS = 100

/** `items[2].qty`, or `items.qty` without the indices. */
export function fieldOf (path: Segment[], indices = true): string {
  let field = ''
  for (const segment of path) {
    if (field.length > MAX_PATH) break
    if (typeof segment === 'string') field += field === '' ? cut(segment, MAX_PATH) : `.${cut(segment, MAX_PATH)}`
    else if (indices) field += `[${segment}]`
  }
  return cut(field, MAX_PATH)
}

/** A JSON Pointer as a URI fragment (RFC 6901, section 6). */
export function pointerOf (path: Segment[]): string {
  let pointer = '#'
  for (const segment of path) {
    pointer += `/${typeof segment === 'number' ? segment : encodeSegment(cut(segment, MAX_PATH))}`
    // Cut between characters, and not through the escapes of one.
    if (pointer.length > MAX_PATH) return pointer.slice(0, MAX_PATH).replace(/%.?$|~$/, '').replace(/%[C-F].(%[89AB].)*$/, '')
  }
  return pointer
}

function encodeSegment (segment: string): string {
  return /^[\w.-]*$/.test(segment) ? segment : encodeURIComponent(segment.toWellFormed().replaceAll('~', '~0').replaceAll('/', '~1'))
}

export function splitPointer (pointer: string): string[] {
  const names: string[] = []
  // split() leaves JavaScript for V8's runtime, which is slow.
  for (let start = pointer.indexOf('/') + 1, end; start > 0; start = end + 1) {
    end = pointer.indexOf('/', start)
    names.push(unescapeSegment(end === -1 ? pointer.slice(start) : pointer.slice(start, end)))
  }
  return names
}

/** Follows names through the data, which alone can tell an index from a key that is a number. */
export function locate (data: unknown, names: Segment[]): { path: Segment[], value: unknown } {
  let value = data
  const path = names.map((name) => {
    const segment = (Array.isArray(value) || !isObject(value)) && /^\d{1,9}$/.test(String(name)) ? Number(name) : name
    value = isObject(value) ? value[name] : undefined
    return segment
  })
  return { path, value }
}
