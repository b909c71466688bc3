'use strict'

const t = require('tap')
const { subscribe, unsubscribe } = require('node:diagnostics_channel')
const Fastify = require('fastify')
const errorsPlugin = require('../..')
const { build, call, failure, poster, replyTo } = require('../support/app')

const { CodedError, errorChannelName, WebErrors } = errorsPlugin

t.test('the line has the method, and the path without its query', async (t) => {
  const [line] = (await call(await build(), { method: 'PUT', url: `/a/${'b'.repeat(500)}?token=PRIVATE` })).logs
  t.match(line, { method: 'PUT', path: /^\/a\/b{197}$/ })
  t.notMatch(JSON.stringify((await call(await build(), '/a?token=PRIVATE')).logs), 'PRIVATE')
})

t.test('it names each field and its part, but no value and no key that the client chose', async (t) => {
  const slot = { type: 'object', properties: { end: { type: 'integer' } }, required: ['start'] }
  const properties = { rows: { type: 'array', items: slot }, slots: { type: 'object', additionalProperties: slot } }
  const post = await poster({ type: 'object', properties, propertyNames: { maxLength: 5 } })
  const { logs } = await post({ rows: [{ start: 1 }, { start: 1, end: 'PRIVATE' }], slots: { PRIVATE: {} }, PRIVATE: 1 })
  t.strictSame(logs[0].violations.map(({ in: part, field }) => `${part} ${field}`).sort(), [
    'body *', 'body rows[1].end', 'body slots.*.start'
  ])
  t.notMatch(JSON.stringify(logs), 'PRIVATE')
})

t.test('a 4xx has `err` where it has a cause, or where its text was held back', async (t) => {
  const handlers = [{ name: 'Gone', handle: { status: 410, code: 'gone' } }]
  const told = [
    new CodedError('a', { cause: new Error('WHY') }),
    new CodedError('a', { cause: 'WHY' }),
    failure('Shown', { statusCode: 409, cause: new Error('WHY') }),
    failure('WHY', { statusCode: 401 }),
    failure('WHY', { statusCode: 400, expose: false }),
    failure('WHY', { name: 'Gone' }),
    new AggregateError([new CodedError('a'), new CodedError('b', { cause: new Error('WHY') })])
  ]
  for (const error of told) {
    const { logs, text } = await replyTo(error, { handlers })
    t.match([logs.length, logs[0].level, JSON.stringify(logs), text.includes('WHY')], [1, 'info', /WHY/, false])
  }
  for (const error of [new CodedError('a', { message: 'Shown' }), failure('Shown', { statusCode: 409 }), { status: 401 }]) {
    t.equal((await replyTo(error)).logs[0].err, undefined)
  }
})

t.test('disableRequestLogging silences it below 500', async (t) => {
  const { LogController } = Fastify
  const optionsOf = (disableRequestLogging) =>
    LogController ? { logController: new LogController({ disableRequestLogging }) } : { disableRequestLogging }
  async function linesAt (option, url) {
    const app = await build({}, optionsOf(option))
    return (await call(app.get('/crash', async () => { throw new Error('x') }), url)).logs.length
  }
  t.strictSame([await linesAt(true, '/none'), await linesAt(true, '/crash')], [0, 1])
  if (!LogController) return
  const isProbe = ({ url }) => url === '/probe'
  t.strictSame([await linesAt(isProbe, '/probe'), await linesAt(isProbe, '/none')], [0, 1])
})

t.test('what the logger would drop', async (t) => {
  const emitted = t.capture(process, 'emitWarning')
  async function printedFor (errors, options, logger) {
    const app = Fastify({ logger }).register(errorsPlugin, options)
    app.get('/:index', async ({ params }) => { throw errors[params.index] })
    await app.ready()
    for (const index of errors.keys()) await app.inject(`/${index}`)
    return emitted().map(({ args: [text, { code, detail }] }) => `${code} ${text} ${detail}`)
  }
  const crash = failure('first \u001b[2J', { cause: new Error('deeper'), token: 'PRIVATE' })

  const [only, ...others] = await printedFor([new WebErrors.Unavailable(), new CodedError('a'), crash, new Error('second')])
  t.match(only, /^FST_CODED_ERRORS_CRASH .*logger: true.* Error: first \n +at .*caused by: Error: deeper/s)
  t.strictSame([others, only.includes('PRIVATE')], [[], false])
  t.match(await printedFor(['text'], {}, { level: 'fatal' }), { length: 1, 0: "'text'" })
  t.match(await printedFor([failure('down', { code: 'ECONNREFUSED', name: 'MongoNetworkError' })]), { length: 1 })

  const ignore = () => {}
  const offs = [{ log: false }, { log: ignore }, { postProcessors: [ignore] }, { logLevels: { 500: 'silent' } }]
  for (const options of offs) t.strictSame(await printedFor([crash], options), [])
  t.strictSame(await printedFor([crash], {}, { level: 'silent' }), [])
  subscribe(errorChannelName, ignore)
  t.strictSame(await printedFor([crash]), [])
  unsubscribe(errorChannelName, ignore)

  t.match(await printedFor([], { debug: true }), { length: 1, 0: /^FST_CODED_ERRORS_DEBUG / })
  t.match(await printedFor([], { messages: { en: { 'web.no_handler': '{pth}' } } }, { level: 'fatal' }), [/_MESSAGES /])
  t.strictSame(await printedFor([], { messages: { de: { 'labels.email': 'E-Mail' } } }), [])
})

t.test('a crash without a stack is printed by its message', async (t) => {
  const emitted = t.capture(process, 'emitWarning')
  const { codedErrors } = await Fastify().register(errorsPlugin).ready()
  codedErrors.handle({ message: 'the kettle is dry' })
  t.equal(emitted()[0].args[1].detail, 'the kettle is dry')
})
