// The type of a value, as both versions of OpenAPI can write it.
// Bounds and patterns are left out: nothing checks an error's arguments against them.
import { isDeepStrictEqual } from 'node:util'
import { isObject } from '../../unknown'
import type { Schema } from '../../validation/schema/keywords'
import { jsonSchemaOf } from '../../validation/validators'

/** OpenAPI 3.0 has no type `null`, but `nullable`. */
export type Dialect = '3.0' | '3.1'

const MAX_DEPTH = 8
const scalars = ['string', 'number', 'integer', 'boolean', 'null']

export function documentedType (schema: unknown, dialect: Dialect, depth = 0): Schema {
  const all = depth > MAX_DEPTH ? [{}] : choicesOf(schema, (inner) => documentedType(inner, dialect, depth + 1))
  if (all.length === 0 || all.some(({ type }) => type === undefined)) return {}
  const distinct = joinEnums(all)
  const choices = dialect === '3.0' ? withNullable(distinct) : distinct
  const type = choices.length === 1 ? choices[0]! : { anyOf: choices }
  const { description } = schema as Schema
  return typeof description === 'string' ? { ...type, description } : type
}

/** Of the schema of the option `extend`, which may be any library's. */
export function extensionType (schema: unknown, dialect: Dialect): { properties: Schema, required: string[] } {
  return { properties: {}, required: [], ...(schema !== undefined && documentedType(jsonSchemaOf(schema), dialect)) }
}

/** Each has one `type`, or none where it can be anything. */
function choicesOf (schema: unknown, inner: (schema: unknown) => Schema): Schema[] {
  if (!isObject(schema)) return [{}]
  const branches = schema.anyOf ?? schema.oneOf
  const members = 'const' in schema ? [schema.const] : schema.enum
  const orNull = schema.nullable === true ? [{ type: 'null' }] : []
  if (Array.isArray(branches)) return [...branches.flatMap((branch) => choicesOf(branch, inner)), ...orNull]
  if (Array.isArray(members)) return [...members.map(literal), ...orNull]
  return [...[schema.type].flat().map((type) => choiceOf(type, schema, inner)), ...orNull]
}

function literal (value: unknown): Schema {
  if (value === null) return { type: 'null' }
  return scalars.includes(typeof value) ? { type: typeof value, enum: [value] } : {}
}

function choiceOf (type: unknown, schema: Schema, inner: (schema: unknown) => Schema): Schema {
  switch (type) {
    case 'array': return { type, items: inner(schema.prefixItems === undefined ? schema.items : undefined) }
    case 'object': return objectOf(schema, inner)
    // What TypeBox calls these, and how they are sent
    case 'Date': return { type: 'string', format: 'date-time' }
    case 'bigint': return { type: 'string' }
    case 'undefined': return { type: 'null' }
  }
  return scalars.includes(type as string) ? { type } : {}
}

function objectOf (schema: Schema, inner: (schema: unknown) => Schema): Schema {
  const { properties, required, additionalProperties, patternProperties } = schema
  if (!isObject(properties)) {
    const patterns = isObject(patternProperties) ? Object.values(patternProperties) : []
    return { type: 'object', additionalProperties: inner(patterns.length === 1 ? patterns[0] : additionalProperties) }
  }
  const types = Object.fromEntries(Object.entries(properties).map(([name, member]) => [name, inner(member)]))
  const hasRequired = Array.isArray(required) && required.length > 0
  return { type: 'object', properties: types, ...(hasRequired && { required }) }
}

function joinEnums (choices: Schema[]): Schema[] {
  const joined: Schema[] = []
  for (const choice of choices) {
    const twin = choice.enum && joined.find((other) => other.type === choice.type && other.enum !== undefined)
    if (isObject(twin)) twin.enum = [...new Set([twin.enum, choice.enum].flat())]
    else if (!joined.some((other) => isDeepStrictEqual(other, choice))) joined.push(choice)
  }
  return joined
}

function withNullable (choices: Schema[]): Schema[] {
  const [first = { type: 'string', enum: [] }, ...rest] = choices.filter(({ type }) => type !== 'null')
  if (choices.every(({ type }) => type !== 'null')) return choices
  const members = Array.isArray(first.enum) && { enum: [...first.enum, null] }
  return [{ ...first, ...members, nullable: true }, ...rest]
}

export const EXAMPLE_TIME = '2026-01-05T10:00:00.000Z'

/** A value of a type that `documentedType` gave. */
export function exampleOf (type: Schema, name: string): unknown {
  if (Array.isArray(type.anyOf)) return exampleOf(type.anyOf[0], name)
  if (Array.isArray(type.enum)) return type.enum[0]
  switch (type.type) {
    case 'number': case 'integer': return 1
    case 'boolean': return true
    case 'null': return null
    case 'array': return [exampleOf(type.items as Schema, name)]
    case 'object': {
      const members = Object.entries((type.properties ?? {}) as Record<string, Schema>)
      return Object.fromEntries(members.map(([key, member]) => [key, exampleOf(member, key)]))
    }
  }
  if (type.format === 'date-time') return EXAMPLE_TIME
  return /(^i|I|_i)d$/.test(name) ? '42' : 'example'
}
