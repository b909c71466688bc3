'use strict'

const t = require('tap')
const { defineError } = require('../..')
const english = require('../../lib/messages/locales/en.json')
const { build } = require('../support/app')

/** Under 'throw', which none of these may set off. */
async function findings (options, properties = {}) {
  const app = await build({ checkMessages: 'throw', ...options })
  app.post('/', { schema: { body: { type: 'object', properties } } }, async () => 1)
  return (await app.ready()).logs.flatMap(({ level, msg }) => level === 'warn' ? msg.split('\n  - ').slice(1) : [])
}

t.test('one code with two statuses', async (t) => {
  const errors = [404, 410].map((status) => defineError({ code: 'a', status, message: 'A' }))
  t.strictSame(await findings({ errors }), ["'a' has more than one status: 404 and 410"])
})

t.test('ICU and MessageFormat', async (t) => {
  const en = {
    a: '{n, plural, one {# item} other {# items}}',
    b: 'Up to {0,number,integer}',
    c: "It can''t be",
    d: "{{n, number}} of \\{n, number\\} is '' or {x}, date"
  }
  t.match(await findings({ messages: { en } }), {
    length: 3,
    0: "'a' in 'en' has ICU or MessageFormat syntax, '{n, plural'",
    1: "'b' in 'en' has ICU",
    2: "'c' in 'en' has MessageFormat's ''"
  })
})

t.test('a position that holds different arguments under the rules of one code', async (t) => {
  const size = (errorCode) => ({ type: 'string', minLength: 1, maxLength: 5, errorCode })
  const en = { any: 'Between {1} and {0}', named: 'Between {min} and {max}', lengths: 'Between {1} and {0}' }
  t.strictSame(await findings({ messages: { en } }, {
    a: size('any'), b: size('named'), c: size({ minLength: 'lengths', maxLength: 'lengths' })
  }), [
    "'any' in 'en' uses {1} and {0}, but the code's rules have different arguments there: use names"
  ])
})

t.test('a language in which the built-in codes have no texts', async (t) => {
  t.match(await findings({ locales: ['en', 'it', 'sv', 'ru-Latn'] }), {
    length: 2, 0: /^'sv' is on offer, but is no built-in language, and \d+ built-in codes/, 1: /^'ru-Latn'/
  })
  t.strictSame(await findings({ messages: { sv: english } }), [])
  t.strictSame(await findings({ locales: ['sv'], checkMessages: false }), [])
})
