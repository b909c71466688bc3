// The fields that the routes' schemas have, for the check of labels and keys.
import { suggestion } from '../typos'
import { fieldAt, type FieldSchemas } from '../validation/schema/field'
import { reachOf } from '../validation/schema/graph'
import { namesOf } from '../validation/schema/shape'
import { createNodeLister, rootNodeOf, type PartSchema } from './part-schemas'

export interface KnownFields {
  /** `key` is a field without its indices, in which `*` is any key; or `*.name`. */
  has (key: string): boolean
  hint (key: string): string
}

const MAX_LISTS = 3

/** Gives nothing where there is no schema, or one that cannot be read and so may have any field. */
export function knownFields (schemas: readonly PartSchema[]): KnownFields | undefined {
  const roots = schemas.map(rootNodeOf)
  if (roots.length === 0 || roots.some(({ schema }) => Object.keys(schema).length === 0)) return undefined
  const nodesOf = createNodeLister()
  const names = new Set(schemas.flatMap((given) => namesOf(nodesOf(given))))
  // Fastify puts the names of headers into lower case.
  const headers = new Set(roots.flatMap((root, index) => {
    return schemas[index]!.part === 'header' ? namesOf(reachOf(root)).map((name) => name.toLowerCase()) : []
  }))

  const has = (key: string): boolean =>
    (key.startsWith('*.') && (names.has(key.slice(2)) || headers.has(key.slice(2)))) ||
    headers.has(key) || roots.some((root) => leadsTo(fieldAt(root, []), key.split('.'), MAX_LISTS))

  function hint (key: string): string {
    const [start, last] = [key.slice(0, key.lastIndexOf('.') + 1), key.slice(key.lastIndexOf('.') + 1)]
    if (names.has(last)) return ` (did you mean '*.${last}'?)`
    return suggestion(last, names, 2).replace("'", `'${start}`)
  }

  return { has, hint }
}

function leadsTo (field: FieldSchemas, segments: string[], lists: number): boolean {
  if (field.reach.length === 0) return false
  if (segments.length === 0 || field.names.has(segments.join('.'))) return true
  if (leadsTo(field.below(segments[0]!), segments.slice(1), MAX_LISTS)) return true
  return lists > 0 && leadsTo(field.below(0), segments, lists - 1)
}
