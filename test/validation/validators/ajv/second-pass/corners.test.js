'use strict'

// Keywords that seldom meet.
const t = require('tap')
const { Ajv2020 } = require('ajv/dist/2020')
const { ajvPlugin } = require('../../../../..')
const { build, call } = require('../../../../support/app')

const closed = (schema) => ({ type: 'object', ...schema, unevaluatedProperties: false })
const object = (properties, more) => ({ type: 'object', properties, ...more })
const tagged = (kind, properties, more) =>
  object({ kind: { const: kind }, ...properties }, { required: ['kind'], ...more })
const integer = { type: 'integer' }
const data = (pointer) => ({ $data: pointer })
const byKind = object({}, {
  discriminator: { propertyName: 'kind' }, oneOf: [tagged('a', { n: integer }), tagged('b')]
})
const holding = (name) => object({ [name]: {} }, { required: [name] })
const node = object({ n: { anyOf: [integer, { $dynamicRef: '#node' }] } }, { $dynamicAnchor: 'node' })
const withDefault = object({ n: { ...integer, default: 1 } }, { required: ['n'], anyOf: [holding('x'), holding('y')] })
const withDefaults = { useDefaults: true }

function atLeast (limit, value) {
  atLeast.errors = [{ keyword: 'atLeast' }]
  return value >= limit
}

// Each row: a schema, a value that it refuses, AJV's options, and the code and message of each entry.
const rows = [
  [closed({ anyOf: [object({ a: integer }), object({ b: integer })], required: ['c'] }), { a: 1, b: 1, z: 1 }, {},
    'required: c is required', 'unknown_property: z is not a known field'],
  [closed({ oneOf: [holding('a'), holding('b')] }), { a: 1, b: 1, z: 1 }, {},
    'ambiguous: The request body must include only one of a or b', 'unknown_property: z is not a known field'],
  [closed({ allOf: [byKind] }), { kind: 'c', n: 1, z: 1 }, { discriminator: true },
    'enum: kind must be a or b', 'unknown_property: z is not a known field'],
  [object({ a: { anyOf: [{ oneOf: [integer, { type: 'number' }] }, { type: 'string' }] } }), { a: 1 }, {},
    'ambiguous: a matches more than one of the allowed forms'],
  [object({ a: integer, b: { ...integer, atLeast: data('1/a') }, c: integer }), { a: 5, b: 1, c: 'x' }, {},
    'type_mismatch: c must be an integer', 'at_least: b is not valid'],
  [object({ a: {}, b: { not: { const: data('1/a') } }, c: integer }), { a: 5, b: 5, c: 'x' }, {},
    'not: b must differ from a', 'type_mismatch: c must be an integer'],
  [object({
    c: integer, a: {}, b: { minimum: data('1/none') }, d: { const: data('0#') }
  }), { c: 'x', b: 1, d: 'e' }, {},
  'type_mismatch: c must be an integer', 'enum: d is not valid'],
  [object({ c: integer, names: {}, b: { required: data('1/names') } }), { c: 'x', names: ['n'], b: {} }, {},
    'type_mismatch: c must be an integer'],
  [object({ a: { enum: [{ n: 1 }, [2]] }, b: { pattern: '^a' } }), { a: 1, b: 'x' }, { unicodeRegExp: false },
    'enum: a must be {"n":1} or [2]', 'pattern: b is not in the expected format'],
  [object({
    a: { anyOf: [{ ...integer, minimum: 1 }, { const: 'all' }, { type: 'string', format: 'email' }] }
  }), { a: 0 }, {},
  'minimum: a must be at least 1 (or all)'],
  [object({ a: { anyOf: [{ const: 'a' }, { enum: ['b', null] }, { type: 'null' }] } }), { a: 1 }, {},
    'enum: a must be a, b, or null'],
  [object({ a: { anyOf: [{ const: 'a' }, { const: 'b' }, { type: 'null' }] } }), { a: 1 }, {},
    'enum: a must be a, b, or null'],
  [object({ a: { default: 1 }, b: integer }, { maxProperties: 1 }), { b: 1 }, withDefaults,
    'no_match: The request body is not valid'],
  [closed({ allOf: [object({ a: { ...integer, default: 'x' } })] }), {}, withDefaults,
    'no_match: The request body is not valid'],
  [{
    allOf: [object({ a: { default: 1 }, b: { default: 1 } }), { oneOf: [holding('a'), holding('b')] }]
  }, {}, withDefaults,
  'no_match: The request body must include a or b'],
  [{ type: 'array', items: { $ref: '#/$defs/a' }, $defs: { a: node } }, [{ n: { n: 'x' } }, { n: 'y' }], {},
    'no_match: [0].n.n must be an integer or an object', 'no_match: [1].n must be an integer or an object'],
  [{
    anyOf: [
      object({ a: { ...integer, errorCode: 'a.bad' } }, { required: ['x'] }),
      object({ a: integer }, { required: ['y'] })
    ]
  }, { a: 'x' }, {},
  'type_mismatch: a must be an integer', 'no_match: The request body must include x or y'],
  [{ anyOf: [object({ a: { ...integer, minimum: 5 } }), object({ a: { ...integer, maximum: 1 } })] }, { a: 3 }, {},
    'no_match: a must be at least 5 or at most 1'],
  [{ anyOf: [object({ a: integer }), object({}, { additionalProperties: false })] }, { a: 'x' }, {},
    'type_mismatch: a must be an integer'],
  [{ anyOf: [object({ a: integer }), object({}, { propertyNames: { const: 'b' } })] }, { a: 'x' }, {},
    'type_mismatch: a must be an integer'],
  [{ anyOf: [object({ a: object({ n: integer }) }), object({ a: { type: 'array' } })] }, { a: { n: 'x' } }, {},
    'type_mismatch: a.n must be an integer'],
  [{ anyOf: [object({ a: { ...integer, maximum: 5 } }), object({ a: { ...integer, maximum: 1 } })] }, { a: 7 }, {},
    'maximum: a must be at most 5'],
  [object({ a: { anyOf: [{ ...integer, multipleOf: 2 }, { ...integer, multipleOf: 3 }] } }), { a: 7 }, {},
    'no_match: a does not match any of the allowed forms'],
  [{ anyOf: [object({ a: { type: 'boolean' } }), object({ a: { ...integer, minimum: 5 } })] }, { a: 1 }, {},
    'no_match: a does not match any of the allowed forms'],
  [object({ c: integer }, { propertyNames: { format: 'email' } }), { c: 'x' }, {},
    'property_names: c: the name must be a valid email address', 'type_mismatch: c must be an integer'],
  [object({ a: { $ref: '#/$defs/a' }, b: integer }, { $defs: { a: closed({ $ref: '#/$defs/b' }), b: holding('n') } }),
    { a: { n: 1, z: 1 }, b: 'x' }, {},
    'unknown_property: a.z is not a known field', 'type_mismatch: b must be an integer'],
  [closed({ if: holding('a'), then: { anyOf: [holding('b'), holding('c')] } }), { a: 1, b: 1, z: 1 }, {},
    'unknown_property: z is not a known field'],
  [{ anyOf: [object({ a: { const: 'all' } }), object({ a: { ...integer, minimum: 5 } })] }, { a: 1 }, {},
    'no_match: a does not match any of the allowed forms'],
  [object({ a: { enum: ['x', 'y'] }, b: { type: ['integer', 'boolean'] } }, { required: ['b'] }), { a: {} }, {},
    'enum: a must be x or y', 'required: b is required'],
  [{ type: 'array', prefixItems: [integer], items: false }, ['x', 1], {},
    'type_mismatch: [0] must be an integer', 'items: The request body has too many items'],
  // AJV ignores a default inside a branch, so this one must not make `n` count as sent.
  [object({ a: { anyOf: [withDefault, { type: 'null' }] }, b: integer }), { a: { x: 1 }, b: 'x' }, withDefaults,
    'required: a.n is required', 'type_mismatch: b must be an integer'],
  [object({ a: { anyOf: [{ $ref: '#/$defs/a' }, { type: 'null' }] }, b: integer }, { $defs: { a: withDefault } }),
    { a: { x: 1 }, b: 'x' }, withDefaults, 'required: a.n is required', 'type_mismatch: b must be an integer'],
  [object({ b: integer, a: { $ref: '#/$defs/a', atLeast: 5 } }, { $defs: { a: { oneOf: [integer, { type: 'null' }] } } }),
    { b: 'x', a: 1 }, {}, 'type_mismatch: b must be an integer', 'at_least: a is not valid']
]

t.test('each gives true entries', async (t) => {
  for (const [body, payload, options, ...expected] of rows) {
    const app = await build({ checkMessages: false })
    const ajv = ajvPlugin(new Ajv2020({ strict: false, $data: true, formats: { email: /@/ }, ...options }))
    ajv.addKeyword({ keyword: 'atLeast', $data: true, validate: atLeast })
    app.setValidatorCompiler(({ schema }) => ajv.compile(schema)).post('/', { schema: { body } }, async () => ({}))
    const { errors } = (await call(app, { method: 'POST', url: '/', payload })).body
    t.strictSame(errors.map(({ code, message }) => `${code.replace('validation.', '')}: ${message}`), expected)
  }
})
