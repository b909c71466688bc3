'use strict'

// Each snippet of the manual runs, and does what its page says.
const t = require('tap')
const { readdirSync } = require('node:fs')
const { join } = require('node:path')
const { Type } = require('@sinclair/typebox')
const Fastify = require('fastify')
const { z } = require('zod')
const errorsPlugin = require('..')
const { brief, build, call, create, directoryWith, failure } = require('./support/app')
const { run, snippetsOf } = require('./support/snippets')

const { CodedError, defineError, ErrorMapping, ExposeAsArg, standardValidatorCompiler } = errorsPlugin
const pages = readdirSync(join(__dirname, '../docs'))
  .filter((name) => name.endsWith('.md') && !['adopting.md', 'getting-started.md'].includes(name))

class PaymentDeclined extends Error { reason = 'limit' }
class JobFailed extends Error {}
const notFound = new CodedError('user.not_found', { status: 404, args: { id: 7 } })
const duplicate = failure('x', { code: '23505', severity: 'ERROR', constraint: 'users_email_key' })
const reply = {
  errors: [
    { code: 'quota', message: 'Wait', arguments: { limit: 5 } },
    { code: 'validation.min_length', message: 'Short', field: 'email', in: 'body', arguments: { min: 3 } },
    { code: 'validation.format', message: 'Odd', field: 'email', in: 'query' },
    { code: 'unknown_error', message: 'Sorry' }
  ]
}
const files = {
  'users/messages/en.json': '{ "user.not_found": "Unknown", "user.gone": "Gone for good" }',
  'billing/errors.properties': 'bill.late=Late',
  'error-codes.json': '[]'
}

async function scopeFor (source) {
  const app = source.includes('register(errorsPlugin') ? create() : await build()
  const body = Type.Object({ username: Type.String({ errorCode: 'username.required' }), password: Type.String() })
  if (source.includes('app.inject')) app.post('/users', { schema: { body } }, async () => 1)
  const seen = []
  const read = (language, _namespace, done) => done(null, { 'user.not_found': `${language}: {{id}}` })
  return {
    ...{ app, Fastify, errorsPlugin, CodedError, defineError, ErrorMapping, ExposeAsArg, standardValidatorCompiler },
    ...{ WebErrors: errorsPlugin.WebErrors, db: { query: () => Promise.reject(duplicate) } },
    ...{ Type, z, PaymentDeclined, JobFailed, options: {}, body: {}, isFree: async (name) => name !== 'kim' },
    ...{ handler: async () => 'fine', routes: async (scope) => scope.get('/', async () => { throw notFound }) },
    ...{ OrderSchema: Type.Object({ qty: Type.Integer() }), message: { payload: { qty: '2' } } },
    ...{ i18next: require('i18next').createInstance(), backend: {}, Backend: { type: 'backend', init () {}, read } },
    ...{ response: Response.json(reply), api: { POST: async () => ({ error: reply }) } },
    ...{ seen, showHint: (hint) => seen.push(hint), counter: { inc: (labels) => seen.push(labels) } }
  }
}

/** The status, and the code, field and message of each entry. */
function said ({ app }, error, locale) {
  const { status, errors } = app.codedErrors.handle(error, { locale })
  return [status, ...errors.map(({ code, field, message }) => [code, field, message].filter(Boolean).join(' | '))]
}

const post = (app, payload, headers) => call(app, { method: 'POST', url: '/users', payload, headers })
const codesOf = (entries) => entries.map(({ code }) => code)

// For each snippet, by page and heading: what it leaves, and what the page says that this is.
const results = {
  'catalogue.md: Declaring errors': [async ({ app }) => {
    await app.ready()
    return app.codedErrors.catalog().find(({ code }) => code === 'user.not_found').description
  }, 'The user was deleted, or never existed. Check the id.'],
  'catalogue.md: The help page': [async ({ app }) => {
    const [url, anchor] = (await call(app, '/none')).body.type.split('#')
    return [anchor, (await call(app, { url, headers: { accept: 'text/html' } })).text.includes(`id="${anchor}"`)]
  }, ['web.no_handler', true]],
  'catalogue.md: OpenAPI': [async ({ app, handler }) => {
    await app.post('/', { schema: { body: Type.Object({}) } }, handler).ready()
    return Object.entries(app.swagger().paths['/'].post.responses).flatMap(([status, { $ref }]) => $ref ? status : [])
  }, ['400', '413', '415', '500', 'default']],
  'clients.md: Reading a reply': [
    ({ entries }) => codesOf(entries),
    ['quota', 'validation.min_length', 'validation.format', 'unknown_error']
  ],
  'clients.md: Types from OpenAPI': [({ seen }) => seen, [3]],
  'clients.md: Types without OpenAPI': [({ seen }) => seen, [5, 'Sorry']],
  'ecosystem.md: Databases': [
    (scope) => said(scope, duplicate),
    [409, 'email.taken | email | A record with these details already exists']
  ],
  'ecosystem.md: Outside the error handler': [async ({ app }) => {
    app.log.level = 'silent'
    return (await app.register(errorsPlugin).get('/:id', () => 1).inject('/%zz')).json().errors[0].code
  }, 'web.bad_url'],
  'errors.md: Existing classes': [({ app, UserExists }) => {
    const { status, errors: [{ code, args }] } = app.codedErrors.handle(new UserExists())
    return [status, code, Object.entries(args)]
  }, [409, 'user.already_exists', [['login', 'kim'], ['num', 2]]]],
  'errors.md: Handlers': [({ app }) => {
    const errors = [
      new PaymentDeclined(), failure('x', { code: 'ECONNREFUSED' }), failure('x', { name: 'TimeoutError' })
    ]
    const handled = [...errors, 'locked'].map((error) => app.codedErrors.handle(error))
    return [handled[0].errors[0].args.reason, ...handled.map(({ status, errors: [{ code }] }) => `${status} ${code}`)]
  }, ['limit', '402 payment.declined', '503 billing.down', '504 slow', '423 file.locked']],
  'errors.md: Refiners, overrides and the fallback': [(scope) => [
    said(scope, new JobFailed('x', { cause: new errorsPlugin.SecurityErrors.BadCredentials() }))[0],
    said(scope, new Error('x'))
  ], [401, [500, 'oops | That was our fault']]],
  'formats.md: Your own format': [
    async ({ app }) => (await call(app, '/none')).body,
    { ok: false, codes: ['web.no_handler'] }
  ],
  'languages.md: Choosing the language': [async ({ app }) => {
    const replies = await Promise.all(['pt', 'zh-HK', 'de'].map((lang) => app.inject(`/none?lang=${lang}`)))
    return replies.map(({ headers }) => headers['content-language'])
  }, ['pt-BR', 'zh-TW', 'en']],
  'messages.md: Files': [
    (scope) => said(scope, notFound, 'de'),
    [404, `user.not_found | ${require('../examples/users-api/messages/de.json')['user.not_found'].replace('{id}', 7)}`]
  ],
  'messages.md: Several sources': [
    (scope) => ['user.not_found', 'user.gone', 'bill.late'].map((code) => said(scope, new CodedError(code))[1]),
    ['user.not_found | No such user', 'user.gone | Gone for good', 'bill.late | Late']
  ],
  'messages.md: Your own i18next instance': [(scope) => said(scope, notFound, 'de'), [404, 'user.not_found | de: 7']],
  'observability.md: The log': [async ({ app }) => {
    app.get('/', async () => { throw new CodedError('payment.declined', { status: 404 }) })
    return [(await call(app, '/')).logs[0].level, (await call(app, '/none')).logs]
  }, ['warn', []]],
  'observability.md: Metrics and traces': [
    (scope) => said(scope, notFound) && scope.seen,
    [{ status: 404, code: 'user.not_found' }]
  ],
  'options.md: Options': [async ({ app }) => (await call(app, '/')).entry.code, 'web.no_handler'],
  'options.md: Order and scopes': [async ({ app }) => {
    const replies = [await call(app, '/v2'), await call(app, '/v2/none'), await call(app, '/none')]
    return replies.map(({ body }) => body.code)
  }, ['user.not_found', 'web.no_handler', undefined]],
  'options.md: Order and scopes 2': [async ({ app }) => {
    app.decorateReply('sendFile', (name) => name)
    return [(await call(app, '/api/none')).entry.code, (await call(app, '/none')).text]
  }, ['web.no_handler', 'index.html']],
  'testing.md: A reply': [
    async ({ app }) => brief(await post(app, {})),
    ['username username.required', 'password required']
  ],
  'testing.md: Keeping codes stable': [({ current }) => codesOf(current).includes('web.no_handler'), true],
  'validation.md: Your own codes': [async ({ app }) => {
    return [brief(await post(app, { username: ' ', password: 'a' })), brief(await post(app, {}))]
  }, [['username username.required', 'password password.too_short'], [
    'username username.required', 'password password.bad'
  ]]],
  'validation.md: In service code': [({ order }) => order, { qty: 2 }],
  'validation.md: Your own AJV': [async ({ app, handler }) => {
    const body = {
      type: 'array', prefixItems: [{ type: 'integer', minimum: 1 }, { type: 'boolean' }], items: false, minItems: 2
    }
    return brief(await post(app.post('/users', { schema: { body } }, handler), [0, 'x']))
  }, ['[0] minimum', '[1] type_mismatch']],
  'validation.md: Async rules': [
    async ({ app }) => [(await post(app, { name: 'kim' })).entry.message, (await post(app, { name: 'lee' })).text],
    ['That name is taken', 'fine']
  ]
}
// These need packages that only the ecosystem tests have. Adopting and Getting started have tests of their own.
const elsewhere = ['ecosystem.md: Security', 'clients.md: Forms', 'clients.md: Forms 2']

for (const page of pages) {
  for (const { name, source, exchange } of snippetsOf(page).filter(({ name }) => !elsewhere.includes(name))) {
    t.test(name, async (t) => {
      t.chdir(directoryWith(t, files))
      const scope = await scopeFor(source)
      const declared = await run(source, scope)
      if (exchange !== undefined) {
        const { status, body } = await call(scope.app, exchange.request)
        const { timestamp } = exchange.shown[1]
        t.strictSame([status, { ...body, ...(timestamp && { timestamp }) }], exchange.shown)
        if (results[name] === undefined) return
      }
      const [resultOf, expected] = results[name]
      t.strictSame(await resultOf({ ...scope, ...declared }), expected)
    })
  }
}
