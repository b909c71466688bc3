// AJV coerces, strips and fills in the data while it validates. This finds where one rule can see another's changes.
import type Ajv from 'ajv'
import { isObject } from '../../unknown'
import { closure, facetsOf, leadingTo, referenceOf, type SchemaNode } from '../schema/graph'
import { appliedSchemas, CODE_KEYWORDS, rulesIn, type Schema } from '../schema/keywords'
import { declaredTypes, declares, descend, hasType, requiredOf } from '../schema/shape'

/** Gives a test of whether the data that a failed validation leaves could be blamed for what the client did not do. */
export function createSpoilTest (ajv: Ajv): (root: SchemaNode) => boolean {
  const mayChange = leadingTo(({ schema }) => changesData(schema, ajv))
  const maySpoil = leadingTo((node) => {
    return (isEntangled(node, ajv) && mayChange(node)) || (Boolean(ajv.opts.useDefaults) && mayRefuseDefault(node)) ||
      wrapsWithoutEnd(node, ajv)
  })
  return (root) => mayChange(root) && maySpoil(root)
}

// None of these can see what another has changed, or make a change that another would refuse.
const plainKeywords: ReadonlySet<string> = new Set([
  'type', 'nullable', 'properties', 'required', 'additionalProperties', 'items', 'minItems', 'maxItems', 'minLength',
  'maxLength', 'pattern', 'format', 'minimum', 'maximum', 'title', 'description', ...CODE_KEYWORDS
])

/** Most schemas are such, and so need not be read at start-up. `createSpoilTest` would pass each of them. */
export function isPlainTree (schema: unknown, ajv: Ajv): boolean {
  if (!isObject(schema)) return true
  const { required = [] } = schema as { required?: string[] }
  return Object.keys(schema).every((keyword) => plainKeywords.has(keyword)) && !hasModifyingKeyword(schema, ajv) &&
    Array.isArray(required) && required.every((name) => declares(schema, name)) &&
    appliedSchemas(schema).every((inner) => isPlainTree(inner, ajv))
}

// Whether a default surely keeps a rule. That of any other keyword would have to be compiled to tell.
const keeps: Record<string, (value: never, rule: never, schema: Schema) => boolean> = {
  type: (value, _rule, schema) => declaredTypes(schema).some((type) => hasType(value, type)),
  enum: (value, members: unknown[]) => Array.isArray(members) && members.includes(value),
  minimum: (value: number, limit: number) => value >= limit,
  maximum: (value: number, limit: number) => value <= limit,
  minLength: (text: string, limit: number) => [...String(text)].length >= limit,
  maxLength: (text: string, limit: number) => String(text).length <= limit,
  items: (list: unknown[]) => list?.length === 0,
  maxItems: (list: unknown[]) => list?.length === 0
}

export function mayRefuseDefault (node: SchemaNode): boolean {
  const { default: value, maxProperties, propertyNames, properties = {} } = node.schema
  const seesNames = (maxProperties ?? propertyNames) !== undefined
  if (seesNames && Object.values(properties as Schema).some((inner) => isObject(inner) && 'default' in inner)) {
    return true
  }
  return value !== undefined && facetsOf(node).some(({ schema }) => {
    return rulesIn(schema).some((rule) => keeps[rule]?.(value as never, schema[rule] as never, schema) !== true)
  })
}

/** A list of such lists: any other value is coerced into a list of itself, and so is that list's item. */
function wrapsWithoutEnd (node: SchemaNode, { opts }: Ajv): boolean {
  const itemsOf = (list: SchemaNode): SchemaNode[] => list.schema.type === 'array' ? descend([list], 0) : []
  const mayComeBack = (inner: SchemaNode): boolean => inner === node || referenceOf(inner.schema) !== inner.schema.$ref
  return opts.coerceTypes === 'array' && closure(itemsOf(node), itemsOf).some(mayComeBack)
}

const leadsToStripping = leadingTo(({ schema }) => strips(schema))

/** Whether the rules of a schema meet on one value, so that AJV's verdict depends on what each of them changed. */
export function isEntangled (node: SchemaNode, ajv: Ajv): boolean {
  const { schema } = node
  const has = (keyword: string): boolean => schema[keyword] !== undefined
  const patterns = Object.keys(schema.patternProperties ?? {}).length
  const isCombined = has('allOf') || (has('$ref') && rulesIn(schema).length > 0)
  return rulesIn(schema, 'branching').length > 0 ||
    patterns + Number(has('properties')) > 1 ||
    ((has('const') || has('enum')) && rulesIn(schema, 'inner').length > 0) ||
    (Boolean(ajv.opts.removeAdditional) && seesStripping(node)) ||
    hasModifyingKeyword(schema, ajv) ||
    (isCombined && overlap(facetsOf(node)))
}

export function seesStripping (node: SchemaNode): boolean {
  const { schema } = node
  if (schema.uniqueItems === true) return leadsToStripping(node)
  const requiresUndeclared = requiredOf([node]).some((name) => !declares(schema, name))
  return strips(schema) && (requiresUndeclared || schema.minProperties !== undefined)
}

function strips (schema: Schema): boolean {
  return schema.additionalProperties !== undefined || schema.properties !== undefined
}

/** Objects that only add properties of their own to one another do not. */
function overlap (facets: SchemaNode[]): boolean {
  const ruling = facets.filter(({ schema }) => rulesIn(schema).some((rule) => rule !== 'allOf'))
  if (ruling.length < 2) return false
  const names = ruling.flatMap(({ schema }) => Object.keys(schema.properties ?? {}))
  return new Set(names).size < names.length || !ruling.every(({ schema }) => isOpenObject(schema))
}

function isOpenObject (schema: Schema): boolean {
  const isForObjects = schema.type === undefined || schema.type === 'object'
  return isForObjects && rulesIn(schema).every((rule) => ['type', 'properties', 'required', 'allOf'].includes(rule))
}

function changesData (schema: Schema, ajv: Ajv): boolean {
  const { coerceTypes, useDefaults, removeAdditional } = ajv.opts
  if (coerceTypes && declaredTypes(schema).some((type) => type !== 'object')) return true
  if (useDefaults && schema.default !== undefined) return true
  if (removeAdditional === true && schema.additionalProperties === false) return true
  if (typeof removeAdditional === 'string' && strips(schema)) return true
  return hasModifyingKeyword(schema, ajv)
}

export function hasModifyingKeyword (schema: Schema, ajv: Ajv): boolean {
  return Object.keys(schema).some((keyword) => {
    const definition = ajv.getKeyword(keyword)
    if (typeof definition !== 'object') return false
    // A macro may expand to anything.
    return 'macro' in definition || ('modifying' in definition && definition.modifying)
  })
}
