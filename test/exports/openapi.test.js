'use strict'

const t = require('tap')
const swagger = require('@fastify/swagger')
const Ajv = require('ajv')
const { z } = require('zod')
const { Type } = require('@sinclair/typebox')
const { withErrors } = require('fastify-coded-errors/openapi')
const errorsPlugin = require('../..')
const { build, call, create } = require('../support/app')

const { Object: Obj, String: Str, Integer, Union, Literal } = Type
const NotFound = errorsPlugin.defineError({
  code: 'user.not_found',
  status: 404,
  args: ['id'],
  message: 'No user {id}'
})
const Taken = errorsPlugin.defineError({ code: 'user.taken', status: 409 })
const fine = async () => 1
const codesOf = (response) => response.content['application/json'].schema.properties.errors.items.properties.code.enum

async function documented (options, swaggerOptions, ours) {
  const app = await build({ checkMessages: false, ...options }, { ajv: { customOptions: { removeAdditional: false } } })
  await app.register(swagger, withErrors(app, { openapi: {}, ...swaggerOptions }, ours))
  return app
}
const documentOf = async (app) => (await app.ready()).swagger()

t.test('a route documents only the errors that it can give', async (t) => {
  const app = await documented({ catalog: { url: '/errors' } })
  app.get('/health', fine)
  app.get(
    '/users/:id',
    {
      config: { errors: [NotFound] },
      schema: {
        params: Obj({ id: Integer({ minimum: 1, errorCode: { minimum: 'id.low' } }) }),
        response: { 200: Obj({}) }
      }
    },
    fine
  )
  const { paths } = await documentOf(app)
  t.strictSame(Object.keys(paths), ['/health', '/users/{id}'])
  t.strictSame(Object.keys(paths['/health'].get), ['responses'])
  t.strictSame(Object.keys(paths['/health'].get.responses), ['200', '500', 'default'])
  const { responses } = paths['/users/{id}'].get
  t.strictSame(Object.keys(responses), ['200', '400', '404', '500', 'default'])
  t.strictSame(
    [400, 404, 500].map((status) => codesOf(responses[status]).sort()),
    [['id.low', 'validation.type_mismatch', 'web.missing_parameter'], ['user.not_found'], ['unknown_error']]
  )
  t.equal(responses[404].description, 'Not Found: `user.not_found`')
  t.strictSame(responses[404].content['application/json'].examples, {
    'user.not_found': { value: { errors: [{ code: 'user.not_found', message: 'No user 42' }] } }
  })
})

t.test('each configured format is a media type', async (t) => {
  for (const [format, expected] of [
    [
      ['problem', 'xml', 'html', { contentType: 'text/csv; header=present', render: String }],
      ['application/problem+json', 'application/problem+xml', 'text/html', 'text/csv']
    ],
    [() => ({}), ['application/json']]
  ]) {
    const app = (await documented({ format })).get('/', fine)
    t.strictSame(Object.keys((await documentOf(app)).paths['/'].get.responses[500].content), expected)
  }
})

t.test('live replies and the examples fit the document', async (t) => {
  const app = await documented({
    format: ['errors', 'problem'],
    exposeArguments: 'always',
    fingerprint: true,
    debug: true
  })
  app.addContentTypeParser('multipart/form-data', { parseAs: 'string' }, async () => ({}))
  app.addSchema({ $id: 'tree', type: 'object', properties: { next: { $ref: 'tree' }, never: false } })
  const schema = Obj(
    {
      size: Union([Literal('S'), Literal('M')]),
      name: Str({ errorCode: 'name.bad' }),
      pair: Type.Tuple([Str()]),
      tree: { $ref: 'tree' }
    },
    { additionalProperties: false }
  )
  const thrown = { taken: new Taken({ field: 'name' }), missing: new NotFound({ id: 1 }), crash: new Error('x') }
  app.post('/', {
    config: { errors: [NotFound, Taken] },
    schema: { body: { content: { 'application/json': { schema }, 'multipart/form-data': { schema } } } },
    onRequest: async ({ query }) => { if (query.throw) throw thrown[query.throw] }
  }, fine)
  const { responses } = (await documentOf(app)).paths['/'].post
  const ajv = new Ajv({ strict: false })
  const deep = `{"size":"S","name":"","pair":[""],"tree":${'{"next":'.repeat(50000)}{}${'}'.repeat(50001)}`
  const requests = [
    ...Object.keys(thrown).map((name) => ({ url: `/?throw=${name}` })),
    { payload: '', headers: { 'content-type': 'application/json' } },
    { payload: { size: 'XL', pair: [{}, 2], tree: { never: 1 }, extra: 1 } },
    { payload: deep, headers: { 'content-type': 'application/json' } },
    { payload: 'x', headers: { 'content-type': 'multipart/form-data' } }
  ]
  for (const accept of ['application/json', 'application/problem+json']) {
    for (const request of requests) {
      const { status, body } = await call(app, {
        method: 'POST',
        url: '/',
        ...request,
        headers: { accept, ...request.headers }
      })
      t.ok(ajv.validate(responses[status].content[accept].schema, body), `${status} ${ajv.errorsText()}`)
    }
    const media = Object.values(responses).flatMap(({ content }) => content?.[accept] ?? [])
    t.ok(
      media.every(({ schema, examples }) => Object.values(examples).every(({ value }) => ajv.validate(schema, value)))
    )
  }
  t.notOk(
    ajv.validate(responses[404].content['application/json'].schema, { errors: [{ code: 'user.taken', message: 'x' }] })
  )
})

t.test('`arguments` is documented only where it is sent, and `default` has no example', async (t) => {
  for (const exposeArguments of ['never', 'non-empty']) {
    const app = (await documented({ exposeArguments, format: ['errors', 'problem'] })).get('/', fine)
    const { responses } = (await documentOf(app)).paths['/'].get
    t.equal(JSON.stringify(responses).includes('"arguments":{'), exposeArguments !== 'never')
    t.notMatch(JSON.stringify(responses.default), 'examples')
  }
})

t.test("a route's own `default` and 401 leave room for the plugin's replies", async (t) => {
  const own = { type: 'object', properties: { reason: { type: 'string' } }, required: ['reason'] }
  const response = { default: own, 401: { ...own, headers: { 'X-Realm': { type: 'string' } } } }
  const securitySchemes = { key: { type: 'http', scheme: 'bearer' } }
  for (const exposeArguments of ['never', 'always']) {
    for (const components of [false, true]) {
      const app = await documented(
        { exposeArguments }, { openapi: { components: { securitySchemes } } }, { components }
      )
      app.get('/', { schema: { response, security: [{ key: [] }] } }, async () => { throw new Taken() })
      const document = await documentOf(app)
      const { responses } = document.paths['/'].get
      const { schema } = responses.default.content['application/json']
      const fits = new Ajv({ strict: false }).compile({ ...schema, components: document.components })
      t.strictSame([fits({ reason: 'x' }), fits((await call(app, '/')).body)], [true, true])
      t.strictSame(Object.keys(responses[401].headers), ['WWW-Authenticate', 'X-Realm'])
    }
  }
})

t.test("the route's own responses and the app's transforms stay", async (t) => {
  const app = await documented({}, {
    transform: ({ schema, url }) => ({ schema: { ...schema, summary: 'transformed' }, url: `/v1${url}` }),
    transformObject: ({ openapiObject }) => ({
      ...openapiObject,
      'x-seen': Object.keys(openapiObject.paths['/v1/'].get.responses)
    })
  })
  const own = { type: 'object', description: 'Own', properties: { reason: { type: 'string' } } }
  app.get(
    '/',
    {
      config: { errors: [NotFound, Taken] },
      schema: {
        response: { 404: own, 409: { description: 'Text', content: { 'text/plain': { schema: { type: 'string' } } } } }
      }
    },
    fine
  )
  app.get('/untouched', { config: { swaggerTransform: false } }, fine)
  app.get(
    '/own',
    { config: { errors: [Taken], swaggerTransform: ({ url }) => ({ schema: { summary: 'own' }, url }) } },
    fine
  )
  const document = await documentOf(app)
  const { summary, responses } = document.paths['/v1/'].get
  t.strictSame([summary, document['x-seen']], ['transformed', ['404', '409', '500', 'default']])
  t.match(responses[404], {
    description: 'Own',
    content: { 'application/json': { schema: { anyOf: [own, { required: ['errors'] }] } } }
  })
  t.strictSame(Object.keys(responses[409].content), ['application/json', 'text/plain'])
  const others = ['/untouched', '/own']
    .map((path) => document.paths[path].get)
    .map(({ summary, responses }) => [summary, ...Object.keys(responses)])
  t.strictSame(others, [[undefined, '200', '500', 'default'], ['own', '200', '409', '500', 'default']])
})

t.test('a transformObject may copy the document, or move its paths', async (t) => {
  const transforms = [
    ({ openapiObject }) => JSON.parse(JSON.stringify(openapiObject)),
    ({ openapiObject }) => ({ ...openapiObject, paths: { '/moved': openapiObject.paths['/'] } })
  ]
  for (const transformObject of transforms) {
    const app = await documented({}, { transformObject })
    app.route({
      method: ['GET', 'PUT'],
      url: '/',
      config: { errors: [Taken] },
      schema: { response: { 409: Obj({}) } },
      handler: fine
    })
    const operations = Object.values(Object.values((await documentOf(app)).paths)[0])
    t.strictSame(
      operations.map(({ responses }) =>
        responses[409].content['application/json'].schema.anyOf.map(({ type }) => type)
      ),
      [
        ['object', 'object'],
        ['object', 'object']
      ]
    )
  }
})

t.test("the 'fastify' format and a custom one have their schemas", async (t) => {
  const app = await documented({
    format: ['fastify', { contentType: 'text/csv', render: String, schema: Str({ description: 'A row' }) }]
  })
  const { content } = (await documentOf(app.get('/', async () => { throw new Error() }))).paths['/'].get.responses[500]
  t.strictSame(content['text/csv'], { schema: { type: 'string', description: 'A row' } })
  const { schema, examples } = content['application/json']
  const { body } = await call(app, '/')
  t.strictSame(
    [schema.required, new Ajv().validate(schema, body), examples.unknown_error.value],
    [['statusCode', 'code', 'message', 'errors'], true, body]
  )
})

t.test("the app's own paths and shared responses stay as they are", async (t) => {
  const paths = {
    '/other': { parameters: [], summary: 'Other', get: { responses: { 200: { description: 'Fine' } } } },
    'x-note': 'text'
  }
  const transformObject = ({ openapiObject }) => {
    Object.assign(openapiObject.paths['/'].get.responses, {
      404: { $ref: '#/components/responses/Mine' },
      409: { description: 'Empty' },
      500: { content: { 'application/json': {} } }
    })
    return openapiObject
  }
  const app = await documented(
    {},
    { openapi: { paths: structuredClone(paths) }, transformObject },
    { components: true }
  )
  const Foreign = errorsPlugin.defineError({ code: '已删除', status: 410 })
  app.get(
    '/',
    { config: { errors: [NotFound, Taken, Foreign] }, schema: { response: { 404: {}, 409: {}, 500: {} } } },
    fine
  )
  const { '/': { get: { responses } }, ...others } = (await documentOf(app)).paths
  t.strictSame(
    [others, responses[404], responses[410]],
    [paths, { $ref: '#/components/responses/Mine' }, { $ref: '#/components/responses/Error' }]
  )
  t.match(responses, {
    409: { description: 'Empty', content: Object },
    500: { content: { 'application/json': { schema: { anyOf: [{}, { $ref: String }] } } } }
  })
  t.strictSame(await documentOf(await documented({}, { transformObject: () => ({ no: 'paths' }) })), { no: 'paths' })
})

t.test('errorCode becomes x-error-code in the document alone', async (t) => {
  const app = await documented()
  app.addSchema({ $id: 'zip', type: 'string', errorCode: 'zip.bad' })
  const body = Obj({ errorCode: Str({ errorCode: 'a', examples: [{ errorCode: 'kept' }] }), zip: { $ref: 'zip' } })
  app.post('/', { schema: { querystring: Obj({ q: Str({ errorCode: 'q.bad' }) }), body } }, fine)
  const document = await documentOf(app)
  t.strictSame(
    JSON.stringify(document)
      .match(/"(errorCode|x-error-code)":[^,}]*/g)
      .sort(),
    [
      '"errorCode":"kept"',
      '"errorCode":{"type":"string"',
      '"x-error-code":"a"',
      '"x-error-code":"q.bad"',
      '"x-error-code":"zip.bad"'
    ]
  )
  t.equal(body.properties.errorCode.errorCode, 'a')
})

t.test('a schema that cannot be read may give any violation, and a scope has its own format', async (t) => {
  const app = await documented({}, { transform: ({ url }) => ({ schema: {}, url }) })
  app.get('/zod', { schema: { querystring: z.object({}) }, validatorCompiler: () => () => true }, fine)
  app.register(async (scope) => {
    await scope.register(errorsPlugin, { format: 'problem' })
    scope.get('/inner', fine)
  })
  const { paths } = await documentOf(app)
  t.ok(
    ['validation.custom', 'validation.min_length', 'web.missing_parameter'].every((code) =>
      codesOf(paths['/zod'].get.responses[400]).includes(code)
    )
  )
  t.strictSame(Object.keys(paths['/inner'].get.responses[500].content), ['application/problem+json'])
})

t.test('mistakes are named', async (t) => {
  const app = create()
  t.throws(() => withErrors(app, { swagger: {} }), /must have 'openapi'/)
  await app.register(swagger, withErrors(app, { openapi: {} }))
  await t.rejects(documentOf(app.get('/', fine)), /the plugin is not registered for GET \//)
})
