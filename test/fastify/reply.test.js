'use strict'

const t = require('tap')
const http2 = require('node:http2')
const { once } = require('node:events')
const { Readable } = require('node:stream')
const { setImmediate: tick } = require('node:timers/promises')
const errorsPlugin = require('../..')
const { build, call, create, UNKNOWN } = require('../support/app')

const { CodedError } = errorsPlugin
const closed = (options) => new CodedError('order.closed', { status: 409, message: 'Closed', ...options })
const CLOSED = { errors: [{ code: 'order.closed', message: 'Closed' }] }

t.test('headers of the abandoned success are dropped, and the others stay', async (t) => {
  const app = await build({ locales: ['de'] })
  const dropped = {
    'content-disposition': 'attachment',
    'cache-control': 'max-age=60',
    etag: '"1"',
    'content-encoding': 'gzip',
    location: '/new'
  }
  const kept = {
    'access-control-allow-origin': '*', 'set-cookie': 'a=1', 'retry-after': '3', 'www-authenticate': 'Own'
  }
  app.get('/', async (request, reply) => {
    reply.code(201).headers({
      ...dropped, ...kept, vary: 'Origin, accept-language'
    }).raw.setHeader('last-modified', 'then')
    throw closed({ status: 401, headers: { vary: 'Cookie', 'content-length': 1, gone: null } })
  })
  app.get('/private', async (request, reply) => {
    reply.headers({ 'cache-control': 'no-store', vary: '*' })
    throw closed()
  })
  const { headers, body } = await call(app, '/')
  const { date, connection, ...rest } = headers
  t.strictSame(body, CLOSED)
  t.strictSame(rest, {
    ...kept,
    vary: 'Origin, accept-language, Cookie',
    'content-type': 'application/json; charset=utf-8',
    'content-language': 'en',
    'content-length': '55'
  })
  t.match((await call(app, '/private')).headers, { 'cache-control': 'no-store', vary: /^\*$/ })
})

t.test('response schemas and serializers leave the body alone', async (t) => {
  const app = await build()
  const strict = { type: 'object', required: ['reason'], properties: { reason: { type: 'string' } } }
  app.get('/schema', { schema: { response: { 409: strict, default: strict } } }, async () => { throw closed() })
  app.get('/serializer', async (request, reply) => { reply.serializer(JSON.stringify); throw closed() })
  for (const url of ['/schema', '/serializer']) {
    const { status, body } = await call(app, url)
    t.strictSame([status, body], [409, CLOSED])
  }
})

t.test('an async handler that sends its error without returning the reply', async (t) => {
  const app = await build()
  let runs = 0
  app.addHook('onSend', async () => { runs++; await tick() })
  app.get('/', async (request, reply) => { reply.send(closed()) })
  t.strictSame([(await call(app, '/')).body, runs], [CLOSED, 1])
})

t.test('a failing onSend hook under other error handlers', async (t) => {
  const outers = [
    (app) => app.register(errorsPlugin),
    (app) => app.setErrorHandler((error, request, reply) => {
      reply.type('application/json; charset=utf-8').send({ raw: error.message })
    })
  ]
  for (const outer of outers) {
    const app = create()
    outer(app).register(async (scope) => {
      await scope.register(errorsPlugin)
      scope.addHook('onSend', async () => { throw new Error('PRIVATE') })
      scope.get('/', async () => { throw closed() })
    })
    t.strictSame((await call(app, '/')).body, CLOSED)
  }
})

const clients = {
  'HTTP/1.1': async (url, method) => {
    const response = await fetch(url, { method })
    return {
      status: response.status,
      phrase: response.statusText,
      headers: Object.fromEntries(response.headers),
      text: await response.text()
    }
  },
  'HTTP/2': async (url, method) => {
    const session = http2.connect(url)
    try {
      const stream = session.request({ ':path': new URL(url).pathname, ':method': method }).end()
      const [headers] = await once(stream, 'response')
      return { status: headers[':status'], headers, text: Buffer.concat(await stream.toArray()).toString() }
    } finally {
      session.destroy()
    }
  }
}

for (const [protocol, client] of Object.entries(clients)) {
  t.test(`over ${protocol}`, async (t) => {
    const app = await build({}, protocol === 'HTTP/2' ? { http2: true } : { forceCloseConnections: true })
    t.teardown(() => app.close())
    const failing = {
      async: async () => { throw new Error('PRIVATE') },
      callback: (request, reply, payload, done) => done(new Error('PRIVATE')),
      text: async () => Promise.reject('PRIVATE'), // eslint-disable-line prefer-promise-reject-errors
      header: (request, reply, payload, done) => { reply.header('x-bad', 'a\nb'); done() }
    }
    for (const [name, onSend] of Object.entries(failing)) {
      app.get(`/${name}/good`, { onSend }, async () => 'fine')
      app.get(`/${name}/error`, { onSend }, async (request, reply) => {
        reply.header('x-kept', '1')
        throw closed({ headers: { 'set-cookie': 'a=1' } })
      })
    }
    app.get('/error', async () => {
      throw closed({ headers: { 'x-bad': 'a\nb', connection: 'close', upgrade: 'h2c', 'x-good': '1' } })
    })
    app.get('/header', async (request, reply) => { reply.header('x-bad', 'a\nb'); return 'fine' })
    app.get('/header-then-error', async (request, reply) => { reply.header('bad name', 'x'); throw closed() })
    app.get('/stream', (request, reply) => reply.type('image/png').send(new Readable({
      read () {
        this.destroy(new Error('PRIVATE'))
      }
    })))
    app.get('/late/:status', async (request, reply) => {
      reply.raw.writeHead(200).write('half')
      await tick()
      throw closed({ status: Number(request.params.status) })
    })
    app.get('/late-hook', {
      onSend: async (request, reply) => {
        reply.raw.writeHead(200).write('half')
        await tick()
        throw new Error('PRIVATE')
      }
    }, async () => { throw closed() })
    const origin = await app.listen({ host: '127.0.0.1', port: 0 })
    const get = async (path, method = 'GET') => {
      const reply = await client(origin + path, method)
      return { ...reply, both: [reply.status, reply.text && JSON.parse(reply.text)] }
    }

    // Node's HTTP/2 leaves a bad header out by itself.
    for (const name of Object.keys(failing).filter((name) => name !== 'header' || protocol !== 'HTTP/2')) {
      t.strictSame((await get(`/${name}/good`)).both, [500, UNKNOWN], `${name} hook on a good reply`)
      const reply = await get(`/${name}/error`)
      t.strictSame(
        [...reply.both, reply.headers['x-kept'], String(reply.headers['set-cookie'])], [409, CLOSED, '1', 'a=1'],
        `${name} hook on an error`
      )
      t.strictSame((await get(`/${name}/error`, 'HEAD')).both, [409, ''])
    }
    t.match(app.logs.find(({ msg }) => msg.includes('sending the reply')), {
      level: 'error', err: { message: 'PRIVATE' }
    })

    t.match(await get('/error'), { both: [409, CLOSED], headers: { 'x-good': '1', 'x-bad': undefined } })
    t.match(await get('/error', 'HEAD'), { both: [409, ''], headers: { 'content-length': '55' } })
    t.strictSame((await get('/nope', 'HEAD')).both, [404, ''])
    t.strictSame((await get('/header-then-error')).both, [409, CLOSED])
    t.strictSame((await get('/stream')).both, [500, UNKNOWN])
    if (protocol !== 'HTTP/2') t.match(await get('/header'), { both: [500, UNKNOWN], phrase: 'Internal Server Error' })

    for (const path of ['/late/409', '/late/500', '/late-hook']) {
      app.logs.length = 0
      await t.rejects(get(path), `${path} is cut off`)
      t.ok(app.logs.some(({ level }) => level === 'error'))
    }
    t.strictSame((await get('/error')).both, [409, CLOSED], 'the server goes on')
  })
}

t.test('the restrictive directives of a cache stay, and so does the range of a 416', async (t) => {
  const app = await build()
  app.get('/:status', async ({ headers, params }, reply) => {
    reply.headers({ 'cache-control': headers.cache, 'content-range': 'bytes */100' })
    throw Object.assign(new Error('No'), { statusCode: Number(params.status) })
  })
  const after = async (status, cache) => (await call(app, { url: `/${status}`, headers: { cache } })).headers
  t.match(await after(404, 'Private, no-store'), { 'cache-control': /^Private, no-store$/, 'content-range': undefined })
  t.match(await after(416, 'public, max-age=60, no-cache="a, b", s-maxage=0, immutable'), {
    'cache-control': /^no-cache="a, b", s-maxage=0$/, 'content-range': 'bytes */100'
  })
})

t.test('an empty Cache-Control is dropped', async (t) => {
  const app = await build()
  app.get('/', async (request, reply) => {
    reply.header('cache-control', '')
    throw new Error('crash')
  })
  t.notOk('cache-control' in (await call(app, '/')).headers)
})
