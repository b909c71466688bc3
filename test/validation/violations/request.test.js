'use strict'

const t = require('tap')
const { Type } = require('@sinclair/typebox')
const { build, call, brief, failure } = require('../../support/app')
const { mixedCase, routerOptions } = require('../../support/oldest')

const { Object: Obj, Integer, String: Str, Optional } = Type
const fine = async () => 'fine'
const where = ({ body }) => body.errors.map((entry) => `${entry.in} ${entry.field ?? '.'} ${entry.code}`)

const schema = {
  params: Obj({ id: Integer() }),
  querystring: Obj({ id: Integer() }),
  headers: Obj({ 'X-Key': Str() }),
  cookies: Obj({ session: Str({ minLength: 9 }) }),
  body: Obj({ id: Integer() })
}

async function appWith (options, routeOptions) {
  const app = await build({ exposeArguments: 'always', ...options })
  app.decorateRequest('cookies', null)
  app.addHook('onRequest', async (request) => {
    if (request.headers['x-no-parser'] === undefined) {
      request.cookies = Object.fromEntries(new URLSearchParams(request.headers.cookie))
    }
  })
  app.post('/:id', { schema, ...routeOptions }, async (request) => request.validationError?.message ?? 'fine')
  app.get('/', fine)
  return app
}

const good = { method: 'POST', url: '/1?id=1', headers: { 'x-key': 'k' }, payload: { id: 1 } }

t.test('all parts are reported in one reply, in their order', async (t) => {
  const app = await appWith({ validation: { cookies: true, status: 422 } })
  const reply = await call(app, { method: 'POST', url: '/x', payload: { id: 'y' } })
  t.equal(reply.status, 422)
  t.strictSame(where(reply), [
    'path id validation.type_mismatch', 'query id web.missing_parameter', 'header x-key web.missing_header',
    'cookie session web.missing_cookie', 'body id validation.type_mismatch'
  ])
  t.strictSame(reply.body.errors.slice(1, 3).map((entry) => [entry.message, entry.arguments]), [
    ['The parameter id is required', { name: 'id', expected: 'integer' }],
    ['The header x-key is required', { name: 'x-key', expected: 'string' }]
  ])
})

t.test('an absent body stands beside the other parts, and alone is a plain 400', async (t) => {
  const app = await appWith({ validation: { status: 422 } })
  t.strictSame(where(await call(app, { ...good, url: '/1?id=x', payload: undefined })), [
    'query id validation.type_mismatch', 'body . web.invalid_or_missing_body'
  ])
  t.equal((await call(app, { ...good, payload: undefined })).status, 400)
  const limited = await appWith({ validation: { maxViolations: 1 } })
  t.match((await call(limited, { ...good, url: '/1?id=x', payload: undefined })).body, {
    errors: { length: 1 }, truncated: true
  })
})

t.test('a value that the first pass had not coerced yet is no fault', async (t) => {
  const app = await build()
  app.get('/', {
    schema: {
      querystring: Obj({
        page: Integer(),
        size: Integer(),
        tags: Type.Array(Integer()),
        sort: Type.Union([Type.Literal('asc'), Type.Literal('desc')])
      })
    }
  }, fine)
  t.strictSame(brief(await call(app, '/?page=nan&size=5&tags=1&sort=up')), ['page type_mismatch', 'sort enum'])
})

t.test('cookies are enforced only on request, and never shown', async (t) => {
  t.equal((await call(await appWith(), good)).text, 'fine')
  const app = await appWith({ validation: { cookies: true } })
  const withCookie = (cookie, more) => ({ ...good, headers: { ...good.headers, cookie, ...more } })
  t.equal((await call(app, withCookie('session=long-enough'))).text, 'fine')
  t.equal((await call(app, '/')).text, 'fine')
  t.match((await call(app, withCookie('session=short'))).entry, {
    code: 'validation.min_length', in: 'cookie', arguments: { invalid: '[redacted]' }
  })
  t.match(await call(app, withCookie('', { 'x-no-parser': '1' })), {
    status: 500, logs: [{ err: { message: /needs @fastify\/cookie/ } }]
  })

  const attached = await appWith({ validation: { cookies: true } }, { attachValidation: true })
  t.equal((await call(attached, good)).text, "cookies must have required property 'session'")
  t.equal((await call(attached, { ...good, payload: {} })).text, "body must have required property 'id'")
  t.match(await call(
    await appWith({ validation: { cookies: true } }, { schema: { cookies: { $async: true } } }), good
  ), { status: 500 })
  const own = await appWith({ validation: { cookies: true } }, {
    schema: { cookies: {} }, validatorCompiler: () => () => ({ error: new Error('Log in first') })
  })
  t.match((await call(own, good)).entry, { message: 'Log in first', in: 'cookie' })
})

t.test('credential headers are redacted', async (t) => {
  const app = await build({ exposeArguments: 'always' })
  app.get('/', {
    schema: { headers: Obj({ Authorization: Str({ pattern: '^Bearer' }), 'x-api-key': Str({ enum: ['right'] }) }) }
  }, fine)
  t.notMatch(
    (await call(app, { url: '/', headers: { authorization: 'tulip9', 'x-api-key': 'tulip9' } })).text, /tulip9|right/
  )
})

t.test('bodies by content type, and a missing part', async (t) => {
  const app = await build({ exposeArguments: 'always' })
  app.addContentTypeParser('multipart/form-data', { parseAs: 'string' }, async (request, body) => JSON.parse(body))
  const content = {
    'application/json': { schema: Obj({ a: Str(), b: Str() }) },
    'multipart/form-data': {
      schema: Obj({ avatar: Obj({}), meta: Obj({ title: Str() }) })
    }
  }
  app.post('/:id', { schema: { params: Obj({ id: Integer() }), body: { content } } }, fine)
  const post = (url, type, payload) => call(app, { method: 'POST', url, payload, headers: { 'content-type': type } })
  t.strictSame(
    brief(await post('/1', mixedCase('Application/JSON; charset=utf-8'), '{}')), ['a required', 'b required']
  )
  t.strictSame(brief(await post('/x', 'text/plain', 'x')), ['id type_mismatch'])
  const reply = await post('/1', 'multipart/form-data; boundary=x', '{"meta":{}}')
  t.strictSame(brief(reply), ['avatar web.missing_part', 'meta.title required'])
  t.strictSame(reply.entry.arguments, { name: 'avatar' })
})

t.test('a matrix variable', async (t) => {
  const app = await build({ exposeArguments: 'always' }, routerOptions({ useSemicolonDelimiter: true }))
  app.get('/cars', {
    schema: {
      querystring: Obj({
        color: Str({ errorCode: { required: 'web.missing_matrix_variable' } }), year: Optional(Integer())
      })
    }
  }, fine)
  t.equal((await call(app, '/cars;color=red')).text, 'fine')
  t.strictSame((await call(app, '/cars;year=1')).entry, {
    code: 'web.missing_matrix_variable',
    message: 'The matrix variable color is required',
    field: 'color',
    in: 'query',
    arguments: { name: 'color', expected: 'string' }
  })
})

t.test('overrides reach a violation', async (t) => {
  const app = await appWith({ overrides: { 'web.missing_header': { status: 401, code: 'key.missing' } } })
  t.match(await call(app, { ...good, headers: {} }), {
    status: 401, entry: { code: 'key.missing', message: 'The header x-key is required' }
  })
})

t.test('a validation error can be handled without its request', async (t) => {
  const app = await build()
  const error = failure("body must have required property 'a'", {
    statusCode: 400,
    validationContext: 'body',
    validation: [{
      keyword: 'required',
      instancePath: '',
      params: { missingProperty: 'a' },
      message: "must have required property 'a'"
    }]
  })
  t.strictSame(app.codedErrors.handle(error).toJSON(), {
    errors: [{ code: 'validation.required', message: 'a is required', field: 'a', in: 'body' }]
  })
})
