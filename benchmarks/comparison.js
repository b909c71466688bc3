'use strict'

// Prints the replies behind the README's comparison. It needs `npm ci` in this folder.
const Fastify = require('fastify')
const { badOrder, orderSchema } = require('./orders')

const setUps = {
  'bare Fastify': async () => Fastify(),
  'allErrors with ajv-errors': async () => Fastify({
    ajv: { customOptions: { allErrors: true }, plugins: [require('ajv-errors')] }
  }),
  'fastify-http-errors-enhanced': async () => Fastify().register(import('fastify-http-errors-enhanced')),
  'this plugin': async () => Fastify().register(require('..'), { locales: ['en', 'de'], log: false })
}

const requests = {
  'three faults in a list of tagged unions': { method: 'POST', url: '/orders', payload: badOrder(2000) },
  'a fault in the query and one in the body': { method: 'POST', url: '/both?page=x', payload: {} },
  'a client that asks for German': { method: 'POST', url: '/both', payload: {}, headers: { 'accept-language': 'de' } },
  'a crash': { url: '/crash' },
  'a wrong method': { url: '/orders' }
}

async function main () {
  for (const [name, setUp] of Object.entries(setUps)) {
    const app = await setUp()
    const querystring = { type: 'object', properties: { page: { type: 'integer' } } }
    app.post('/orders', { schema: { body: orderSchema } }, async () => ({}))
    app.post('/both', { schema: { querystring, body: { type: 'object', required: ['name'] } } }, async () => ({}))
    app.get('/crash', async () => { throw new Error('select * from users') })
    console.log(`\n# ${name}`)
    for (const [title, request] of Object.entries(requests)) {
      const { statusCode, body } = await app.inject(request)
      console.log(`${title}: ${statusCode} ${body}`)
    }
  }
}

main()
