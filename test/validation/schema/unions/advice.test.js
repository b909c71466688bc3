'use strict'

// What is said of a union rules out nothing that the union allows.
const t = require('tap')
const Ajv = require('ajv')
const { build, call, poster, brief } = require('../../../support/app')
const seeded = require('../../../support/random')

const object = (properties, required = [], more = {}) => ({ type: 'object', properties, required, ...more })
const [text, integer, flag] = ['string', 'integer', 'boolean'].map((type) => ({ type }))
const closed = { additionalProperties: false }
const lenient = { ajv: { customOptions: { strict: false } } }
const plain = { ajv: { customOptions: { strict: false, coerceTypes: false, removeAdditional: false } } }
const both = { file: 'a', link: 'b' }
const without = (name, other) => ({ required: [name], not: { required: [other] } })
const TOGETHER = 'v must not include file and link together'

const cases = [
  [{ anyOf: [integer, { const: 'all' }] }, '1O', 'no_match', 'v must be an integer or all'],
  [{ anyOf: [integer, { const: 'all' }] }, 1.5, 'no_match', 'v must be an integer or all'],
  [{ anyOf: [integer, { const: 'auto' }] }, 'atuo', 'no_match', 'v must be an integer or auto (did you mean auto?)'],
  [{ anyOf: [{ ...integer, minimum: 1 }, { const: 'all' }] }, 0, 'minimum', 'v must be at least 1 (or all)'],
  [{ anyOf: [object({}), { const: false }] }, 'often', 'no_match', 'v must be an object or false'],
  [
    { anyOf: ['ipv4', 'ipv6'].map((format) => ({ ...text, format })) },
    '10.0.0', 'no_match', 'v must be an IPv4 address or an IPv6 address'
  ],
  [
    { anyOf: [{ ...integer, maximum: 0 }, { ...integer, minimum: 1024 }] },
    80, 'no_match', 'v must be at most 0 or at least 1024'
  ],
  [{ enum: [2, '2'] }, 5, 'enum', 'v must be 2 or "2"'],
  [{ const: '3.2.0' }, '3.1.0', 'enum', 'v must be 3.2.0'],
  [
    { propertyNames: { enum: ['north', 'south'] } },
    { nroth: 1 }, 'property_names', 'v.nroth: the name must be north or south (did you mean north?)'
  ],
  [{ propertyNames: { maxLength: 2 } }, { abc: 1 }, 'property_names', 'v.abc: the name must have at most 2 characters'],
  [{ oneOf: [without('file', 'link'), without('link', 'file')] }, both, 'no_match', TOGETHER],
  [{ anyOf: [object({ file: false }), object({ link: false })] }, both, 'no_match', TOGETHER],
  [{ anyOf: [object({ file: text }, [], closed), object({ link: text }, [], closed)] }, both, 'no_match', TOGETHER],
  [{ dependencies: { file: { not: { required: ['link'] } } } }, both, 'not', TOGETHER],
  [{ if: { required: ['file'] }, then: { not: { required: ['link'] } } }, both, 'not', TOGETHER],
  [
    { dependencies: { file: { properties: { link: false } } } },
    both, 'false_schema', 'v.link is not allowed together with file'
  ],
  [
    { if: { required: ['file'] }, then: { properties: { link: { not: {} } } } },
    both, 'not', 'v.link is not allowed together with file'
  ],
  [
    { anyOf: [object({ file: text, size: integer }, [], closed), object({ link: text, size: flag }, [], closed)] },
    { ...both, size: 1 }, 'unknown_property', 'v.link is not allowed together with file'
  ],
  [
    { not: object({ draft: { const: true }, publish: { const: true } }, ['draft', 'publish']) },
    { draft: true, publish: true }, 'not', 'v has values that are not allowed for draft and publish'
  ],
  [
    { anyOf: [object({ id: text }, ['id']), object({ id: text, name: text, city: text }, ['id', 'name', 'city'])] },
    { name: 'x' }, 'required', 'v.id is required'
  ],
  [
    { anyOf: [object({ to: object({}, ['email']) }), object({ to: object({}, ['phone']) })] },
    { to: {} }, 'no_match', 'v.to must include email or phone'
  ],
  [
    object({ owner: object({}) }, [], { oneOf: [object({ owner: false }), object({ owner: object({}) }, ['owner'])] }),
    { owner: 'me' }, 'type_mismatch', 'v.owner must be an object'
  ]
]

for (const [schema, v, code, message] of cases) {
  t.test(`${JSON.stringify(v)}: ${message}`, async (t) => {
    const { body } = await (await poster(object({ v: schema }), {}, plain))({ v })
    t.strictSame(body.errors.map((entry) => [entry.code, entry.message]), [[`validation.${code}`, message]])
  })
}

t.test('in a query too, and the new arguments go last', async (t) => {
  const app = await build({ exposeArguments: 'always' })
  app.get('/', { schema: { querystring: object({ limit: { anyOf: [integer, { const: 'all' }] } }) } }, async () => 1)
  const { entry } = await call(app, '/?limit=1O')
  t.equal(entry.message, 'limit must be an integer or all')
  t.equal(JSON.stringify(
    entry.arguments
  ), '{"invalid":"1O","property":"limit","expected":["integer","string"],"literals":["all"]}')
})

t.test('the tag decides, and a constant of one branch does not outvote it', async (t) => {
  const post = await poster({
    oneOf: [
      object({ method: { const: 'card' }, currency: text }, ['method']),
      object({ method: { const: 'debit' }, currency: { const: 'EUR' }, account: text }, ['method', 'account']),
      object({ method: { const: 'cash' } }, ['method'])
    ]
  })
  const { body } = await post({ method: 'crad', currency: 'EUR' })
  t.strictSame(body.errors.map(({ message }) => message), ['method must be card, debit, or cash (did you mean card?)'])
})

t.test('a property that every branch has is asked for apart from the choice between them', async (t) => {
  const common = { owner: text, note: text }
  const post = await poster({ anyOf: [object(common, ['owner', 'file']), object(common, ['link'])] }, {}, lenient)
  t.strictSame((await post({ note: 'x' })).body.errors.map(({ message }) => message), [
    'The request body must include file or link', 'The request body must include owner or link'
  ])
})

t.test("no advice rules out a valid value, with literals beside types and Fastify's default options", async (t) => {
  const random = seeded(Number(process.env.SEED ?? 23))
  const forms = [
    [
      integer, 7
    ], [{ ...text, minLength: 4 }, 'long'], [flag, true], [{ const: 'all' }, 'all'], [{ const: false }, false],
    [{ enum: ['s', 'm'] }, 'm'], [{ const: 0 }, 0], [object({ n: integer }), { n: 1 }], [{ type: 'array' }, [1, 2]]
  ]
  const bad = ['1O', 'x', 1.5, -3, { z: 1 }, [[1], [2]], 'ALL', true]
  const oracle = new Ajv({ strict: false })
  const app = await build({ exposeArguments: 'always' }, lenient)
  const routes = random.list(120, 120, (index) => {
    const chosen = random.list(2, 4, () => random.pick(forms))
    // The choice is between values, or between objects that differ in one property.
    const isInside = random.chance(0.5)
    const wrap = (value) => isInside ? { w: value, note: 'n' } : value
    const branches = chosen.map(([schema]) => isInside ? object({ w: schema, note: text }, ['w']) : schema)
    const body = object({ v: { anyOf: branches } })
    app.post(`/${index}`, { schema: { body: structuredClone(body) } }, async () => 1)
    return { body, wrap, valid: chosen.map(([, value]) => value), field: isInside ? 'v.w' : 'v' }
  })

  const misleading = []
  let advised = 0
  for (const [index, { body, wrap, valid, field }] of routes.entries()) {
    for (const sent of bad) {
      const reply = await call(app, { method: 'POST', url: `/${index}`, payload: { v: wrap(sent) } })
      const { allowed, expected } = reply.body?.errors?.find((entry) => entry.field === field)?.arguments ?? {}
      if ((allowed ?? expected) === undefined) continue
      advised++
      const ruledOut = valid.filter((value) => {
        return !oracle.validate(allowed ? { enum: allowed } : { type: expected }, value)
      })
      if (ruledOut.length > 0) misleading.push(JSON.stringify({ body, sent, ruledOut, said: brief(reply) }))
    }
  }
  t.strictSame(misleading.slice(0, 2), [])
  t.ok(advised > 200, `${advised} replies gave advice`)
})
