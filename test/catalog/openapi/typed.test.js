'use strict'

const t = require('tap')
const swagger = require('@fastify/swagger')
const { Type } = require('@sinclair/typebox')
const Ajv = require('ajv')
const Ajv2020 = require('ajv/dist/2020')
const { z } = require('zod')
const { withErrors } = require('fastify-coded-errors/openapi')
const { defineError, standardValidatorCompiler, WebErrors } = require('../../..')
const { build, call } = require('../../support/app')
const { good, jsonSchema, schemas } = require('../../support/validators')

const Quota = defineError({
  code: 'quota',
  status: 429,
  description: 'The plan allows no more.',
  args: Type.Object({
    plan: Type.Optional(Type.Union([Type.Literal('free'), Type.Literal('paid')])),
    limit: Type.Integer({ minimum: 5, description: 'Jobs a day' }),
    until: Type.Date(),
    big: Type.BigInt(),
    owner: Type.Object({
      id: Type.Union([Type.String(), Type.Null()]),
      admin: Type.Boolean(),
      flags: Type.Record(Type.String(), Type.Number())
    }),
    tags: Type.Optional(Type.Array(Type.String()))
  })
})
const OfZod = defineError({
  code: 'of.zod',
  status: 429,
  args: z.object({ n: z.number().nullable(), kind: z.enum(['a', 'b']) })
})
const Maybe = defineError({ code: 'maybe', status: 429, args: Type.Object({ hint: Type.Optional(Type.String()) }) })
const thrown = {
  quota: new Quota({ limit: 1, until: new Date(), big: 1n, owner: { id: null, admin: false, flags: { a: 1 } } }),
  zod: new OfZod({ n: null, kind: 'b' }),
  maybe: new Maybe(),
  limit: new WebErrors.TooManyRequests({ retry_after: 3 }),
  missing: new WebErrors.MissingHeader({ name: 'x' }),
  declined: Object.assign(new Error(), { code: 'DECLINED', reason: {} })
}
const faults = [
  {},
  {
    ...good,
    name: 'x',
    nick: 'kimmy',
    age: 'old',
    score: 0,
    size: 'l',
    email: 'x',
    zip: 'x',
    password: 'x',
    lines: [],
    even: 1,
    extra: 1
  }
]

async function appFor (openapi, options, components) {
  const handlers = [
    { code: 'DECLINED', handle: { status: 402, code: 'declined', args: { tries: 3 }, expose: ['reason'] } }
  ]
  const app = await build(
    { format: ['errors', 'problem'], exposeArguments: 'non-empty', handlers, checkMessages: false, ...options },
    { ajv: { customOptions: { $data: true, removeAdditional: false } } }
  )
  await app.register(
    swagger,
    withErrors(app, { openapi: { openapi }, transform: ({ url }) => ({ schema: {}, url }) }, { components })
  )
  const add = (url, body, more) =>
    app.post(url, { schema: { body }, ...more }, async ({ query }) => {
      throw thrown[query.throw]
    })
  add(
    '/thrown',
    {},
    { config: { errors: [Quota, OfZod, Maybe, WebErrors.TooManyRequests, WebErrors.MissingHeader, 'declined'] } }
  )
  add('/json', jsonSchema())
  add(
    '/own',
    Type.Object({
      name: Type.String({ minLength: 3, errorCode: { minLength: 'name.short' } }),
      age: Type.Number({ maximum: 99, errorCode: 'age.bad' }),
      pin: { enum: ['1'] }
    })
  )
  add('/data', { type: 'object', properties: { score: { type: 'number', minimum: { $data: '1/name' } } } })
  for (const [name, schema] of Object.entries(schemas)) {
    add(`/${name}`, schema, { validatorCompiler: standardValidatorCompiler })
  }
  return app
}

for (const [openapi, Validator] of [['3.0.3', Ajv], ['3.1.0', Ajv2020]]) {
  t.test(`real replies and the examples fit OpenAPI ${openapi}`, async (t) => {
    for (const [exposeArguments, components] of [['non-empty', false], ['always', true]]) {
      const extend = { schema: Type.Object({ traceId: Type.String() }), members: ({ request }) => ({ traceId: request.id }) }
      const more = components ? { guidance: { docs: '/errors#' }, extend } : {}
      const app = await appFor(openapi, { exposeArguments, ...more }, components)
      const document = (await app.ready()).swagger()
      t.equal(JSON.stringify(document).includes('"nullable"'), openapi === '3.0.3')
      const ajv = new Validator({ strict: false, validateFormats: false, code: { optimize: false } }).addSchema({
        $id: 'api',
        components: document.components
      })
      const resolve = (part) =>
        part.$ref === undefined
          ? part
          : part.$ref
            .split('/')
            .slice(1)
            .reduce((inner, key) => inner[key], document)
      const mediaAt = (url, status, type) => resolve(document.paths[url].post.responses[status]).content[type]
      const fits = ({ schema }, body) => ajv.validate(schema.$ref === undefined ? schema : `api${schema.$ref}`, body)
      const requests = [
        ...Object.keys(thrown).map((name) => ['/thrown', { query: { throw: name }, payload: {} }]),
        ...['json', 'own', ...Object.keys(schemas)].flatMap((name) =>
          faults.map((payload) => [`/${name}`, { payload: { ...payload, pin: 'x' } }])
        ),
        ['/data', { payload: faults[1] }]
      ]

      const misfits = []
      for (const accept of ['application/json', 'application/problem+json']) {
        for (const [url, request] of requests) {
          const { status, body } = await call(app, { method: 'POST', url, ...request, headers: { accept } })
          const media = mediaAt(url, status, accept)
          const bodies = [body, ...Object.values(media.examples).map((example) => resolve(example).value)]
          misfits.push(...bodies.filter((one) => status === 500 || !fits(media, one)).map((one) => [url, one]))
        }
      }
      t.strictSame(misfits, [])
      const entry = (args) => ({
        errors: [{ code: 'name.short', message: '', arguments: { invalid: 1, property: 'name', ...args }, retryable: false, doc_url: '' }],
        traceId: ''
      })
      t.strictSame(
        [{ min: 3 }, { min: '3' }, {}].map((args) => fits(mediaAt('/own', 400, 'application/json'), entry(args))),
        [true, false, false]
      )
    }
  })
}

t.test("a code's variant has the types of its arguments, and the response its description", async (t) => {
  const { description, content } = (await (await appFor('3.1.0')).ready()).swagger().paths['/thrown'].post
    .responses[429]
  const { schema, examples } = content['application/json']
  t.match(schema.properties.errors.items.oneOf[0].properties, {
    code: { enum: ['quota'] },
    arguments: {
      required: ['limit', 'until', 'big', 'owner'],
      properties: {
        plan: { anyOf: [{ enum: ['free', 'paid'] }, { type: 'null' }] },
        limit: { type: 'integer', description: 'Jobs a day' }
      }
    }
  })
  t.strictSame(examples.quota.value.errors[0].arguments, {
    plan: 'free',
    limit: 1,
    until: '2026-01-05T10:00:00.000Z',
    big: 'example',
    owner: { id: '42', admin: true, flags: {} },
    tags: ['example']
  })
  t.match(
    description,
    /^Too Many Requests: `quota`, .*\n\n- `quota`: The plan allows no more\.\n- `web\.too_many_requests`: A rate limit/
  )
})

t.test('with components, a further route adds only references', async (t) => {
  async function documentWith (count) {
    const app = await build({ format: ['errors', 'problem'], exposeArguments: 'always', checkMessages: false })
    await app.register(
      swagger,
      withErrors(
        app,
        {
          openapi: {
            components: {
              securitySchemes: { key: { type: 'http', scheme: 'bearer' } },
              responses: { Quota: { description: 'Mine' } }
            }
          }
        },
        { components: true }
      )
    )
    for (let i = 0; i < count; i++) {
      app.post(
        `/${i}`,
        { schema: { body: jsonSchema(), security: [{ key: [] }] }, config: { errors: [Quota] } },
        async () => 1
      )
    }
    return (await app.ready()).swagger()
  }
  const [one, two] = [await documentWith(1), await documentWith(2)]
  t.strictSame(two.components, one.components)
  const { 200: success, ...errors } = two.paths['/1'].post.responses
  t.strictSame(
    Object.values(errors).map(({ $ref }) => $ref.replace('#/components/responses/', '').replace(/_[\da-f]{6}$/, '_')),
    [
      'BadRequest_',
      'Unauthorized_',
      'WebMaxRequestSize',
      'WebUnsupportedMediaType',
      'Quota2',
      'UnknownError',
      'OtherError'
    ]
  )
  t.ok(Object.values(errors).every((response) => Object.keys(response).length === 1))
  t.match(one.components, {
    responses: { Quota: { description: 'Mine' } },
    schemas: { QuotaEntry: Object, QuotaBody: Object, QuotaProblem: Object }
  })
  const parts = Object.values(one.components).flatMap(Object.values).map((part) => JSON.stringify(part))
  t.equal(new Set(parts).size, parts.length)
})

t.test('what a type cannot say is left open', async (t) => {
  const { documentedType } = require('../../support/internal')('catalog/openapi/types')
  const endless = { type: 'array' }
  endless.items = endless
  const cases = [
    [
      { type: 'string', nullable: true },
      { anyOf: [{ type: 'string' }, { type: 'null' }] },
      { type: 'string', nullable: true }
    ],
    [
      { enum: ['a', null] },
      { anyOf: [{ type: 'string', enum: ['a'] }, { type: 'null' }] },
      { type: 'string', enum: ['a', null], nullable: true }
    ],
    [Type.Undefined(), { type: 'null' }, { type: 'string', enum: [null], nullable: true }],
    [{ type: 'array', prefixItems: [{}], items: { type: 'string' } }, { type: 'array', items: {} }],
    [
      { type: 'object', additionalProperties: { type: 'number' } },
      { type: 'object', additionalProperties: { type: 'number' } }
    ],
    [{ const: { a: 1 } }, {}], [{ $ref: 'other' }, {}], [{ oneOf: [] }, {}], [Type.Symbol(), {}]
  ]
  for (const [schema, modern, older = modern] of cases) {
    t.strictSame([documentedType(schema, '3.1'), documentedType(schema, '3.0')], [modern, older])
  }
  t.match(JSON.stringify(documentedType(endless, '3.1')), /"items":\{\}\}+$/)
})
