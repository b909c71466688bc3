// A copy of parsed data for AJV to change. It goes only where the schema does, and shares all else with the original.
import { isObject } from '../../../unknown'
import { closure, keyOf, nextInReach, nodesIn, perNode, type SchemaNode } from '../../schema/graph'
import { appliedSchemas, isSchema, rulesIn, type Schema } from '../../schema/keywords'
import { MAX_LEVELS } from '../../schema/path'
import { declares, descend, namesOf } from '../../schema/shape'

/** What the schemas of one value read of it. */
export interface Extent {
  /** Whether they read any other property than those in `names`. */
  readonly isOpen: boolean
  readonly names: ReadonlySet<string>
  /** The extent of a member or of the items. There is none where no schema looks inside that value. */
  member (name: string): Extent | undefined
  item (list: readonly unknown[]): Extent | undefined
}

export const EVERYTHING: Extent = { isOpen: true, names: new Set(), member: () => EVERYTHING, item: () => EVERYTHING }

interface Copying {
  /** Counts the members that have been copied. */
  work: number
  /** A value that is reached in two ways is copied once, if it is worth remembering. */
  copies: Map<object, object> | undefined
}

const WORTH_REMEMBERING = 256
const ITEM_KEYWORDS = ['items', 'prefixItems', 'additionalItems', 'unevaluatedItems', 'contains']

/** Leads to all that may be tried on one value. */
const nextTried = perNode((node) => {
  return [...nextInReach(node), ...nodesIn(node, [node.schema.if, node.schema.not].filter(isSchema))]
})

/** `readsAll` tells the schemas that have a keyword which may go anywhere in its value. */
export function createExtents (readsAll: (schema: Schema) => boolean): (root: SchemaNode) => Extent | undefined {
  function extentOf (nodes: SchemaNode[], known: Map<string, Extent>): Extent | undefined {
    if (nodes.some(({ schema }) => readsAll(schema))) return EVERYTHING
    const outer = nodes.filter(({ schema }) => appliedSchemas(schema).length > 0 || schema.properties !== undefined)
    if (outer.length === 0) return undefined
    // A recursive schema comes back to the same extent.
    const id = keyOf(outer)
    if (!known.has(id)) known.set(id, describe(outer, (inner) => extentOf(inner, known)))
    return known.get(id)
  }

  return perNode((root) => extentOf(closure([root], nextTried), new Map()))
}

function describe (nodes: SchemaNode[], extentOf: (inner: SchemaNode[]) => Extent | undefined): Extent {
  const inside = (read: (schema: Schema) => unknown[]): SchemaNode[] =>
    closure(nodes.flatMap((node) => nodesIn(node, read(node.schema).flat().filter(isObject))), nextTried)
  const rest = inside((schema) => {
    return [schema.additionalProperties, schema.unevaluatedProperties, Object.values(schema.patternProperties ?? {})]
  })
  const names = new Set(namesOf(nodes))
  const members = new Map<string | undefined, Extent | undefined>()
  const itemNodes = (): SchemaNode[] => inside((schema) => ITEM_KEYWORDS.map((keyword) => schema[keyword]))
  const hasBranches = nodes.some(({ schema }) => rulesIn(schema, 'branching').length > 0)
  let items: { extent: Extent | undefined } | undefined
  let soleItem: typeof items

  return {
    isOpen: rest.length > 0,
    names,
    member (name) {
      const known = members.get(name)
      if (known !== undefined) return known
      const key = names.has(name) ? name : undefined
      if (members.has(key)) return members.get(key)
      const declaring = nodes.filter(({ schema }) => declares(schema, name))
      return members.set(key, extentOf([...descend(declaring, name, nextTried), ...rest])).get(key)
    },
    item (list) {
      // A branch that wants a plain value unwraps a list of one, and the next rule then reads the item as its own.
      if (list.length === 1 && hasBranches) {
        return (soleItem ??= { extent: extentOf([...new Set([...nodes, ...itemNodes()])]) }).extent
      }
      return (items ??= { extent: extentOf(itemNodes()) }).extent
    }
  }
}

/** Buffers, instances and all that is deeper than the second pass looks are shared too. */
export function copyOf (value: unknown, extent: Extent | undefined): unknown {
  return isObject(value) ? copyInside(value, extent, 0, { work: 0, copies: undefined }) : value
}

function copyInside (value: object, extent: Extent | undefined, depth: number, copying: Copying): object {
  if (extent === undefined || depth > MAX_LEVELS) return value
  const known = copying.copies?.get(value)
  if (known !== undefined) return known
  const { work } = copying
  const copy = Array.isArray(value)
    ? copyList(value, extent, depth + 1, copying)
    : copyObject(value, extent, depth + 1, copying)
  if (depth > 0 && copying.work - work > WORTH_REMEMBERING) (copying.copies ??= new Map()).set(value, copy)
  return copy
}

function copyList (value: unknown[], extent: Extent, depth: number, copying: Copying): object {
  const list = value.slice()
  const inner = extent.item(list)
  copying.work += list.length
  if (inner === undefined) return list
  for (let index = 0; index < list.length; index++) {
    const item = list[index]
    if (isObject(item)) list[index] = copyInside(item, inner, depth, copying)
  }
  return list
}

function copyObject (value: object, extent: Extent, depth: number, copying: Copying): object {
  const prototype: object | null = Object.getPrototypeOf(value)
  if (!isPlain(prototype)) return value
  const readsAll = extent.isOpen || hasOnly(value, extent.names)
  const copy = readsAll ? flatCopy(value, prototype) : copyWithoutReading(value, prototype, extent.names)
  for (const key in copy) {
    copying.work++
    const member = readsAll || extent.names.has(key) ? copy[key] : undefined
    if (isObject(member)) copy[key] = copyInside(member, extent.member(key), depth, copying)
  }
  return copy
}

function isPlain (prototype: object | null): boolean {
  // Fastify's query and params inherit from an empty object.
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null
}

function hasOnly (object: object, names: ReadonlySet<string>): boolean {
  for (const key in object) if (!names.has(key)) return false
  return true
}

function flatCopy (object: object, prototype: object | null): Schema {
  return prototype === Object.prototype ? { ...object } : Object.assign(Object.create(prototype), object)
}

/** A getter that the schema does not name stays a getter. */
function copyWithoutReading (object: object, prototype: object | null, names: ReadonlySet<string>): Schema {
  const copy = Object.create(prototype)
  for (const key of Object.keys(object)) {
    const own = names.has(key) ? { value: (object as Schema)[key] } : Object.getOwnPropertyDescriptor(object, key)!
    if ('value' in own && key !== '__proto__') copy[key] = own.value
    else Object.defineProperty(copy, key, { ...own, configurable: true, enumerable: true })
  }
  return copy
}

/** Makes an original what its copy has become, and returns it. For one that is frozen, it returns the copy. */
export function writeBack (original: unknown, copy: unknown, done = new Set<unknown>()): unknown {
  if (!isObject(original) || !isObject(copy) || original === copy || !Object.isExtensible(original)) return copy
  if (done.has(copy)) return original
  done.add(copy)
  for (const key of Object.keys(original)) if (!Object.hasOwn(copy, key)) delete original[key]
  for (const [key, { value, get }] of Object.entries(Object.getOwnPropertyDescriptors(copy))) {
    if (get === undefined && original[key] !== value) Reflect.set(original, key, writeBack(original[key], value, done))
  }
  return original
}
