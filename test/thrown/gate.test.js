'use strict'

const t = require('tap')
const { execFileSync } = require('node:child_process')
const { join } = require('node:path')
const createError = require('http-errors')
const { z } = require('zod')
const { build, call, directoryWith, failure, replyTo } = require('../support/app')
const inLibrary = require('../support/library')

const library = inLibrary('(text, members) => Object.assign(new Error(text), members)')
const line = ({ status, entry }) => `${status} ${entry.code}: ${entry.message}`

t.test("the app's own errors keep their status and text", async (t) => {
  class NotFound extends RangeError {
    statusCode = 404
    statusText = 'Not Found'
    requestId = 1
    query = 'kettles'
    params = { page: 1 }
    details = {}
  }
  const own = [
    new NotFound('No order'),
    failure('No order', { status: 404, cause: library('not found') }),
    failure('No order', { status: 404, cause: new Error('order') }),
    { statusCode: 404, error: 'Not Found', message: 'No order' },
    createError(404, 'No order'),
    createError(404, new Error('No order'))
  ]
  for (const error of own) t.equal(line(await replyTo(error)), '404 http.not_found: No order')
})

t.test("a library's error keeps the status that the app gave, and is logged", async (t) => {
  const stamped = [
    createError(409, library('private')),
    library('private', { statusCode: 409 }),
    library('private', { status: 401, headers: new Headers(), statusCode: 409 }),
    { statusCode: 409, message: 'private', details: {} },
    Object.assign(new TypeError('private'), { statusCode: 409 })
  ]
  for (const error of stamped) {
    const reply = await replyTo(error)
    t.equal(line(reply), '409 http.conflict: Conflict')
    t.match(reply.logs, [{ level: 'warn', err: { message: 'private' } }])
  }
})

t.test("a handler gives a shared package's error its text back", async (t) => {
  const handle = ({ statusCode, message }) => ({ status: statusCode, code: 'shared', message })
  const error = library('No order', { name: 'SharedError', statusCode: 404 })
  t.equal(line(await replyTo(error, { handlers: [{ name: 'SharedError', handle }] })), '404 shared: No order')
})

t.test('only an error that was made to be sent chooses its headers', async (t) => {
  const headers = { 'Retry-After': '9', 'x-ratelimit-limit': '5', allow: 'GET', 'x-other': '1' }
  const sent = async (error) => {
    const reply = await replyTo(error)
    return Object.keys(headers).filter((name) => name.toLowerCase() in reply.headers).join()
  }
  t.equal(await sent(createError(429, { headers })), 'Retry-After,x-ratelimit-limit,allow,x-other')
  t.equal(await sent(failure('x', { statusCode: 429, headers })), 'Retry-After,x-ratelimit-limit,allow')
  t.equal(await sent(library('x', { statusCode: 429, headers })), 'Retry-After,x-ratelimit-limit')
  t.equal(await sent(createError(429, library('x', { headers }))), 'Retry-After,x-ratelimit-limit')
  t.equal(await sent(library('x', { statusCode: 429, headers, responseBody: '' })), '')
})

t.test("an error that holds an upstream's reply", async (t) => {
  class PostmarkError extends Error {}
  const errors = [
    library('x', { status: 404, statusText: 'Not Found' }),
    failure('x', { statusCode: 404, rawResponse: { status: 404 } }),
    failure('x', { status: 401, clerkError: true }),
    failure('x', { statusCode: 404, json: null, reason: 'no such container' }),
    failure('x', { status: 404, type: 'MailgunAPIError' }),
    failure('x', { status: 404, name: 'NotFoundException', requestID: '' }),
    failure('x', { status: 404, stackTrace: [{ host: {} }] }),
    Object.assign(new (class extends PostmarkError {})('x'), { statusCode: 422, code: 300 }),
    { statusCode: 401, name: 'missing_api_key', message: 'x' },
    { statusCode: 400, error: { description: 'x' } },
    failure('Connection error.', { status: undefined, headers: undefined, error: undefined })
  ]
  for (const error of errors) t.match(line(await replyTo(error)), /^502 upstream.failed/)
  const late = failure('Request timed out.', { status: undefined, headers: undefined, error: undefined })
  t.match(line(await replyTo(late)), /^504 upstream.timeout/)
  const ofBetterAuth = library('Wrong code', {
    name: 'APIError', status: 'BAD_REQUEST', statusCode: 400, body: {}, headers: new Headers(), errorStack: ''
  })
  t.equal(line(await replyTo(ofBetterAuth)), '400 http.bad_request: Wrong code')
})

t.test('where stacks are turned off, the shape decides', async (t) => {
  const { stackTraceLimit } = Error
  t.teardown(() => { Error.stackTraceLimit = stackTraceLimit })
  const { codedErrors } = await build({ log: false })
  Error.stackTraceLimit = 0
  const errors = [{}, { syscall: 'open' }, { stack: '' }].map((more) => failure('Text', { statusCode: 409, ...more }))
  const texts = errors.map((error) => codedErrors.handle(error).errors[0].message)
  Error.stackTraceLimit = stackTraceLimit
  t.strictSame(texts, ['Text', 'Conflict', 'Conflict'])
})

t.test('an app that is installed under node_modules is still the app', async (t) => {
  const make = "module.exports = () => Object.assign(new Error('Text'), { statusCode: 409 })"
  const directory = directoryWith(t, {
    'node_modules/@shop/api/own.js': make,
    'node_modules/@shop/api/node_modules/nested/index.js': make,
    'node_modules/hoisted/index.js': make,
    'node_modules/@shop/api/server.js': `
      const app = require(${JSON.stringify(require.resolve('fastify'))})()
      app.register(require(${JSON.stringify(require.resolve('../..'))})).ready(() => {
        const errors = ['./own', 'nested', 'hoisted'].map((name) => require(name)())
        console.log(errors.map((error) => app.codedErrors.handle(error).errors[0].message).join())
      })`
  })
  const printed = execFileSync(process.execPath, [join(directory, 'node_modules/@shop/api/server.js')])
  t.equal(String(printed), 'Text,Conflict,Conflict\n')
})

t.test("a thrown validator's error shows a key that is data only if the request brought it", async (t) => {
  const uuid = 'f47ac10b-58cc-4372-a567-0e02b2c3d479'
  const quoting = z.record(z.string(), z.number({ error: ({ path }) => `Bad ${path}` }))
  const schema = z.object({ users: quoting, names: z.record(z.string().max(5), z.any()) })
  const users = { 'ada@example.com': '', [uuid]: '', user_42: '', address_line_1: '', sha256: '' }
  const app = await build({ exposeArguments: 'always' })
  app.post('/', async () => schema.parse({ users, names: { 'bo@example.com': 1 } }))

  const hidden = await call(app, { method: 'POST', url: '/', payload: {} })
  t.strictSame(hidden.body.errors.map(({ field }) => field), [
    'users.*', 'users.address_line_1', 'users.sha256', 'names.*'
  ])
  t.notMatch(hidden.text, /example|f47ac|user_42/)
  const shown = await call(app, { method: 'POST', url: `/?id=${uuid}`, payload: { a: [{ 'ada@example.com': 1 }] } })
  t.strictSame(shown.body.errors.slice(0, 3).map(({ field }) => field), [
    'users.ada@example.com', `users.${uuid}`, 'users.*'
  ])
})
