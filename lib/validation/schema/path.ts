// The ways to write where a value sits.
import { cut, MAX_PATH } from '../../client-text'
import { isObject } from '../../unknown'

/** A property's name, or an item's index. */
export type Segment = string | number

export type Path = readonly Segment[]

/** Nothing deeper is looked at: a path of this many levels no longer fits in a field. */
export const MAX_LEVELS = 100

/** `items[2].qty`, or `items.qty` without the indices. */
export function fieldOf (path: Path, indices = true): string {
  let field = ''
  for (const segment of path) {
    if (field.length > MAX_PATH) break
    if (typeof segment === 'string') field += (field === '' ? '' : '.') + cut(segment, MAX_PATH)
    else if (indices) field += `[${segment}]`
  }
  return cut(field, MAX_PATH)
}

/** A JSON Pointer as a URI fragment (RFC 6901, section 6), cut to the length of a field. */
export function pointerOf (path: Path): string {
  let pointer = '#'
  for (const segment of path) {
    pointer += `/${typeof segment === 'number' ? segment : encodeSegment(cut(segment, MAX_PATH))}`
    if (pointer.length > MAX_PATH) return withoutCutEscape(pointer.slice(0, MAX_PATH))
  }
  return pointer
}

function withoutCutEscape (pointer: string): string {
  if (!pointer.includes('%') && !pointer.endsWith('~')) return pointer
  return pointer.replace(/%.?$|~$/, '').replace(/%[C-F].(%[89AB].)*$/, '')
}

export function encodeSegment (segment: string): string {
  return /[^\w.-]/.test(segment) ? encodeURIComponent(escapeSegment(segment.toWellFormed())) : segment
}

export function escapeSegment (segment: string): string {
  return segment.replaceAll('~', '~0').replaceAll('/', '~1')
}

/** `decode` undoes what a URI has added to the pointer's own escapes. */
export function splitPointer (pointer: string, decode: (segment: string) => string = String): string[] {
  return pointer.split('/').slice(1).map((segment) => decode(segment).replaceAll('~1', '/').replaceAll('~0', '~'))
}

/** The path that AJV's `$data` pointer names, seen from the value at `path`. */
export function resolveDataPointer (pointer: string, path: Path): Path {
  const isAbsolute = pointer === '' || pointer.startsWith('/')
  const levelsKept = isAbsolute ? 0 : Math.max(path.length - parseInt(pointer), 0)
  return [...path.slice(0, levelsKept), ...splitPointer(pointer)]
}

export function valueAt (data: unknown, path: Path): unknown {
  let value = data
  for (const segment of path) value = isObject(value) ? value[segment] : undefined
  return value
}

/** Follows names through the data, which alone can tell an index from a key that is a number. */
export function locate (data: unknown, names: Path): { path: Path, value: unknown } {
  let value = data
  const path = names.map((name) => {
    const isIndex = (Array.isArray(value) || !isObject(value)) && /^\d{1,9}$/.test(String(name))
    value = valueAt(value, [name])
    return isIndex ? Number(name) : name
  })
  return { path, value }
}

export function startsWith (path: Path, start: Path): boolean {
  if (start.length > path.length) return false
  // Paths differ sooner from their ends.
  for (let level = start.length - 1; level >= 0; level--) if (start[level] !== path[level]) return false
  return true
}

export function isSamePath (a: Path, b: Path): boolean {
  return a.length === b.length && startsWith(a, b)
}
