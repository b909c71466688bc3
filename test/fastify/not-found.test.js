'use strict'

const t = require('tap')
const errorsPlugin = require('../..')
const { build, call, create } = require('../support/app')
const { routerOptions } = require('../support/oldest')

const fine = async () => 'fine'
const outcome = async (app, method, url, headers) => {
  const reply = await call(app, { method, url, headers })
  return `${reply.status} ${reply.headers.allow ?? ''}`.trim()
}

t.test('404 and 405', async (t) => {
  const app = await build({ exposeArguments: 'always' })
  app.get('/items/:id', fine)
  t.strictSame((await call(app, '/nope?token=abc')).body, {
    errors: [{ code: 'web.no_handler', message: 'Nothing was found at /nope', arguments: { path: '/nope' } }]
  })
  const reply = await call(app, { method: 'DELETE', url: '/items/7?x=1' })
  t.strictSame([reply.status, reply.headers.allow], [405, 'GET, HEAD'])
  t.strictSame(reply.entry, {
    code: 'web.method_not_allowed',
    message: 'The method DELETE is not allowed here; use GET or HEAD',
    arguments: { method: 'DELETE', allowed: ['GET', 'HEAD'] }
  })
  t.equal((await call(app, `/${'x'.repeat(5000)}`)).entry.arguments.path.length, 200)
  t.equal(await outcome(app, 'POST', `/items/${'x'.repeat(200)}`), '404')
})

t.test('a wildcard at the root proves no path to exist', async (t) => {
  const app = await build()
  app.options('*', fine)
  app.get('/*', (request, reply) => reply.callNotFound())
  app.put('/files/*', fine)
  app.post('/users', fine)
  t.equal(await outcome(app, 'POST', '/nope'), '404')
  t.equal(await outcome(app, 'POST', '/files/a/b'), '405 PUT')
  t.equal(await outcome(app, 'GET', '/users'), '405 POST')
})

t.test('reply.callNotFound() stays a 404', async (t) => {
  const app = await build()
  app.get('/items/:id', (request, reply) => reply.callNotFound())
  app.put('/items/:id', fine)
  t.equal(await outcome(app, 'GET', '/items/7'), '404')
})

t.test('routes with a version or a host', async (t) => {
  const app = await build()
  app.get('/a', { constraints: { version: '1.0.0' } }, fine)
  app.put('/a', { constraints: { host: 'a.test' } }, fine)
  t.equal(await outcome(app, 'POST', '/a', { 'accept-version': '1.x' }), '405 GET, HEAD')
  t.equal(await outcome(app, 'POST', '/a', { host: 'a.test' }), '405 PUT')
  t.equal(await outcome(app, 'GET', '/a', { 'accept-version': '2.x' }), '404')
})

t.test('methodNotAllowed: false', async (t) => {
  const app = await build({ methodNotAllowed: false })
  app.get('/', fine)
  t.equal(await outcome(app, 'POST', '/'), '404')
})

t.test("notFound: false leaves the handler to the app, which can still ask for the plugin's answer", async (t) => {
  const app = await build({ notFound: false })
  app.get('/api/a', fine)
  app.setNotFoundHandler(async (request, reply) => request.url.startsWith('/api')
    ? app.codedErrors.notFound(request, reply)
    : 'index.html')
  t.equal((await call(app, '/page')).text, 'index.html')
  t.equal((await call(app, '/api/b')).entry.code, 'web.no_handler')
  t.equal(await outcome(app, 'POST', '/api/a'), '405 GET, HEAD')
})

const scoped = (options) => async (scope) => { await scope.register(errorsPlugin, options); scope.get('/a', fine) }

t.test("a not-found handler of the app's stays, whenever it was set", async (t) => {
  const setUps = [
    (app) => app.setNotFoundHandler(fine).register(errorsPlugin),
    (app) => app.register(errorsPlugin).setNotFoundHandler(fine),
    (app) => app.register(errorsPlugin).after(() => app.setNotFoundHandler(fine)),
    (app) => app.setNotFoundHandler(fine).register(scoped()),
    (app) => app.register(scoped()).after(() => app.setNotFoundHandler(fine)),
    (app) => app.register(async (scope) => { await scoped()(scope); scope.setNotFoundHandler(fine) }),
    (app) => app.register(async (scope) => { scope.setNotFoundHandler(fine).register(errorsPlugin) }, { prefix: '/v1' })
  ]
  for (const setUp of setUps) {
    const app = create()
    setUp(app)
    t.equal((await call(app, '/v1/none')).text, 'fine', String(setUp))
  }
})

t.test('an app that is one encapsulated plugin answers for the root', async (t) => {
  const app = create({ ...errorsPlugin.serverOptions }).register(async (scope) => {
    await scoped({ format: 'fastify' })(scope)
    scope.addHook('onRequest', async () => { throw new errorsPlugin.SecurityErrors.AuthRequired() })
    scope.register(async (inner) => { await inner.register(errorsPlugin) })
  })
  const broken = { method: 'POST', url: '/none', payload: '{', headers: { 'content-type': 'application/json' } }
  const codes = []
  for (const request of ['/none', { method: 'PUT', url: '/a' }, '/%zz', broken]) codes.push((await call(app, request)).body.code)
  t.strictSame(codes, ['web.no_handler', 'web.method_not_allowed', 'web.bad_url', 'web.invalid_or_missing_body'])

  const own = create({ ...errorsPlugin.serverOptions }).register(scoped()).setErrorHandler(async () => 'mine')
  t.strictSame([(await call(own, '/%zz')).text, (await call(own, broken)).text], ['mine', 'mine'])
  t.equal((await call(create().register(scoped({ notFound: false })), '/none')).body.error, 'Not Found')
})

t.test('a handler sees a 404 as any other instance of its class', async (t) => {
  const { NoHandler } = errorsPlugin.WebErrors
  const membersOf = ({ name, message, stack, code, status, statusCode, args }) => ({
    name, message, stack, code, status, statusCode, args
  })
  let seen
  const app = await build({ handlers: [{ type: NoHandler, handle: (error) => { seen = error } }] })
  t.equal((await call(app, '/nope?x=1')).status, 404)
  t.strictSame(membersOf(seen), membersOf(new NoHandler({ path: '/nope' })))
})

t.test('Allow names the methods with which the same request finds a route', async (t) => {
  const tenant = {
    name: 'tenant',
    mustMatchWhenDerived: true,
    validate () {},
    storage: () => new Map(),
    deriveConstraint: ({ headers }) => headers.tenant
  }
  const app = await build({}, { ...routerOptions({ constraints: { tenant } }), exposeHeadRoutes: false })
  const routes = { GET: {}, PUT: { version: '1.0.0' }, PATCH: { tenant: 'a' }, DELETE: { host: 'a.test' } }
  for (const [method, constraints] of Object.entries(routes)) {
    app.route({ method, url: '/', constraints, handler: fine })
  }
  for (const headers of [{}, { 'accept-version': '1.x' }, { tenant: 'a' }, { tenant: 'b' }, { host: 'a.test' }]) {
    const working = []
    for (const method of Object.keys(routes)) {
      if (await outcome(app, method, '/', headers) === '200') working.push(method)
    }
    t.strictSame(
      (await call(app, { method: 'POST', url: '/', headers })).headers.allow?.split(', ').sort() ?? [], working.sort(),
      JSON.stringify(headers)
    )
  }
})

t.test('a 405 that the app throws has Allow too', async (t) => {
  const app = await build()
  app.get('/a', fine).put('/a', async () => { throw Object.assign(new Error('Read-only'), { statusCode: 405 }) })
  app.get('/b', async () => { throw new errorsPlugin.CodedError('frozen', { status: 405 }) })
  t.equal(await outcome(app, 'PUT', '/a'), '405 GET, HEAD')
  t.equal((await call(app, '/b')).headers.allow, '')
})

t.test('Allow leaves out a route under an async constraint, which cannot be asked in time', async (t) => {
  const storage = () => {
    const routes = new Map()
    return { get: (value) => routes.get(value) ?? null, set: (value, route) => routes.set(value, route) }
  }
  const slow = {
    name: 'slow', storage, validate () {}, deriveConstraint: (_request, _context, done) => done(null, 'yes')
  }
  const app = await build({}, routerOptions({ constraints: { slow } }))
  app.put('/', { constraints: { slow: 'yes' } }, fine).post('/', fine)
  t.equal((await call(app, '/')).headers.allow, 'POST')
})

t.test('a 404 belongs to no route, so it is not undeclared', async (t) => {
  const { status, logs } = await call(await build({ warnUndeclared: true }), '/none')
  t.strictSame([status, logs.filter(({ level }) => level === 'warn')], [404, []])
})

t.test('a registration under a prefix is not warned of the root', async (t) => {
  const app = create().register(async (scope) => { await scope.register(errorsPlugin) }, { prefix: '/api' })
  await app.ready()
  t.strictSame([app.logs, (await call(app, '/api/none')).entry.code], [[], 'web.no_handler'])
})
