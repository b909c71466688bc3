'use strict'

const t = require('tap')
const diagnostics = require('node:diagnostics_channel')
const { setImmediate: tick } = require('node:timers/promises')
const { CodedError, errorChannelName } = require('..')
const { build, call, replyTo, failure, UNKNOWN } = require('./support/app')
const seeded = require('./support/random')

const closed = (options) => new CodedError('order.closed', { status: 409, message: 'Closed', ...options })
const CLOSED = { errors: [{ code: 'order.closed', message: 'Closed' }] }
const boom = () => { throw new Error('boom') }
const faults = ({ logs }) => logs.filter(({ msg }) => msg.startsWith('fastify-coded-errors:'))
  .map(({ msg }) => /: (.*) failed/.exec(msg)[1])
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/

t.test('what is no error is a 500, and shows only in the log', async (t) => {
  for (const value of ['nope', { token: 'abc' }, null, undefined, 0]) {
    const { status, body, logs } = await replyTo(value)
    t.strictSame([status, body], [500, UNKNOWN])
    t.strictSame(logs.map(({ level, err }) => [level, err]), [['error', value]])
  }
})

t.test('exposeArguments', async (t) => {
  const shown = async (exposeArguments, args) => (await replyTo(closed({ args }), { exposeArguments })).entry.arguments
  t.equal(await shown('never', { id: 7 }), undefined)
  t.strictSame(await shown('non-empty', { id: 7 }), { id: 7 })
  t.equal(await shown('non-empty', {}), undefined)
  t.strictSame(await shown('always', {}), {})
})

t.test('refiners run in order, and nothing keeps the error', async (t) => {
  const wrapper = new Error('wrapper', { cause: closed() })
  let seen
  const { body } = await replyTo(wrapper, {
    refiners: [() => null, (error) => error.cause, () => undefined],
    postProcessors: [(httpError) => { seen = httpError }]
  })
  t.strictSame(body, CLOSED)
  t.equal(seen.originalError, wrapper)
  t.equal(seen.refinedError, wrapper.cause)
  t.equal(seen.request.url, '/')
})

t.test('post-processors only observe, and are not awaited', async (t) => {
  const meddle = (httpError) => { httpError.errors.length = 0; httpError.status = 200; httpError.headers.x = 'y' }
  const { status, body, headers } = await replyTo(closed(), { postProcessors: [() => new Promise(() => {}), meddle] })
  t.strictSame([status, body, headers.x], [409, CLOSED, undefined])
})

t.test('one log line, at the level of the final status', async (t) => {
  const handlers = [{ name: 'Gone', handle: { status: 404, code: 'gone' } }]
  t.strictSame((await replyTo(failure('', { name: 'Gone' }), { handlers })).logs, [{
    level: 'info', method: 'GET', path: '/', status: 404, codes: ['gone'], msg: 'request failed: gone'
  }])
  const { logs } = await replyTo(new Error('crash'))
  t.equal(logs.length, 1)
  t.match(logs[0], { level: 'error', status: 500, err: { stack: /^Error: crash\n +at / } })
  t.strictSame((await replyTo(closed(), { log: false })).logs, [])
  const own = []
  t.strictSame((await replyTo(closed(), { log: ({ status }) => own.push(status) })).logs, [])
  t.strictSame(own, [409])
})

t.test('fingerprints stand in the body and in the log', async (t) => {
  const traceId = '4bf92f3577b34da6a3ce929d0e0e4736'
  const parent = (version, id, rest = '') => ({ traceparent: `${version}-${id}-00f067aa0ba902b7-01${rest}` })
  const cases = [
    [true, UUID], ['uuid', UUID], ['md5', /^[\da-f]{32}$/], ['request-id', /^req-1$/],
    [({ status }) => `f${status}`, /^f409$/], [() => 12, /^12$/], [() => undefined, UUID],
    ['trace-id', traceId, parent('00', traceId)], ['trace-id', traceId, parent('01', traceId, '-more')],
    ['trace-id', /^req-1$/],
    ...[
      parent('ff', traceId), parent('00', '0'.repeat(32)), parent('00', traceId, '-more'),
      parent('00', traceId.toUpperCase())
    ].map((headers) => ['trace-id', /^req-1$/, headers])
  ]
  for (const [fingerprint, expected, headers] of cases) {
    const { body, logs } = await replyTo(closed(), { fingerprint }, headers)
    t.match(body.fingerprint, expected)
    t.equal(logs[0].fingerprint, body.fingerprint)
  }
  for (const fingerprint of ['md5', 'trace-id']) {
    const app = await build({ fingerprint, log: false })
    t.equal(
      new Set(Array.from({ length: 500 }, () => app.codedErrors.handle(null).fingerprint)).size, 500,
      `${fingerprint} is unique without a request`
    )
  }
})

t.test("a callback of the app's that fails is logged, and the answer stands", async (t) => {
  const rejects = async () => boom()
  for (const bad of [boom, rejects]) {
    const cases = {
      'a refiner': { refiners: [bad] },
      'a handler': { handlers: [{ type: Error, handle: bad }] },
      'a post-processor': { postProcessors: [bad] },
      'the log function': { log: bad },
      'the locale function': { locale: bad, locales: ['de'] },
      'the format': { format: bad }
    }
    for (const [source, options] of Object.entries(cases)) {
      const app = await build(options)
      app.get('/', async () => { throw closed() })
      const reply = await call(app, '/')
      await tick()
      t.strictSame(
        [reply.status, reply.body, faults({ logs: [...reply.logs, ...app.logs] })], [409, CLOSED, [source]], source
      )
    }
    t.strictSame(faults(await replyTo(closed(), {
      handlers: [{ canHandle: bad, handle: { status: 400, code: 'wrong' } }]
    })), ['a handler'])
    t.match((await replyTo(closed(), { fingerprint: bad })).body.fingerprint, UUID)
    const reply = await replyTo(new Error('x'), { fallback: bad })
    t.strictSame([reply.body, faults(reply)], [UNKNOWN, ['the fallback']])
  }
})

t.test('a broken logger does not stop the reply', async (t) => {
  const app = await build()
  app.get('/', async (request, reply) => {
    reply.log = { error: boom }
    boom()
  })
  t.strictSame((await call(app, '/')).body, UNKNOWN)
})

t.test('an argument that cannot be serialised costs only itself', async (t) => {
  const circular = { name: 'loop', skip () {}, list: [1n], when: { toJSON: () => 'then' } }
  circular.self = circular
  const args = {
    big: 10n ** 20n,
    circular,
    get bad () {
      return boom()
    },
    gone: undefined,
    method: boom,
    fine: new Date(0),
    hidden: { toJSON () {} },
    ['__proto__']: 1
  }
  const messages = { en: { 'order.closed': '{big} {bad} {fine}' } }
  const reply = await replyTo(closed({ args, extensions: { n: 1n } }), { exposeArguments: 'always', messages })
  t.equal(reply.status, 409)
  t.strictSame(reply.entry, {
    code: 'order.closed',
    message: '100000000000000000000 null 1970-01-01T00:00:00.000Z',
    arguments: {
      big: '100000000000000000000',
      circular: {
        name: 'loop', list: ['1'], when: 'then', self: '[circular]'
      },
      bad: null,
      gone: null,
      method: null,
      fine: '1970-01-01T00:00:00.000Z',
      hidden: null
    },
    n: '1'
  })
  t.strictSame(
    faults(reply), ["the argument 'big'", "the argument 'circular'", "the argument 'bad'", "the argument 'n'"]
  )
})

t.test('an entry that cannot be built at all is a 500', async (t) => {
  const reply = await replyTo(closed({ args: new Proxy({}, { ownKeys: boom }) }))
  t.strictSame([reply.status, reply.body, faults(reply)], [500, UNKNOWN, ['building the reply']])
  t.strictSame((await replyTo(closed({ args: 'text', field: 7 }))).body, CLOSED)
})

t.test('debug shows the stack, the causes and the keys tried, and warns at start-up', async (t) => {
  const app = await build({ debug: true })
  t.match(app.logs, [{ level: 'warn', msg: /debug is on/ }])
  const { body } = await replyTo(
    new Error('outer', { cause: new TypeError('inner', { cause: { plain: 1 } }) }), { debug: true }
  )
  t.match(body.debug, { stack: /^Error: outer\n +at /, causes: [/^TypeError: inner\n/, '{ plain: 1 }'] })
  t.strictSame(body.debug.messageKeys, ['en:unknown_error', 'en:unknown_error (built in)'])
  t.match((await replyTo('text', { debug: true })).body.debug, { stack: "'text'", causes: [] })
})

t.test('each handled error is published on the diagnostics channel', async (t) => {
  const seen = []
  const listener = (httpError) => seen.push([httpError.status, httpError.errors[0].code, httpError.request.url])
  diagnostics.subscribe(errorChannelName, listener)
  await replyTo(closed())
  diagnostics.unsubscribe(errorChannelName, listener)
  await replyTo(closed())
  t.strictSame(seen, [[409, 'order.closed', '/']])
})

t.test('whatever is thrown, the reply is well-formed and holds none of its private text', async (t) => {
  const random = seeded(4)
  const PRIVATE = 'PRIVATE'
  const traps = ['get', 'has', 'ownKeys', 'getPrototypeOf', 'getOwnPropertyDescriptor']
  const leak = () => { throw new Error(PRIVATE) }
  const junk = (depth) => random.pick([
    () => PRIVATE, () => null, () => undefined, () => NaN, () => 10n, () => Symbol(PRIVATE), () => leak,
    () => [PRIVATE], () => true,
    () => depth < 2 ? thrown(depth + 1) : {}
  ])()
  // A valid 4xx status would make the text public by contract.
  const statuses = [200, 302, 99, 600, -1, 404.5, '404', 1e9, 401, 407, 500, 503, 599]
  const members = {
    statusCode: () => random.pick(statuses),
    status: () => random.pick(statuses),
    code: () => random.pick(
      ['23505', 'ECONNRESET', 'FST_ERR_VALIDATION', 'FST_UNDER_PRESSURE', 'SQLITE_BUSY', 'EREQUEST', 11000, PRIVATE]
    ),
    name: () => random.pick([
      'AggregateError', 'ZodError', 'MongoServerError', 'PrismaClientKnownRequestError', 'SyntaxError', 'Error',
      PRIVATE
    ]),
    headers: () => random.pick([
      { 'bad name': 'x' }, { x: 'a\r\nb' }, { 'content-length': '1' }, { 'content-type': 'text/html' }, { x: {} },
      'text', [1], { x: '€' }
    ]),
    validationContext: () => random.pick(['body', 'nowhere']),
    errors: (depth) => random.list(0, 3, () => junk(depth)),
    ...Object.fromEntries([
      'cause', 'response', 'output', 'isBoom', 'severity', 'meta', 'sql', 'stack', 'toJSON', 'validation'
    ].map((key) => [key, junk]))
  }

  function thrown (depth) {
    const error = random.pick([
      () => new Error(PRIVATE), () => ({ message: PRIVATE }), () => Object.create(null),
      () => new AggregateError([], PRIVATE)
    ])()
    for (const [key, make] of Object.entries(members)) {
      if (!random.chance(0.2)) continue
      const descriptor = random.chance(0.1) ? { get: leak } : { value: random.chance(0.1) ? error : make(depth) }
      delete error[key]
      Object.defineProperty(error, key, { ...descriptor, enumerable: true, configurable: true })
    }
    if (random.chance(0.1)) return new Proxy(error, { [random.pick(traps)]: leak })
    if (random.chance(0.02)) {
      const { proxy, revoke } = Proxy.revocable(error, {})
      revoke()
      return proxy
    }
    return random.chance(0.2) ? Object.freeze(error) : error
  }

  const app = await build({ exposeArguments: 'always', fingerprint: 'md5' })
  let current
  app.get('/', async () => { throw current })
  const bad = []
  const seen = new Set()
  for (let round = 0; round < 3000; round++) {
    current = thrown(0)
    const { status, body, text, headers } = await call(app, '/')
    const wellFormed = status >= 400 && status <= 599 && body?.errors.length > 0 && body.errors.every(
      ({ code, message }) => code && message && code !== message
    )
    if (!wellFormed || (text + JSON.stringify(headers)).includes(PRIVATE)) bad.push({ round, status, text })
    seen.add(body?.errors[0].code)
  }
  t.strictSame(bad.slice(0, 3), [])
  t.ok(seen.size > 6, 'the values reach many handlers')
})
