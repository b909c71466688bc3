'use strict'

// A million mixed errors over loopback, each with a new URL, language, key and message. Then routes that each refuse
// one large body, and calls of validate() with a schema written in place. Run with --expose-gc.
const assert = require('node:assert/strict')
const { Agent, request } = require('node:http')
const { setTimeout: sleep } = require('node:timers/promises')
const Fastify = require('fastify')
const errorsPlugin = require('..')
const { printTable } = require('./stats')

const BATCHES = 10
const BATCH = 100000
const DEADLINE = 20 * 60 * 1000

const kinds = [
  (n) => [404, 'GET', `/nope/${n}`],
  (n) => [405, 'PUT', `/coded/${n}`],
  (n) => [409, 'GET', `/coded/${n}`],
  (n) => [500, 'GET', `/crash/${n}`],
  (n) => [410, 'GET', `/status/${n}`],
  (n) => [400, 'POST', '/body', `{"key${n}":"x${n}","size":"s${n}"}`],
  (n) => [400, 'POST', '/body', `{${n}`]
]

async function mixedErrors () {
  const app = Fastify()
  await app.register(errorsPlugin, {
    messages: { de: { counted_other: '{{count, number}} mal {{id}}' }, ru: {} },
    exposeArguments: 'always',
    fingerprint: true,
    format: ['errors', 'problem']
  })
  app.get('/coded/:n', async ({ params: { n } }) => {
    throw new errorsPlugin.CodedError(n % 2 ? 'counted' : `code${n}`, {
      status: 409, args: { count: Number(n), id: `id${n}` }, message: `{id} ${n}`, field: `f${n}`
    })
  })
  app.get('/crash/:n', async ({ params: { n } }) => { throw new Error(`crash ${n}`) })
  app.get('/status/:n', async ({ params: { n } }) => {
    throw Object.assign(new Error(`gone ${n}`), { statusCode: 410 })
  })
  app.post('/body', {
    schema: {
      body: { type: 'object', properties: { size: { enum: ['S', 'M'] } }, additionalProperties: { type: 'integer' } }
    }
  }, async () => 1)
  await app.listen({ host: '127.0.0.1', port: 0 })
  const agent = new Agent({ keepAlive: true })
  const signal = AbortSignal.timeout(DEADLINE)

  async function send (n) {
    const [status, method, path, body] = kinds[n % kinds.length](n)
    const headers = {
      'accept-language': `${['de', 'ru', 'xx'][n % 3]}-x${n}`,
      accept: `application/${n % 5 ? '' : 'problem+'}json, x/y${n}`,
      ...(body && { 'content-type': 'application/json' })
    }
    const response = await new Promise((resolve, reject) => request({
      host: '127.0.0.1', port: app.server.address().port, agent, method, path, headers
    }, resolve).on('error', reject).end(body))
    const reply = JSON.parse(Buffer.concat(await response.toArray()))
    assert.equal(response.statusCode, status)
    for (const { code, message, detail } of reply.errors ?? [reply]) assert.ok(code && (message ?? detail))
  }

  const heap = []
  let sent = 0
  for (let batch = 1; batch <= BATCHES; batch++) {
    await Promise.all(Array.from({ length: 10 }, async () => {
      while (sent < batch * BATCH) {
        signal.throwIfAborted()
        await send(sent++)
      }
    }))
    global.gc()
    heap.push(process.memoryUsage().heapUsed / 1e6)
    console.error(`${sent} replies`)
  }
  agent.destroy()
  await app.close()
  printTable(['replies', 'heap MB'], heap.map((size, index) => [(index + 1) * BATCH, size.toFixed(2)]))
  assert.ok(heap.at(-1) - heap[0] < 1, 'the heap grew by a megabyte or more after warm-up')
}

async function heapMB () {
  await sleep(50)
  global.gc()
  return process.memoryUsage().heapUsed / 1e6
}

async function kept (name, count, run) {
  await run(count)
  const before = await heapMB()
  for (let n = 0; n < count; n++) await run(n)
  const size = await heapMB() - before
  assert.ok(size < 5, `${name}: ${size} MB are kept`)
  return [name, count, size.toFixed(2)]
}

async function held () {
  const app = Fastify()
  await app.register(errorsPlugin)
  const note = { anyOf: [{ type: 'string' }, { type: 'null' }] }
  const schemaWith = (id) => ({
    type: 'object', properties: { id, note, rest: { type: 'array', items: { type: 'object', properties: { note } } } }
  })
  for (let n = 0; n <= 50; n++) app.post(`/${n}`, { schema: { body: schemaWith({ type: 'integer' }) } }, async () => 1)
  const large = {
    method: 'POST',
    payload: `{"id":"x","rest":[${'{},'.repeat(300000)}{}]}`,
    headers: { 'content-type': 'application/json' }
  }
  const post = async (n) => assert.equal((await app.inject({ ...large, url: `/${n}` })).statusCode, 400)
  const pass = (id) => app.codedErrors.validate(schemaWith({ type: 'integer' }), { id })
  const refuse = (minimum) => {
    assert.throws(() => app.codedErrors.validate(schemaWith({ type: 'integer', minimum }), { id: -1 }))
    // An emptied WeakMap keeps room for all the keys that came between two collections, which would hide a leak.
    if (minimum % 500 === 0) global.gc()
  }

  printTable(['after', 'count', 'MB kept'], [
    await kept('routes that each refused 900 kB', 50, post),
    await kept('validate() with a schema in place', 1e6, pass),
    await kept('the same, refusing, and each schema new', 20000, refuse)
  ])
}

mixedErrors().then(held)
