'use strict'

const t = require('tap')
const net = require('node:net')
const { once } = require('node:events')
const { serverOptions } = require('../..')
const { build, call, create } = require('../support/app')
const { isOldest } = require('../support/oldest')

async function listen (t, app) {
  t.teardown(() => app.close())
  await app.listen({ host: '127.0.0.1', port: 0 })
  return () => net.connect(app.server.address().port, '127.0.0.1').setEncoding('utf8')
}

async function exchange (socket, text) {
  socket.write(text)
  let received = ''
  socket.on('data', (chunk) => { received += chunk }).on('error', () => {})
  await new Promise((resolve) => socket.on('close', resolve))
  return received
}

const outcome = (raw) => `${raw.split('\r\n')[0]} ${JSON.parse(raw.split('\r\n\r\n')[1]).errors[0].code}`

t.test('errors on the socket', async (t) => {
  const app = await build({ fingerprint: true }, {
    requestTimeout: 50, http: { connectionsCheckingInterval: 20, headersTimeout: 50 }
  })
  app.post('/', async () => 'fine')
  app.get('/half', (request, reply) => { reply.raw.writeHead(200).write('half') })
  const connect = await listen(t, app)

  const malformed = await exchange(connect(), 'NOT HTTP\r\nauthorization: PRIVATE\r\n\r\n')
  t.equal(outcome(malformed), 'HTTP/1.1 400 Bad Request web.malformed_request')
  t.match(
    malformed, `content-language: en\r\ncontent-length: ${malformed.split('\r\n\r\n')[1].length}\r\nconnection: close`
  )
  t.match(app.logs, [{ level: 'info', codes: ['web.malformed_request'] }])
  t.equal(
    outcome(await exchange(connect(), `GET / HTTP/1.1\r\nx: ${'x'.repeat(20000)}\r\n\r\n`)),
    'HTTP/1.1 431 Request Header Fields Too Large web.headers_too_large'
  )
  t.equal(outcome(await exchange(connect(), 'GET / HTTP/1.1\r\n')), 'HTTP/1.1 408 Request Timeout web.request_timeout')
  t.equal(outcome(await exchange(
    connect(), 'POST / HTTP/1.1\r\nhost: a\r\ncontent-type: application/json\r\ncontent-length: 9\r\n\r\n{'
  )), 'HTTP/1.1 408 Request Timeout web.request_timeout')

  const socket = connect()
  socket.write('GET /half HTTP/1.1\r\nhost: a\r\n\r\n')
  await once(socket, 'data')
  t.notMatch(await exchange(socket, 'NOT HTTP\r\n\r\n'), 'errors', 'nothing is written into a reply that is on its way')

  app.logs.length = 0
  const reset = connect()
  await once(app.server, 'connection')
  reset.resetAndDestroy()
  await once(app.server, 'clientError')
  t.strictSame(app.logs.filter(({ codes }) => codes?.includes('web.malformed_request')), [], 'a reset is no error')
})

t.test('overrides reach the socket too', async (t) => {
  const connect = await listen(t, await build({ overrides: { 'web.malformed_request': { status: 499 } } }))
  t.equal(outcome(await exchange(connect(), 'x\r\n\r\n')), 'HTTP/1.1 499  web.malformed_request')
})

t.test("the app's own clientErrorHandler stays in charge", async (t) => {
  const connect = await listen(t, await build({}, { clientErrorHandler: (_error, socket) => socket.end('own') }))
  t.equal(await exchange(connect(), 'x\r\n\r\n'), 'own')
})

t.test('serverOptions routes a bad URL and an over-long parameter', async (t) => {
  const app = await build({ locales: ['de'], format: ['errors', 'problem'] }, { ...serverOptions })
  app.get('/:id', async () => 'fine')
  const connect = await listen(t, app)
  const get = (path, more = '') =>
    exchange(connect(), `GET ${path} HTTP/1.1\r\nhost: a\r\nconnection: close\r\n${more}\r\n`)
  t.equal(outcome(await get('/%zz')), 'HTTP/1.1 400 Bad Request web.bad_url')
  t.equal(outcome(await get(`/${'x'.repeat(200)}`)), isOldest
    ? 'HTTP/1.1 404 Not Found web.no_handler'
    : 'HTTP/1.1 414 URI Too Long web.uri_too_long')
  t.match(
    await get('/%zz"<', 'accept-language: de\r\naccept: application/problem+json\r\n'),
    '"detail":"Die Adresse ist ungültig","instance":"/%25zz%22%3C"'
  )
})

t.test('serverOptions without the plugin leaves the answer to the error handler there is', async (t) => {
  t.equal((await call(create({ ...serverOptions }).get('/:id', async () => 1), '/%zz')).body.code, 'FST_ERR_BAD_URL')
  t.equal((await call(
    create({ ...serverOptions }).get('/:id', async () => 1).setErrorHandler(async () => 'own'), '/%zz'
  )).text, 'own')
})

t.test('serverOptions routes a request during shutdown', async (t) => {
  const app = await build({}, { ...serverOptions, forceCloseConnections: false })
  let release
  const entered = new Promise(
    (resolve) => app.get('/slow', () => new Promise((_resolve) => { release = _resolve; resolve() }))
  )
  const closing = new Promise((resolve) => app.addHook('preClose', async () => resolve()))
  const socket = (await listen(t, app))()
  socket.write('GET /slow HTTP/1.1\r\nhost: a\r\n\r\n')
  await entered
  const closed = app.close()
  await closing
  const received = exchange(socket, 'GET /slow HTTP/1.1\r\nhost: a\r\n\r\n')
  await once(app.server, 'request')
  release('first')
  t.equal(outcome((await received).split('first')[1]), 'HTTP/1.1 503 Service Unavailable web.unavailable')
  await closed
})
