'use strict'

const t = require('tap')
const Fastify = require('fastify')
const { Type } = require('@sinclair/typebox')
const errorsPlugin = require('..')
const { build, call, create, UNKNOWN } = require('./support/app')

const { CodedError } = errorsPlugin
const closed = async () => { throw new CodedError('order.closed', { status: 409, args: { id: 7 } }) }

t.test('require and import give one plugin and one copy of each export', async (t) => {
  const imported = await import('fastify-coded-errors')
  const names = [
    'ajvPlugin', 'CodedError', 'declareErrors', 'defineError', 'defineHandler', 'errorChannelName', 'ErrorMapping',
    'errorsPlugin', 'ExposeAsArg', 'SecurityErrors', 'serverOptions', 'standardValidatorCompiler', 'WebErrors'
  ]
  t.equal(imported.default, errorsPlugin)
  for (const name of names) t.equal(imported[name], errorsPlugin[name] ?? 'missing', name)
  t.strictSame(Object.keys(errorsPlugin).sort(), [...names, 'default', 'fastifyCodedErrors'].sort())
})

t.test('every reply is the same whether register is awaited or not', async (t) => {
  const warnings = []
  process.on('warning', (warning) => warnings.push(warning))
  const replies = []
  for (const awaited of [true, false]) {
    const app = create()
    const registered = app.register(errorsPlugin, {
      messages: { en: { 'order.closed': 'Order {id} is closed', short: 'Too short' } }
    })
    if (awaited) await registered
    app.post('/a', {
      schema: { body: Type.Object({ a: Type.String({ minLength: 2, errorCode: 'short' }), b: Type.Integer() }) }
    }, closed)
    app.register(async (child) => child.get('/b', closed))
    await app.ready()
    t.strictSame(app.logs.filter(({ level }) => level !== 'info'), [], 'no warning in the log')
    const requests = [{ method: 'POST', url: '/a', payload: { a: 'x' } }, {
      method: 'POST', url: '/a', payload: { a: 'xx', b: 1 }
    }, '/a', '/b', '/c']
    const texts = []
    for (const request of requests) texts.push((await call(app, request)).text)
    replies.push(texts)
  }
  t.strictSame(replies[0], replies[1])
  t.strictSame(replies[0].map((text) => JSON.parse(text).errors.map(({ code }) => code).join()),
    ['short,validation.required', 'order.closed', 'web.method_not_allowed', 'order.closed', 'web.no_handler'])
  t.strictSame(warnings, [])
})

t.test('adds no per-request hook', async (t) => {
  const app = await build()
  app.get('/', async () => 'fine')
  const bare = Fastify().get('/', async () => 'fine')
  await Promise.all([app.ready(), bare.ready()])
  t.equal(app.printRoutes({ includeHooks: true }), bare.printRoutes({ includeHooks: true }))
})

t.test('a scope has its own options', async (t) => {
  const app = await build({ messages: { en: { 'order.closed': 'root' } } })
  app.get('/order', closed)
  for (const prefix of ['/v2', undefined]) {
    app.register(async (scope) => {
      await scope.register(errorsPlugin, {
        messages: { en: { 'order.closed': 'scope', 'web.no_handler': 'none here' } }
      })
      scope.get('/inner', closed)
    }, { prefix })
  }
  const messages = []
  for (const url of ['/order', '/v2/inner', '/inner', '/v2/nope', '/nope']) {
    messages.push((await call(app, url)).entry.message)
  }
  t.strictSame(messages, ['root', 'scope', 'scope', 'none here', 'Nothing was found at /nope'])
})

t.test('in a scope alone, it leaves the other routes as they were', async (t) => {
  const app = create()
  app.get('/outside', async () => { throw new Error('raw') })
  app.register(async (scope) => {
    await scope.register(errorsPlugin)
    scope.get('/inside', async () => { throw new Error('raw') })
  })
  await app.ready()
  t.strictSame(app.logs, [])
  t.strictSame((await call(app, '/inside')).body, UNKNOWN)
  t.equal((await call(app, '/outside')).body.message, 'raw')
  t.equal((await call(app, '/nope')).entry.code, 'web.no_handler')
})

t.test('a second registration in one scope is refused', async (t) => {
  const app = await build()
  await t.rejects(app.register(errorsPlugin).ready(), /already registered in this scope/)
})

t.test('codedErrors.handle works without a request', async (t) => {
  const app = await build({ messages: { de: { 'order.closed': 'Bestellung {id} ist geschlossen' } } })
  const error = new CodedError('order.closed', { status: 409, args: { id: 7 } })
  const handled = app.codedErrors.handle(error, { locale: 'de-AT' })
  t.match(handled, { status: 409, locale: 'de', truncated: false, errors: [{ code: 'order.closed', args: { id: 7 } }] })
  t.equal(handled.originalError, error)
  t.equal(JSON.stringify(handled), '{"errors":[{"code":"order.closed","message":"Bestellung 7 ist geschlossen"}]}')
  t.equal(app.logs.at(-1).msg, 'request failed: order.closed')

  const crash = app.codedErrors.handle(Object.assign(new Error('secret'), { sql: 'secret' }))
  t.notMatch(JSON.stringify({ ...crash }), 'secret', 'a spread copy leaks nothing either')
})

t.test('codedErrors.handle takes the language from a request', async (t) => {
  const app = await build({ locales: ['de'] })
  app.get('/', async (request) => app.codedErrors.handle(new Error('x'), { request }))
  t.equal(
    (await call(app, { url: '/', headers: { 'accept-language': 'de' } })).entry.message,
    'Bei uns ist ein Fehler aufgetreten'
  )
})
