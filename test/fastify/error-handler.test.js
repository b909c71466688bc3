'use strict'

const t = require('tap')
const errorsPlugin = require('../..')
const { create } = require('../support/app')

const fine = async () => 'fine'
const logged = async (app) =>
  (await app.ready()).logs.map(({ level, msg }) => `${level} ${msg.replace('fastify-coded-errors: ', '')}`)

t.test('routes that came before the plugin are named', async (t) => {
  const app = create()
  app.get('/users/:id', fine)
  app.post('/users/:id', { errorHandler: fine }, fine)
  app.options('*', fine)
  app.register(async (child) => {
    child.put('/files/*', { constraints: { version: '1.0.0' } }, fine)
  }, { prefix: '/v1' })
  await app.register(errorsPlugin)
  app.get('/later', fine)
  t.strictSame(
    await logged(app),
    ['warn GET /users/:id, PUT /v1/files/*, OPTIONS * came before the plugin, and will send raw error messages; ' +
      'register the plugin first']
  )
})

t.test('in a scope with a prefix, only its own are', async (t) => {
  const app = create()
  app.get('/v1x', fine)
  app.register(async (scope) => {
    for (let i = 0; i < 22; i++) scope.post(`/r${i}`, fine)
    await scope.register(errorsPlugin)
  }, { prefix: '/v1' })
  t.match(await logged(app), [/^warn (POST \/v1\/r\d+(, )?){20} and 2 more came before/])
})

t.test('the catalogue and the message check say when they missed routes', async (t) => {
  const unawaited = (options) => create().register(errorsPlugin, options).get('/a', fine)
  const notice = "the catalogue and the message check missed GET /a; await the plugin's register() before adding routes"
  t.strictSame(await logged(unawaited({})), [`info ${notice}`])
  t.strictSame(await logged(unawaited({ checkMessages: 'warn' })), [`warn ${notice}`])
  t.strictSame(await logged(unawaited({ catalog: { url: '/errors' } })), [`warn ${notice}`])
  await t.rejects(unawaited({ checkMessages: 'throw' }).ready(), /missed GET \/a/)

  const app = unawaited({ checkMessages: false })
  t.strictSame(await logged(app), [])
  app.codedErrors.catalog()
  app.codedErrors.catalog()
  t.strictSame(await logged(app), [`warn ${notice}`])
})
