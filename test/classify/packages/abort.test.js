'use strict'

const t = require('tap')
const { once } = require('node:events')
const { PassThrough } = require('node:stream')
const { pipeline } = require('node:stream/promises')
const { setTimeout: sleep } = require('node:timers/promises')
const { build } = require('../../support/app')
const { needs } = require('../../support/oldest')
const hangUp = require('../../support/hang-up')

const GET = 'GET / HTTP/1.1\r\nHost: x\r\n\r\n'
const post = (header, body) =>
  `POST / HTTP/1.1\r\nHost: x\r\nContent-Type: application/json\r\n${header}\r\n\r\n${body}`
const CLOSED = ['info 499 web.client_closed']
const appWith = async (handler) => (await build()).all('/', handler)

t.test('a body that is abandoned is one event, however the client leaves', async (t) => {
  for (const way of ['destroy', 'end', 'resetAndDestroy']) {
    t.strictSame(await hangUp(
      t, await appWith(async () => 1), post('Content-Length: 99', '{"a":'), (socket) => socket[way]()
    ), CLOSED, way)
  }
})

t.test('a body that the parser refuses halfway is one event', async (t) => {
  const lines = await hangUp(
    t, await appWith(async () => 1), post('Transfer-Encoding: chunked', '1\r\n{\r\n'),
    (socket) => socket.write('zz\r\n')
  )
  t.strictSame(lines, ['info 400 web.malformed_request'])
})

t.test('work that request.signal stops, and a stream that is cut', needs('request.signal'), async (t) => {
  t.strictSame(await hangUp(t, await appWith((request) => sleep(5000, 1, { signal: request.signal })), GET), CLOSED)
  const stream = (request, reply) => pipeline(new PassThrough().once('resume', function () {
    this.write('x')
  }), reply.raw)
  t.strictSame(await hangUp(t, await appWith(stream), GET), CLOSED)
})

t.test('a bug after the client has left is still a 500', needs('request.signal'), async (t) => {
  const app = await appWith(async (request) => {
    await once(request.signal, 'abort')
    throw new TypeError('a bug')
  })
  t.strictSame(await hangUp(t, app, GET), ['error 500 unknown_error'])
})
