'use strict'

// Large bodies for each keyword and each validator. A bad one has a first fault, behind which Fastify reads nothing.
const range = (length, make) => Array.from({ length: Math.floor(length) }, (_, index) => make(index))
const fill = (size, make) => range(size / (JSON.stringify(make(99999)).length + 1), make)
const keyed = (size, value, name = (n) => `k${n}`) =>
  Object.fromEntries(range(size / (name(99999).length + JSON.stringify(value).length + 4), (n) => [name(n), value]))
const chain = (depth, size, n) =>
  range(depth, () => 0).reduce((next) => ({ list: fill(size / depth, () => 1), next }), { n })

const integer = { type: 'integer', minimum: 1 }
const text = { type: 'string' }
const listOf = (items, more) => ({ type: 'array', items, ...more })
const object = (properties, more) => ({ type: 'object', properties, ...more })
const item = object({ a: integer, b: integer, c: integer }, { required: ['a', 'b', 'c'] })
const tagged = (kind) => object({ kind: { const: kind }, n: integer }, { required: ['kind', 'n'] })
const closed = (schema) => ({ ...schema, additionalProperties: false })
const self = { $ref: '#/properties/value' }
const nested = (next) => object({ list: listOf(integer), n: integer, next })
const zones = Intl.supportedValuesOf('timeZone')
const ITEM = { a: 1, b: 2, c: 3 }

/** `spoil` makes the bad value of the good one. By default that stays good, so that all of it has to be read. */
function behindFault (rules, make, spoil = (value) => value, compilers) {
  return () => ({
    schema: object({ first: { const: 1 }, value: rules }),
    good: (size) => JSON.stringify({ first: 1, value: make(size) }),
    bad: (size) => JSON.stringify({ first: 2, value: spoil(make(size), size) }),
    compilers
  })
}

const many = (one) => (size) => fill(size, () => one)
const each = (rules, one, spoil) => behindFault(listOf(rules), many(one), spoil)
const allAre = (one) => (_list, size) => many(one)(size)

function modern (rules, make, spoil) {
  return behindFault(rules, make, spoil, (plugin) => {
    const ajv = new (require('ajv/dist/2020'))({ strict: false, coerceTypes: 'array' })
    plugin?.ajvPlugin(ajv)
    return [({ schema }) => ajv.compile(schema)]
  })
}

const ofKeywords = {
  'type, with coercion': each(integer, '1'),
  'minimum, maximum, multipleOf': each({ ...integer, maximum: 9, multipleOf: 1 }, 1),
  'minLength, maxLength, pattern': each({ ...text, minLength: 1, maxLength: 9, pattern: '^a' }, 'a'),
  'pattern, on an oversize text': behindFault(
    object({ short: { ...text, maxLength: 10, pattern: '^(a+)+$' }, long: text }),
    (size) => ({ long: 'a'.repeat(size) }), ({ long }) => ({ short: `${long}!` })
  ),
  format: each({ ...text, format: 'date' }, '2030-12-31'),
  const: each({ const: { a: 1 } }, { a: 1 }),
  'enum, every text a near miss': each({ enum: zones }, 'Europe/Berlin', allAre('Europe/Berlim')),
  'properties, required': each(item, ITEM),
  'required, every item empty': each(item, ITEM, allAre({})),
  default: each(object({ a: { ...integer, default: 1 } }), {}),
  'additionalProperties: false': each(closed(item), { ...ITEM, d: 4 }),
  'additionalProperties, a map': behindFault(object({}, { additionalProperties: integer }), (size) => keyed(size, 1)),
  patternProperties: behindFault({ patternProperties: { '^k': integer } }, (size) => keyed(size, 1)),
  propertyNames: behindFault({ propertyNames: { maxLength: 9 } }, (size) => keyed(size, 1)),
  'minProperties, maxProperties': each({ minProperties: 1, maxProperties: 3 }, ITEM),
  dependencies: each({ dependencies: { a: ['b'], b: { required: ['c'] } } }, ITEM),
  'items, minItems, maxItems': each(listOf([integer, integer], { minItems: 2, maxItems: 2 }), [1, 2]),
  'uniqueItems of numbers': behindFault(listOf(integer, { uniqueItems: true }), (size) => fill(size, (n) => n + 1)),
  'uniqueItems of objects': each(listOf(item, { uniqueItems: true }), range(50, (a) => ({ ...ITEM, a: a + 1 }))),
  contains: behindFault({ contains: { const: 2 } }, (size) => [...many(1)(size), 2]),
  allOf: each({ allOf: [item, object({ a: { maximum: 9 } })] }, ITEM),
  'anyOf, nullable': each({ anyOf: [{ type: 'null' }, integer] }, 1),
  'oneOf, tagged': each({ oneOf: ['a', 'b', 'c'].map(tagged) }, { kind: 'c', n: 1 }),
  not: each({ not: { required: ['d'] } }, ITEM),
  'if, then': each({ if: object({ a: { const: 1 } }), then: item }, ITEM),
  '$ref, 90 levels of unions': behindFault(
    nested({ anyOf: [{ type: 'null' }, self] }), (size) => chain(90, size, 1), (_value, size) => chain(90, size, 0)
  ),
  '$ref, 90 levels of closed unions': behindFault(
    { anyOf: [closed(tagged('a')), closed(nested(self))] }, (size) => chain(90, size, 1), (_, size) => chain(90, size, 0)
  ),
  '$ref, 2,000 levels': behindFault(nested(self), (size) => chain(2000, size, 1)),
  unevaluatedProperties: modern(listOf({ allOf: [item], unevaluatedProperties: false }), many(ITEM)),
  'prefixItems, unevaluatedItems': modern({ prefixItems: [item], unevaluatedItems: item }, many(ITEM))
}

/** Every line lacks both of its members. Without the plugin, each library runs with its own defaults. */
function library (name, schemaOf, bare, ours) {
  return async () => {
    const loaded = await import(name)
    return {
      schema: schemaOf(loaded.default?.object ? loaded.default : loaded),
      good: (size) => JSON.stringify(many({ sku: 'a', name: 'b' })(size)),
      bad: (size) => JSON.stringify(many({})(size)),
      compilers: (plugin) => [plugin && !ours ? plugin.standardValidatorCompiler : ({ schema }) => bare(schema)]
    }
  }
}

const standard = (schema) => (data) => {
  const { value, issues } = schema['~standard'].validate(data)
  return issues ? { error: [...issues] } : { value }
}
const catching = (schema) => (data) => {
  try {
    return { value: schema.validateSync(data) }
  } catch (error) {
    return { error }
  }
}
const typeBox = (schema) => {
  const check = require('@sinclair/typebox/compiler').TypeCompiler.Compile(schema)
  return (value) => check.Check(value)
    ? { value }
    : { error: Array.from(check.Errors(value), ({ path, message }) => ({ instancePath: path, message })) }
}
const line = (text) => ({ sku: text(), name: text() })

const ofValidators = {
  Zod: library('zod', (z) => z.array(z.object(line(z.string))), standard),
  Valibot: library('valibot', (v) => v.array(v.object(line(v.string))), standard),
  ArkType: library('arktype', ({ type }) => type(line(() => 'string')).array(), standard),
  Joi: library(
    'joi', (Joi) => Joi.array().items(Joi.object(line(() => Joi.string().required()))),
    (schema) => (data) => schema.validate(data)
  ),
  Yup: library('yup', (yup) => yup.array(yup.object(line(() => yup.string().required()))), catching),
  TypeBox: library('@sinclair/typebox', ({ Type }) => Type.Array(Type.Object(line(Type.String))), typeBox, true)
}

module.exports = { bodies: { ...ofKeywords, ...ofValidators } }
