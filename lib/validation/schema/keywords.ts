// What kind of thing each keyword of JSON Schema is, from draft-07 to 2020-12.
import { isObject } from '../../unknown'

export type Schema = Record<string, unknown>

/** Stands for the schema `false`, which has no keywords of its own. */
export const FALSE_SCHEMA = 'false schema'

/** Holds what a library's `label()` was given. */
export const LABEL = 'x-coded-errors-label'

export const CODE_KEYWORDS = ['errorCode', 'x-error-code']

type Trait =
  | 'rule' // It can refuse a value.
  | 'value' // It looks at one value alone.
  | 'schemas' // It applies a schema, or a list of them.
  | 'named' // It applies the schemas of a map.
  | 'inner' // Those are for what is inside the value.
  | 'branching' // It tries a schema on the value, or reads that after others have had their turn.
  | 'passive' // The second pass has no step for it, since another keyword stands for it.
  | 'silent' // No violation is reported under its name.

const keywords = new Map(Object.entries<Trait[]>({
  type: ['rule', 'passive'],
  nullable: ['passive', 'silent'],
  [FALSE_SCHEMA]: ['rule'],
  ...each('const enum minimum maximum exclusiveMinimum exclusiveMaximum multipleOf', ['rule', 'value']),
  ...each('minLength maxLength pattern format minItems maxItems uniqueItems', ['rule', 'value']),
  ...each('minProperties maxProperties', ['rule', 'value']),
  required: ['rule', 'silent'],
  ...each('properties patternProperties', ['rule', 'named', 'inner', 'silent']),
  additionalProperties: ['rule', 'schemas', 'inner'],
  ...each('propertyNames additionalItems', ['rule', 'schemas']),
  dependencies: ['rule', 'named', 'branching'],
  dependentSchemas: ['rule', 'named', 'branching', 'silent'],
  dependentRequired: ['rule', 'branching'],
  ...each('items prefixItems', ['rule', 'schemas', 'inner', 'silent']),
  ...each('anyOf oneOf not contains unevaluatedProperties unevaluatedItems', ['rule', 'schemas', 'branching']),
  ...each('minContains maxContains', ['passive', 'silent']),
  allOf: ['rule', 'schemas', 'silent'],
  if: ['rule', 'schemas', 'branching', 'silent'],
  ...each('then else', ['rule', 'schemas', 'passive', 'silent']),
  ...each('$comment errorMessage errorCode x-error-code', ['passive', 'silent']),
  ...each('title description default example examples deprecated readOnly writeOnly definitions', ['silent']),
  ...each('content contentEncoding contentMediaType contentSchema discriminator', ['silent']),
  ...each('style explode xml externalDocs', ['silent'])
}))

export const allKeywords = [...keywords.keys()]

function each (names: string, traits: Trait[]): Record<string, Trait[]> {
  return Object.fromEntries(names.split(' ').map((name) => [name, traits]))
}

export function hasTrait (keyword: string, trait: Trait): boolean {
  return keywords.get(keyword)?.includes(trait) === true
}

/** By default, the standard keywords of a schema that can refuse a value, references aside. */
export function rulesIn (schema: Schema, trait: Trait = 'rule'): string[] {
  return Object.keys(schema).filter((keyword) => hasTrait(keyword, trait) && schema[keyword] !== undefined)
}

/** One that is not in the standard, and so may be the app's. */
export function hasOwnKeyword (schema: Schema): boolean {
  return Object.keys(schema).some((keyword) => !keywords.has(keyword) && !/^\$(ref|id|schema|defs)$/.test(keyword))
}

/** The schemas that a schema applies to its value, or to what is inside that. */
export function appliedSchemas (schema: Schema): unknown[] {
  const found: unknown[] = []
  for (const keyword in schema) {
    const given = schema[keyword]
    if (hasTrait(keyword, 'schemas')) found.push(...(Array.isArray(given) ? given : [given]))
    else if (hasTrait(keyword, 'named')) found.push(...Object.values(given ?? {}))
  }
  return found.filter(isSchema)
}

/** All the schemas directly inside a schema, its definitions too. */
export function subschemas (schema: Schema): unknown[] {
  const definitions = [...Object.values(schema.definitions ?? {}), ...Object.values(schema.$defs ?? {})]
  return [...appliedSchemas(schema), ...definitions.filter(isSchema)]
}

export function isSchema (value: unknown): boolean {
  return typeof value === 'boolean' || (isObject(value) && !Array.isArray(value))
}

/** The pointer of a rule that takes its limit from another value of the data. */
export function dataPointerOf (rule: unknown): string | undefined {
  return isObject(rule) && typeof rule.$data === 'string' ? rule.$data : undefined
}
