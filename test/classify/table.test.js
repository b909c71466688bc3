'use strict'

const t = require('tap')
const { defineHandler, CodedError } = require('../..')
const { build, replyTo, failure, UNKNOWN } = require('../support/app')
const seeded = require('../support/random')

class Declined extends Error {}
class Stolen extends Declined { reason = 'stolen' }
const fixed = (code, status = 400) => ({ status, code })

t.test('the table answers as a plain walk down the list does', async (t) => {
  const random = seeded(1)
  const keys = ['a', 'b', 'c', 7]
  const mismatches = []
  let taken = 0
  for (let round = 0; round < 60; round++) {
    const types = [class extends Error {}]
    random.list(2, 8, () => types.push(class extends random.pick(types) {}))
    const selectors = [
      () => ({ type: random.pick([...types, Error]) }),
      () => ({ type: class { static [Symbol.hasInstance] (error) { return error.mark === 1 } } }),
      () => ({ code: random.pick(keys) }),
      () => ({ name: random.pick(keys.slice(0, 3)) }),
      () => { const mark = random.int(4); return { canHandle: (error) => error.mark === mark } }
    ]
    const handlers = random.list(0, 14, (index) => {
      const passOn = random.int(4)
      return {
        ...random.pick(selectors)(),
        handle: random.chance(0.4)
          ? fixed(
        `h${index}`
          )
          : (error) => error.mark <= passOn ? undefined : fixed(`h${index}`)
      }
    })
    const walk = (error, isCause) => handlers
      .filter(({ type, code, name, canHandle }) => canHandle
        ? !isCause && canHandle(error)
        : type ? error instanceof type : code ? error.code === code : error.name === name)
      .map(({ handle }) => typeof handle === 'function' ? handle(error) : handle).find(Boolean)?.code
    const make = () => Object.assign(new (random.pick(types))(), {
      code: random.pick([...keys, undefined, '7']), name: random.pick(['a', 'b', 'z']), mark: random.int(5)
    })

    const app = await build({ handlers, log: false })
    for (let i = 0; i < 50; i++) {
      const error = Object.assign(make(), { cause: random.chance(0.5) ? make() : undefined })
      const expected = walk(error) ?? (error.cause && walk(error.cause, true)) ?? 'unknown_error'
      const { code } = app.codedErrors.handle(error).errors[0]
      if (code !== expected) mismatches.push({ round, i, code, expected })
      if (code !== 'unknown_error') taken++
    }
  }
  t.strictSame(mismatches.slice(0, 3), [])
  t.ok(taken > 1000 && taken < 3000, 'both outcomes occur')
})

t.test('the forms of an answer', async (t) => {
  const handlers = [
    {
      type: Declined,
      handle: {
        status: 402,
        code: 'payment.declined',
        args: { n: 1 },
        expose: ['reason', 'absent'],
        message: 'It is {reason}',
        headers: { 'x-a': ['1', 2] }
      }
    },
    defineHandler({
      type: RangeError,
      handle: (error, request) => ({
        status: 422, errors: [{ code: 'a', field: request.url }, { code: 'b', extensions: { why: error.message } }]
      })
    }),
    { canHandle: (error) => error === 'text', handle: fixed('thrown.text') }
  ]
  const options = { handlers, exposeArguments: 'non-empty' }
  t.match(await replyTo(new Stolen('private'), options), { status: 402, headers: { 'x-a': ['1', '2'] } })
  t.strictSame((await replyTo(new Stolen('private'), options)).entry, {
    code: 'payment.declined', message: 'It is stolen', arguments: { n: 1, reason: 'stolen', absent: null }
  })
  t.strictSame((await replyTo(new RangeError('r'), options)).body.errors, [
    { code: 'a', message: 'Unprocessable Entity', field: '/' },
    { code: 'b', message: 'Unprocessable Entity', why: 'r' }
  ])
  t.equal((await replyTo('text', options)).entry.code, 'thrown.text')
})

t.test("the app's handlers go before the built-in ones", async (t) => {
  t.equal((await replyTo(new CodedError('a'), { handlers: [{ code: 'a', handle: fixed('b') }] })).entry.code, 'b')
})

t.test('an answer that makes no sense is logged and passed over', async (t) => {
  for (const answer of [{ status: 200, code: 'x' }, { status: 400 }, { status: 400, errors: [] }, 'text']) {
    const { body, logs } = await replyTo(new Error('x'), { handlers: [{ type: Error, handle: () => answer }] })
    t.strictSame(body, UNKNOWN)
    t.match(logs[0].msg, 'a handler failed')
  }
})

t.test('causes are asked, nearest first, unless the error has a status', async (t) => {
  const handlers = [{ code: 'FAR', handle: fixed('far') }, { code: 'NEAR', handle: fixed('near') }]
  const chain = (members) => failure('outer', {
    cause: failure('near', { code: 'NEAR', cause: failure('far', { code: 'FAR' }) }), ...members
  })
  t.equal((await replyTo(chain(), { handlers })).entry.code, 'near')
  t.equal((await replyTo(chain({ statusCode: 404 }), { handlers })).entry.code, 'http.not_found')

  const loop = failure('a', { cause: failure('b', { cause: failure('c') }) })
  loop.cause.cause.cause = loop.cause
  t.strictSame((await replyTo(loop, { handlers, log: false })).body, UNKNOWN)
  const endless = () => ({ get cause () { return endless() } })
  t.strictSame((await replyTo(endless(), { handlers, log: false })).body, UNKNOWN)
})

t.test('fallback takes what nothing else does', async (t) => {
  const fallback = (error, request) => error.message === 'pass' ? undefined : { status: 418, code: `at ${request.url}` }
  t.match(await replyTo(new Error('x'), { fallback }), {
    status: 418, entry: { code: 'at /' }, logs: [{ level: 'warn', err: { message: 'x' } }]
  })
  t.strictSame((await replyTo(new Error('pass'), { fallback })).body, UNKNOWN)
  t.equal((await replyTo(new CodedError('own'), { fallback })).entry.code, 'own')
})

t.test('a handler that can never be reached is reported at start-up', async (t) => {
  const app = await build({
    handlers: [
      { type: Error, handle: () => undefined },
      { type: Declined, handle: fixed('a') },
      { type: Stolen, handle: () => fixed('b') },
      { code: 'X', handle: fixed('c') },
      { name: 'X', handle: fixed('d') },
      { code: 'X', handle: fixed('e') },
      { name: 'X', handle: fixed('f') }
    ]
  })
  t.strictSame(app.logs.map(({ level, msg }) => `${level} ${msg}`), [
    'warn fastify-coded-errors: handlers[2] (type Stolen) can never be reached: handlers[1] takes all of its errors',
    'warn fastify-coded-errors: handlers[5] (code X) can never be reached: handlers[3] takes all of its errors',
    'warn fastify-coded-errors: handlers[6] (name X) can never be reached: handlers[4] takes all of its errors'
  ])
})
