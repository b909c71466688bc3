'use strict'

const t = require('tap')
const { Type } = require('@sinclair/typebox')
const errorsPlugin = require('../..')
const { build, call } = require('../support/app')
const internal = require('../support/internal')

const { codes } = internal('codes')

const { defineError, WebErrors } = errorsPlugin
const { Object: Obj, String: Str, Integer } = Type
const Taken = defineError({ code: 'user.taken', status: 409, args: ['username'], message: '{username} is taken' })
const Missing = defineError({ code: 'user.missing', status: 404 })
const fine = async () => 1

async function appWith (options) {
  const app = await build({
    errors: [Taken, WebErrors.NoHandler],
    handlers: [{ code: 'X', handle: { status: 402, code: 'declined', args: { a: 1 }, expose: ['reason'] } }, {
      code: 'Y', handle: () => undefined
    }],
    database: { constraints: { users_email_key: { code: 'email.taken' } } },
    ...options
  }, { ajv: { customOptions: { keywords: ['isEven'] } } })
  app.addSchema({ $id: 'zip', type: 'string', pattern: '^\\d+$', 'x-error-code': { pattern: 'zip.bad' } })
  app.post('/', {
    config: { errors: [Missing, Taken] },
    schema: {
      query: Obj({ q: Str({ errorCode: { required: 'q.needed' } }) }),
      body: Obj({
        name: Str({ minLength: 1, errorCode: 'name.bad' }),
        zip: { $ref: 'zip' },
        n: Integer({ isEven: true }),
        errorCode: Str()
      })
    }
  }, fine)
  app.get('/plain', { schema: { params: Obj({}) } }, fine)
  return app
}

t.test('it lists every code with its status, arguments and message', async (t) => {
  const app = await (await appWith({
    validation: { status: 422 }, overrides: { 'data.not_found': { code: 'gone', status: 410 } }, upstream: false
  })).ready()
  const catalog = app.codedErrors.catalog()
  const entry = (wanted) => Object.values(catalog.find(({ code }) => code === wanted) ?? {}).slice(1, 4)
  t.strictSame(catalog.find(({ code }) => code === 'user.taken'), {
    code: 'user.taken', status: 409, arguments: ['username'], message: '{username} is taken'
  })
  t.strictSame([
    'user.missing', 'declined', 'email.taken', 'name.bad', 'zip.bad', 'q.needed', 'gone', 'validation.enum',
    'validation.is_even', 'web.timeout', 'validation.failed', 'http.gone'
  ].map(entry), [
    [404, [], 'Not Found'],
    [402, ['a', 'reason'], 'Payment Required'],
    [409, [], 'Conflict'],
    [422, ['expected', 'min', 'invalid', 'property', 'suggestion'], '{label} is not valid'],
    [422, ['pattern', 'invalid', 'property'], '{label} is not in the expected format'],
    [422, ['name', 'expected', 'suggestion'], 'The parameter {label} is required'],
    [410, [], 'The record was not found'],
    [422, ['allowed', 'invalid', 'property', 'suggestion'], '{label} must be {allowed}'],
    [422, ['invalid', 'property'], '{label} is not valid'],
    [503, ['retry_after'], 'The request took too long to process; try again later'],
    [422, [], 'The request is not valid'],
    [410, [], 'Gone']
  ])
  const listed = catalog.map(({ code }) => code)
  t.strictSame(Object.keys(codes).filter((code) => !listed.includes(code)), [
    'data.not_found', 'upstream.failed', 'upstream.timeout'
  ])
  t.strictSame(listed, [...new Set(listed)].sort())
  t.notOk((await build({ database: false })).codedErrors.catalog().some(({ code }) => code.startsWith('data.')))
})

t.test('it is served as JSON, or as a page with an anchor for each code', async (t) => {
  const app = await appWith({
    catalog: { url: '/errors' }, messages: { de: { 'user.taken': '<{username}> ist vergeben' } }
  })
  const json = await call(app, { url: '/errors', headers: { accept: 'image/png' } })
  t.strictSame([json.body, json.headers.vary], [app.codedErrors.catalog(), 'Accept, Accept-Language'])
  const page = await call(app, { url: '/errors', headers: { accept: 'text/html', 'accept-language': 'de' } })
  t.strictSame(json.body.filter(({ code }) => !page.text.includes(`<li id="${code}">`)), [])
  t.match(page.text, /<h1>Fehlercodes<\/h1>.*&lt;\{username\}&gt; ist vergeben.*409 Konflikt/)
  t.equal((await call(await build({ catalog: { url: '/errors' } }), '/errors')).headers.vary, 'Accept')
})

t.test('a scope with its own registration has its own catalogue', async (t) => {
  const app = await build()
  let inner
  await app.register(async (scope) => {
    await scope.register(errorsPlugin)
    inner = scope.get('/', { config: { errors: [Taken] } }, fine)
  })
  t.strictSame([app, inner].map(
    ({ codedErrors }) => codedErrors.catalog().some(({ code }) => code === 'user.taken')
  ), [false, true])
})

t.test("a route's bad list of errors is refused", async (t) => {
  const app = await build()
  t.throws(() => app.get('/a', { config: { errors: Taken } }, fine), /config\.errors of GET \/a must be a list/)
  t.throws(
    () => app.get('/b', { config: { errors: [Taken, undefined] } }, fine),
    /config\.errors of GET \/b: item 1 must be a class/
  )
})

t.test('the message check reports all its findings at once', async (t) => {
  const Typo = defineError({ code: 'typo', args: ['id'], message: 'No {di}' })
  const messages = {
    en: {
      'user.missing': 'No {id}',
      declined: '{a} {reason} {1} {2}',
      'email.taken': 'x',
      'name.bad.name': '{label} {min} {count} {max}',
      'zip.bad_other': '{{patern, list}} \\{x\\}',
      'q.needed': 'x',
      'validation.custom': '{anything}',
      unrelated: '{x}'
    },
    de: { 'user.taken': '{user}', 'web.no_handler': '{pfad}' }
  }
  const expected = [
    "the message of 'typo' uses {di}, which the code does not expose (did you mean 'id'?)",
    "'user.missing' in 'en' uses {id}, which the code does not expose: it has no arguments",
    "'declined' in 'en' uses {2}, which the code does not expose: it has 2",
    "'name.bad.name' in 'en' uses {max}, which the code does not expose (did you mean 'min'?)",
    "'zip.bad_other' in 'en' uses {patern}, which the code does not expose (did you mean 'pattern'?)",
    ...['typo', 'declined', 'email.taken', 'user.missing', 'q.needed', 'name.bad', 'zip.bad'].map(
      (code) => `'${code}' has no text in 'de'`
    ),
    "'user.taken' in 'de' uses {user}, which the code does not expose (did you mean 'username'?)",
    "'web.no_handler' in 'de' uses {pfad}, which the code does not expose (did you mean 'path'?)"
  ]
  const report = ['fastify-coded-errors: the message check found:', ...expected].join('\n  - ')
  const options = { messages, errors: [Typo, WebErrors.NoHandler] }
  t.strictSame((await (await appWith(options)).ready()).logs, [
    { level: 'warn', warning: 'FST_CODED_ERRORS_MESSAGES', msg: report }
  ])
  await t.rejects((await appWith({ ...options, checkMessages: 'throw' })).ready(), { message: report })
  t.strictSame((await (await appWith({ ...options, checkMessages: false })).ready()).logs, [])
  await t.resolves((await build({ errors: [Taken], checkMessages: 'throw' })).ready())
})

t.test('a reference that leads nowhere is passed over', async (t) => {
  const app = await build({ checkMessages: false })
  const properties = {
    a: { $ref: 'http://[' }, b: { $ref: '#/nowhere/at/all' }, c: { $ref: 'elsewhere' }, d: { errorCode: 'd.bad' }
  }
  app.post('/', { schema: { body: { properties } }, validatorCompiler: () => () => true }, async () => 1)
  t.ok(app.codedErrors.catalog().some(({ code }) => code === 'd.bad'))
})
