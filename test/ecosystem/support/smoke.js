'use strict'

// Twelve replies over a real socket. This file is copied into each install, and needs only what that has.
const { once } = require('node:events')
const { createServer } = require('node:net')
const Fastify = require('fastify')
const errorsPlugin = require('fastify-coded-errors')

const Taken = errorsPlugin.defineError({ code: 'user.taken', status: 409, args: ['name'], message: '{name} is taken' })
const kind = (method, name) => ({
  type: 'object', required: ['method', name], properties: { method: { const: method } }
})
const body = {
  type: 'object',
  properties: {
    name: { type: 'string', minLength: 3 }, payment: { oneOf: [kind('card', 'number'), kind('debit', 'iban')] }
  }
}
const post = (body, type = 'application/json', headers) => ({
  method: 'POST', body, headers: { 'content-type': type, ...headers }
})
const requests = [
  ['/users', post('{"name":"x","payment":{"method":"debit"}}')],
  ['/users', post('{"name":"x"}', undefined, { 'accept-language': 'de' })],
  ['/users', post('{"name":"kim"}')],
  ['/users', post('{')],
  ['/users', post('x', 'text/csv')],
  ['/users', post(JSON.stringify({ name: 'x'.repeat(200) }))],
  ['/users', {}],
  ['/none', {}],
  ['/none', { headers: { accept: 'application/problem+json' } }],
  ['/crash', {}],
  ['/login', {}],
  ['/upstream', {}]
]

async function closedPort () {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

module.exports = async function smoke (options = {}, send = fetch) {
  const app = Fastify({ ...errorsPlugin.serverOptions, bodyLimit: 100, ...options })
  await app.register(errorsPlugin, { locales: ['en', 'de'], format: ['errors', 'problem'] })
  app.post('/users', { schema: { body } }, async (request) => { throw new Taken(request.body) })
  app.get('/crash', async () => { throw new Error('PRIVATE') })
  app.get('/login', async () => { throw new errorsPlugin.SecurityErrors.AuthRequired() })
  app.get('/upstream', async () => fetch(`http://127.0.0.1:${await closedPort()}`))
  const origin = await app.listen({ host: '127.0.0.1', port: 0 })
  try {
    const replies = []
    for (const [path, init] of requests) {
      const response = await send(origin + path, init)
      const reply = await response.json()
      const entries = (reply.errors ?? [reply]).map(({ code, message, detail }) => `${code}: ${message ?? detail}`)
      replies.push(`${response.status} ${response.headers.get('content-type').split(';')[0]} ${entries.join('; ')}`)
    }
    return replies
  } finally {
    await app.close()
  }
}
