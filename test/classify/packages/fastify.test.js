'use strict'

const t = require('tap')
const { errorCodes } = require('fastify')
const { build, call, UNKNOWN } = require('../../support/app')
const { needs } = require('../../support/oldest')

const json = { 'content-type': 'application/json' }
const object = { type: 'object' }

async function app () {
  const app = await build({ exposeArguments: 'non-empty' }, { bodyLimit: 2000 })
  const echo = async ({ body }) => ({ body })
  app.addContentTypeParser('text/small', { parseAs: 'string', bodyLimit: 5 }, async (request, body) => body)
  app.addContentTypeParser('text/old', { parseAs: 'string' }, async () => {
    throw Object.assign(new SyntaxError('PRIVATE'), { statusCode: 400 })
  })
  app.post('/', { schema: { body: object } }, echo)
  app.post(
    '/typed',
    {
      schema: {
        body: { content: { 'application/json': { schema: object }, 'text/plain': { schema: { type: 'string' } } } }
      }
    },
    echo
  )
  app.get('/slow', { handlerTimeout: 10 }, () => new Promise(() => {}))
  app.get(
    '/response',
    { schema: { response: { 200: { type: 'object', required: ['id'], properties: { id: { type: 'integer' } } } } } },
    async () => ({})
  )
  return app
}

const post = async (url, payload, headers) => call(await app(), { method: 'POST', url, payload, headers })

t.test('an unreadable, empty or absent body', async (t) => {
  const cases = [
    ['{"a":', json, 'is not valid JSON'], ['', json, 'is empty'], ['{"__proto__":1}', json, 'is not valid JSON'],
    [undefined, {}, 'is empty'], ['x', { 'content-type': 'text/old' }, 'is missing or cannot be read']
  ]
  for (const [payload, headers, says] of cases) {
    const { status, body } = await post('/', payload, headers)
    t.strictSame(
      [status, body],
      [400, { errors: [{ code: 'web.invalid_or_missing_body', message: `The request body ${says}` }] }]
    )
  }
  t.match((await post('/', 'null', json)).entry, {
    code: 'validation.type_mismatch',
    message: 'The request body must be an object'
  })
})

t.test('413 gives the limit where it is known', async (t) => {
  t.match(await post('/', JSON.stringify('x'.repeat(3000)), json), {
    status: 413,
    entry: { message: 'The request is too large; the limit is 2 kB', arguments: { max_size: 2000 } }
  })
  t.strictSame((await post('/', 'x'.repeat(10), { 'content-type': 'text/small' })).entry, {
    code: 'web.max_request_size',
    message: 'The request is too large'
  })
})

t.test("415 gives the type, and those that the route's schema names", async (t) => {
  const xml = { 'content-type': 'text/xml; charset=utf-8' }
  t.match(await post('/', '<a/>', xml), { status: 415 })
  t.strictSame((await post('/', '<a/>', xml)).entry.arguments, { type: 'text/xml', types: ['application/json'] })
  t.strictSame((await post('/', Buffer.from('x'))).entry.arguments, { type: null, types: ['application/json'] })
  t.strictSame((await post('/typed', '<a/>', xml)).entry, {
    code: 'web.unsupported_media_type',
    message: 'The content must be sent as application/json or text/plain, not as text/xml',
    arguments: { type: 'text/xml', types: ['application/json', 'text/plain'] }
  })
})

t.test('they can be handled without a request', async (t) => {
  const { codedErrors } = await app()
  t.equal(codedErrors.handle(new errorCodes.FST_ERR_CTP_BODY_TOO_LARGE()).status, 413)
  t.equal(codedErrors.handle(new errorCodes.FST_ERR_CTP_INVALID_MEDIA_TYPE()).status, 415)
})

t.test('a handler timeout', needs('handlerTimeout'), async (t) => {
  t.match(await call(await app(), '/slow'), { status: 503, entry: { code: 'web.timeout' } })
})

t.test('a reply that breaks its own schema is a logged 500', async (t) => {
  const { status, body, logs } = await call(await app(), '/response')
  t.strictSame([status, body], [500, UNKNOWN])
  t.match(logs, [{ level: 'error', err: { message: /"id" is required/ } }])
})
