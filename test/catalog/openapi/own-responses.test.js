'use strict'

const t = require('tap')
const swagger = require('@fastify/swagger')
const Ajv = require('ajv')
const { withErrors } = require('fastify-coded-errors/openapi')
const { CodedError } = require('../../..')
const { build } = require('../../support/app')

const own = { type: 'object', properties: { why: { type: 'string' } }, required: ['why'], additionalProperties: false }
const ajv = new Ajv({ strict: false, validateFormats: false })

async function handler ({ query }, reply) {
  const status = Number(query.status)
  if (query.byHand) return reply.code(status).send({ why: 'mine' })
  throw status === 500 ? new Error('x') : new CodedError('kettle.gone', { status })
}

async function fits (app, query) {
  const { responses } = (await app.ready()).swagger().paths['/'].get
  const response = await app.inject({ url: '/', query })
  const { content } = responses[query.status] ?? responses[`${String(query.status)[0]}XX`] ?? responses.default
  return ajv.validate(content[response.headers['content-type'].split(';')[0]].schema, response.json())
}

t.test("a route's own error schema allows what the plugin sends, and what the route sends by hand", async (t) => {
  for (const options of [{}, { format: 'problem' }, { exposeArguments: 'always' }]) {
    for (const [key, status] of [[404, 404], ['4xx', 404], [500, 500], ['5xx', 500], ['5xx', 503], ['default', 404], ['default', 500]]) {
      const app = await build(options)
      await app.register(swagger, withErrors(app, { openapi: {} }))
      app.get('/', { schema: { response: { [key]: own } } }, handler)
      const verdicts = [await fits(app, { status }), await fits(app, { status, byHand: true })]
      t.strictSame(verdicts, [true, true], `${key} ${status} ${JSON.stringify(options)}`)
    }
  }
})

t.test('so does a shared response that the app has put there', async (t) => {
  const app = await build()
  const components = { responses: { Gone: { description: 'Gone', content: { 'application/json': { schema: own } } } } }
  function transformObject ({ openapiObject }) {
    openapiObject.paths['/'].get.responses[404] = { $ref: '#/components/responses/Gone' }
    return openapiObject
  }
  await app.register(swagger, withErrors(app, { openapi: { components }, transformObject }))
  app.get('/', { schema: { response: { 404: own } } }, handler)
  t.strictSame([await fits(app, { status: 404 }), await fits(app, { status: 404, byHand: true })], [true, true])
})
