'use strict'

const t = require('tap')
const { once } = require('node:events')
const { createServer } = require('node:net')
const { promisify } = require('node:util')
const axios = require('axios')
const undici = require('undici')
const { build, call, replyTo } = require('../support/app')
const { closedPort, outcome, serve, thrownBy } = require('./support/servers')

function upstream (request, response) {
  if (request.url === '/drop') request.socket.destroy()
  else if (request.url === '/half') response.writeHead(200).write('x', () => request.socket.destroy())
  else if (request.url === '/garbage') request.socket.end('PRIVATE\r\n\r\n')
  else if (request.url === '/busy') response.writeHead(429, { 'set-cookie': 'PRIVATE=1' }).end('PRIVATE')
  else if (!request.url.startsWith('/slow')) refuse(request, response)
}

function refuse ({ url }, response) {
  const isJson = !url.startsWith('/plain')
  response.writeHead(401, {
    'www-authenticate': 'PRIVATE',
    'set-cookie': 'PRIVATE=1',
    'content-type': isJson ? 'application/json' : 'text/plain',
    'x-elastic-product': 'Elasticsearch'
  })
  response.end(isJson
    ? JSON.stringify({ message: 'key PRIVATE is wrong', error: { type: 'PRIVATE', message: 'PRIVATE' } })
    : 'key PRIVATE is wrong')
}

async function expectHidden (t, error, expected, label, options) {
  const reply = await replyTo(error, options)
  t.equal(outcome(reply), expected, label)
  t.notMatch(reply.text + JSON.stringify(reply.headers), /PRIVATE|127\.0/)
}

t.test('outbound clients', async (t) => {
  const { default: got } = await import('got')
  const origin = await serve(t, upstream)
  const refused = `http://127.0.0.1:${await closedPort()}`
  const { default: ky } = await import('ky')
  const dispatcher = new undici.Agent().compose(undici.interceptors.responseError())
  const clients = {
    fetch: async (url, ms) => (await fetch(url, { signal: AbortSignal.timeout(ms) })).text(),
    undici: async (url, ms) => (await undici.request(url, { dispatcher, headersTimeout: ms })).body.text(),
    axios: (url, ms) => axios.get(url, { timeout: ms, proxy: false }),
    'axios with a signal': (url, ms) => axios.get(url, { signal: AbortSignal.timeout(ms), proxy: false }),
    ky: (url, ms) => ky(url, { timeout: ms, retry: 0 }).text(),
    got: (url, ms) => got(url, { timeout: { request: ms }, retry: { limit: 0 } })
  }
  for (const [name, get] of Object.entries(clients)) {
    const failures = [`${origin}/drop`, `${origin}/half`, `${origin}/garbage`]
    // fetch does not reject on a status, and undici's refusal is Node's bare error, which could be anything's.
    if (name !== 'fetch') failures.push(`${origin}/401`)
    if (name !== 'undici') failures.push(refused)
    for (const url of failures) {
      const reply = await replyTo(await thrownBy(() => get(url, 10000)))
      t.strictSame(
        [outcome(reply), reply.logs.map(({ level }) => level)], ['502 upstream.failed', ['error']], `${name} ${url}`
      )
      t.notMatch(reply.text + JSON.stringify(reply.headers), /PRIVATE|127\.0/)
    }
    t.equal(outcome(await replyTo(await thrownBy(() => get(`${origin}/slow`, 30)))), '504 upstream.timeout', name)
  }
})

t.test('SDKs', async (t) => {
  const origin = await serve(t, upstream)
  const { Client } = require('@elastic/elasticsearch')
  const { GoogleGenAI } = require('@google/genai')
  const { createClient } = require('@supabase/supabase-js')
  const elastic = (node, more) => new Client({ node, maxRetries: 0, ...more }).get({ index: 'a', id: 'b' })
  const supabase = createClient(origin, 'key', {
    auth: { persistSession: false, autoRefreshToken: false }, realtime: { transport: undici.WebSocket }
  })
  const orThrow = async (result) => { throw (await result).error }
  const twilio = (base) => {
    const client = require('twilio')('AC1', 'key')
    client.api.baseUrl = base
    return client.messages('SM1').fetch()
  }
  const gemini = (baseUrl) =>
    new GoogleGenAI({ apiKey: 'key', httpOptions: { baseUrl } }).models.generateContent({ model: 'a', contents: 'b' })
  const refused = `http://127.0.0.1:${await closedPort()}`
  const calls = [
    () => undici.request(`${origin}/busy`, {
      dispatcher: new undici.RetryAgent(new undici.Agent(), { maxRetries: 1, minTimeout: 1 })
    }),
    () => elastic(origin), () => elastic(refused),
    () => twilio(origin), () => twilio(`${origin}/plain`),
    () => gemini(origin), () => gemini(`${origin}/plain`),
    () => orThrow(supabase.auth.getUser('token')), () => orThrow(supabase.storage.listBuckets()),
    () => orThrow(supabase.functions.invoke('f')), () => supabase.from('a').select().throwOnError()
  ]
  for (const call of calls) {
    const error = await thrownBy(call)
    for (const trustStatus of [true, false]) {
      await expectHidden(t, error, '502 upstream.failed', String(call), { trustStatus })
    }
  }
  await expectHidden(t, await thrownBy(() => elastic(`${origin}/slow`, { requestTimeout: 30 })), '504 upstream.timeout')
})

t.test("the app gives an upstream's error a status of its own, and its text stays hidden", async (t) => {
  const origin = await serve(t, upstream)
  const refusal = async () =>
    Object.assign(await thrownBy(() => axios.get(origin, { proxy: false })), { message: 'PRIVATE' })
  await expectHidden(t, require('@hapi/boom').boomify(await refusal(), { statusCode: 404 }), '404 http.not_found')
  await expectHidden(
    t, require('http-errors')(404, await thrownBy(() => axios.get(`${origin}/drop`, { proxy: false }))),
    '404 http.not_found'
  )
  await expectHidden(
    t, require('http-errors')(404, await refusal()), '502 upstream.failed', "http-errors keeps the upstream's 401"
  )
  for (const own of [require('http-errors')(409, 'Overlaps', { request: {} }), Object.assign(
    require('@hapi/boom').conflict('Overlaps'), { response: {} }
  )]) {
    t.match(await replyTo(own), { status: 409, entry: { message: 'Overlaps' } })
  }
})

t.test('@fastify/reply-from', async (t) => {
  const origin = await serve(t, upstream)
  const app = await build()
  t.teardown(() => app.close())
  await app.register(require('@fastify/reply-from'), { undici: { headersTimeout: 500 }, retryMethods: [] })
  app.get('/', (request, reply) => reply.from(request.headers.to))
  const via = async (to) => outcome(await call(app, { url: '/', headers: { to } }))
  t.strictSame(
    [await via(`http://127.0.0.1:${await closedPort()}/`), await via(`${origin}/drop`), await via(`${origin}/slow`)],
    ['502 upstream.failed', '502 upstream.failed', '504 upstream.timeout']
  )
})

t.test("Stripe's timeouts and resets, and gRPC's outages", async (t) => {
  const { port } = new URL(await serve(t, ({ url, socket }) => url.includes('drop') && socket.destroy()))
  const stripe = require('stripe')('sk_test_x', {
    host: '127.0.0.1', port, protocol: 'http', timeout: 100, maxNetworkRetries: 0
  })
  await expectHidden(t, await thrownBy(() => stripe.customers.retrieve('slow')), '504 upstream.timeout')
  await expectHidden(t, await thrownBy(() => stripe.customers.retrieve('drop')), '502 upstream.failed')

  const grpc = require('@grpc/grpc-js')
  const server = new grpc.Server()
  const bytes = (value) => Buffer.from(value)
  server.register('/test/slow', () => {}, bytes, bytes, 'unary')
  const open = await promisify(server.bindAsync).call(server, '127.0.0.1:0', grpc.ServerCredentials.createInsecure())
  t.teardown(() => server.forceShutdown())
  function ask (at, path, ms) {
    const client = new grpc.Client(
      `127.0.0.1:${at}`, grpc.credentials.createInsecure(), { 'grpc.enable_http_proxy': 0 }
    )
    t.teardown(() => client.close())
    return thrownBy(() => promisify(client.makeUnaryRequest)
      .call(client, path, bytes, bytes, '', { deadline: Date.now() + ms }))
  }
  await expectHidden(t, await ask(open, '/test/slow', 300), '504 upstream.timeout')
  await expectHidden(t, await ask(await closedPort(), '/test/slow', 10000), '502 upstream.failed')
  await expectHidden(t, await ask(open, '/test/none', 10000), '500 unknown_error')
})

t.test("the connect timeout of pg's Client", async (t) => {
  const silent = createServer((socket) => socket.resume()).listen(0, '127.0.0.1')
  await once(silent, 'listening')
  t.teardown(() => silent.close())
  const client = new (require('pg').Client)({
    host: '127.0.0.1', port: silent.address().port, connectionTimeoutMillis: 50
  })
  await expectHidden(t, await thrownBy(() => client.connect()), '503 data.unavailable')
  await expectHidden(t, new Error('timeout expired'), '500 unknown_error')
})
