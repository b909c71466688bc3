'use strict'

// The set-ups of docs/adopting.md that need no other package.
const t = require('tap')
const { assertErrors } = require('fastify-coded-errors/testing')
const errorsPlugin = require('..')
const { brief, build, call, create } = require('./support/app')
const { run, snippet } = require('./support/snippets')

t.test('an old client keeps reading after the move', async (t) => {
  class OutOfStock extends Error { left = 2 }
  const replies = []
  for (const index of [0, 1]) {
    const app = create()
    await run(snippet('adopting.md', 'From your own error handler', index), { app, OutOfStock })
    replies.push(await app.get('/', async () => { throw new OutOfStock() }).inject('/'))
  }
  const entry = { code: 'stock.out', message: replies[0].json().message }
  t.equal(replies[1].body, JSON.stringify({
    statusCode: 409, code: entry.code, error: 'Conflict', message: entry.message, errors: [entry]
  }))
  assertErrors(replies[1], { status: 409, codes: ['stock.out'] })
})

t.test("the 'fastify' format starts as Fastify's own reply does", async (t) => {
  const replies = []
  for (const app of [create(), await build({ format: 'fastify', fingerprint: true })]) {
    app.post('/', { schema: { body: { type: 'object', required: ['a', 'b'] } } }, async () => 1)
    replies.push(await call(app, { method: 'POST', url: '/', payload: {} }))
  }
  const [own, ours] = replies
  t.strictSame(Object.keys(ours.body), [...Object.keys(own.body), 'errors', 'fingerprint'])
  t.match(ours.body, {
    statusCode: 400,
    error: own.body.error,
    code: 'validation.required',
    message: 'a is required',
    errors: { length: 2 }
  })
})

t.test('schema faults and business faults in one reply', async (t) => {
  const app = await build()
  const body = { type: 'object', required: ['email'] }
  await run(snippet('adopting.md', 'Schema faults and business faults in one reply'), {
    app, body, CodedError: errorsPlugin.CodedError, isTaken: async (name) => name === 'kim', createUser: () => ({})
  })
  const post = (payload) => call(app, { method: 'POST', url: '/users', payload })
  t.strictSame(brief(await post({ username: 'kim' })), ['email required', 'username username.taken'])
  t.strictSame([(await post()).entry.code, (await post({ email: '' })).status], ['web.invalid_or_missing_body', 200])
})
