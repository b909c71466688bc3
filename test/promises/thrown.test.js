'use strict'

// A canary is planted in the text, the headers and the causes of a foreign error, under every way to wrap or stamp it.
const t = require('tap')
const assert = require('node:assert')
const { execFileSync } = require('node:child_process')
const { readFileSync } = require('node:fs')
const Boom = require('@hapi/boom')
const createError = require('http-errors')
const { CodedError, ErrorMapping } = require('../..')
const { build, call } = require('../support/app')
const inLibrary = require('../support/library')
const seeded = require('../support/random')

const CANARY = 'plum-tree-41'
const headers = () => ({ 'set-cookie': CANARY, 'x-theirs': CANARY, location: CANARY })
const library = inLibrary('(text, members) => Object.assign(new Error(text), members)')

function caught (action) {
  try {
    action()
  } catch (error) {
    return error
  }
}

const ofChild = caught(() => execFileSync('false', [CANARY])).message
const foreign = [
  () => library(CANARY, { headers: headers() }),
  () => library(CANARY, { status: 404, headers: { ...headers(), allow: CANARY } }),
  () => library(`${CANARY}\n    at handler (/srv/app/routes.js:1:1)`),
  () => library('It failed', { cause: library(CANARY, { headers: headers() }) }),
  () => inLibrary('(text) => new Error(text)', 'node:child_process')(ofChild),
  () => inLibrary('(text) => new Error(text)', 'file:///C:/app/node_modules/@scope/sdk/index.mjs')(CANARY),
  () => Object.assign(new Error(CANARY), { stack: '', headers: headers() }),
  () => caught(() => readFileSync(`/${CANARY}`)),
  () => caught(() => JSON.parse(CANARY)),
  () => caught(() => Object(null).none[CANARY]),
  () => caught(() => assert.strictEqual(CANARY, 'other')),
  () => caught(() => atob(`${CANARY}!`)),
  // These are made here, as they would be in a bundle.
  () => Object.assign(new Error(CANARY), { query: 'insert', params: [] }),
  () => Object.assign(new Error(CANARY), { status: 429, headers: new Headers(headers()) }),
  () => Object.assign(new Error(CANARY), { statusCode: 400, responseHeaders: headers(), headers: headers() }),
  () => Object.assign(new Error(CANARY), { statusCode: 404, statusMessage: 'Not Found', headers: headers() })
]
const plain = () => ({ statusCode: 422, name: 'Refusal', message: CANARY, headers: headers() })

function mapped (error, status) {
  class Mapped extends error.constructor {}
  ErrorMapping({ code: 'mapped', status })(Mapped)
  return Object.setPrototypeOf(error, Mapped.prototype)
}

const nest = (response, status) => Object.assign(new Error('Exception'), {
  status, response, getStatus () {}, getResponse () {}
})
const wrappers = [
  (error) => error,
  (error, statusCode) => Object.assign(error, { statusCode }),
  (error, status) => Object.assign(error, { status, expose: true }),
  (error, status) => createError(status, error),
  (error, statusCode) => Boom.boomify(error, { statusCode }),
  (error, statusCode) => new Boom.Boom(error, { statusCode }),
  (cause, statusCode) => Object.assign(new Error(`Import failed: ${cause.message}`, { cause }), { statusCode }),
  (cause, status) => new CodedError('import.failed', { status, cause }),
  (error) => new AggregateError([error, new CodedError('other')]),
  (error, statusCode) => Object.assign(new AggregateError([error], error.message), { statusCode })
]

for (const trustStatus of [true, false]) {
  t.test(`nothing of a foreign error comes out, with trustStatus: ${trustStatus}`, async (t) => {
    const random = seeded(Number(process.env.SEED ?? 32))
    const app = await build({ trustStatus, exposeArguments: 'always', format: ['errors', 'problem', 'xml', 'html'] })
    let raise
    app.get('/', (request, reply) => raise(reply))

    const leaks = []
    for (let round = 0; round < 700; round++) {
      const status = () => random.pick([400, 401, 403, 404, 409, 429, 503])
      const [make, wraps] = [random.pick(foreign), random.list(1, 2, () => random.pick(wrappers))]
      const wrap = (error) => wraps.reduce((inner, wrap) => {
        // Boom cannot wrap a DOMException, whose members are only getters.
        return inner instanceof DOMException && /Boom/.test(wrap) ? inner : wrap(inner, status())
      }, error)
      const error = random.pick([
        () => wrap(make()), () => wrap(make()), () => wrap(make()), plain,
        () => nest(make(), status()), () => mapped(foreign[0](), status())
      ])()
      raise = random.pick([() => { throw error }, (reply) => { reply.code(status()); throw error }])
      const accept = random.pick(['application/json', 'application/problem+json', 'text/xml', 'text/html'])
      const { text, headers } = await call(app, { url: '/', headers: { accept } })
      if ((text + JSON.stringify(headers)).includes(CANARY)) leaks.push([make, ...wraps, text].join('\n'))
    }
    t.strictSame(leaks.slice(0, 2), [])
  })
}
