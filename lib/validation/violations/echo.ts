// Makes what a validator reports fit for the arguments of an entry.
import type { Args } from '../../../types'
import { cut, MAX_TEXT } from '../../client-text'
import { isObject, jsonCopy } from '../../unknown'

/** A client's value. A text is cut, and nothing inside an object or a list is repeated. */
export function echo (value: unknown): unknown {
  if (typeof value === 'string') return cut(value, MAX_TEXT)
  if (typeof value === 'bigint') return echo(toJsonValue(value))
  if (!isObject(value) || value instanceof Date) return toJsonValue(value)
  return Array.isArray(value) ? '[array]' : '[object]'
}

/** A value of the schema, whole. A bigint that a number cannot hold exactly becomes a text, and so does a date. */
function toJsonValue (value: unknown): unknown {
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : jsonCopy(value)
}

/** For the arguments that come from the schema. */
export function toJsonArgs (given: Args): Args {
  const args: Args = {}
  for (const name in given) {
    const value = given[name]
    args[name] = Array.isArray(value) ? toJsonList(value) : toJsonValue(value)
  }
  return args
}

const plainLists = new WeakSet<unknown[]>()

/** An enum may have thousands of members, and each entry of a reply may list them. */
function toJsonList (list: unknown[]): unknown[] {
  if (plainLists.has(list)) return list.slice()
  const copy = [...list].map(toJsonValue)
  if (list.length > MAX_TEXT && copy.every((item, index) => item === list[index])) plainLists.add(list)
  return copy
}

/** For the arguments that may repeat what the client sent. */
export function echoArgs (args: Args): Args {
  return Object.fromEntries(Object.entries(args).map(([name, value]) => {
    return [name, Array.isArray(value) ? Array.from(value.slice(0, MAX_TEXT), echo) : echo(value)]
  }))
}
