'use strict'

const t = require('tap')
const { byField, readErrors } = require('fastify-coded-errors/client')
const { CodedError } = require('../..')
const { poster, replyTo } = require('../support/app')

t.test('every built-in JSON format gives the same entries', async (t) => {
  for (const format of ['errors', 'problem', 'fastify']) {
    const single = await replyTo(new CodedError('quota', { args: { limit: 5 }, message: 'Over', extensions: { message: 'x', detail: 'y' } }), { format, exposeArguments: 'always' })
    t.strictSame(readErrors(single.body), [{ code: 'quota', message: 'Over', arguments: { limit: 5 } }], format)
    const { text } = await (await poster({ type: 'object', required: ['a', 'b'] }, { format, exposeArguments: 'never' }))({})
    t.strictSame(readErrors(text), ['a', 'b'].map((field) => ({ code: 'validation.required', message: `${field} is required`, field, in: 'body' })), format)
  }
})

t.test('anything else has none', async (t) => {
  const others = ['<h1>Bad Gateway</h1>', '', 'null', undefined, 7, [], { errors: 'x' }, { errors: [null, { message: 'GraphQL' }] }, { code: 'FST_ERR', message: 'x' }, { title: 'x', detail: 'No code' }]
  t.strictSame(others.flatMap((body) => readErrors(body)), [])
})

t.test('byField is safe for any key, in both kinds of module', async (t) => {
  const entries = ['__proto__', 'constructor', 'a', undefined, 'a'].map((field) => ({ field }))
  for (const group of [byField, (await import('fastify-coded-errors/client')).byField]) {
    const groups = group(entries)
    t.strictSame(Object.entries(groups).map(([field, { length }]) => [field, length]), [['__proto__', 1], ['constructor', 1], ['a', 2], ['', 1]])
    t.equal(groups.toString, undefined)
  }
})
