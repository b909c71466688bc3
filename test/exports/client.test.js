'use strict'

const t = require('tap')
const { byField, readErrors } = require('fastify-coded-errors/client')
const { CodedError } = require('../..')
const { poster, replyTo } = require('../support/app')

const twoNames = { type: 'object', required: ['a', 'b'] }

t.test('every built-in JSON format gives the same entries', async (t) => {
  for (const format of ['errors', 'problem', 'fastify']) {
    const extensions = { message: 'x', detail: 'y', plan: 'free' }
    const error = new CodedError('quota', { args: { limit: 5 }, message: 'Over', extensions })
    const single = await replyTo(error, { format, exposeArguments: 'always' })
    const entry = { code: 'quota', message: 'Over', arguments: { limit: 5 }, plan: 'free' }
    t.strictSame(readErrors(single.body), [entry], format)
    const { text } = await (await poster(twoNames, { format, exposeArguments: 'never' }))({})
    const absent = (field) => ({ code: 'validation.required', message: `${field} is required`, field, in: 'body' })
    t.strictSame(readErrors(text), ['a', 'b'].map(absent), format)
  }
})

t.test('anything else has none', async (t) => {
  const others = [
    '<h1>Bad Gateway</h1>', '', 'null', undefined, 7, [], { errors: 'x' }, { errors: [null, { message: 'GraphQL' }] },
    { code: 'FST_ERR', message: 'x' }, { title: 'x', detail: 'No code' }
  ]
  t.strictSame(others.flatMap((body) => readErrors(body)), [])
})

t.test('byField is safe for any key, in both kinds of module', async (t) => {
  const entries = ['__proto__', 'constructor', 'a', undefined, 'a'].map((field) => ({ field }))
  for (const group of [byField, (await import('fastify-coded-errors/client')).byField]) {
    const groups = group(entries)
    const sizes = Object.entries(groups).map(([field, { length }]) => [field, length])
    t.strictSame(sizes, [['__proto__', 1], ['constructor', 1], ['a', 2], ['', 1]])
    t.equal(groups.toString, undefined)
  }
})

t.test('the list has the fingerprint and `truncated`, and is still a plain list', async (t) => {
  for (const format of ['errors', 'problem', 'fastify']) {
    const options = { format, fingerprint: () => 'id-1', validation: { maxViolations: 1 } }
    const entries = readErrors((await (await poster(twoNames, options))({})).text)
    t.strictSame([entries.fingerprint, entries.truncated, Object.keys(entries)], ['id-1', true, ['0']], format)
    const single = readErrors((await replyTo(new Error('x'), options)).body)
    t.strictSame([single.fingerprint, single.truncated], ['id-1', undefined])
    t.strictSame(Object.keys(single[0]), ['code', 'message'])
  }
})

t.test("byField can keep another part's entries off a form's inputs", async (t) => {
  const [ofPath, ofBody, ofApp] = ['path', 'body', undefined].map((part) => ({ field: 'id', in: part }))
  t.same(byField([ofPath, ofBody, ofApp], { in: 'body' }), { '': [ofPath], id: [ofBody, ofApp] })
  t.same(byField([ofPath, ofBody, ofApp]), { id: [ofPath, ofBody, ofApp] })
})
