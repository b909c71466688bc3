import { isObject } from '../guard/is-object'
import { MAX_LEVELS } from '../schema/path'

/**
 * A deep copy of parsed data, many times faster than structuredClone(). What is no plain data is shared: buffers,
 * instances, a way back to an outer object, and all that is deeper than the second pass looks.
 */
export function copyOf (value: unknown): unknown {
  return isObject(value) ? copyInside(value, []) : value
}

function copyInside (value: object, ancestors: object[]): object {
  if (ancestors.length > MAX_LEVELS || ancestors.includes(value)) return value
  ancestors.push(value)
  const copy = Array.isArray(value) ? copyList(value, ancestors) : copyObject(value, ancestors)
  ancestors.pop()
  return copy
}

function copyList (list: unknown[], ancestors: object[]): unknown[] {
  const copy = list.slice()
  for (let index = 0; index < copy.length; index++) {
    const item = copy[index]
    if (isObject(item)) copy[index] = copyInside(item, ancestors)
  }
  return copy
}

function copyObject (object: object, ancestors: object[]): object {
  const prototype: object | null = Object.getPrototypeOf(object)
  // Fastify's query and params inherit from an empty object.
  const isPlain = prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null
  if (!isPlain) return object

  const copy = prototype === Object.prototype ? { ...object } : Object.assign(Object.create(prototype), object)
  for (const key in copy) {
    const member = copy[key]
    if (isObject(member)) copy[key] = copyInside(member, ancestors)
  }
  return copy
}
