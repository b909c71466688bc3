'use strict'

// Which text an entry gets, and in which language.
const t = require('tap')
const { Type } = require('@sinclair/typebox')
const { CodedError, defineError, SecurityErrors, WebErrors } = require('../..')
const { build, call, poster, replyTo, failure } = require('../support/app')

const { Object: Obj, String: Str, Array: List, Integer } = Type
const asking = (language) => ({ 'accept-language': language })
const texts = ({ body }) => body.errors.map(({ message }) => message)

t.test('the steps, in their order', async (t) => {
  const message = async (error, messages, language, options) =>
    (await replyTo(error, { messages, locales: ['en', 'de', 'de-CH', 'sv'], ...options }, asking(language))).entry
      .message
  const own = (options) => new CodedError('a.b', { status: 409, field: 'items[2].qty', ...options })
  const denied = new SecurityErrors.AccessDenied()

  t.equal(await message(own(), { de: { 'a.b': 'code', a: { b: { items: { qty: 'field' } } } } }, 'de'), 'field')
  t.equal(
    await message(own(), { de: { 'a.b': 'base' }, 'de-CH': { x: 'y' }, en: { 'a.b.items.qty': 'field' } }, 'de-CH'),
    'base'
  )
  t.equal(await message(own(), { de: { 'a.b': 'base' }, de_ch: { 'a.b': 'region' } }, 'de-CH'), 'region')
  t.equal(await message(own({ message: 'written' }), { en: { 'a.b': 'default' }, de: { 'a.b': '' } }, 'de'), 'default')
  t.equal(await message(own({ message: 'written' }), {}, 'de'), 'written')
  t.equal(await message(new (defineError({ code: 'a.b', status: 409, args: ['x'], message: '{x}' }))({ x: '' }), {}, 'de'), 'Konflikt')
  t.equal(
    await message(denied, { en: { 'security.access_denied': 'No' } }, 'de'),
    'Dazu fehlt Ihnen die Berechtigung',
    'the reply stays in one language'
  )
  t.equal(await message(denied, { en: { 'security.access_denied': 'No' } }, 'sv'), 'No')
  t.equal(await message(denied, {}, 'sv', { defaultLocale: 'de' }), 'Dazu fehlt Ihnen die Berechtigung')
  t.equal(await message(denied, {}, 'sv', { defaultLocale: 'sv' }), 'You do not have permission to do this')
  t.equal(await message(own(), {}, 'sv', { defaultLocale: 'sv' }), 'Conflict')
  t.equal(await message(own(), { sv: { 'http.conflict': 'Konflikt här' } }, 'sv'), 'Konflikt här')
})

t.test('codes may hold dots and colons, and be prefixes of each other', async (t) => {
  const messages = { en: { a: 'one', 'a.b': 'two', 'a:b': 'three', 'a.too_many': 'four' } }
  for (const [code, text] of Object.entries(messages.en)) {
    t.equal((await replyTo(new CodedError(code), { messages })).entry.message, text)
  }
  t.equal((await replyTo(new CodedError('constructor'), { messages })).entry.message, 'Bad Request')
})

t.test('the template of a violation', async (t) => {
  const messages = {
    en: {
      positions: '{0} {1} {2} {3}',
      bad: 'Use at least {min}',
      counted_one: 'One at least',
      counted_other: '{count} at least',
      'validation.maximum': '{label} is over {value}',
      'validation.invalid': 'generic',
      'validation.type_mismatch/integer': '{label} needs digits',
      labels: { 'items.qty': 'Quantity' }
    }
  }
  const post = await poster(Obj({
    a: Str({ minLength: 6, maxLength: 30, errorCode: 'positions' }),
    b: Str({ minLength: 6, errorCode: 'bad' }),
    c: List(Str(), { minItems: 1, errorCode: 'counted' }),
    d: List(Str(), { minItems: 2, errorCode: 'counted' }),
    e: Integer(),
    items: List(Obj({ qty: Integer({ maximum: 1, errorCode: 'untranslated' }) }))
  }), { messages })
  t.strictSame(texts(await post({ a: 'ali', c: [], d: [], e: 'x', items: [{ qty: 2 }] })), [
    '30 6 ali a',
    'b is required',
    'One at least',
    '2 at least',
    'e needs digits',
    'Quantity is over 1'
  ])
})

t.test('no sentence is half English', async (t) => {
  const messages = {
    de: {
      typed: '{label} braucht den Typ {expected}',
      'web.missing_header': '{name} ({1}) fehlt',
      labels: { a: 'Alter' }
    }
  }
  const post = await poster(
    Obj({ a: Integer({ errorCode: 'typed' }), b: { type: ['object', 'boolean'] } }),
    { messages },
    { ajv: { customOptions: { allowUnionTypes: true } } }
  )
  const reply = await post({ a: 'x', b: 'x' }, asking('de'))
  t.strictSame(texts(reply), [
    'Alter braucht den Typ Ganzzahl',
    'Das Feld b muss vom Typ Objekt oder Wahrheitswert sein'
  ])
  t.equal(reply.entry.arguments.expected, 'integer', 'the argument stays as it is')
  t.equal(
    (await replyTo(new WebErrors.MissingHeader({ name: 'x', expected: 'uuid' }), { messages }, asking('de'))).entry
      .message,
    'x (uuid) fehlt'
  )
  t.equal(
    (await replyTo(new CodedError('typed', { args: { expected: 'integer' } }), { messages }, asking('de'))).entry
      .message,
    '{label} braucht den Typ integer'
  )
})

t.test('German on a schema failure, on bad JSON and on a 401 from onRequest', async (t) => {
  const app = await build({ locales: ['de'] })
  app.post('/', { schema: { body: Obj({ a: Str() }) } }, async () => 1)
  app.post('/auth', { onRequest: async () => { throw failure('x', { statusCode: 401 }) } }, async () => 1)
  const seen = []
  for (const [url, payload] of [['/', '{}'], ['/', '{'], ['/auth', '{}']]) {
    const { entry, headers } = await call(app, {
      method: 'POST',
      url,
      payload,
      headers: { ...asking('de'), 'content-type': 'application/json' }
    })
    seen.push([entry.message, headers['content-language'], headers.vary].join('|'))
  }
  t.strictSame(
    seen,
    [
      'Das Feld a ist erforderlich',
      'Der Inhalt der Anfrage ist kein gültiges JSON',
      'Eine Anmeldung ist erforderlich'
    ].map((text) => `${text}|de|Accept-Language`)
  )
})

t.test('only the languages on offer are spoken', async (t) => {
  t.match((await replyTo(new Error('x'), {}, asking('de'))).headers, { 'content-language': 'en', vary: undefined })
  t.equal(
    (await replyTo(new Error('x'), { messages: { de: {}, fr: {} }, locales: ['fr'] }, asking('de'))).headers[
      'content-language'
    ],
    'en'
  )
})

t.test('locale(request) is asked before the header', async (t) => {
  const language = async (answer) =>
    (await replyTo(new Error('x'), { locales: ['de', 'fr'], locale: () => answer }, asking('de'))).headers[
      'content-language'
    ]
  t.strictSame(
    [
      await language('fr_CA'),
      await language('en'),
      await language(undefined),
      await language('xx'),
      await language(['fr'])
    ],
    ['fr', 'en', 'de', 'de', 'de']
  )
})

t.test('a template that needs an absent optional argument is passed over', async (t) => {
  const { Type } = require('@sinclair/typebox')
  const { defineError, WebErrors } = require('../..')
  const Held = defineError({
    code: 'held',
    status: 423,
    args: Type.Object({ by: Type.Optional(Type.String()), id: Type.Number() }),
    message: 'Held: {id}'
  })
  const say = async (error, en) => (await replyTo(error, { messages: { en } })).entry.message
  for (const text of ['At most {max_size}', 'At most {0}', 'At most {{max_size, number}}']) {
    const en = { 'web.max_request_size': text }
    t.strictSame(
      [await say(new WebErrors.MaxRequestSize({ max_size: 5 }), en), await say(new WebErrors.MaxRequestSize(), en)],
      ['At most 5', 'The request is too large'],
      text
    )
  }
  t.strictSame(
    [
      await say(new Held({ by: 'kim', id: 1 }), { held: 'By {by}' }),
      await say(new Held({ id: 1 }), { held: 'By {by}' })
    ],
    ['By kim', 'Held: 1']
  )
})

t.test('a member of an aggregate has its own status phrase', async (t) => {
  const members = [
    new CodedError('a', { status: 404 }),
    new AggregateError([new CodedError('b', { status: 409 }), new CodedError('c', { status: 410 })])
  ]
  t.strictSame(texts(await replyTo(new AggregateError(members))), ['Not Found', 'Conflict', 'Gone'])
})

t.test("$t() follows the instance's fallbackNS", async (t) => {
  const i18next = require('i18next').createInstance()
  await i18next.init({
    lng: 'en',
    fallbackNS: 'common',
    resources: { en: { errors: { a: 'Ask $t(support)' }, common: { support: '{name}' } } }
  })
  t.equal((await replyTo(new CodedError('a', { args: { name: 'kim' } }), { i18next })).entry.message, 'Ask kim')
})
