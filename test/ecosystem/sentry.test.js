'use strict'

const t = require('tap')
const { readFileSync, writeFileSync } = require('node:fs')
const { join } = require('node:path')

t.test("the example's recipe reports to Sentry by the final status", async (t) => {
  const Sentry = await import('@sentry/node')
  // The recipe finds Sentry only from inside this folder.
  const recipe = readFileSync(join(__dirname, '../../examples/observability/sentry.mjs'), 'utf8')
  writeFileSync(
    join(__dirname, 'generated/sentry.mjs'), recipe.replace("'fastify-coded-errors'", "'../../../dist/index.js'")
  )
  const { quietFastify, reportErrors } = await import('./generated/sentry.mjs')
  const events = []
  const send = async ([, items]) =>
    events.push(...items.filter(([{ type }]) => type === 'event').map(([, event]) => event)) && {}
  Sentry.init({
    dsn: 'http://key@127.0.0.1/1', transport: () => ({ send, flush: async () => true }), integrations: [quietFastify]
  })
  t.teardown(reportErrors())

  // Sentry must be set up before Fastify is loaded.
  const { build, failure } = require('../support/app')
  const app = await build({
    fingerprint: true, handlers: [{ code: 'DECLINED', handle: { status: 402, code: 'payment.declined' } }]
  })
  app.get('/declined', async () => { throw failure('Declined', { code: 'DECLINED' }) })
  app.get('/upstream', async () => { throw failure('Refused', { status: 404, response: {} }) })
  app.get('/crash', async () => { throw new TypeError('A bug') })
  await app.inject('/declined')
  const { fingerprint } = (await app.inject('/upstream')).json()
  await Sentry.flush()
  t.strictSame(events.map(({ exception, tags }) => [exception.values[0].value, tags]), [
    ['Refused', { status: 502, code: 'upstream.failed', reference: fingerprint }]
  ])
  t.equal((await app.inject('/crash')).json().errors[0].code, 'unknown_error')
  await Sentry.close()
})
