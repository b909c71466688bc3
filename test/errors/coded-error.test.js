'use strict'

const t = require('tap')
const { execFileSync } = require('node:child_process')
const { Type } = require('@sinclair/typebox')
const { CodedError, defineError, WebErrors, SecurityErrors } = require('../..')
const { replyTo } = require('../support/app')
const internal = require('../support/internal')

const { codes } = internal('codes')

const exposed = { exposeArguments: 'always' }
const hasFrames = (error) => error.stack.includes('\n    at ')

t.test('CodedError carries all that its reply needs', async (t) => {
  const cause = new Error('private')
  const error = new CodedError('order.closed', {
    status: 409,
    args: { id: 7 },
    message: 'Order {id} ({0}) {{id}} $t(x)',
    field: 'order',
    headers: { 'X-Why': 'closed' },
    extensions: { balance: 3, code: 'no', in: 'no' },
    cause
  })
  t.match(error, { name: 'CodedError', code: 'order.closed', status: 409, statusCode: 409, args: { id: 7 }, cause })
  const { status, headers, body } = await replyTo(error, exposed)
  t.strictSame([status, headers['x-why']], [409, 'closed'])
  t.strictSame(body, {
    errors: [{
      code: 'order.closed', message: 'Order {id} ({0}) {{id}} $t(x)', field: 'order', arguments: { id: 7 }, balance: 3
    }]
  })
})

t.test('without a text, the message is the status phrase and never the code', async (t) => {
  t.match(await replyTo(new CodedError('a.b')), { status: 400, entry: { message: 'Bad Request' } })
  t.equal((await replyTo(new CodedError('a.b', { status: 599 }))).entry.message, 'Server Error')
})

t.test('only a 5xx captures a stack, unless told otherwise', async (t) => {
  const limit = Error.stackTraceLimit
  const Traced = defineError({ code: 'a', stack: true })
  t.strictSame([
    new CodedError('a'), new CodedError('a', { status: 500 }), new CodedError('a', { stack: true }), new Traced(),
    new CodedError('a', { status: 500, stack: false })
  ].map(hasFrames), [false, true, true, true, false])
  t.equal(Error.stackTraceLimit, limit)
  const script = `console.log(new (require(${JSON.stringify(require.resolve('../..'))}).CodedError)('a').code)`
  t.equal(execFileSync(
    process.execPath, ['--frozen-intrinsics', '--no-warnings', '-e', script], { env: {}, encoding: 'utf8' }
  ), 'a\n')
})

t.test('bad definitions are refused with their cause', async (t) => {
  t.throws(() => new CodedError(''), /code must be a non-empty string/)
  t.throws(() => new CodedError('a', { status: 200 }), /status of 'a' must be an integer from 400 to 599, got 200/)
  t.throws(() => defineError({ code: 'a', message: 1 }), /message of 'a' must be a string/)
  t.throws(() => defineError({ code: 'a', args: ['x', 'x'] }), /list of distinct names or a TypeBox object/)
  t.throws(() => defineError({ code: 'a', args: Type.String() }), /list of distinct names/)
})

t.test('a defined class takes only its declared arguments, in their order', async (t) => {
  const Taken = defineError({
    code: 'user.already_exists', status: 409, args: ['username', 'since', 'by'], message: '{0} since {1}'
  })
  class Special extends Taken {}
  t.strictSame([Taken.name, Taken.code, Taken.status], ['UserAlreadyExists', 'user.already_exists', 409])
  t.strictSame([new Taken({}).name, new Special({}).name], ['UserAlreadyExists', 'Special'])
  const error = new Special({ by: 'me', password: 'x', username: 'kim' }, { field: 'username', status: 500 })
  t.ok(error instanceof CodedError && error instanceof Error)
  t.equal(
    (await replyTo(error, exposed)).text,
    '{"errors":[{"code":"user.already_exists","message":"kim since null","field":"username",' +
      '"arguments":{"username":"kim","since":null,"by":"me"}}]}'
  )
})

t.test('TypeBox arguments, and a class without any', async (t) => {
  const Typed = defineError({
    code: 'a', args: Type.Object({ x: Type.Optional(Type.Number()), y: Type.Optional(Type.Number()) })
  })
  t.strictSame(
    [new Typed().args, new Typed({ x: 1 }).args, new Typed({ y: 2 }).args], [{}, { x: 1 }, { x: null, y: 2 }]
  )
  const Plain = defineError({ code: 'b' })
  t.match(new Plain({ cause: 'why', field: 'f' }), { status: 400, cause: 'why', field: 'f' })
  t.strictSame(new Plain({ field: 'f' }).args, {})
})

t.test('errors of a second installed copy are recognised', async (t) => {
  const copy = internal('errors/coded-error')
  t.not(copy.CodedError, CodedError)
  t.match(await replyTo(new copy.CodedError('other.copy', { status: 409 })), {
    status: 409, entry: { code: 'other.copy' }
  })
})

t.test('there is a class for each web and security code', async (t) => {
  for (const [family, classes] of [['web', WebErrors], ['security', SecurityErrors]]) {
    t.strictSame(Object.values(classes).map(({ code }) => code), Object.keys(codes)
      .filter((code) => code.startsWith(`${family}.`)))
    for (const [name, type] of Object.entries(classes)) {
      t.strictSame([type.name, type.status], [name, codes[type.code].status])
    }
  }
})

t.test('built-in classes send the headers that their codes imply', async (t) => {
  t.match(await replyTo(new WebErrors.MethodNotAllowed({ method: 'PUT', allowed: ['GET', 'a\nb'] })), {
    status: 405, headers: { allow: /^GET$/ }
  })
  t.match(await replyTo(new WebErrors.TooManyRequests({ retry_after: 30 })), {
    headers: { 'retry-after': '30' }, entry: { message: 'Too many requests; try again in 30 seconds' }
  })
  t.equal((await replyTo(new WebErrors.Unavailable())).headers['retry-after'], undefined)
  t.equal((await replyTo(new SecurityErrors.AuthRequired())).headers['www-authenticate'], 'Bearer')
  t.equal(
    (await replyTo(new WebErrors.MissingPart({ name: 'avatar' }))).entry.message, 'The form part avatar is required'
  )
})
