// Makes the app's arguments and extensions safe to print and to serialise.
import type { Args } from '../../types'
import type { ErrorContext } from '../../types/internal'
import { logFault } from '../logging'
import { isObject } from '../unknown'

const MAX_DEPTH = 16

export function safeArgs (given: unknown, context: ErrorContext): Args {
  const args: Args = {}
  if (!isObject(given)) return args
  for (const name of Object.keys(given)) {
    if (name === '__proto__') continue
    try {
      args[name] = safeValue(given[name], name, context)
    } catch (fault) {
      logFault(context.logger, `the argument '${name}'`, fault)
      args[name] = null
    }
  }
  return args
}

function safeValue (value: unknown, name: string, context: ErrorContext): unknown {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return value
  // A copy, since a subclass may serialise as anything.
  if (value instanceof Date) return new Date(Date.prototype.getTime.call(value))
  if (!isObject(value) && typeof value !== 'bigint') return null
  try {
    // A copy, so that a getter is not asked again when it might answer otherwise.
    return JSON.parse(JSON.stringify(value) ?? 'null')
  } catch (fault) {
    logFault(context.logger, `the argument '${name}'`, fault)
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
