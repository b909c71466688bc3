'use strict'

const t = require('tap')
const { errorCodes } = require('fastify')
const { SecurityErrors } = require('../..')
const { build, call, replyTo, failure, UNKNOWN } = require('../support/app')

const line = ({ status, entry }) => `${status} ${entry.code}: ${entry.message}`

t.test('an error keeps its status, and its text only where the app wrote it', async (t) => {
  const cases = [
    [failure('No such user', { statusCode: 404 }), '404 http.not_found: No such user'],
    [failure('{{max}} $t(other) {0}', { status: 422 }), '422 http.unprocessable_entity: {{max}} $t(other) {0}'],
    [{ statusCode: 409 }, '409 http.conflict: Conflict'],
    [failure('x', { statusCode: 499 }), '499 http.client_error: x'],
    [failure('private', { statusCode: 503 }), '503 http.service_unavailable: Service Unavailable'],
    [failure('private', { statusCode: 400, expose: false }), '400 http.bad_request: Bad Request'],
    [failure('private', { statusCode: 404, syscall: 'open' }), '404 http.not_found: Not Found'],
    [failure('private', { statusCode: 401 }), '401 security.auth_required: Authentication is required'],
    [failure('Upgrade your plan', { statusCode: 403 }), '403 security.access_denied: Upgrade your plan'],
    [failure('No seat is left', { statusCode: 409, code: 'SOLD_OUT' }), '409 SOLD_OUT: No seat is left'],
    [failure('', { statusCode: 409, code: 'SOLD_OUT' }), '409 SOLD_OUT: Conflict'],
    [{ statusCode: 402, code: 1001, message: 'Pay first' }, '402 1001: Pay first'],
    [failure('private', { statusCode: 401, code: 'PRIVATE' }), '401 security.auth_required: Authentication is required'],
    [failure('private', { statusCode: 503, code: 'PRIVATE' }), '503 http.service_unavailable: Service Unavailable'],
    [failure('private', { statusCode: 404, code: 'ENOENT', syscall: 'open' }), '404 http.not_found: Not Found'],
    [failure('private', { statusCode: 400, code: 'PRIVATE', expose: false }), '400 http.bad_request: Bad Request'],
    [failure('private', { statusCode: 407 }), '407 http.proxy_authentication_required: Proxy Authentication Required'],
    [failure('Members only', { statusCode: 403, expose: true }), '403 security.access_denied: Members only'],
    [failure('Gone fishing', { isBoom: true, output: { statusCode: 410 } }), '410 http.gone: Gone fishing'],
    [failure('Sold out', { name: 'FastifyError', code: 'SOLD_OUT', statusCode: 409 }), '409 SOLD_OUT: Sold out'],
    [failure('private', { name: 'FastifyError', code: 'BROKEN', statusCode: 500 }),
      '500 BROKEN: Internal Server Error'],
    [new errorCodes.FST_ERR_NOT_FOUND(), '404 http.not_found: Not Found'],
    [new errorCodes.FST_ERR_BAD_STATUS_CODE(7), '500 unknown_error: Something went wrong on our side'],
    [failure('private', { statusCode: 302 }), '500 unknown_error: Something went wrong on our side'],
    [failure('private', { code: 'FST_CP_ERR_INVALID_CONTENT_ENCODING', statusCode: 415 }),
      '415 web.unsupported_media_type: This type of content is not supported'],
    [failure('private', { isBoom: true, output: { statusCode: 200 } }), '500 unknown_error: Something went wrong on our side'],
    [failure('Sold out: Gone', { statusCode: 409, cause: require('http-errors')(409, 'Sold out') }), '409 http.conflict: Sold out: Gone'],
    [{ statusCode: 429 }, '429 web.too_many_requests: Too many requests; try again later'],
    [failure('Rate limit exceeded, retry in 1 minute', { statusCode: 429, headers: { 'Retry-After': 60 } }),
      '429 web.too_many_requests: Too many requests; try again in 60 seconds']
  ]
  for (const [error, expected] of cases) t.equal(line(await replyTo(error)), expected)
})

t.test("a bare status phrase is not the app's text, and so is translated", async (t) => {
  t.equal((await replyTo(
    failure('Not Found', { statusCode: 404 }), { locales: ['de'] }, { 'accept-language': 'de' }
  )).entry.message, 'Nicht gefunden')
})

t.test('a status that only the reply has', async (t) => {
  const app = await build()
  let thrown
  app.get('/:status', async (request, reply) => {
    reply.code(Number(request.params.status))
    throw thrown
  })
  const after = async (status, error) => { thrown = error; return line(await call(app, `/${status}`)) }
  t.equal(await after(404, new Error('No such user')), '404 http.not_found: No such user')
  t.equal(await after(404, new TypeError('private')), '404 http.not_found: Not Found')
  t.equal(await after(404, failure('private', { query: 'select' })), '404 http.not_found: Not Found')
  t.match(await after(201, new Error('private')), '500 unknown_error')
  t.match(await after(401, failure('x', { statusCode: 403 })), '403 security.access_denied')
  t.match(
    await after(401, failure('x', { cause: failure('y', { code: 'ECONNREFUSED' }) })), '500 security.internal_error'
  )
  t.match(
    await after(401, failure('x', { cause: failure('y', { code: 'ECONNREFUSED', fatal: true }) })),
    '503 data.unavailable'
  )
  t.match(
    await after(401, failure('x', { name: 'SequelizeEmptyResultError' })), '401 security.auth_required',
    'a 404 would tell which users exist'
  )
})

t.test('every 401 has a challenge', async (t) => {
  const challenge = async (error, options) => (await replyTo(error, options)).headers['www-authenticate']
  t.equal(await challenge({ statusCode: 401 }), 'Bearer')
  t.equal(await challenge({ statusCode: 401 }, { security: { challenge: 'Basic realm="x"' } }), 'Basic realm="x"')
  t.equal(await challenge({ statusCode: 401, headers: { 'WWW-Authenticate': 'Own' } }, { security: {} }), 'Own')
  t.equal(await challenge(new SecurityErrors.BadCredentials(), {
    overrides: { 'security.bad_credentials': { status: 401 } }
  }), 'Bearer')
})

t.test('security: false', async (t) => {
  const reply = await replyTo({ statusCode: 401 }, { security: false })
  t.strictSame([reply.entry.code, reply.headers['www-authenticate']], ['http.unauthorized', undefined])
  t.strictSame((await replyTo(failure('x', { code: 'ERR_JWT_EXPIRED' }), { security: false })).body, UNKNOWN)
})

t.test('overrides change a built-in code whichever source raised it, and keep its text', async (t) => {
  const overrides = { 'security.access_denied': { status: 404, code: 'hidden' }, unknown_error: { code: 'oops' } }
  for (const error of [new SecurityErrors.AccessDenied(), { statusCode: 403 }]) {
    t.equal(line(await replyTo(error, { overrides })), '404 hidden: You do not have permission to do this')
  }
  t.equal(line(await replyTo(new Error('x'), { overrides, messages: { en: { oops: 'Oops' } } })), '500 oops: Oops')
  t.equal(line(await replyTo({ statusCode: 404 }, { overrides })), '404 http.not_found: Not Found')
})

t.test('trustStatus: false keeps only what was made to be sent', async (t) => {
  const nest = (response, more) => failure('Conflict Exception', {
    status: 409, response, getStatus () {}, getResponse () {}, ...more
  })
  const cases = [
    [failure('private', { status: 404, headers: { 'set-cookie': 'private' } }),
      '500 unknown_error: Something went wrong on our side'],
    [failure('private', { statusCode: 401 }), '500 unknown_error: Something went wrong on our side'],
    [failure('No such user', { statusCode: 404, expose: true }), '404 http.not_found: No such user'],
    [failure('Gone fishing', { isBoom: true, output: { statusCode: 410 } }), '410 http.gone: Gone fishing'],
    [failure('Sold out', { name: 'FastifyError', code: 'SOLD_OUT', statusCode: 409 }), '409 SOLD_OUT: Sold out'],
    [nest('Taken', { errorCode: 'name.taken' }), '409 name.taken: Taken'],
    [nest({ message: ['One', 'Two'] }), '409 http.conflict: One; Two'],
    [nest({}), '409 http.conflict: Conflict'],
    [new errorCodes.FST_ERR_NOT_FOUND(), '404 http.not_found: Not Found'],
    [failure('Rate limit exceeded, retry in 1 minute', { statusCode: 429 }),
      '429 web.too_many_requests: Too many requests; try again later'],
    [failure('private', { name: 'Unauthorized', statusCode: 401, errors: [new Error('private')] }),
      '401 security.auth_required: Authentication is required'],
    [failure('private', { name: 'Unauthorized', statusCode: 401, errors: [new SecurityErrors.UserLocked()] }),
      '400 security.user_locked: This account is locked']
  ]
  for (const [error, expected] of cases) {
    const reply = await replyTo(error, { trustStatus: false })
    t.strictSame([line(reply), reply.headers['set-cookie']], [expected, undefined])
  }

  const app = (await build({ trustStatus: false })).decorate('basicAuth', null)
  app.get('/stamped', async () => { throw failure('private', { statusCode: 401 }) })
  app.get('/reply', async (request, reply) => { reply.code(404); throw failure('private', { status: 400 }) })
  t.equal((await call(app, { url: '/stamped', headers: { authorization: 'Basic YTpi' } })).status, 401)
  t.equal((await call(app, '/stamped')).status, 500)
  t.equal(line(await call(app, '/reply')), '404 http.not_found: Not Found')
})

t.test('a crash is unknown, and the fallback is asked, whether or not the reply has a 500', async (t) => {
  const app = await build({ fallback: () => ({ status: 503, code: 'oops' }) })
  app.get('/:status', async (request, reply) => { reply.code(Number(request.params.status)); throw new Error('x') })
  for (const url of ['/200', '/500']) t.equal(line(await call(app, url)), '503 oops: Service Unavailable')
})

t.test('a failed login stays a 401 under trustStatus: false', async (t) => {
  const app = (await build({ trustStatus: false })).decorate('auth', null)
  const preHandler = async (request, reply) => { reply.code(401); throw failure('private', { statusCode: 401 }) }
  app.get('/', { preHandler }, async () => 'fine')
  t.match(line(await call(app, '/')), '401 security.auth_required')
})

t.test("a parser's SyntaxError is an unreadable body, and is not quoted", async (t) => {
  const app = await build()
  app.addContentTypeParser('text/csv', { parseAs: 'string' }, async () => {
    throw Object.assign(new SyntaxError('private'), { statusCode: 400 })
  })
  const request = { method: 'POST', url: '/', payload: 'a,b', headers: { 'content-type': 'text/csv' } }
  t.equal(line(await call(app.post('/', () => 1), request)), '400 web.invalid_or_missing_body: The request body is missing or cannot be read')
})
