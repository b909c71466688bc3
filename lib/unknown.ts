// Reading values from outside, of which nothing is known.

const MAX_DEPTH = 16

/** A list counts as an object. */
export function isObject (value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null
}

export function isThenable (value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function'
}

export function isSameList (a: readonly unknown[], b: readonly unknown[]): boolean {
  return a === b || (a.length === b.length && a.every((item, index) => item === b[index]))
}

export function attempt<Result> (read: () => Result): Result | undefined {
  try {
    return read()
  } catch {
    return undefined
  }
}

/** The value as JSON has it. It is a copy, so that a getter is not asked again when it might answer otherwise. */
export function jsonCopy (value: unknown, onFault?: (fault: unknown) => void): unknown {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return value
  try {
    return JSON.parse(JSON.stringify(value) ?? 'null')
  } catch (fault) {
    onFault?.(fault)
    return repair(value, new Set(), 0)
  }
}

function repair (value: unknown, seen: Set<unknown>, depth: number): unknown {
  if (typeof value === 'bigint') return value.toString()
  if (!isObject(value)) return typeof value === 'function' ? undefined : value
  if (seen.has(value) || depth === MAX_DEPTH) return '[circular]'
  seen.add(value)
  // What toJSON() hides stays hidden.
  const shown: unknown = typeof value.toJSON === 'function' ? value.toJSON() : value
  if (!isObject(shown)) return repair(shown, seen, depth)
  if (Array.isArray(shown)) return shown.map((item) => repair(item, seen, depth + 1))
  const members = Object.entries(shown).map(([key, member]) => [key, repair(member, seen, depth + 1)])
  return Object.fromEntries(members)
}
