'use strict'

// What needs no Nest. The ecosystem tests have the rest.
const t = require('tap')
const Fastify = require('fastify')
const { exceptionFactory, useCodedErrors } = require('fastify-coded-errors/nestjs')
const { z } = require('zod')
const { brief, replyTo } = require('../support/app')

t.test("another framework's violations follow the plugin's options", async (t) => {
  const errors = ['a', 'b'].map((property) => ({ property, value: 1, constraints: { isString: 'no' } }))
  const options = { exposeArguments: 'always', validation: { status: 422, maxViolations: 1, echo: false } }
  const reply = await replyTo(exceptionFactory(errors), options)
  t.strictSame([reply.status, brief(reply), reply.body.truncated], [422, ['a type_mismatch'], true])
  t.equal(reply.entry.arguments.invalid, '[redacted]')
})

t.test('useCodedErrors registers the plugin, and hands every exception over to it', async (t) => {
  const app = Fastify()
  const filters = ["the app's own"]
  const nestApp = (type, members) => ({
    getHttpAdapter: () => ({ getType: () => type, getInstance: () => app }),
    useGlobalFilters: (filter) => filters.push(filter),
    config: { getGlobalFilters: () => filters },
    ...members
  })
  await t.rejects(useCodedErrors(nestApp('express')), /must use the FastifyAdapter/)
  await t.rejects(useCodedErrors(nestApp('fastify', { isInitialized: true })), /before the Nest app's init/)
  await useCodedErrors(nestApp('fastify'))
  t.equal((await app.inject('/')).json().errors[0].code, 'web.no_handler')

  const [ours, theirs] = filters
  const error = new Error('x')
  const host = (reply, next) => ({ getType: () => 'http', getArgs: () => [{}, reply, next] })
  t.equal(theirs, "the app's own", 'which Nest asks first')
  t.throws(() => ours.catch(error, host({ raw: {} })), error)
  const passed = []
  ours.catch(error, host({}, (given) => passed.push(given)))
  t.strictSame(passed, [error], 'a middleware has only next()')
})

t.test("exceptionFactory takes a pipe's text, and the issues of a Standard Schema", async (t) => {
  const { issues } = z.object({ name: z.string().min(3) })['~standard'].validate({ name: 'x' })
  const cases = [['PRIVATE is no number', '. custom'], [['PRIVATE'], '. custom'], [issues, 'name min_length']]
  for (const [given, expected] of cases) {
    const reply = await replyTo(exceptionFactory(given))
    t.strictSame([reply.status, brief(reply), reply.text.includes('PRIVATE')], [400, [expected], false])
  }
})
