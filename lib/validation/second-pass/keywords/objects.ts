import type Ajv from 'ajv'
import { isObject } from '../../../guard/is-object'
import { each, inside, report, resumeAt, sameValue, schemasOf, shouldStop, test, type Check, type Keyword, type Place, type Walk } from '../walk'
import { codeKeywordOf } from '../../../schema/rules'
import { facetsOf, nodeIn, type SchemaNode, type Schema } from '../../../schema/graph'
import { declares, descend } from '../../../schema/shape'
import { quickTest, validatorOf } from './values'

const NO_PARAMS = {}

// AJV passes over this name in every schema.
const namesIn = (map: unknown): string[] => Object.keys(map ?? {}).filter((name) => name !== '__proto__')
const objectAt = (place: Place): Schema => place.slot.value as Schema

function isAbsent (object: Schema, name: string, { opts }: Ajv, value = object[name]): boolean {
  return value === undefined || (opts.ownProperties === true && !Object.hasOwn(object, name))
}

function reportAbsent (place: Place, walk: Walk, keyword: string, name: string, code?: string): false {
  if (shouldStop(walk)) return false
  const nodes = descend(schemasOf(place).flatMap(facetsOf).filter(({ schema }) => declares(schema, name)), name)
  return report(place, walk, keyword, NO_PARAMS, { path: [name], value: undefined, nodes, code })
}

/** The keys that the first pass has not accepted already. */
function keysLeft (place: Place, walk: Walk): string[] {
  const keys = Object.keys(objectAt(place))
  const from = resumeAt(place, walk)
  return from === undefined ? keys : keys.slice(Math.max(keys.indexOf(from), 0))
}

function patternsOf ({ schema }: SchemaNode, ajv: Ajv): Array<{ matches: (key: string) => boolean, schema: unknown }> {
  const limit = (schema.propertyNames as Schema | undefined)?.maxLength
  return namesIn(schema.patternProperties).map((pattern) => {
    const validate = validatorOf(ajv, { type: 'string', pattern })
    // A key that is too long has been reported for that, and no pattern runs on it.
    const isShort = typeof limit === 'number' ? validatorOf(ajv, { type: 'string', maxLength: limit }) : () => true
    return { matches: (key) => isShort(key) && validate(key), schema: (schema.patternProperties as Schema)[pattern] }
  })
}

const required: Keyword = ({ schema }, ajv) => {
  if (!Array.isArray(schema.required)) return undefined
  const names = schema.required as string[]
  const declared = namesIn(schema.properties)
  return (place, walk) => {
    const object = objectAt(place)
    for (const name of names) {
      if (!isAbsent(object, name, ajv)) continue
      place.incomplete = true
      // `properties` reports a declared one, in its turn.
      if (!declared.includes(name)) reportAbsent(place, walk, 'required', name)
    }
    return !place.incomplete
  }
}

const propertyNames: Keyword = (node) => {
  const names = nodeIn(node, node.schema.propertyNames)
  return (place, walk) => each(Object.keys(objectAt(place)), walk, (key) => {
    const at = inside(place, key, names)
    at.slot = { ...at.slot, value: key, holder: Object.create(null) }
    if (test(at, walk) !== false) return true
    return report(place, walk, 'propertyNames', { propertyName: key }, { path: [key], value: key, nodes: [...facetsOf(names), ...schemasOf(place)] })
  })
}

const additionalProperties: Keyword = (node, ajv) => {
  const rule = node.schema.additionalProperties
  const { removeAdditional = false } = ajv.opts
  const declared = new Set(namesIn(node.schema.properties))
  const patterns = patternsOf(node, ajv)
  const rest = nodeIn(node, rule)

  function check (place: Place, walk: Walk, key: string): boolean {
    if (removeAdditional === 'all' || (removeAdditional !== false && rule === false)) return delete objectAt(place)[key]
    if (rule === false) return report(place, walk, 'additionalProperties', {}, { path: [key], value: objectAt(place)[key] })
    const at = inside(place, key, rest, key === resumeAt(place, walk))
    if (removeAdditional !== 'failing') return walk.visit(at, walk)
    return test({ ...at, composite: true }, walk) !== false || delete objectAt(place)[key]
  }

  return (place, walk) => each(keysLeft(place, walk), walk, (key) =>
    declared.has(key) || patterns.some(({ matches }) => matches(key)) || check(place, walk, key))
}

const properties: Keyword = (node, ajv) => {
  const { schema } = node
  const names = namesIn(schema.properties)
  const list = names.map((name) => {
    const inner = nodeIn(node, (schema.properties as Schema)[name])
    return { name, node: inner, quick: quickTest(inner, ajv), required: Array.isArray(schema.required) && schema.required.includes(name) }
  })
  // With removeAdditional: 'all', `properties` alone makes AJV strip the rest.
  const strip = ajv.opts.removeAdditional === 'all' && schema.additionalProperties === undefined ? additionalProperties(node, ajv) : undefined
  return (place, walk) => {
    strip?.(place, walk)
    const object = objectAt(place)
    const from = resumeAt(place, walk)
    let valid = true
    const resumed = from === undefined ? -1 : names.indexOf(from)
    for (let i = Math.max(resumed, 0); i < list.length; i++) {
      const { name, node, quick, required } = list[i]!
      const value = object[name]
      const passed = isAbsent(object, name, ajv, value)
        ? !(required && place.incomplete) || reportAbsent(place, walk, 'required', name)
        : (i === resumed ? undefined : quick?.(value, walk)) ?? walk.visit(inside(place, name, node, i === resumed, value), walk)
      if (passed) continue
      valid = false
      if (shouldStop(walk)) break
    }
    return valid
  }
}

const patternProperties: Keyword = (node, ajv) => {
  const patterns = patternsOf(node, ajv).map(({ matches, schema }) => ({ matches, node: nodeIn(node, schema) }))
  return (place, walk) => each(patterns, walk, ({ matches, node }) =>
    each(keysLeft(place, walk), walk, (key) => !matches(key) || walk.visit(inside(place, key, node, key === resumeAt(place, walk)), walk)))
}

const dependencies: Keyword = (node, ajv) => {
  const map = node.schema.dependencies as Schema
  const given = codeKeywordOf(node)
  const code = isObject(given) ? given.dependencies as string | undefined : undefined
  // AJV checks the lists of names before the schemas.
  const triggers = namesIn(map).sort((a, b) => Number(Array.isArray(map[b])) - Number(Array.isArray(map[a])))

  return (place, walk) => each(triggers, walk, (trigger) => {
    const needs = map[trigger]
    if (isAbsent(objectAt(place), trigger, ajv)) return true
    if (!Array.isArray(needs)) return walk.visit(sameValue(place, nodeIn(node, needs)), walk)
    return each(needs as string[], walk, (name) => !isAbsent(objectAt(place), name, ajv) || reportAbsent(place, walk, 'dependencies', name, code))
  })
}

/** Assigns the defaults of properties or of a tuple's items, as AJV does before any other keyword of that type. */
export function defaultsCheck (inner: unknown, { opts }: Ajv): Check | undefined {
  const defaults = Object.entries(inner ?? {}).filter(([, schema]) => isObject(schema) && schema.default !== undefined)
  if (!opts.useDefaults || defaults.length === 0) return undefined
  return (place) => {
    const holder = objectAt(place)
    for (const [key, { default: value }] of place.composite ? [] : defaults) {
      const empty = holder[key] === undefined || (opts.useDefaults === 'empty' && (holder[key] === null || holder[key] === ''))
      if (empty) holder[key] = isObject(value) ? JSON.parse(JSON.stringify(value)) : value
    }
    return true
  }
}

export const objectKeywords = { required, propertyNames, additionalProperties, dependencies, properties, patternProperties }
