'use strict'

const t = require('tap')
const { Type } = require('@sinclair/typebox')
const { poster, brief } = require('../../support/app')
const internal = require('../../support/internal')

const { codes } = internal('codes')

const exact = { ajv: { customOptions: { removeAdditional: false, strict: false } } }
const one = async (schema, value, options) =>
  await (
    await poster({ type: 'object', properties: { v: schema } }, options, exact)
  )({ v: value })

const string = (rules) => ({ type: 'string', ...rules })
const number = (rules) => ({ type: 'number', ...rules })
const array = (rules) => ({ type: 'array', ...rules })

const cases = [
  [{ type: 'integer' }, 'x', 'type_mismatch', { expected: 'integer' }, 'v must be an integer'],
  [{ type: 'string', nullable: true }, {}, 'type_mismatch', { expected: ['string', 'null'] }, 'v must be text'],
  [
    { type: ['object', 'boolean'] },
    'x',
    'type_mismatch',
    { expected: ['object', 'boolean'] },
    'v must be of type object or boolean'
  ],
  [{ type: 'null' }, 'x', 'type_mismatch', { expected: 'null' }, 'v must be of type null'],
  [
    string({ minLength: 6, maxLength: 30 }),
    'ali',
    'min_length',
    { max: 30, min: 6 },
    'v must have at least 6 characters'
  ],
  [string({ minLength: 1 }), '', 'min_length', { min: 1 }, 'v must have at least 1 character'],
  [string({ maxLength: 2 }), 'ali', 'max_length', { max: 2 }, 'v must have at most 2 characters'],
  [array({ minItems: 1 }), [], 'min_items', { min: 1 }, 'v must have at least 1 item'],
  [array({ minItems: 1, maxItems: 1 }), [1, 2], 'max_items', { max: 1, min: 1 }, 'v must have exactly 1 item'],
  [{ minProperties: 2 }, {}, 'min_properties', { min: 2 }, 'v must have at least 2 fields'],
  [{ maxProperties: 0 }, { a: 1 }, 'max_properties', { max: 0 }, 'v must have at most 0 fields'],
  [number({ minimum: 1 }), 0, 'minimum', { value: 1 }, 'v must be at least 1'],
  [number({ maximum: 1 }), 2, 'maximum', { value: 1 }, 'v must be at most 1'],
  [number({ exclusiveMinimum: 1 }), 1, 'exclusive_minimum', { value: 1 }, 'v must be greater than 1'],
  [number({ exclusiveMaximum: 1 }), 1, 'exclusive_maximum', { value: 1 }, 'v must be less than 1'],
  [number({ multipleOf: 5 }), 7, 'multiple_of', { value: 5 }, 'v must be a multiple of 5'],
  [string({ pattern: '^\\d+$' }), 'x', 'pattern', { pattern: '^\\d+$' }, 'v is not in the expected format'],
  [string({ pattern: '\\S' }), ' ', 'pattern', { pattern: '\\S' }, 'v must not be blank'],
  [string({ format: 'email' }), 'x', 'format', { format: 'email' }, 'v must be a valid email address'],
  [string({ format: 'url' }), 'x', 'format', { format: 'url' }, 'v must be a valid URL'],
  [string({ format: 'ipv4' }), 'x', 'format', { format: 'ipv4' }, 'v must be a valid IPv4 address'],
  [{ enum: [1, 'a', null], pattern: '^a' }, 'x', 'enum', { allowed: [1, 'a', null] }, 'v must be 1, a, or null'],
  [{ const: 'a' }, true, 'enum', { allowed: ['a'] }, 'v must be a'],
  [{ oneOf: [{ minimum: 1 }, { maximum: 9 }] }, 5, 'ambiguous', {}, 'v matches more than one of the allowed forms'],
  [
    { anyOf: [{ type: 'number' }, { type: 'string' }] },
    {},
    'no_match',
    {},
    'v must be a number or text',
    { expected: ['number', 'string'] }
  ],
  [
    { anyOf: [string({ format: 'email' }), string({ format: 'uuid' })] },
    'x',
    'no_match',
    {},
    'v must be an email address or a UUID'
  ],
  [array({ uniqueItems: true }), [1, 1], 'unique_items', { i: 1, j: 0 },
    'v must not contain duplicates (rows 1 and 2 are the same)'],
  [array({ contains: { const: 1 } }), [2], 'contains', { minContains: 1 }, 'v lacks a required item'],
  [array({ items: [{}], additionalItems: false }), [1, 2], 'additional_items', { limit: 1 }, 'v has too many items'],
  [{ not: { const: 1 } }, 1, 'not', {}, 'v has a value that is not allowed'],
  [false, null, 'false_schema', {}, 'v is not allowed']
]

for (const [schema, value, name, own, message, last] of cases) {
  t.test(`${JSON.stringify(schema)} given ${JSON.stringify(value)}`, async (t) => {
    const invalid = Array.isArray(value) ? '[array]' : typeof value === 'object' && value !== null ? '[object]' : value
    const code = `validation.${name}`
    const reply = await one(schema, value)
    t.equal(
      reply.text,
      JSON.stringify({
        errors: [{ code, message, field: 'v', in: 'body', arguments: { ...own, invalid, property: 'v', ...last } }]
      })
    )
    const names = Object.keys(reply.entry.arguments)
    t.strictSame(
      names,
      codes[code].args.filter((arg) => names.includes(arg) || !codes[code].optional?.includes(arg)),
      'as declared'
    )
  })
}

t.test('fields', async (t) => {
  const closed = { additionalProperties: false }
  const post = await poster(Type.Object({
    address: Type.Object({ zip: Type.String() }, closed),
    items: Type.Array(Type.Object({ qty: Type.Integer({ minimum: 1 }) })),
    pair: Type.Tuple([Type.String(), Type.Integer()]),
    map: Type.Record(Type.String(), Type.Integer(), { propertyNames: { maxLength: 3 } }),
    card: Type.Object({}, { dependencies: { number: ['expiry'], name: { required: ['city'] } } })
  }), {}, exact)
  const reply = await post({
    address: { nmae: 'x' },
    items: [{ qty: 0 }, { qty: 1 }, { qty: 0 }],
    pair: ['a', 'b', 'c'],
    map: { 1: 'x', long: 'x' },
    card: { number: 1, name: 1 }
  })
  t.strictSame(brief(reply), [
    'address.zip required',
    'address.nmae unknown_property',
    'items[0].qty minimum',
    'items[2].qty minimum',
    'pair max_items',
    'pair[1] type_mismatch',
    'map.long property_names',
    'map.1 type_mismatch',
    'card.expiry required',
    'card.city required'
  ])
  t.strictSame(reply.entry, {
    code: 'validation.required',
    message: 'address.zip is required',
    field: 'address.zip',
    in: 'body',
    arguments: { invalid: null, property: 'address.zip' }
  })
  t.strictSame((await post([])).entry, {
    code: 'validation.type_mismatch',
    message: 'The request body must be an object',
    in: 'body',
    arguments: { expected: 'object', invalid: '[array]', property: '' }
  })
})

t.test('entries come in schema order, and one code on one field once', async (t) => {
  const post = await poster(Type.Intersect([
    Type.Object({
      a: Type.String({ minLength: 3, pattern: '^\\d' }),
      b: Type.String(),
      c: Type.String({ minLength: 3, pattern: '^\\d', errorCode: 'c.bad' })
    }),
    Type.Object({ b: Type.String(), d: Type.String() })
  ]))
  t.strictSame(brief(await post({ a: 'x', c: 'x' })), [
    'a min_length',
    'a pattern',
    'b required',
    'c c.bad',
    'd required'
  ])
})

t.test('errorCode is found wherever it sits', async (t) => {
  const short = { type: 'string', minLength: 3 }
  const shared = [{ $id: 'coded', ...short, errorCode: 'target' }, { $id: 'plain', ...short }]
  const code = async (schema, payload = { v: 'x' }, rest) =>
    brief(
      await (
        await poster({ type: 'object', required: ['v'], properties: { v: schema }, ...rest }, {}, exact, shared)
      )(payload)
    ).join()
  const map = { minLength: 'short', required: 'absent', default: 'other' }

  t.equal(await code({ ...short, 'x-error-code': 'x' }), 'v x')
  t.equal(await code({ ...short, errorCode: 'x' }, {}), 'v x')
  t.strictSame(
    [
      await code({ ...short, errorCode: map }),
      await code({ ...short, errorCode: map }, {}),
      await code({ ...short, errorCode: map }, { v: {} })
    ],
    ['v short', 'v absent', 'v other']
  )
  t.equal(await code({ ...short, errorCode: { pattern: 'x' } }), 'v min_length')
  t.strictSame(
    [
      await code({ $ref: 'coded' }),
      await code({ $ref: 'coded' }, {}),
      await code({ $ref: 'coded', errorCode: 'site' })
    ],
    ['v target', 'v target', 'v site']
  )
  t.equal(await code({ allOf: [{ $ref: 'plain' }, { errorCode: 'beside' }] }), 'v beside')
  t.equal(await code({ anyOf: [short, { type: 'null' }], errorCode: 'union' }), 'v union')
  t.equal(await code({ anyOf: [{ $ref: 'coded' }, { type: 'null' }], errorCode: 'union' }), 'v target')
  t.equal(await code({ anyOf: [{ $ref: 'coded' }, { type: 'null' }] }, {}), 'v target')
  t.equal(await code({ anyOf: [{ const: 'a' }, { const: 'b' }], errorCode: { enum: 'choice' } }), 'v choice')
  t.equal(await code({ errorCode: 'base' }, { v: 'x' }, { if: {}, then: { properties: { v: short } } }), 'v base')
  t.equal(
    await code(
      { type: 'object', required: ['w'], properties: { w: short, z: short }, errorCode: 'parent' },
      { v: { z: 'x' } }
    ),
    'v.w required,v.z min_length',
    'children do not inherit it'
  )
  t.equal(
    await code({ dependencies: { a: ['b'] }, errorCode: { dependencies: 'needs' } }, { v: { a: 1 } }),
    'v.b needs'
  )
  t.equal(
    await code({ additionalProperties: false, errorCode: { additionalProperties: 'extra' } }, { v: { a: 1 } }),
    'v.a extra'
  )
})

t.test('a malformed errorCode stops start-up', async (t) => {
  for (const errorCode of [7, '', ['a'], { minLength: 1 }]) {
    await t.rejects(one({ errorCode }, 1), /errorCode at #\/properties\/v must be a code/)
  }
})

t.test('secrets are in neither reply nor log', async (t) => {
  const long = { type: 'string', minLength: 12 }
  const post = await poster({
    type: 'object',
    properties: {
      password: long,
      apiKey: long,
      pin: { const: 'the-right-pin' },
      a: { ...long, writeOnly: true },
      b: { anyOf: [{ ...long, format: 'password' }, { type: 'null' }] },
      c: { type: 'object', writeOnly: true, properties: { inner: long } },
      secrets: { type: 'array', items: long },
      map: { type: 'object', patternProperties: { '^a': long, '^b': { writeOnly: true } } },
      token_type: { enum: ['bearer'] }
    }
  })
  const secret = 'tulip9'
  const reply = await post({
    password: secret,
    apiKey: secret,
    pin: secret,
    a: secret,
    b: secret,
    c: { inner: secret },
    secrets: [secret],
    map: { a: secret },
    token_type: 'mac'
  })
  t.strictSame(reply.body.errors.map((entry) => entry.arguments.invalid), [...Array(8).fill('[redacted]'), 'mac'])
  t.notMatch(reply.text + JSON.stringify(reply.logs), /tulip9|the-right-pin/)
  t.equal(reply.body.errors[2].message, 'pin is not valid')
})

t.test('long texts and paths are cut, between characters', async (t) => {
  const post = await poster(
    { type: 'object', properties: { v: { type: 'string', maxLength: 1 } }, additionalProperties: false },
    { format: 'problem' },
    exact
  )
  const [text, key, odd] = (await post({ v: `a${'😀'.repeat(100)}`, ['é'.repeat(999)]: 1, 'a/b~c d\ud800': 1 })).body
    .errors
  t.equal(text.arguments.invalid, `a${'😀'.repeat(49)}`)
  t.strictSame([key.field, key.arguments.property], ['é'.repeat(200), 'é'.repeat(200)])
  t.equal(decodeURIComponent(key.pointer), `#/${'é'.repeat(32)}`)
  t.equal(odd.pointer, '#/a~1b~0c%20d%EF%BF%BD')
})
