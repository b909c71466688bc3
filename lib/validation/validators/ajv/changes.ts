// AJV coerces, strips and fills in the data while it validates. This finds where one rule can see another's changes.
import type Ajv from 'ajv'
import { isObject } from '../../../unknown'
import { closure, facetsOf, leadingTo, referenceOf, type SchemaNode } from '../../schema/graph'
import { appliedSchemas, CODE_KEYWORDS, rulesIn, type Schema } from '../../schema/keywords'
import { surelyKeeps } from '../../schema/plain-rules'
import { declaredTypes, declares, descend, requiredOf } from '../../schema/shape'

/**
 * Gives a test of whether a schema's data must be copied before AJV changes it. Under
 * anyOf: [{ type: 'integer', minimum: 9 }, { const: 'a' }], the failed branch leaves 5 where the client sent '5'.
 */
export function createCopyTest (ajv: Ajv): (root: SchemaNode) => boolean {
  const mayChange = leadingTo(({ schema }) => changesData(schema, ajv))
  const mayMislead = leadingTo((node) => {
    return (isOrderDependent(node, ajv) && mayChange(node)) ||
      (Boolean(ajv.opts.useDefaults) && mayRefuseDefault(node)) || wrapsWithoutEnd(node, ajv)
  })
  return (root) => mayChange(root) && mayMislead(root)
}

// None of these can see what another has changed, or make a change that another would refuse.
const plainKeywords: ReadonlySet<string> = new Set([
  'type', 'nullable', 'properties', 'required', 'additionalProperties', 'items', 'minItems', 'maxItems', 'minLength',
  'maxLength', 'pattern', 'format', 'minimum', 'maximum', 'title', 'description', ...CODE_KEYWORDS
])

/** Most schemas have only the keywords above. They need no copy, and so need not be read at start-up. */
export function isPlainTree (schema: unknown, ajv: Ajv): boolean {
  if (!isObject(schema)) return true
  const { required = [] } = schema as { required?: string[] }
  return Object.keys(schema).every((keyword) => plainKeywords.has(keyword)) && !hasModifyingKeyword(schema, ajv) &&
    Array.isArray(required) && required.every((name) => declares(schema, name)) &&
    appliedSchemas(schema).every((inner) => isPlainTree(inner, ajv))
}

/** { default: 0, minimum: 1 } refuses a request that did not send the value at all. */
export function mayRefuseDefault (node: SchemaNode): boolean {
  const { default: value, maxProperties, propertyNames, properties = {} } = node.schema
  const seesNames = (maxProperties ?? propertyNames) !== undefined
  if (seesNames && Object.values(properties as Schema).some((inner) => isObject(inner) && 'default' in inner)) {
    return true
  }
  return value !== undefined && facetsOf(node).some(({ schema }) => {
    return rulesIn(schema).some((rule) => !surelyKeeps(value, schema, rule))
  })
}

/** { type: 'array', items: { $ref: '#' } } coerces 5 into [5], then that item into [5], and so on without end. */
function wrapsWithoutEnd (node: SchemaNode, { opts }: Ajv): boolean {
  const itemsOf = (list: SchemaNode): SchemaNode[] => list.schema.type === 'array' ? descend([list], 0) : []
  const mayComeBack = (inner: SchemaNode): boolean => inner === node || referenceOf(inner.schema) !== inner.schema.$ref
  return opts.coerceTypes === 'array' && closure(itemsOf(node), itemsOf).some(mayComeBack)
}

const leadsToStripping = leadingTo(({ schema }) => strips(schema))

/**
 * Whether several rules of a schema read one value, so that AJV's verdict depends on what each of them changed.
 * oneOf: [{ type: 'string' }, { type: 'integer' }] refuses 5, because AJV coerces it and then both branches pass.
 */
export function isOrderDependent (node: SchemaNode, ajv: Ajv): boolean {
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

/** { required: ['b'], additionalProperties: false } strips `b`, and a later rule then misses it. */
export function seesStripping (node: SchemaNode): boolean {
  const { schema } = node
  if (schema.uniqueItems === true) return leadsToStripping(node)
  const requiresUndeclared = requiredOf([node]).some((name) => !declares(schema, name))
  return strips(schema) && (requiresUndeclared || schema.minProperties !== undefined)
}

function strips (schema: Schema): boolean {
  return schema.additionalProperties !== undefined || schema.properties !== undefined
}

/** allOf: [{ properties: { a } }, { properties: { b } }] does not overlap, since each member reads its own property. */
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
