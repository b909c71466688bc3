'use strict'

const t = require('tap')
const errorsPlugin = require('../..')
const { brief, call, create, UNKNOWN } = require('../support/app')

const { declareErrors, defineError, serverOptions } = errorsPlugin
const fine = async () => 'fine'
const crash = async () => { throw new Error('PRIVATE') }
const passOn = (error) => { throw error }

t.test('routes that came before the plugin are covered, and nothing is said', async (t) => {
  const app = create()
  app.get('/root', crash)
  app.get('/passed', { errorHandler: passOn }, crash)
  app.get('/answered', { errorHandler: fine }, crash)
  app.register(async (child) => {
    child.setErrorHandler((error, _request, reply) => { reply.send(error) })
    child.get('/files/*', { constraints: { host: 'files' } }, crash)
    child.post('/', { schema: { body: { type: 'object', required: ['a'] } } }, fine)
  }, { prefix: '/v1' })
  app.register(async (child) => { child.setErrorHandler(passOn).setNotFoundHandler(crash) }, { prefix: '/v2' })
  await app.register(errorsPlugin).ready()
  t.strictSame(app.logs, [])
  for (const url of ['/root', '/passed', '/v1/files/a', '/v2/none']) {
    t.strictSame((await call(app, { url, headers: { host: 'files' } })).body, UNKNOWN, url)
  }
  t.equal((await call(app, '/answered')).text, 'fine')
  t.strictSame(brief(await call(app, { method: 'POST', url: '/v1/', payload: {} })), ['a required'])
})

t.test('a scope that came before has every violation and its own codes, and keeps a compiler of its own', async (t) => {
  const app = create()
  const body = { type: 'object', required: ['a'], properties: { b: { $ref: 'count#' } } }
  app.register(async (outer) => {
    outer.addSchema({ $id: 'count', type: 'integer', errorCode: 'count.bad' })
    outer.register(async (inner) => { inner.post('/', { schema: { body, response: { 200: { type: 'string' } } } }, fine) })
  })
  app.register(async (scope) => { scope.setValidatorCompiler(() => () => true).post('/own', { schema: { body } }, fine) })
  app.register(errorsPlugin)
  const post = (url) => call(app, { method: 'POST', url, payload: { b: 'x' } })
  t.strictSame((await post('/')).body.errors.map(({ code, message }) => `${code}: ${message}`).sort(), [
    'count.bad: b must be an integer', 'validation.required: a is required'
  ])
  t.equal((await post('/own')).text, 'fine')
})

t.test('a value that is no Error is passed on too, before and after the plugin', async (t) => {
  const raise = () => Promise.reject({ message: 'PRIVATE', hint: 'PRIVATE' }) // eslint-disable-line prefer-promise-reject-errors
  const add = (app, prefix) => app.register(async (scope) => {
    scope.get('/route', { errorHandler: passOn }, raise)
    scope.register(async (inner) => { inner.setErrorHandler(passOn).get('/scope', raise) })
  }, { prefix })
  for (const app of [add(create(), '/v1').register(errorsPlugin), add(await create().register(errorsPlugin), '/v1')]) {
    for (const url of ['/v1/route', '/v1/scope']) t.match(await call(app, url), { status: 500, body: UNKNOWN }, url)
  }
})

t.test('in a scope, only its own are, and it goes before the handler of the scope around it', async (t) => {
  const app = create().setErrorHandler(fine).get('/outside', crash)
  app.register(async (scope) => { await scope.get('/', crash).register(errorsPlugin) }, { prefix: '/v1' })
  t.strictSame([(await call(app, '/v1')).body, (await call(app, '/outside')).text], [UNKNOWN, 'fine'])
})

t.test('the catalogue and the message check see every route', async (t) => {
  const [First, Second, Third] = ['first', 'second', 'third'].map((code) => defineError({ code }))
  function appWith (options) {
    const app = create()
    app.register(async (scope) => {
      declareErrors(scope, [First])
      scope.get('/a', { config: { errors: [Second] } }, fine)
    })
    return app.register(errorsPlugin, options).get('/b', { config: { errors: [Third] } }, fine)
  }
  const codes = (await appWith().ready()).codedErrors.catalog().map(({ code }) => code)
  t.strictSame(codes.filter((code) => !/[._]/.test(code)), ['first', 'second', 'third'])
  await t.rejects(appWith({ checkMessages: 'throw' }).ready(), /(?=.*'first')(?=.*'second')(?=.*'third')/s)
})

t.test('where Fastify does not hand out its routes, start-up stops and names them', async (t) => {
  const app = create().get('/early', crash)
  const { printRoutes } = app
  app.printRoutes = (options) => printRoutes({ commonPrefix: options?.commonPrefix })
  await t.rejects(app.register(errorsPlugin).ready(), /cannot cover a route that came before it.*\/early \(GET, HEAD\)/s)
})

t.test("the server's options may be handed on to the plugin, but no others", async (t) => {
  const options = { ...serverOptions, bodyLimit: 100, trustProxy: true }
  await t.resolves(create(options).register(errorsPlugin, { ...options, skipOverride: true }).ready())
  await t.rejects(create(options).register(errorsPlugin, { ...options, formats: 'problem' }).ready(), /did you mean 'format'/)
})
