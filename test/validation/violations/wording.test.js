'use strict'

const t = require('tap')
const { formatNames } = require('ajv-formats/dist/formats')
const { Type } = require('@sinclair/typebox')
const english = require('../../../lib/messages/locales/en.json')
const { build, call, poster, brief } = require('../../support/app')

const { Object: Obj, String: Str, Integer, Optional } = Type
const messages = ({ body }) => body.errors.map(({ message }) => message)
const strictly = { ajv: { customOptions: { removeAdditional: false, $data: true, strict: false } } }
const requiring = (...lists) => lists.map((required) => ({ required }))

t.test('a long enum is shortened, nearest first, and its argument stays whole', async (t) => {
  const zones = Intl.supportedValuesOf('timeZone')
  const years = Array.from({ length: 100 }, (_, index) => 1950 + index)
  const post = await poster(Obj({ zone: Optional({ enum: zones }), year: Optional({ enum: years }) }))
  const { entry } = await post({ zone: 'Europe/Berlim' })
  t.match(
    entry.message,
    /^zone must be one of the allowed values, such as Europe\/Berlin, Europe\/Be.* \(did you mean Europe\/Berlin\?\)$/
  )
  t.ok(entry.message.length < 250)
  t.strictSame(entry.arguments, {
    allowed: zones, invalid: 'Europe/Berlim', property: 'zone', suggestion: 'Europe/Berlin'
  })
  t.match((await post({ zone: 'tokyo' })).entry.message, /such as Asia\/Tokyo, /)
  t.match((await post({ year: 3000 })).entry.message, /such as 2049, 2048, /)
})

t.test('a member that cannot be read bare is quoted', async (t) => {
  t.strictSame(messages(await (await poster(Obj({ v: { enum: ['', ' ', 'a,b', '1', 'c'] } })))({ v: 1 })), [
    'v must be "", " ", "a,b", "1", or c'
  ])
})

t.test('near misses', async (t) => {
  const body = Obj({
    title: Str(), size: Optional({ enum: ['small', 'large'] }), password: Optional({ enum: ['tulip9'] })
  }, { additionalProperties: false })
  const post = await poster(body, { locales: ['en', 'de'] }, strictly)
  t.strictSame(messages(await post({ titel: 'x', size: 'SMALL' })), [
    'title is required (did you mean title instead of titel?)', 'size must be small or large (did you mean small?)',
    'titel is not a known field (did you mean title?)'
  ])
  t.match(
    (await post({ title: 'x', size: 'lrage' }, { 'accept-language': 'de' })).entry.message, /meinten Sie large\?/i
  )
  t.equal((await post({ title: 'x', size: 'huge' })).entry.arguments.suggestion, undefined)
  t.notMatch((await post({ title: 'x', password: 'tulip8' })).text, /tulip/, 'never for a secret')
  t.notMatch((await post({ title: 'x', pasword: 'tulip8' })).text, /tulip/, 'nor under the misspelt name of one')
  t.equal(
    (await (await poster(body))({ titel: 'x' })).entry.arguments.suggestion, 'title',
    'also where the unknown name is stripped'
  )
})

t.test('every format has a name, and its bounds are named', async (t) => {
  t.strictSame(formatNames.filter((name) => name !== 'url' && english[`validation.format/${name}`] === undefined), [])
  const post = await poster(Obj({ day: Str({ format: 'date', formatExclusiveMaximum: '2020-01-01' }) }))
  t.strictSame(messages(await post({ day: '2021-01-01' })), ['day must be earlier than 2020-01-01'])
})

t.test('alternatives can be told apart, and fields that exclude each other are named', async (t) => {
  const say = async (rules, value) => messages(await (await poster({ type: 'object', ...rules }, {}, strictly))(value))
  t.strictSame(await say({ anyOf: requiring(['id'], ['owner', 'repo']) }, {}), [
    'The request body must include id or (owner and repo)'
  ])
  t.strictSame(
    await say({ oneOf: requiring(['a'], ['b']) }, { a: 1, b: 1 }), ['The request body must include only one of a or b']
  )
  t.strictSame(await say({ not: { required: ['a', 'b'] } }, { a: 1, b: 1 }), [
    'The request body must not include a and b together'
  ])
  t.strictSame(
    await say({ not: { anyOf: requiring(['a'], ['b']) } }, { b: 1 }), ['The request body must not include b']
  )
  t.strictSame(
    await say({ properties: { id: { anyOf: [Integer(), { type: 'array', items: Integer() }] } } }, { id: {} }),
    ['id must be an integer or a list']
  )
})

t.test('a query parameter that is given twice is told so', async (t) => {
  const app = await build()
  app.get('/', { schema: { querystring: Obj({ page: Integer() }) } }, async () => 1)
  t.strictSame(messages(await call(app, '/?page=1&page=2')), ['page must be given only once'])
})

t.test("the key 'a.b' and the nested a.b are two violations", async (t) => {
  t.strictSame(
    brief(await (await poster(Obj({ 'a.b': Str(), a: Obj({ b: Str() }) })))({ a: {} })),
    ['a.b required', 'a.b required']
  )
})

t.test('echo: false keeps the input out of arguments and messages', async (t) => {
  const post = await poster(Obj({ card: Str({ maxLength: 4 }), name: Str() }), {
    validation: { echo: false }, messages: { en: { 'validation.max_length': '{invalid} is over {max}' } }
  })
  const { body } = await post({ card: '4111111111111111' })
  t.strictSame(body.errors.map(({ message, arguments: args }) => [message, args]), [
    ['[redacted] is over 4', { max: 4, invalid: '[redacted]', property: 'card' }],
    ['name is required', { invalid: '[redacted]', property: 'name' }]
  ])
})

t.test('a value that is compared with a secret is a secret, whichever names the other', async (t) => {
  for (const body of [Obj({ password: Str(), again: { const: { $data: '1/password' } } }), Obj({
    again: Str({ maxLength: 2 }), password: { const: { $data: '1/again' } }
  })]) {
    const { status, text } = await (await poster(body, {}, strictly))({ password: 'tulip9', again: 'tulip8' })
    t.equal(status, 400)
    t.notMatch(text, /tulip/)
  }
})
