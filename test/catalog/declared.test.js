'use strict'

const t = require('tap')
const swagger = require('@fastify/swagger')
const { withErrors } = require('fastify-coded-errors/openapi')
const errorsPlugin = require('../..')
const { build, call } = require('../support/app')

const { CodedError, declareErrors, defineError, WebErrors } = errorsPlugin
const Banned = defineError({ code: 'banned', status: 403, description: 'Ask the moderators.' })
const options = {
  checkMessages: false,
  handlers: [{ code: 'DECLINED', handle: { status: 402, code: 'declined' } }],
  database: { constraints: { users_email_key: { code: 'email.taken' } } },
  overrides: { 'data.not_found': { code: 'gone', status: 410 } }
}
const fine = async () => 1

async function statusesOf (setUp, more) {
  const app = await build({ ...options, ...more })
  await app.register(swagger, withErrors(app, {
    openapi: { components: { securitySchemes: { jwt: { type: 'http', scheme: 'bearer' } } } }
  }))
  setUp(app)
  const { paths } = (await app.ready()).swagger()
  const codesOf = ({ content }) =>
    content?.['application/json'].schema.properties.errors.items.properties.code.enum ?? []
  return Object.fromEntries(Object.entries(paths)
    .map(([url, { get }]) => [url, Object.values(get.responses).flatMap(codesOf).slice(0, -1)]))
}

t.test('a scope declares errors for its routes, earlier and inner ones too', async (t) => {
  t.strictSame(await statusesOf((app) => {
    app.get('/root', fine)
    app.register(async (scope) => {
      scope.get('/before', fine)
      declareErrors(scope, [WebErrors.TooManyRequests])
      scope.register(async (inner) => {
        await inner.register(errorsPlugin, options)
        declareErrors(inner, [Banned, 'declined'])
        inner.get('/inner', { config: { errors: ['email.taken', 'gone'] } }, fine)
      })
    })
  }), {
    '/root': [],
    '/before': ['web.too_many_requests'],
    '/inner': [
      'declined', 'banned', 'email.taken', 'gone', 'web.too_many_requests'
    ]
  })
})

t.test('a route with security documents its 401', async (t) => {
  const setUp = (app) => app.get('/', { schema: { security: [{ jwt: [] }] } }, fine)
    .get('/open', { schema: { security: [] } }, fine)
  t.strictSame(await statusesOf(setUp), {
    '/': ['security.auth_required', 'security.invalid_token', 'security.token_expired'], '/open': []
  })
  t.strictSame((await statusesOf(setUp, { security: false }))['/'], ['http.unauthorized'])
})

t.test('an unknown code stops start-up', async (t) => {
  const app = await build(options)
  t.throws(
    () => app.get('/', { config: { errors: ['declinde'] } }, fine),
    /config.errors of GET \/: item 0 must be .* and 'declinde' is none \(did you mean 'declined'\?\)/
  )
  t.throws(() => declareErrors([Banned]), /the scope must be a Fastify instance/)
  await t.rejects(
    app.register(async (scope) => declareErrors(scope, [Banned, 'nothing'])).ready(),
    /declareErrors: item 1 .* 'nothing' is none/
  )
})

t.test('warnUndeclared logs once for each route and code', async (t) => {
  const app = await build({ ...options, warnUndeclared: true, log: false })
  declareErrors(app, [Banned])
  const handler = async ({ params }) => { throw new CodedError(params.code) }
  app.get('/a/:code', { config: { errors: ['declined'] } }, handler).get('/b/:code', handler)
  const warnings = []
  for (const url of ['/a/banned', '/a/declined', '/a/unknown_error', '/a/x', '/a/x', '/a/y', '/b/x', '/none']) {
    warnings.push(...(await call(app, url)).logs)
  }
  t.strictSame(warnings.map(({ level, msg }) => `${level} ${/: (.*), which it does not document/.exec(msg)[1]}`), [
    "warn GET /a/:code sent 'x'", "warn GET /a/:code sent 'y'", "warn GET /b/:code sent 'x'"
  ])
})

t.test('a bad declaration that start-up has not seen costs the reply nothing', async (t) => {
  const app = await build({ warnUndeclared: true, log: false })
  const errors = []
  await app.get('/', { config: { errors } }, async () => { throw new CodedError('a') }).ready()
  errors.push('nothing')
  t.match(await call(app, '/'), {
    entry: { code: 'a' }, logs: [{ level: 'error', err: { message: "'nothing' is none" } }]
  })
})

t.test('warnUndeclared names a route that sends an error by hand, once', async (t) => {
  const app = await build({ warnUndeclared: true, log: false })
  app.post('/login', async (request, reply) => reply.code(Number(request.query.status)).send({ error: 'No' }))
  app.get('/thrown', async () => { throw new Error('x') })
  const send = async (method, url) => (await call(app, { method, url })).logs.map(({ msg }) => msg)
  t.strictSame([await send('POST', '/login?status=302'), await send('GET', '/thrown'), await send('GET', '/x')], [[], [], []])
  const other = (await build({ warnUndeclared: true, log: false })).addHook('onRequest', async () => { throw new CodedError('a') })
  t.strictSame((await call(other, '/none')).logs, [], 'an unknown URL has no route to name')
  t.match(await send('POST', '/login?status=401'), { length: 1, 0: 'POST /login sent a 401 by hand' })
  t.strictSame(await send('POST', '/login?status=403'), [])
})

t.test('descriptions', async (t) => {
  const app = await build({
    checkMessages: false,
    catalog: { url: '/errors' },
    locales: ['en', 'de', 'fr'],
    messages: {
      en: { 'descriptions.web.timeout': 'Ours <b>' }, de: { descriptions: { banned: 'Fragen Sie nach.' } }
    }
  })
  declareErrors(app, [Banned])
  await app.ready()
  const describe = (code, locale) => app.codedErrors.catalog({ locale }).find((entry) => entry.code === code)
    .description
  t.strictSame([describe('banned'), describe('banned', 'de'), describe('web.timeout', 'fr')], [
    'Ask the moderators.', 'Fragen Sie nach.', 'Ours <b>'
  ])
  const builtIn = (await build()).codedErrors.catalog()
  t.strictSame(
    Object.fromEntries(builtIn.map(({ code, description }) => [code, description])),
    require('../../lib/catalog/descriptions.json'), 'each built-in code has one'
  )
  const { text } = await call(app, { url: '/errors', headers: { accept: 'text/html', 'accept-language': 'de' } })
  t.match(text, />Fragen Sie nach\.<\/p>.*<span lang="en" dir="ltr">Ours &lt;b&gt;</)
  t.throws(() => defineError({ code: 'a', description: 1 }), /the description of 'a' must be a string/)
})
