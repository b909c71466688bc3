'use strict'

// The same routes under each kind of error handling. Each has two languages on offer where it can.
const Fastify = require('fastify')
const { validatorCompiler: ofProvider } = require('fastify-type-provider-zod')
const { z } = require('zod')
const { orderSchema } = require('./orders')

const body = {
  type: 'object',
  required: ['name', 'email', 'age'],
  properties: {
    name: { type: 'string', minLength: 3 },
    email: { type: 'string', format: 'email' },
    age: {
      type: 'integer', minimum: 18
    }
  }
}

const zodBody = z.object({ name: z.string().min(3), email: z.email(), age: z.int().min(18) })
const refined = zodBody.refine(({ name, email }) => name !== email)

class UserNotFound extends Error {
  constructor (args) {
    super(`No user has the id ${args.id}`)
    this.code = 'user.not_found'
    this.statusCode = 404
    this.args = args
  }
}

function addRoutes (app, DomainError, validatorCompiler = ofProvider) {
  app.get('/users/:id', async (request) => { throw new DomainError({ id: request.params.id }) })
  app.post('/users', { schema: { body } }, async () => ({ id: 1 }))
  app.post('/orders', { schema: { body: orderSchema } }, async () => ({ id: 1 }))
  app.post('/zod', { schema: { body: zodBody }, validatorCompiler }, async () => ({ id: 1 }))
  app.post('/zod/refined', { schema: { body: refined }, validatorCompiler }, async () => ({ id: 1 }))
  app.get('/crash', async () => { throw new Error('boom') })
  app.get('/sold-out', async () => { throw Object.assign(new Error('Sold out'), { statusCode: 409 }) })
  return app
}

const bare = async (logger) => addRoutes(Fastify({ logger }), UserNotFound)

const german = 'Kein Benutzer hat die Nummer'

const withPlugin = (location, options) => async (logger) => {
  const errorsPlugin = require(location)
  const app = Fastify({ logger })
  const messages = { en: { 'user.not_found': 'No user has the id {id}' }, de: { 'user.not_found': `${german} {id}` } }
  await app.register(errorsPlugin, { messages, ...options })
  const NotFound = errorsPlugin.defineError({ code: 'user.not_found', status: 404, args: ['id'] })
  return addRoutes(app, NotFound, errorsPlugin.standardValidatorCompiler)
}

const counts = new Map()
const production = {
  fingerprint: true,
  guidance: { docs: 'https://example.com/errors#' },
  extend: { members: ({ request }) => ({ traceId: request.id }) },
  postProcessors: [({ status }) => { counts.set(status, (counts.get(status) ?? 0) + 1) }]
}

module.exports = {
  'bare Fastify': bare,
  // Its distance from 1 is the noise.
  'bare again': bare,

  'plugin, defaults': withPlugin('..'),
  'plugin, production': withPlugin('..', production),
  // The folder of another build, to compare with in the same run
  ...(process.env.BASELINE && { 'plugin, baseline': withPlugin(process.env.BASELINE) }),

  async 'hand-rolled' (logger) {
    const i18next = require('i18next').createInstance()
    const translation = {
      'user.not_found': `${german} {{id}}`,
      minLength: '{{field}} ist zu kurz',
      format: '{{field}} hat ein falsches Format',
      minimum: '{{field}} ist zu klein',
      unknown: 'Fehler',
      missing: 'Nichts unter {{path}}'
    }
    await i18next.init({ fallbackLng: 'en', resources: { en: { translation: {} }, de: { translation } } })
    const send = (request, reply, status, entries, err) => {
      const lng = request.headers['accept-language']?.startsWith('de') ? 'de' : 'en'
      request.log[status < 500 ? 'info' : 'error']({ status, err }, 'request failed')
      reply.code(status).send({
        errors: entries.map(([code, args]) => ({ code, message: i18next.t(code, { lng, ...args }) }))
      })
    }
    const app = Fastify({ logger, ajv: { customOptions: { allErrors: true } } })
    app.setErrorHandler((error, request, reply) => send(request, reply, error.statusCode ?? 500,
      error.validation?.map(
        ({ keyword, instancePath, params }) => [keyword, { field: instancePath.slice(1), ...params }]
      ) ?? [[error.code ?? 'unknown', error.args]], error.statusCode ? undefined : error))
    app.setNotFoundHandler((request, reply) => send(request, reply, 404, [['missing', { path: request.url }]]))
    return addRoutes(app, UserNotFound)
  },

  async 'fastify-http-errors-enhanced' (logger) {
    const app = Fastify({ logger })
    await app.register(import('fastify-http-errors-enhanced'), { hideUnhandledErrors: true })
    return addRoutes(app, UserNotFound)
  },

  async 'fixed bytes' (logger) {
    const fixed = (status) => (request, reply) => {
      reply.code(status).type('application/json; charset=utf-8').send(
        '{"errors":[{"code":"fixed","message":"Fixed bytes"}]}'
      )
    }
    const [invalid, created] = [fixed(400), fixed(200)]
    return Fastify({ logger })
      .get('/users/:id', fixed(404))
      .post('/users', (request, reply) => (request.body.age < 18 ? invalid : created)(request, reply))
      .post('/orders', (request, reply) => (request.body.lines[4].quantity === 0 ? invalid : created)(request, reply))
      .post('/zod/*', created)
      .post('/zod', (request, reply) => (request.body.age < 18 ? invalid : created)(request, reply))
      .get('/crash', fixed(500))
      .get('/sold-out', fixed(409))
      .setNotFoundHandler(fixed(404))
  }
}
