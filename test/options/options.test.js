'use strict'

const t = require('tap')
const i18next = require('i18next')
const { build } = require('../support/app')

const fixed = { status: 400, code: 'x' }

const bad = [
  [{ exposeArgument: 'always' }, "unknown option 'exposeArgument' (did you mean 'exposeArguments'?)"],
  [{ somethingElseEntirely: 1 }, /unknown option 'somethingElseEntirely'$/],
  [{ validation: { maxViolation: 1 } }, "unknown option 'validation.maxViolation' (did you mean 'maxViolations'?)"],
  [{ exposeArguments: 'yes' }, "option 'exposeArguments' must be 'never', 'non-empty' or 'always', got 'yes'"],
  [{ validation: { status: 200 } }, "option 'validation.status' must be an integer from 400 to 599, got 200"],
  [{ fingerprint: 'sha1' }, "option 'fingerprint' must be true, false, 'uuid'"],
  [{ format: [] }, "option 'format' must be 'errors'"],
  [{ format: ['errors', 'yaml'] }, "option 'format[1]' must be 'errors'"],
  [{ format: { contentType: 'text', render () {} } }, "option 'format.contentType' must be a media type"],
  [{ format: ['errors', () => ({})] }, "option 'format' has two formats for application/json"],
  [{ refiners: [1] }, "option 'refiners[0]' must be a function, got 1"],
  [{ handlers: [{ code: 'X' }] }, "option 'handlers[0].handle' must be a function, or an object"],
  [{ handlers: [{ code: 'X', handle: { status: 200, code: 'x' } }] },
    "option 'handlers[0].handle.status' must be an integer"],
  [{ handlers: [{ handle: fixed }] }, "option 'handlers[0]' must have exactly one of"],
  [{ handlers: [{ code: 'A', name: 'B', handle: fixed }] }, "option 'handlers[0]' must have exactly one of"],
  [{ handlers: [{ type: () => {}, handle: fixed }] }, "option 'handlers[0].type' must be a class"],
  [{ overrides: { 'web.no_handlr': { status: 410 } } },
    "names 'web.no_handlr', which is no built-in code (did you mean 'web.no_handler'?)"],
  [{ overrides: { 'validation.failed': { status: 422 } } }, "use 'validation.status'"],
  [{ security: { challenge: 'a\r\nb' } }, "option 'security.challenge' must be a valid header value"],
  [{ database: { constraints: { a: { status: 409 } } } }, "option 'database.constraints.a.code' must be"],
  [{ html: { pages: 'x', render () {} } }, "option 'html' must be { pages } or { render }"],
  [{ catalog: { url: 'errors' } }, "option 'catalog.url' must be a path that starts with '/'"],
  [{ errors: [Error] }, "option 'errors': item 0 must be a class from defineError()"],
  [{ defaultLocale: 'english!' }, "option 'defaultLocale' has 'english!', which is no language tag"],
  [{ locales: ['en-a'] }, "option 'locales' has 'en-a'"],
  [{ messages: { 'user.taken': 'x' } }, "option 'messages' has 'user.taken', which is no language tag"],
  [{ messages: { en: 'x' } }, "option 'messages.en' must be an object of messages, got 'x'"],
  [{ messages: { en: { a: { b: 1 } } } }, "option 'messages.en.a.b' must be a text, got 1"],
  [{ messages: { en: { 'a.b': 'one', a: { b: 'two' } } } }, "'a.b' already has another text"],
  [{ messages: {}, i18next }, "options 'messages' and 'i18next' exclude each other"],
  [{ i18next: {} }, "option 'i18next' must be an i18next instance"],
  [{ i18next: i18next.createInstance() }, 'call init() on the instance']
]

for (const [options, expected] of bad) {
  t.test(String(expected), async (t) => {
    const error = await build(options).catch((error) => error)
    t.match(error.message, expected)
    t.equal(error.code, 'FST_CODED_ERRORS_SETUP')
  })
}

t.test("Fastify's own options, and undefined ones, are accepted", async (t) => {
  const app = await build({
    prefix: '/x',
    logLevel: 'info',
    logSerializers: {},
    format: undefined,
    defaultLocale: undefined,
    overrides: { 'validation.even': { status: 422 } }
  })
  t.equal((await app.inject('/')).json().errors[0].code, 'web.no_handler')
})
