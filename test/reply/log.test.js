'use strict'

const t = require('tap')
const { CodedError } = require('../..')
const { build, replyTo } = require('../support/app')

t.test('logLevels sets the level by status or by code, and a code goes first', async (t) => {
  const logLevels = { 404: 'debug', 402: 'silent', 'payment.declined': 'warn', 500: 'warn' }
  const linesOf = async (error) =>
    (await replyTo(error, { logLevels })).logs.map(({ level, err }) => [level, err !== undefined])
  t.strictSame(await linesOf({ statusCode: 404 }), [], "below the logger's level")
  t.strictSame(await linesOf(new CodedError('other', { status: 402 })), [])
  t.strictSame(await linesOf(new CodedError('payment.declined', { status: 402 })), [['warn', false]])
  t.strictSame(await linesOf(new Error('x')), [['warn', true]])
  t.strictSame(await linesOf({ statusCode: 409 }), [['info', false]])
})

t.test('a bad level or status stops start-up', async (t) => {
  await t.rejects(build({ logLevels: { 404: 'quiet' } }), /option 'logLevels.*must be 'fatal', /)
  await t.rejects(build({ logLevels: { '4xx': 'warn' } }), /names '4xx', which is neither a status/)
})
