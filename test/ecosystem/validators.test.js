'use strict'

const t = require('tap')
const zodProvider = require('fastify-type-provider-zod')
const { z } = require('zod')
const { build, brief, call, UNKNOWN } = require('../support/app')
const { contractOptions, holdContract, jsonSchema, schemas } = require('../support/validators')

const request = {
  method: 'POST',
  url: '/?page=x',
  payload: { name: 'x', size: 'XL', lines: [{ qty: 1 }, { qty: 0 }], password: 'tulip9', extra: 1 }
}
const expected = [
  ['query', 'page', 'validation.type_mismatch', { expected: 'integer', invalid: 'x' }],
  ['body', 'name', 'validation.min_length', { min: 3, invalid: 'x' }],
  ['body', 'email', 'validation.required', { invalid: null }],
  ['body', 'size', 'validation.enum', { allowed: ['S', 'M'], invalid: 'XL' }],
  ['body', 'lines[1].qty', 'validation.minimum', { value: 1, invalid: 0 }],
  ['body', 'password', 'validation.min_length', { min: 9, invalid: '[redacted]' }],
  ['body', 'extra', 'validation.unknown_property', { invalid: 1 }]
]

const typeBoxSchema = (Type) => ({
  querystring: Type.Object({ page: Type.Integer() }),
  body: Type.Object({
    name: Type.String({ minLength: 3 }),
    email: Type.String(),
    size: Type.Union([Type.Literal('S'), Type.Literal('M')]),
    lines: Type.Array(Type.Object({ qty: Type.Integer({ minimum: 1 }) })),
    password: Type.String({ minLength: 9 })
  }, { additionalProperties: false })
})

const old = require('type-provider-typebox-5')
const current = require('@fastify/type-provider-typebox')
const setUps = {
  AJV: [undefined, typeBoxSchema(old.Type)],
  'AJV with the schemas of TypeBox 1': [undefined, typeBoxSchema(current.Type)],
  'TypeBox 0.34': [old.TypeBoxValidatorCompiler, typeBoxSchema(old.Type)],
  'TypeBox 1': [current.TypeBoxValidatorCompiler, typeBoxSchema(current.Type)],
  Zod: [zodProvider.validatorCompiler, {
    querystring: z.object({ page: z.coerce.number() }),
    body: z.strictObject({
      name: z.string().min(3),
      email: z.string(),
      size: z.enum(['S', 'M']),
      lines: z.array(
        z.object({ qty: z.int().min(1) })
      ),
      password: z.string().min(9)
    })
  }]
}

for (const [name, [compiler, schema]] of Object.entries(setUps)) {
  t.test(`${name} gives the same codes, fields and arguments`, async (t) => {
    const app = await build({ exposeArguments: 'always' }, { ajv: { customOptions: { removeAdditional: false } } })
    if (compiler !== undefined) app.setValidatorCompiler(compiler)
    app.post('/', { schema }, async () => 1)
    const { body } = await call(app, request)
    // Zod calls what it coerces a number.
    if (name === 'Zod') t.equal(body.errors[0].arguments.expected, 'number')
    const actual = body.errors.map(
      ({ in: part, field, code, arguments: { property, ...args } }) => [part, field, code, args]
    )
    // TypeBox 1 stops at eight errors of its own, and a union takes several.
    const lost = name === 'TypeBox 1' ? ['password'] : []
    t.strictSame(actual.slice(name === 'Zod' ? 1 : 0), expected.slice(name === 'Zod' ? 1 : 0)
      .filter(([, field]) => !lost.includes(field)))
  })
}

t.test('the compilers of the type providers hold the contract', async (t) => {
  require('@sinclair/typebox').FormatRegistry.Set('email', (text) => text.includes('@'))
  const providers = [
    [zodProvider.validatorCompiler, schemas.Zod],
    [require('fastify-zod-openapi').validatorCompiler, schemas.Zod],
    [old.TypeBoxValidatorCompiler, jsonSchema(old.Type)],
    [current.TypeBoxValidatorCompiler, jsonSchema(current.Type)]
  ]
  for (const [compiler, body] of providers) {
    const app = await build(contractOptions)
    await holdContract(t, app.setValidatorCompiler(compiler).post('/', { schema: { body } }, async () => 1), {
      hasCustomRule: body === schemas.Zod
    })
  }
})

t.test("errorCode and unions under TypeBox's own compilers", async (t) => {
  for (const { Type, TypeBoxValidatorCompiler } of [old, current]) {
    const app = await build({ checkMessages: false })
    const pay = Type.Union([Type.Object({ kind: Type.Literal('card') }), Type.Object({ kind: Type.Literal('bank') })])
    const body = Type.Object({
      a: Type.String({ errorCode: 'a.bad' }),
      b: Type.String({
        minLength: 2, errorCode: { minLength: 'b.short' }
      }),
      pay
    })
    app.setValidatorCompiler(TypeBoxValidatorCompiler).post('/', { schema: { body } }, async () => 1)
    t.strictSame(brief(await call(app, { method: 'POST', url: '/', payload: { b: 'x', pay: { kind: 'cash' } } })), [
      'a a.bad', 'b b.short', 'pay.kind enum'
    ])
  }
})

t.test('Zod: a reply that breaks its schema, and codedErrors.validate', async (t) => {
  const app = await build()
  app.setValidatorCompiler(zodProvider.validatorCompiler).setSerializerCompiler(zodProvider.serializerCompiler)
  app.get('/', {
    schema: { response: { 200: z.object({ n: z.number() }), 500: z.object({ reason: z.string() }) } }
  }, async () => ({ n: 'x' }))
  app.get('/service', async () => app.codedErrors.validate(z.object({ n: z.number() }), {}))
  t.match(await call(app, '/'), { status: 500, body: UNKNOWN, logs: [{ level: 'error' }] })
  t.strictSame(brief(await call(app, '/service')), ['n required'])
})

t.test('a spec-first app on fastify-openapi-glue', async (t) => {
  const specification = {
    openapi: '3.0.3',
    info: { title: 'Users', version: '1' },
    components: {
      schemas: {
        User: {
          type: 'object',
          required: ['name', 'age'],
          properties: {
            name: { type: 'string', 'x-error-code': 'name.required' }, age: { type: 'integer', minimum: 0 }
          }
        }
      }
    },
    paths: {
      '/users': {
        post: {
          operationId: 'create',
          parameters: [{ name: 'page', in: 'query', schema: { type: 'integer', 'x-error-code': 'page.bad' } }],
          requestBody: {
            required: true, content: { 'application/json': { schema: { $ref: '#/components/schemas/User' } } }
          },
          responses: { 200: { description: 'Created' } }
        }
      }
    }
  }
  const app = await build({ checkMessages: false })
  await app.register(import('fastify-openapi-glue'), { specification, serviceHandlers: { create: async () => 'fine' } })
  t.strictSame(brief(await call(app, { method: 'POST', url: '/users?page=x', payload: { age: -1 } })), [
    'page page.bad', 'name name.required', 'age minimum'
  ])
})

t.test("Zod 3 through its provider, which gives AJV's shape", async (t) => {
  const { z } = require('zod-3')
  const app = await build({ exposeArguments: 'always' })
  app.setValidatorCompiler(require('type-provider-zod-4').validatorCompiler)
  const body = z.object({
    name: z.string().min(3),
    'a/b': z.array(z.number().max(1)),
    email: z.string(),
    password: z.enum(['a']),
    code: z.string().refine(() => false, { message: 'This voucher is invalid', params: { errorCode: 'voucher.bad' } })
  })
  app.post('/', { schema: { body } }, async () => 1)
  const payload = { name: 'x', 'a/b': [2], password: 'PRIVATE', code: 'c' }
  const reply = await call(app, { method: 'POST', url: '/', payload })
  t.strictSame(
    brief(reply), ['name min_length', 'a/b[0] maximum', 'email required', 'password enum', 'code voucher.bad']
  )
  t.equal(reply.body.errors.at(-1).message, 'This voucher is invalid')
  t.notMatch(reply.text, 'PRIVATE')
})
