'use strict'

const t = require('tap')
const swagger = require('@fastify/swagger')
const { z } = require('zod')
const { readErrors } = require('fastify-coded-errors/client')
const { withErrors } = require('fastify-coded-errors/openapi')
const { assertCompatible } = require('fastify-coded-errors/testing')
const errorsPlugin = require('../..')
const { build, call, create, failure, replyTo } = require('../support/app')

const { CodedError, defineError, ErrorMapping, SecurityErrors, WebErrors } = errorsPlugin
const docs = 'https://example.com/errors#'
const Held = defineError({ code: 'seat held', status: 409, retryable: true })

t.test('the built-in codes that are retryable', async (t) => {
  const { codedErrors } = await build({ guidance: true })
  t.strictSame(codedErrors.catalog().filter(({ retryable }) => retryable).map(({ code }) => code), [
    'data.conflict', 'data.unavailable', 'http.bad_gateway', 'http.gateway_timeout', 'http.request_timeout',
    'http.service_unavailable', 'http.too_early', 'http.too_many_requests', 'security.internal_error',
    'upstream.failed', 'upstream.timeout', 'web.request_timeout', 'web.timeout', 'web.too_many_requests', 'web.unavailable'
  ])
})

t.test('a definition or a handler decides, then the built-in code, then the status', async (t) => {
  const handlers = [
    { name: 'One', handle: { status: 503, code: 'one', retryable: false } },
    { name: 'Two', handle: () => ({ status: 409, retryable: true, errors: [{ code: 'a' }, { code: 'b', retryable: false }] }) }
  ]
  const overrides = { unknown_error: { status: 503 }, 'security.internal_error': { code: 'login.down', status: 401 } }
  const cases = [
    [new Held(), [true]], [failure('', { name: 'One' }), [false]], [failure('', { name: 'Two' }), [true, false]],
    [new CodedError('a', { status: 503 }), [true]], [new CodedError('a', { status: 503, retryable: false }), [false]],
    [new Error('x'), [false]], [new SecurityErrors.InternalError(), [true]], [z.string().safeParse(1).error, [false]],
    [new AggregateError([new CodedError('a', { status: 429 }), new CodedError('b')]), [true, false]]
  ]
  for (const [error, expected] of cases) {
    const { body } = await replyTo(error, { guidance: true, handlers, overrides })
    t.strictSame(body.errors.map(({ retryable, doc_url: url }) => url ?? retryable), expected)
  }
})

t.test('every built-in format has both members, and no extension replaces them', async (t) => {
  const extensions = { retryable: 'mine', doc_url: 'mine' }
  for (const format of ['errors', 'problem', 'fastify']) {
    for (const field of [undefined, 'seat']) {
      const [entry] = readErrors((await replyTo(new Held({ field, extensions }), { format, guidance: { docs } })).text)
      t.strictSame([entry.retryable, entry.doc_url], [true, `${docs}seat%20held`], format)
    }
  }
  t.match((await replyTo(new Held({ extensions }))).entry, extensions, 'without guidance they are free')
  const textIn = async (format) => (await replyTo(new Held(), { format, guidance: { docs } })).text
  t.match(await textIn('xml'), `<retryable>true</retryable><doc_url>${docs}seat%20held</doc_url>`)
  t.match(await textIn('html'), /<a href="https:[^"]*seat%20held">.*It may work if you try again later/)
})

t.test('without `docs`, doc_url leads to the help page', async (t) => {
  const app = create()
  app.register(async (scope) => {
    await scope.register(errorsPlugin, { guidance: true, catalog: { url: '/errors' }, errors: [Held] })
  }, { prefix: '/v1' })
  const [url, anchor] = (await call(app, '/v1/none')).entry.doc_url.split('#')
  const page = (await call(app, { url, headers: { accept: 'text/html' } })).text
  t.match(page, `id="${anchor}"`)
  t.match(page, /id="seat held">((?!<\/li>).)*It may work/)
  t.match((await call(app, url)).body.find(({ code }) => code === 'seat held'), { doc_url: '/v1/errors#seat%20held' })

  const linked = await build({ guidance: { docs }, catalog: { url: '/errors' } })
  t.match((await call(linked, { url: '/errors', headers: { accept: 'text/html' } })).text, `href="${docs}web.timeout"`)
})

t.test('a change of retryable breaks the contract, and an older snapshot still loads', async (t) => {
  const listOf = async (retryable, guidance) =>
    (await build({ guidance, errors: [defineError({ code: 'a', retryable })] })).codedErrors.catalog()
  const before = await listOf(true, true)
  const [changed, without] = [await listOf(false, true), await listOf(true, false)]
  t.throws(() => assertCompatible(before, changed), /'a' has retryable false, not true/)
  t.throws(() => assertCompatible(before, without), /'a' has retryable unset, not true/)
  t.doesNotThrow(() => assertCompatible(without, changed))
})

t.test("the app's members stand at the top, and replace no standard one", async (t) => {
  const own = { traceId: 'abc', errors: 'mine', truncated: 'mine', code: 'mine', detail: 'mine', big: 1n }
  const bodyIn = async (format, members = () => own) => replyTo(new CodedError('a'), { format, extend: { members } })
  const errors = [{ code: 'a', message: 'Bad Request' }]
  const { body } = await bodyIn('errors')
  t.strictSame(body, { errors, traceId: 'abc', code: 'mine', detail: 'mine', big: '1' })
  t.strictSame(readErrors(body), errors)
  t.match((await bodyIn('fastify')).body, { code: 'a', errors, traceId: 'abc', truncated: undefined })
  t.match((await bodyIn('problem')).body, { code: 'a', detail: 'Bad Request', errors: undefined, traceId: 'abc' })
  t.match((await bodyIn('xml')).text, '<traceId>abc</traceId>')
  t.notMatch((await bodyIn('html')).text, 'abc')

  for (const members of [() => { throw new Error('x') }, async () => own]) {
    const failed = await bodyIn('errors', members)
    t.strictSame([failed.status, failed.body], [400, { errors }])
    t.match(failed.logs[0], { level: 'error', msg: 'extend.members failed' })
  }
})

t.test('OpenAPI has the guidance and the members, whichever library describes them', async (t) => {
  const app = await build({ guidance: true, extend: { schema: z.object({ traceId: z.string() }), members: () => ({}) } })
  await app.register(swagger, withErrors(app, { openapi: {} }))
  const { responses } = (await app.get('/', () => 1).ready()).swagger().paths['/'].get
  const { properties, required } = responses[500].content['application/json'].schema
  t.strictSame([required, properties.traceId], [['errors', 'traceId'], { type: 'string' }])
  t.strictSame(properties.errors.items.required, ['code', 'message', 'retryable'])
  t.notOk(properties.errors.items.properties.doc_url)
})

t.test('a definition and a decorator hold all that is fixed, and a throw wins', async (t) => {
  const fixed = {
    code: 'nick.taken', status: 409, field: 'users[0].nick', in: 'body', headers: { 'X-A': '1', 'x-b': '1' }, extensions: { a: 1, b: 1 }
  }
  class Mapped extends Error {}
  ErrorMapping(fixed)(Mapped)
  const Taken = defineError(fixed)
  async function sent (error) {
    const { entry, headers } = await replyTo(error, { format: 'problem' })
    return [entry.field, entry.in, entry.pointer, entry.a, entry.b, headers['x-a'], headers['x-b']]
  }
  for (const error of [new Taken(), new Mapped(), new Taken({ in: '"' })]) {
    t.strictSame(await sent(error), ['users[0].nick', 'body', '#/users/0/nick', 1, 1, '1', '1'])
  }
  const thrown = new Taken({ field: 'q', in: 'query', headers: { 'x-a': '2' }, extensions: { b: 2 } })
  t.strictSame(await sent(thrown), ['q', 'query', undefined, 1, 2, '2', '1'])
  t.throws(() => defineError({ code: 'a', in: 'querystring' }), /the in of 'a' must be one of path, query/)

  const handlers = [{ name: 'Error', handle: { status: 400, code: 'a', field: 'a.b', in: 'body' } }]
  t.equal((await replyTo(new Error('x'), { format: 'problem', handlers })).entry.pointer, '#/a/b')
})

t.test('`titles.<code>` goes before the title of a definition', async (t) => {
  const Full = defineError({ code: 'bus.full', status: 409, title: 'The bus is full' })
  const titleIn = async (messages, language) =>
    (await replyTo(new Full(), { format: 'problem', messages, locales: ['de'] }, { 'accept-language': language })).body.title
  const de = { 'titles.bus.full': 'Der Bus ist voll' }
  t.strictSame([await titleIn({ de }, 'en'), await titleIn({ de }, 'de')], ['The bus is full', 'Der Bus ist voll'])
  t.equal(await titleIn({ en: { 'titles.bus.full': 'Full' } }, 'de'), 'Full')
})

t.test('a 405 and a 415 say what would do', async (t) => {
  const said = async (error, messages) => (await replyTo(error, { messages })).entry.message
  t.equal(await said(new WebErrors.UnsupportedMediaType({ type: 'text/csv' })), 'The content type text/csv is not supported')
  t.equal(await said(new WebErrors.MethodNotAllowed({ method: 'PUT', allowed: [] })), 'The method PUT is not allowed here')
  const en = { 'web.unsupported_media_type': 'No', 'web.unsupported_media_type/known': 'Use {types}' }
  t.equal(await said(new WebErrors.UnsupportedMediaType({ type: 'a/b', types: ['c/d'] }), { en }), 'Use c/d')
})

t.test('a part without a field has no pointer', async (t) => {
  const entryOf = async (options) => (await replyTo(new CodedError('a', options), { format: 'problem' })).entry
  t.strictSame([(await entryOf({ in: 'body' })).pointer, (await entryOf({ in: 'body', field: '' })).pointer], [undefined, '#'])
})

t.test("a format of the app's finds the guidance on each entry", async (t) => {
  const format = ({ errors }) => errors.map(({ retryable, doc_url: url }) => [retryable, url])
  const { body } = await replyTo(z.string().safeParse(1).error, { format, guidance: { docs } })
  t.strictSame(body, [[false, `${docs}validation.type_mismatch`]])
})
