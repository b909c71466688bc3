'use strict'

const t = require('tap')
const { CodedError, defineError, ErrorMapping } = require('../..')
const { build } = require('../support/app')

t.test('an unknown member is refused by name', async (t) => {
  t.throws(() => defineError({ code: 'a', statusCode: 404 }), /unknown member 'statusCode' \(did you mean 'status'\?\)/)
  t.throws(() => defineError({ code: 'a', mesage: 'x' }), /unknown member 'mesage' \(did you mean 'message'\?\)/)
  t.throws(() => defineError('a', 'No such user', 404), /its argument must be an object, got 'a'/)
  t.throws(() => ErrorMapping({ errorCode: 'a' }), /@ErrorMapping: unknown member 'errorCode' \(did you mean 'code'\?\)/)
  const handles = [
    { statusCode: 404, code: 'a' }, { status: 404, code: 'a', statusCode: 404 }, { statusCode: 404, errors: [{ code: 'a' }] }
  ]
  for (const handle of handles) {
    await t.rejects(build({ handlers: [{ name: 'A', handle }] }), /'handlers\[0\].handle.statusCode' \(did you mean 'status'/)
  }
})

t.test('the options of a throw must be an object', async (t) => {
  const [Plain, WithArgs] = [defineError({ code: 'plain' }), defineError({ code: 'with_args', args: ['id'] })]
  t.throws(() => new CodedError('a', 'No such user', 404), /the options, such as \{ status, message \}, must be an object/)
  t.throws(() => new Plain('No such user'), /Plain: the options must be an object/)
  t.throws(() => new WithArgs(7), /WithArgs: the arguments must be an object, got 7/)
  t.throws(() => new WithArgs({ id: 7 }, 'No such user'), /WithArgs: the options must be an object/)
})

t.test('so must the schema of the arguments', async (t) => {
  t.throws(() => defineError({ code: 'a', args: 'id' }), /the args of 'a' must be a list of distinct names/)
})
