'use strict'

// Fastify's coercion, stripping and defaults can make it refuse a valid value.
const t = require('tap')
const { poster, brief } = require('../../support/app')

const object = (properties, more) => ({ type: 'object', properties, ...more })
const [text, integer] = [{ type: 'string' }, { type: 'integer' }]
const kind = (name, more) =>
  object({ ...more, kind: { const: name } }, { required: Object.keys(more), additionalProperties: false })
const either = { oneOf: [text, integer] }
const lenient = { ajv: { customOptions: { strict: false } } }
const warnings = ({ logs }) =>
  logs.filter(({ level }) => level === 'warn').map(({ place, option }) => `${place} ${option}`)

const cases = [
  [object({ id: either }), { id: 5 }, 'id ambiguous', 'body.id coerceTypes'],
  [{ additionalProperties: either }, { 'a key': 5 }, 'a key ambiguous', 'body.* coerceTypes'],
  [object({ to: { oneOf: [kind('a', {}), kind('b', { n: integer })] } }), {
    to: { kind: 'b', n: 1 }
  }, 'to no_match', 'body.to removeAdditional'],
  [object({ a: text, b: { default: 1 } }, { maxProperties: 1 }), { a: 'x' }, '. no_match', 'body useDefaults'],
  [object({ size: { ...integer, minimum: 1, default: 0 } }), {}, '. no_match', 'body.size useDefaults'],
  [object({ a: { default: 1 }, b: {} }, { dependencies: { a: ['b'] } }), {}, 'b required', 'body.b useDefaults']
]

for (const [schema, payload, entry, warning] of cases) {
  t.test(`${warning} is logged once`, async (t) => {
    const post = await poster(schema, {}, lenient)
    const reply = await post(payload)
    t.strictSame([reply.status, brief(reply), warnings(reply)], [400, [entry], [warning]])
    t.match(
      reply.logs[0].msg,
      /POST \/ refused a value at .* that is valid as it was sent, because of AJV's option \w+: \w/
    )
    t.strictSame(warnings(await post(payload)), [])
  })
}

t.test("what is the client's own doing gets its entry, and no warning", async (t) => {
  const size = { ...integer, minimum: 1, default: 0 }
  const post = await poster(object({ size, id: either, a: {}, b: {} }, { maxProperties: 2 }), {}, lenient)
  const payloads = [[
    { size: 0 }, 'size minimum'
  ], [{ size: 1, id: [5] }, 'id ambiguous'], [{ size: 1, a: 1, b: 1 }, '. max_properties']]
  for (const [payload, entry] of payloads) {
    const reply = await post(payload)
    t.strictSame([brief(reply), warnings(reply)], [[entry], []])
  }
})

t.test('a null is not called ambiguous once another field is wrong', async (t) => {
  const post = await poster(object({ age: integer, note: { oneOf: [text, { type: 'null' }] } }))
  t.strictSame(brief(await post({ age: 'x', note: null })), ['age type_mismatch', 'note no_match'])
})

t.test('coercion without end is a 500 for a body of any length', async (t) => {
  const list = { type: 'array', items: { $ref: '#/definitions/nested' } }
  for (const nested of [list, { anyOf: [list, text] }]) {
    const post = await poster(object({ tags: list.items, note: text }, { definitions: { nested } }))
    for (const note of [
      '', 'n'.repeat(100000)
    ]) t.strictSame(brief(await post({ tags: 'a', note })), ['. unknown_error'])
  }
})
