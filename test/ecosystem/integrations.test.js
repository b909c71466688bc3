'use strict'

const t = require('tap')
const { SpanStatusCode, trace } = require('@opentelemetry/api')
const { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } = require('@opentelemetry/sdk-trace-node')
const { createInstance } = require('i18next')
const { CodedError } = require('../..')
const { directoryWith, replyTo } = require('../support/app')

t.test("the example's recipe marks the active OpenTelemetry span", async (t) => {
  const exporter = new InMemorySpanExporter()
  new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register()
  const app = await (await import('../../examples/users-api/app.mjs')).default()
  t.teardown(() => app.close())
  app.addHook('onRequest', (request, reply, done) => trace.getTracer('test').startActiveSpan(request.url, (span) => {
    reply.raw.on('finish', () => span.end())
    done()
  }))

  const { fingerprint } = (await app.inject('/crash')).json()
  await app.inject('/users/7')
  const [crash, missing] = exporter.getFinishedSpans()
  t.match(crash, {
    status: { code: SpanStatusCode.ERROR },
    attributes: {
      'error.type': 'unknown_error', 'error.fingerprint': fingerprint
    },
    events: [{ name: 'exception' }]
  })
  t.match(missing, {
    status: { code: SpanStatusCode.UNSET }, attributes: { 'error.code': 'user.not_found' }, events: { length: 0 }
  })
})

t.test('i18next-fs-backend', async (t) => {
  const directory = directoryWith(t, {
    'en/errors.json': '{ "a": "Hello" }', 'de/errors.json': '{ "a": "Hallo" }', 'en/translation.json': '{}'
  })
  const i18next = createInstance().use(require('i18next-fs-backend'))
  await i18next.init({
    lng: 'en',
    fallbackLng: 'en',
    supportedLngs: ['en', 'de'],
    backend: {
      loadPath: `${directory}/{{lng}}/{{ns}}.json`
    }
  })
  t.equal((await replyTo(new CodedError('a'), { i18next }, { 'accept-language': 'de' })).entry.message, 'Hallo')
})
