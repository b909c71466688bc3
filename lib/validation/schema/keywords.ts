// What kind of thing each keyword of JSON Schema is, from draft-07 to 2020-12.
import { isObject } from '../../unknown'

export type Schema = Record<string, unknown>

/** Stands for the schema `false`, which has no keywords of its own. */
export const FALSE_SCHEMA = 'false schema'

/** Holds what a library's `label()` was given. */
export const LABEL = 'x-coded-errors-label'

export const CODE_KEYWORDS = ['errorCode', 'x-error-code']

/** They look at one value alone. */
export const VALUE_KEYWORDS: ReadonlySet<string> = new Set([
  'const', 'enum', 'maximum', 'minimum', 'exclusiveMaximum', 'exclusiveMinimum', 'multipleOf', 'maxLength', 'minLength',
  'pattern', 'format', 'maxItems', 'minItems', 'uniqueItems', 'maxProperties', 'minProperties'
])

const holdSchemas: ReadonlySet<string> = new Set([
  'items', 'prefixItems', 'additionalItems', 'unevaluatedItems', 'contains', 'additionalProperties',
  'unevaluatedProperties', 'propertyNames', 'not', 'if', 'then', 'else', 'allOf', 'anyOf', 'oneOf'
])
const holdNamedSchemas: ReadonlySet<string> = new Set([
  'properties', 'patternProperties', 'dependencies', 'dependentSchemas'
])
const holdDefinitions = ['definitions', '$defs']
const otherRules: ReadonlySet<string> = new Set(['type', 'required', 'dependentRequired', FALSE_SCHEMA])

/** The standard keywords of a schema that can refuse a value, references aside. */
export function rulesIn (schema: Schema): string[] {
  return Object.keys(schema).filter((keyword) => {
    return VALUE_KEYWORDS.has(keyword) || holdSchemas.has(keyword) || holdNamedSchemas.has(keyword) ||
      otherRules.has(keyword)
  })
}

/** The schemas that a schema applies to its value, or to what is inside that. */
export function appliedSchemas (schema: Schema): unknown[] {
  const found: unknown[] = []
  for (const keyword in schema) {
    const given = schema[keyword]
    if (holdSchemas.has(keyword)) found.push(...(Array.isArray(given) ? given : [given]))
    else if (holdNamedSchemas.has(keyword)) found.push(...Object.values(given ?? {}))
  }
  return found.filter(isSchema)
}

/** All the schemas directly inside a schema, its definitions too. */
export function subschemas (schema: Schema): unknown[] {
  const definitions = holdDefinitions.flatMap((keyword) => Object.values(schema[keyword] ?? {}))
  return [...appliedSchemas(schema), ...definitions.filter(isSchema)]
}

export function isSchema (value: unknown): boolean {
  return typeof value === 'boolean' || (isObject(value) && !Array.isArray(value))
}

/** The pointer of a rule that takes its limit from another value of the data. */
export function dataPointerOf (rule: unknown): string | undefined {
  return isObject(rule) && typeof rule.$data === 'string' ? rule.$data : undefined
}
