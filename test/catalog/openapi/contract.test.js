'use strict'

// Generated routes get generated bad requests, and each reply must fit the response that the document has for its
// status. The `default` response does not count: all these errors are the plugin's own.
const t = require('tap')
const swagger = require('@fastify/swagger')
const Ajv2020 = require('ajv/dist/2020')
const { withErrors } = require('fastify-coded-errors/openapi')
const { SecurityErrors, defineError, serverOptions } = require('../../..')
const { build, call } = require('../../support/app')
const { isOldest } = require('../../support/oldest')
const seeded = require('../../support/random')

const Gone = defineError({ code: 'note.gone', status: 410, args: ['id'], message: 'Note {id} is gone' })
const scalars = [
  { type: 'integer', minimum: 1 }, { type: 'number', exclusiveMaximum: 5, multipleOf: 2 }, { type: 'boolean' },
  { type: 'string', minLength: 2, maxLength: 4 }, { type: 'string', format: 'email' }, { enum: ['a', 'b'] },
  { type: 'string', pattern: '^a' }, { const: true }, { type: 'string', minLength: 3, errorCode: 'own.code' },
  { anyOf: [{ type: 'integer' }, { const: 'all' }] },
  { type: 'integer', maximum: 3, errorCode: { maximum: 'own.maximum' } },
  { type: 'string', anyOf: [{ format: 'ipv4' }, { format: 'ipv6' }] }
]
const names = ['one', 'two', 'three']
const values = [0, 7, 2.5, '', 'x', 'longer', 'a', true, false, null, [], [1, 1, 1], {}, { kind: 'c' }, { kind: 'a' }]
const object = (properties, more) => ({ type: 'object', properties, ...more })

function objectSchema (random, member) {
  const properties = Object.fromEntries(names.filter(() => random.chance(0.8)).map((name) => [name, member()]))
  return object(properties, { required: Object.keys(properties).filter(() => random.chance(0.5)) })
}

function bodySchema (random, depth = 0) {
  const inner = () => depth > 1 ? random.pick(scalars) : bodySchema(random, depth + 1)
  const tagged = (kind) => object({ kind: { const: kind }, one: inner() }, { required: ['kind', 'one'] })
  if (depth > 0 && random.chance(0.6)) return random.pick(scalars)
  return random.pick([
    () => objectSchema(random, inner),
    () => ({ ...objectSchema(random, inner), additionalProperties: false }),
    () => ({ ...objectSchema(random, inner), not: { required: ['one', 'two'] } }),
    () => ({ ...objectSchema(random, inner), propertyNames: { maxLength: 3 }, dependencies: { one: ['two'] } }),
    () => ({ type: 'array', items: inner(), minItems: 1, maxItems: 2, uniqueItems: true }),
    () => ({ oneOf: [tagged('a'), tagged('b')] })
  ])()
}

function routeOf (random, index) {
  const method = random.pick(['GET', 'POST', 'PUT', 'DELETE'])
  const flat = () => objectSchema(random, () => random.pick(scalars))
  const hasId = random.chance(0.5)
  const schema = {
    ...(hasId && random.chance(0.7) && { params: object({ id: random.pick(scalars) }, { required: ['id'] }) }),
    ...(random.chance(0.4) && { querystring: flat() }),
    ...(random.chance(0.2) && { headers: flat() }),
    ...(method.startsWith('P') && random.chance(0.8) && { body: bodySchema(random) }),
    ...(random.chance(0.3) && { security: [] })
  }
  return {
    method,
    url: `/r${index}${hasId ? '/:id' : ''}`,
    schema,
    config: { errors: [Gone] },
    onRequest: async ({ headers }) => {
      if (schema.security === undefined && headers.authorization === undefined) throw new SecurityErrors.AuthRequired()
    },
    handler: async () => { throw random.chance(0.5) ? new Gone({ id: 1 }) : new Error('crash') }
  }
}

// To the oldest Fastify, a URL with an over-long parameter is that of no route.
const LONG_PARAMETER = 'x'.repeat(isOldest ? 100 : 200)

function requestFor (random, { method, url }, accept) {
  const some = (value) => Object.fromEntries(names.filter(() => random.chance(0.6)).map((name) => [name, value()]))
  const value = (depth) => depth < 2 && random.chance(0.4) ? some(() => value(depth + 1)) : random.pick(values)
  const text = () => String(random.pick(values))
  const payload = random.chance(0.7) ? JSON.stringify(value(-1)) : random.pick(['', '{', `"${'x'.repeat(900)}"`])
  return {
    method,
    url: url.replace(':id', random.pick(['4', '0', 'x', 'all', '%zz', LONG_PARAMETER])),
    query: some(text),
    payload: method === 'GET' ? undefined : payload,
    headers: {
      accept,
      ...some(text),
      'content-type': random.chance(0.9) ? 'application/json' : 'text/csv',
      ...(random.chance(0.9) && { authorization: 'Bearer x' })
    }
  }
}

async function documented (routes, options, shared) {
  const app = await build(
    { format: ['errors', 'problem'], checkMessages: false, ...options },
    { ...serverOptions, bodyLimit: 800, ajv: { customOptions: { removeAdditional: false, strict: false } } }
  )
  const components = { securitySchemes: { key: { type: 'http', scheme: 'bearer' } } }
  const openapi = { openapi: '3.1.0', components, security: [{ key: [] }] }
  await app.register(swagger, withErrors(app, { openapi }, { components: shared }))
  for (const route of routes) app.route(route)
  return app.ready()
}

const operationOf = (document, { url, method }) => document.paths[url.replace(':id', '{id}')][method.toLowerCase()]

for (const [seed, exposeArguments] of [[1, 'never'], [2, 'always'], [3, 'non-empty']]) {
  t.test(`every reply fits the document, with exposeArguments '${exposeArguments}'`, async (t) => {
    const random = seeded(seed)
    const routes = random.list(20, 20, (index) => routeOf(random, index))
    const app = await documented(routes, { exposeArguments }, false)
    const ajv = new Ajv2020({ strict: false, validateFormats: false, code: { optimize: false } })
    const statuses = new Set()
    const misfits = []
    for (const route of routes) {
      const { responses } = operationOf(app.swagger(), route)
      for (const accept of random.list(40, 40, () => random.pick(['application/json', 'application/problem+json']))) {
        const { status, body, headers } = await call(app, requestFor(random, route, accept))
        const response = responses[status]
        statuses.add(status)
        const hasHeaders = Object.keys(response?.headers ?? {}).every((name) => name.toLowerCase() in headers)
        if (!hasHeaders || !ajv.validate(response?.content[accept].schema ?? false, body)) {
          misfits.push(JSON.stringify([route.method, route.url, route.schema, status, body]))
        }
      }
    }
    t.strictSame(misfits.slice(0, 3), [])
    t.ok([400, 401, 410, 413, 415, 500].every((status) => statuses.has(status)))
  })
}

t.test("a route's components have the same names whatever other routes there are", async (t) => {
  const random = seeded(4)
  const routes = random.list(24, 24, (index) => routeOf(random, index))
  const documentOf = async (some) => (await documented(some, { exposeArguments: 'always' }, true)).swagger()
  const whole = await documentOf(routes)
  for (const some of [routes.toReversed(), routes.slice(12), routes.slice(-1)]) {
    const document = await documentOf(some)
    t.strictSame(some.map((route) => operationOf(document, route)), some.map((route) => operationOf(whole, route)))
    t.hasStrict(whole.components, document.components)
  }
})

t.test('a route documents multipart codes only where it can send them', async (t) => {
  const body = object({ title: { type: 'string' } }, { required: ['title'] })
  const routes = [
    { method: 'POST', url: '/json', schema: { body }, handler: async () => 1 },
    { method: 'POST', url: '/form', schema: { body, consumes: ['multipart/form-data'] }, handler: async () => 1 }
  ]
  const document = (await documented(routes, {}, false)).swagger()
  const mentions = (route) => operationOf(document, route).responses[400].description.includes('web.missing_part')
  t.strictSame(routes.map(mentions), [false, true])
})
