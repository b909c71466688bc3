'use strict'

const t = require('tap')
const { createReadStream } = require('node:fs')
const Boom = require('@hapi/boom')
const createFastifyError = require('@fastify/error')
const createHttpError = require('http-errors')
const { build, call, directoryWith, replyTo, UNKNOWN } = require('../support/app')
const hangUp = require('../support/hang-up')
const { outcome } = require('./support/servers')

const fine = async () => 'fine'
const line = (reply) => `${outcome(reply)}: ${reply.entry.message}`

async function appWith (plugin, pluginOptions, options) {
  const app = await build({ exposeArguments: 'non-empty', ...options })
  await app.register(require(plugin), pluginOptions)
  return app
}

t.test('@fastify/multipart', async (t) => {
  const form = (...parts) => parts.map(
    ([disposition, content, type = 'text/plain']) => `--b\r\ncontent-disposition: form-data; ${disposition}\r\n` +
        `content-type: ${type}\r\n\r\n${content}\r\n`
  ).join('') + '--b--'
  const file = (content) => ['name="f"; filename="f"', content]
  const app = await appWith('@fastify/multipart', { limits: { fileSize: 5, files: 1, fields: 1 } })
  app.post('/', async (request) => { for await (const part of request.parts()) await part.toBuffer?.(); return 'fine' })
  const post = async (payload, type = 'multipart/form-data; boundary=b', target = app) => call(target, {
    method: 'POST', url: '/', payload, headers: { 'content-type': type }
  })

  t.equal((await post(form(file('x')))).text, 'fine')
  for (const payload of [form(file('too large')), form(file('x'), file('y')), form(['name="a"', 1], ['name="b"', 2])]) {
    t.equal(outcome(await post(payload)), '413 web.max_request_size')
  }
  t.strictSame((await post(form(file('too large')))).entry, {
    code: 'web.max_request_size',
    message: 'The request is too large; the limit is 5 bytes',
    field: 'f',
    in: 'body',
    arguments: { max_size: 5 }
  })
  t.equal((await post(form(file('x'), file('y')))).entry.message, 'The request has too many files')
  for (const payload of [
    'garbage', form(file('x')).slice(0, -8), form(['name="__proto__"', 1]), form(['name="a"', '{', 'application/json'])
  ]) t.equal(outcome(await post(payload)), '400 web.invalid_or_missing_body', payload)
  t.equal(outcome(await post('x', 'multipart/form-data')), '400 web.invalid_or_missing_body')
  t.equal(outcome(await post('{}', 'application/json')), '400 web.multipart_expected')

  const attached = await appWith('@fastify/multipart', { attachFieldsToBody: 'keyValues' })
  attached.post('/', { schema: { body: { type: 'object', required: ['avatar'] } } }, fine)
  t.match((await post(form(['name="a"', 1]), undefined, attached)).entry, {
    code: 'web.missing_part', arguments: { name: 'avatar' }
  })

  const messages = { en: { 'labels.caption': 'Caption' } }
  const asObjects = await appWith('@fastify/multipart', { attachFieldsToBody: true }, { messages })
  const caption = { type: 'object', properties: { value: { type: 'string', minLength: 3 } } }
  asObjects.post('/', { schema: { body: { type: 'object', properties: { caption } } } }, fine)
  const { entry } = await post(form(['name="caption"', 'x']), undefined, asObjects)
  t.strictSame([entry.field, entry.message], ['caption', 'Caption must have at least 3 characters'])
})

t.test('@fastify/rate-limit', async (t) => {
  for (const [more, trustStatus] of [{}, { errorResponseBuilder: () => ({ statusCode: 429 }) }].flatMap(
    (more) => [[more, true], [more, false]]
  )) {
    const app = (await appWith(
      '@fastify/rate-limit', { max: 1, timeWindow: 60000, ...more }, { trustStatus }
    )).get('/', fine)
    await call(app, '/')
    const { status, headers, entry } = await call(app, '/')
    t.strictSame([status, entry.code, entry.arguments.retry_after, headers['x-ratelimit-limit']], [
      429, 'web.too_many_requests', Number(headers['retry-after']), '1'
    ])
    t.match(entry.message, /^Too many requests; try again in \d+ seconds$/)
  }
})

t.test('@fastify/under-pressure', async (t) => {
  const app = (await appWith('@fastify/under-pressure', {
    healthCheck: async () => false, healthCheckInterval: 1000, retryAfter: 7
  })).get('/', fine)
  t.teardown(() => app.close())
  t.match(await call(app, '/'), {
    status: 503, headers: { 'retry-after': '7' }, entry: { code: 'web.unavailable', arguments: { retry_after: 7 } }
  })
})

t.test('@fastify/static and @fastify/cors at the root', async (t) => {
  const app = await appWith('@fastify/static', {
    root: directoryWith(t, { 'a.txt': 'text', '.env': 'PRIVATE' }), dotfiles: 'deny'
  })
  await app.register(require('@fastify/cors'))
  app.put('/items/:id', fine)
  for (const method of ['GET', 'POST']) {
    t.match(await call(app, { method, url: '/nope' }), {
      status: 404, entry: { code: 'web.no_handler' }, headers: { 'access-control-allow-origin': '*' }
    })
  }
  t.match(await call(app, { method: 'DELETE', url: '/items/7' }), { status: 405, headers: { allow: /^PUT$/ } })
  t.equal(line(await call(app, '/.env')), '403 security.access_denied: You do not have permission to do this')
  t.match(await call(app, { url: '/a.txt', headers: { range: 'bytes=90-99' } }), {
    status: 416,
    entry: { code: 'http.range_not_satisfiable' },
    headers: { 'content-range': 'bytes */4', etag: undefined }
  })
})

t.test('@fastify/cors under a prefix', async (t) => {
  const app = await build()
  app.register(async (api) => {
    await api.register(require('@fastify/cors'))
    api.get('/users', fine)
  }, { prefix: '/api' })
  t.equal(outcome(await call(app, '/api/nope')), '404 web.no_handler')
  t.match(await call(app, { method: 'PUT', url: '/api/users' }), { status: 405, headers: { allow: /^GET, HEAD$/ } })
})

t.test('a cancelled upload is one quiet event', async (t) => {
  const start = 'POST / HTTP/1.1\r\nHost: x\r\nContent-Type: multipart/form-data; boundary=b\r\nContent-Length: 9000' +
    '\r\n\r\n--b\r\nContent-Disposition: form-data; name="f"; filename="a"\r\n\r\nabc'
  const readers = [
    async (request) => (await request.file()).toBuffer(), (request) => request.saveRequestFiles(),
    async (request) => { for await (const part of request.parts()) await part.toBuffer() }
  ]
  for (const handler of readers) {
    const app = (await appWith('@fastify/multipart')).post('/', handler)
    t.strictSame(
      (await hangUp(t, app, start)).filter((line) => !line.endsWith('undefined')), ['info 499 web.client_closed'],
      String(handler)
    )
  }
})

t.test('@fastify/sensible', async (t) => {
  const app = await appWith('@fastify/sensible')
  app.get('/a', (request, reply) => { reply.notFound('No such user') })
  app.get('/b', async () => app.assert(false, 503, 'PRIVATE'))
  t.equal(line(await call(app, '/a')), '404 http.not_found: No such user')
  t.equal(line(await call(app, '/b')), '503 http.service_unavailable: Service Unavailable')
})

t.test('@fastify/compress', async (t) => {
  const app = await appWith('@fastify/compress')
  app.post('/', fine)
  app.get('/', (request, reply) => reply.type('text/plain').send(createReadStream('/no/such/PRIVATE')))
  const post = (encoding) => call(app, {
    method: 'POST',
    url: '/',
    payload: '{}',
    headers: {
      'content-type': 'application/json', 'content-encoding': encoding
    }
  })
  t.equal(outcome(await post('gzip')), '400 web.invalid_or_missing_body')
  t.equal(outcome(await post('unknown')), '415 web.unsupported_media_type')
  const reply = await call(app, { url: '/', headers: { 'accept-encoding': 'gzip' } })
  t.strictSame([reply.body, reply.headers['content-encoding']], [UNKNOWN, undefined])
})

t.test('@fastify/accepts-serializer', async (t) => {
  const app = await appWith('@fastify/accepts-serializer', {
    serializers: [{ regex: /^application\/yaml$/, serializer: () => 'yaml' }]
  })
  app.get('/', async () => { throw new Error('x') })
  const refused = await call(app, { url: '/', headers: { accept: 'image/png' } })
  t.strictSame([outcome(refused), refused.entry.arguments], ['406 web.not_acceptable', {
    types: ['application/yaml', 'application/json']
  }])
  t.strictSame((await call(app, { url: '/', headers: { accept: 'application/yaml' } })).body, UNKNOWN)
})

t.test('@fastify/cookie', async (t) => {
  const app = await appWith('@fastify/cookie', {}, { validation: { cookies: true } })
  app.get('/', { schema: { cookies: { type: 'object', required: ['session'] } } }, fine)
  app.get('/set', async (request, reply) => { reply.setCookie('a', '1'); throw new Error('x') })
  app.get('/bad', async (request, reply) => { reply.setCookie('bad name', '1'); return 'fine' })
  t.equal((await call(app, { url: '/', cookies: { session: 'x' } })).text, 'fine')
  t.equal(outcome(await call(app, '/')), '400 web.missing_cookie')
  t.match((await call(app, '/set')).headers['set-cookie'], /^a=1/)
  t.strictSame((await call(app, '/bad')).body, UNKNOWN)
})

t.test('@fastify/response-validation', async (t) => {
  const app = await appWith('@fastify/response-validation')
  app.get('/', {
    schema: { response: { 200: { type: 'object', properties: { n: { type: 'integer' } } } } }
  }, async () => ({ n: 'x' }))
  t.match(await call(app, '/'), { status: 500, body: UNKNOWN, logs: [{ level: 'error' }] })
})

t.test('http-errors, Boom and @fastify/error', async (t) => {
  const SoldOut = createFastifyError('sold_out', '%s is sold out', 409)
  const cases = [
    [createHttpError(410, 'It moved on', { headers: { link: '</new>' } }), '410 http.gone: It moved on',
      { link: '</new>' }],
    [createHttpError(401, 'Log in first'), '401 security.auth_required: Log in first'],
    [createHttpError(502, 'PRIVATE'), '502 http.bad_gateway: Bad Gateway'],
    [Boom.unauthorized('Stale', 'Digest'), '401 security.auth_required: Stale', { 'www-authenticate': /^Digest/ }],
    [Boom.methodNotAllowed(undefined, undefined, ['GET']), '405 http.method_not_allowed: Method Not Allowed',
      { allow: 'GET' }],
    [Boom.badImplementation('PRIVATE'), '500 http.internal_server_error: Internal Server Error'],
    [new SoldOut('Tea'), '409 SOLD_OUT: Tea is sold out']
  ]
  for (const [error, expected, headers = {}] of cases) {
    const reply = await replyTo(error, { trustStatus: false })
    t.strictSame((await replyTo(error)).body, reply.body)
    t.equal(line(reply), expected)
    t.match(reply.headers, headers)
  }
  t.equal(outcome(await replyTo(new SoldOut('Tea'), {
    handlers: [{ type: SoldOut, handle: { status: 410, code: 'gone' } }]
  })), '410 gone')
})
