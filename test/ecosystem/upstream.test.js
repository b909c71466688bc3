'use strict'

const t = require('tap')
const axios = require('axios')
const undici = require('undici')
const { build, call, replyTo } = require('../support/app')
const { closedPort, outcome, serve, thrownBy } = require('./support/servers')

function upstream (request, response) {
  if (request.url === '/drop') request.socket.destroy()
  else if (request.url === '/half') response.writeHead(200).write('x', () => request.socket.destroy())
  else if (request.url !== '/slow') response.writeHead(401, { 'www-authenticate': 'PRIVATE', 'set-cookie': 'PRIVATE=1' }).end('key PRIVATE is wrong')
}

t.test('outbound clients', async (t) => {
  const { default: got } = await import('got')
  const origin = await serve(t, upstream)
  const refused = `http://127.0.0.1:${await closedPort()}`
  const dispatcher = new undici.Agent().compose(undici.interceptors.responseError())
  const clients = {
    fetch: async (url, ms) => (await fetch(url, { signal: AbortSignal.timeout(ms) })).text(),
    undici: async (url, ms) => (await undici.request(url, { dispatcher, headersTimeout: ms })).body.text(),
    axios: (url, ms) => axios.get(url, { timeout: ms, proxy: false }),
    got: (url, ms) => got(url, { timeout: { request: ms }, retry: { limit: 0 } })
  }
  for (const [name, get] of Object.entries(clients)) {
    const failures = [`${origin}/drop`, `${origin}/half`]
    // fetch does not reject on a status, and undici's refusal is Node's bare error, which could be anything's.
    if (name !== 'fetch') failures.push(`${origin}/401`)
    if (name !== 'undici') failures.push(refused)
    for (const url of failures) {
      const reply = await replyTo(await thrownBy(() => get(url, 10000)))
      t.strictSame([outcome(reply), reply.logs.map(({ level }) => level)], ['502 upstream.failed', ['error']], `${name} ${url}`)
      t.notMatch(reply.text + JSON.stringify(reply.headers), /PRIVATE|127\.0/)
    }
    t.equal(outcome(await replyTo(await thrownBy(() => get(`${origin}/slow`, 30)))), '504 upstream.timeout', name)
  }
})

t.test('@fastify/reply-from', async (t) => {
  const origin = await serve(t, upstream)
  const app = await build()
  t.teardown(() => app.close())
  await app.register(require('@fastify/reply-from'), { undici: { headersTimeout: 500 }, retryMethods: [] })
  app.get('/', (request, reply) => reply.from(request.headers.to))
  const via = async (to) => outcome(await call(app, { url: '/', headers: { to } }))
  t.strictSame([await via(`http://127.0.0.1:${await closedPort()}/`), await via(`${origin}/drop`), await via(`${origin}/slow`)], ['502 upstream.failed', '502 upstream.failed', '504 upstream.timeout'])
})
