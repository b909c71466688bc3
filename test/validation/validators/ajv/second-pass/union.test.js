'use strict'

const t = require('tap')
const { Type } = require('@sinclair/typebox')
const { poster, brief } = require('../../../../support/app')

const { Object: Obj, Union, Literal, String: Str, Integer, Null, Array: List, Optional } = Type
const card = Obj({ kind: Literal('card'), last4: Str({ minLength: 4 }) })
const bank = Obj({ kind: Literal('bank'), iban: Str() })
const contact = { anyOf: [{ type: 'object', required: ['email'] }, { type: 'object', required: ['phone'] }] }
const discriminated = {
  type: 'object',
  discriminator: { propertyName: 'kind' },
  required: ['kind'],
  oneOf: [card, bank]
}
const versioned = (version, rest) =>
  Obj({ kind: Literal('a'), region: Union([Literal('eu'), Literal('us')]), version: Literal(version), ...rest })
const tree = Type.Recursive((This) => Obj({ n: Integer(), next: Union([Null(), This]) }))

const cases = [
  [Union([Literal('S'), Literal('M'), Literal('L')]), 'XL', ['v enum'], { allowed: ['S', 'M', 'L'] }],
  [Union([Union([Literal('S'), Literal('M')]), Null()]), 'XL', ['v enum'], { allowed: ['S', 'M', null] }],
  [Union([Obj({}), List(Integer(), { minItems: 2 })]), [7], ['v min_items']],
  [Union([List(Obj({ qty: Integer({ minimum: 1 }) })), Null()]), [{ qty: 1 }, { qty: 0 }], ['v[1].qty minimum']],
  [Union([Obj({ a: Str() }), Null()]), 'text', ['v type_mismatch'], { expected: 'object' }],
  [Union([Literal('auto'), Integer({ minimum: 1 }), Obj({})]), 'manual', ['v no_match']],
  [Union([Obj({}), Integer({ minimum: 10 })]), '5', ['v minimum']],
  [Union([Integer({ minimum: 10 }), Integer({ minimum: 5 })]), 1, ['v minimum'], { value: 5 }],
  [Union([Str({ maxLength: 1 }), Str({ maxLength: 2 })]), 'abc', ['v max_length'], { max: 2 }],
  [Union([Str({ pattern: '^a' }), Str({ pattern: '^b' })]), 'c', ['v pattern'], { pattern: '(?:^a)|(?:^b)' }],
  [Union([Integer({ multipleOf: 2 }), Integer({ multipleOf: 3 })]), 1, ['v no_match']],
  [Union([Obj({}), Integer()]), 1.5, ['v type_mismatch']],
  [Union([Str({ format: 'email' }), Str({ format: 'uuid' })]), 'x', ['v no_match']],
  [Union([card, bank]), { kind: 'card', last4: '1' }, ['v.last4 min_length']],
  [Union([card, bank]), { kind: 'cash' }, ['v.kind enum'], { allowed: ['card', 'bank'], invalid: 'cash' }],
  [Union([card, bank]), {}, ['v.kind required']],
  [Union([Null(), Union([card, bank])]), { kind: 'bank' }, ['v.iban required']],
  [{ oneOf: [card, bank] }, { kind: 'bank', last4: '1' }, ['v.iban required']],
  [discriminated, { kind: 'card', last4: '1' }, ['v.last4 min_length']],
  [discriminated, { kind: 'cash' }, ['v.kind enum'], { allowed: ['card', 'bank'] }],
  [discriminated, {}, ['v.kind required']],
  [
    Union([versioned(1, { a: Str() }), versioned(2, { b: Str() }), card]),
    { kind: 'a', region: 'eu', version: 2 },
    ['v.b required']
  ],
  [
    Union([Obj({ kind: Optional(Literal('a')), a: Integer() }), Obj({ kind: Literal('b'), b: Integer() })]),
    { a: 'x' },
    ['v.a type_mismatch']
  ],
  [Union([Obj({ email: Str({ format: 'email' }) }), Obj({ phone: Str() })]), { email: 'x' }, ['v.email format']],
  [Union([Obj({ id: Integer() }), Obj({ id: Str({ format: 'uuid' }) })]), {}, ['v.id required']],
  [
    tree,
    { n: 1, next: { n: 2, next: { n: 'x', next: { next: null } } } },
    ['v.next.next.n type_mismatch', 'v.next.next.next.n required']
  ],
  [
    {
      type: 'object',
      if: { properties: { country: { const: 'US' } } },
      then: { required: ['zip'] },
      else: { required: ['postcode'] }
    },
    { country: 'US' },
    ['v.zip required']
  ]
]

for (const [schema, value, expected, args = {}] of cases) {
  t.test(`${JSON.stringify(value)} gives ${expected}`, async (t) => {
    const post = await poster(
      Obj({ first: Literal(1), v: schema }),
      {},
      { ajv: { customOptions: { discriminator: true } } }
    )
    const reply = await post({ first: 1, v: value })
    t.strictSame(brief(reply), expected)
    for (const [name, wanted] of Object.entries(args)) t.strictSame(reply.entry.arguments[name], wanted)
    t.strictSame(
      brief(await post({ first: 2, v: value })),
      ['first enum', ...expected],
      'behind a sibling that fails first'
    )
  })
}

t.test('where no branch was meant, the message names the alternatives', async (t) => {
  t.equal((await (await poster(contact))({})).entry.message, 'The request body must include email or phone')
  const post = await poster(Obj({ to: contact }), {
    messages: { de: { labels: { to: 'Empfänger', 'to.phone': 'Telefon' } } }
  })
  t.strictSame(
    (await post({ to: {} }, { 'accept-language': 'de' })).body.errors.map(({ code, message }) => [code, message]),
    [['validation.no_match', 'Das Feld Empfänger muss email oder Telefon enthalten']]
  )
})

t.test('a valid value is never blamed because its neighbour failed', async (t) => {
  const closed = { additionalProperties: false }
  const either = Union([Obj({ email: Str() }, closed), Obj({ phone: Str() }, closed)])
  // Passes once, and would fail a second time on what the first has stripped.
  const once = { type: 'object', required: ['a'], ...closed }
  const post = await poster(
    Obj({
      before: either,
      once,
      list: List(Obj({ once, n: Integer() })),
      after: either,
      size: Integer({ default: 3 })
    })
  )
  const body = (n) => ({
    before: { phone: '555' },
    once: { a: 1 },
    list: [
      { once: { a: 1 }, n: 1 },
      { once: { a: 1 }, n }
    ],
    after: { phone: '555' }
  })
  t.equal((await post(body(1))).status, 200)
  t.strictSame(brief(await post(body('x'))), ['list[1].n type_mismatch'])
})

t.test('where one of two tags is wrong, the other names the branch', async (t) => {
  const object = (properties) => ({ type: 'object', properties, required: Object.keys(properties) })
  const branch = (kind, version, name) =>
    object({ version: { enum: version }, kind: { const: kind }, spec: object({ [name]: { type: 'string' } }) })
  const post = await poster({
    anyOf: [branch('Team', ['v1'], 'lead'), branch('Site', ['v1', 'v2'], 'url'), branch('Form', ['v3'], 'steps')]
  })
  const said = async (tags) => (await post({ ...tags, spec: {} })).body.errors.map(({ message }) => message)
  t.strictSame(await said({ version: 'v9', kind: 'Site' }), ['version must be v1 or v2', 'spec.url is required'])
  t.strictSame(await said({ kind: 'Site' }), ['version is required', 'spec.url is required'])
  t.strictSame(await said({ version: 'v1', kind: 'Form' }), ['version must be v3', 'spec.steps is required'])
  t.strictSame(await said({ version: 'v3', kind: 'x' }), ['kind must be Form', 'spec.steps is required'])
})
