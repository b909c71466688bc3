// How much there is of the data, as far as the schema reads it.
import { isObject } from '../../../unknown'
import type { Extent } from '../../copy'
import { MAX_LEVELS } from '../../schema/path'

export interface Sizes {
  /** How many values there are in all. */
  readonly total: number
  /** How many are inside each object or list that is not small. One that is too deep to examine has `Infinity`. */
  readonly large: ReadonlyMap<unknown, number>
}

export const SMALL = 32
// Up to this many values, all of a body is visited, and nothing in it counts as large.
const LARGE_BODY = 256

export function measure (data: unknown, root: Extent | undefined): Sizes {
  const large = new Map<unknown, number>()
  let total = 0

  function sizeOf (value: Record<string, unknown>, extent: Extent | undefined, level: number): number {
    if (extent === undefined || ArrayBuffer.isView(value)) return 0
    // A value may be reached in two ways.
    const known = level > MAX_LEVELS ? Infinity : large.get(value)
    if (known !== undefined) return known

    let members = 0
    let deeper = 0
    if (Array.isArray(value)) {
      members = value.length
      const inner = extent.item(value)
      for (const item of value) if (isObject(item)) deeper += sizeOf(item, inner, level + 1)
    } else {
      for (const key in value) {
        members++
        const member = extent.isOpen || extent.names.has(key) ? value[key] : undefined
        if (isObject(member)) deeper += sizeOf(member, extent.member(key), level + 1)
      }
    }
    total += members
    if (members + deeper > SMALL) large.set(value, members + deeper)
    return members + deeper
  }

  if (isObject(data)) sizeOf(data, root, 0)
  if (total <= LARGE_BODY) large.clear()
  return { total, large }
}
