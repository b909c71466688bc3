// The keys that stand as texts on rules: z.string().min(4, 'NICK_SHORT').
import { findText } from '../messages/dictionary'
import type { Language } from '../messages/language'
import { attempt } from '../unknown'
import type { PartSchema } from './part-schemas'

interface LibrarySchema {
  readonly _zod?: { def: object }
  readonly _def?: object
  readonly ' arkKind'?: string
  readonly json?: object
}

// A recursive schema may make its parts anew at each level.
const MAX_PARTS = 100_000
// Each library keeps a rule's text under some such name.
const textName = /message|^error$/i

export function lackingRuleKeys (schemas: readonly PartSchema[], languages: readonly Language[]): string[] {
  const lacks = (key: string): Language[] => languages.filter(({ own }) => findText(own, key) === undefined)
  // Reading the schemas takes time, and finds nothing where each language has each key. A sentence needs no text.
  const uneven = new Set(languages.flatMap(({ own }) => [...own.texts.keys()]).filter((key) => {
    return !/ |^(labels|values)\./.test(key) && lacks(key).length > 0
  }))
  const used = uneven.size === 0 ? [] : [...textsIn(schemas)].filter((text) => uneven.has(text))
  return used.flatMap((key) => lacks(key).map(({ own }) => `'${key}', on a rule, has no text in '${own.locale}'`))
}

function textsIn (schemas: readonly PartSchema[]): Set<string> {
  const parts = new Map<unknown, boolean>(schemas.map(({ schema }) => [schema, false]))
  const texts = new Set<string>()
  for (const [part, isInText] of parts) {
    if (parts.size > MAX_PARTS) break
    for (const [name, value] of attempt(() => membersOf(part)) ?? []) {
      const isText = isInText || textName.test(name)
      if (typeof value === 'string' && isText) texts.add(value)
      if (Object(value) === value && !parts.has(value)) parts.set(value, isText)
    }
  }
  return texts
}

/** Zod wraps a text, and Zod 3 the members of an object, in a function. ArkType's own form is short. */
function membersOf (part: unknown): Array<[string, unknown]> {
  const { _zod: zod, _def: def = zod?.def, ' arkKind': ark, json } = part as LibrarySchema
  if (def === undefined) return Object.entries(ark === undefined ? part as object : json!)
  return Object.entries(def).map(([name, value]) => {
    const isWrapped = (name === 'error' || name === 'shape') && typeof value === 'function' && value.length === 0
    return [name, isWrapped ? attempt(value) : value]
  })
}
