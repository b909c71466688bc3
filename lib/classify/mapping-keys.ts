// The keys under which a bundle can map an error.
import type { Thrown } from '../../types/internal'
import { isObject } from '../unknown'

const MAX_ANCESTORS = 16

/** The most specific first: its `code`, its class, its `name`, and the classes that its own extends. */
export function mappingKeysOf (error: Thrown): string[] {
  const classes: unknown[] = []
  let prototype: unknown = Object.getPrototypeOf(error)
  while (isObject(prototype) && prototype !== Object.prototype && classes.length < MAX_ANCESTORS) {
    classes.push(prototype.constructor?.name)
    prototype = Object.getPrototypeOf(prototype)
  }
  const code = typeof error.code === 'number' ? String(error.code) : error.code
  // Most classes leave `name` at 'Error', which says less than any of theirs.
  const name = error.name === 'Error' ? undefined : error.name
  const keys = [code, classes[0] === 'Error' ? undefined : classes[0], name, ...classes]
  return keys.filter((key): key is string => typeof key === 'string' && key !== '')
}
