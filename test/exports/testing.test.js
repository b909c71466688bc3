'use strict'

const t = require('tap')
const { AssertionError } = require('node:assert')
const Fastify = require('fastify')
const { assertCompatible, assertErrors } = require('fastify-coded-errors/testing')
const { build } = require('../support/app')

for (const format of ['errors', 'problem']) {
  t.test(format, async (t) => {
    const app = await build({ format })
    app.post('/', {
      schema: { body: { type: 'object', required: ['a'], properties: { b: { type: 'integer' } } } }
    }, async () => 1)
    const invalid = await app.inject({ method: 'POST', url: '/', payload: { b: 'x' } })
    const missing = await app.inject('/nope')
    t.doesNotThrow(() => assertErrors(invalid, {
      status: 400, codes: ['validation.required', 'validation.type_mismatch'], fields: ['a', 'b']
    }))
    t.doesNotThrow(() => assertErrors(missing, { status: undefined, codes: ['web.no_handler'] }))
    t.throws(() => assertErrors(invalid, { codes: ['validation.required'] }), AssertionError)
    t.throws(() => assertErrors(missing, { status: 400, codes: ['x'] }), {
      message: 'The errors are not as expected\n  expected: {"status":400,"codes":["x"]}\n' +
        `  received: {"status":404,"codes":["web.no_handler"]}\n  body:     ${missing.body}`,
      actual: { status: 404, codes: ['web.no_handler'] }
    })
  })
}

t.test('what is no error reply of ours, or no response', async (t) => {
  const app = Fastify().get('/', async () => 'fine')
  for (const url of ['/', '/nope']) {
    await t.rejects(async () => assertErrors(await app.inject(url), {}), /no error reply/)
  }
  t.throws(() => assertErrors(Promise.resolve(), {}), /is an await missing/)
  t.throws(() => assertErrors({ statusCode: 400, body: '' }, { code: 'x' }), /cannot expect 'code'/)
})

t.test('assertCompatible names each break, and lets additions pass', async (t) => {
  const before = [{ code: 'a', status: 400, arguments: ['x', 'y'] }, { code: 'b', status: 404, arguments: ['id'] }, {
    code: 'c', status: 409, arguments: []
  }]
  t.doesNotThrow(() => assertCompatible(before, [
    { ...before[0], arguments: ['x', 'y', 'z'], message: 'Other' }, ...before.slice(1),
    { code: 'd', status: 400, arguments: [] }
  ]))
  t.throws(() => assertCompatible(
    before, [{ code: 'a', status: 400, arguments: ['y', 'x'] }, { code: 'b', status: 410, arguments: [] }]
  ), {
    name: 'AssertionError',
    message: [
      "'a' has its argument 'x' at position 1, not 0", "'a' has its argument 'y' at position 0, not 1",
      "'b' has status 410, not 404", "'b' has lost the argument 'id'", "'c' is gone"
    ].join('\n  - ')
  })
  t.throws(() => assertCompatible('[]', before), /the first argument must be a result of codedErrors.catalog\(\)/)
  t.throws(() => assertCompatible(before, [null]), /the second argument/)
})

t.test('the built-in codes keep what the first release promised', async (t) => {
  t.doesNotThrow(assertCompatible.bind(null, require('./released-codes.json'), (await build()).codedErrors.catalog()))
})
