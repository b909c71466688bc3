'use strict'

// A value is never a template: generated texts full of every delimiter come out as they went in.
const t = require('tap')
const { createInstance } = require('i18next')
const { z } = require('zod')
const { CodedError, defineError, ErrorMapping, ExposeAsArg } = require('../..')
const { build, failure } = require('../support/app')
const seeded = require('../support/random')

const pieces = [
  '{', '}', '{{', '}}', '{id}', '{0}', '{1}', '{{id}}', '{{- id}}', '{{!id}}', '{{id!}}', '[[id]]', '%(staff:memo)',
  '$t(staff:memo)', '$t(', ')', '\\{', '\\}', '\\', '$&', '$1', ',', '"', "'", '\uFDD00\uFDD1', '\uFDD01\uFDD1', 'a',
  '<'
]
const random = seeded(Number(process.env.SEED ?? 21))
const texts = random.list(80, 80, () => random.list(1, 5, () => random.pick(pieces)).join(''))

const settings = [
  [{}, ['{name}', '{0}', '{{name}}', '{{- name}}', '{{name, same}}', '{{user.name}}', '$t(inner)', '$t(inner, same)']],
  [{}, ['$t(other, { "other": "{{name}}" })']],
  [{ unescapePrefix: '!' }, ['{{!name}}', '{{!name, same}}', '{{- name}}']],
  [{ unescapeSuffix: '!' }, ['{{name!}}']],
  [{ prefix: '[[', suffix: ']]', nestingPrefix: '%(' }, ['[[name]]', '[[- name]]', '{name}']],
  [{ skipOnVariables: false, escapeValue: false, alwaysFormat: true, maxReplaces: 5000 },
    ['{{name, same}}', '$t(inner)']],
  [{ escape: (text) => text, useRawValueToEscape: true, defaultVariables: { id: 'default' } }, ['{{name}}']]
]

for (const [interpolation, templates] of settings) {
  t.test(`under i18next's ${JSON.stringify(interpolation)}`, async (t) => {
    const i18next = createInstance()
    const errors = { inner: '{{name}}', other: '{{other}}', ...templates.map((template) => `(${template})`) }
    await i18next.init({ lng: 'en', interpolation, resources: { en: { errors, staff: { memo: 'staff only' } } } })
    i18next.services.formatter.add('same', (value) => value)
    const { codedErrors } = await build({ i18next, log: false })
    for (const [code, template] of templates.entries()) {
      const sent = (name) => codedErrors.handle(new CodedError(`${code}`, { args: { name, id: 41, user: { name } } }))
      t.strictSame(texts.filter((name) => sent(name).errors[0].message !== `(${name})`), [], template)
    }
  })
}

t.test("under i18next's plugins and fallbacks", async (t) => {
  // As i18next-intervalplural-postprocessor does, this one hands its text to the interpolator again.
  const process = (text, _key, _options, { interpolator }) =>
    interpolator.nest(interpolator.interpolate(text, { id: 'expanded' }, 'en', {}), () => 'nested').replaceAll('<', '')
  const ofI18next = ['{name}', '{{name}}', '$t(inner)', '$t(other, { "ns": "common", "other": "{{name}}" })']
  const optionLike = { lng: 'de', ns: 'staff', context: 'x', postProcess: 'none', replace: { name: 'x' }, defaultValue: 'x' }
  for (const [withIcu, postProcess] of [[false, 'again'], [false, false], [true, 'again'], [true, false]]) {
    const i18next = createInstance().use({ type: 'postProcessor', name: 'again', process })
    if (withIcu) i18next.use((await import('i18next-icu')).default)
    const templates = withIcu ? ['{name}', '{name, select, b {b} other {{name}}}'] : ofI18next
    const errors = { inner: '{{name}}', inner_x: 'wrong', ...templates.map((template) => `(${template})`) }
    const resources = { es: { errors, common: { other: '{{other}}' } }, de: { errors: { inner: 'wrong' } } }
    await i18next.init({ lng: 'en', fallbackLng: 'es', postProcess, resources })
    const { codedErrors } = await build({ i18next, log: false })
    for (const [code, template] of templates.entries()) {
      const sent = (name) => codedErrors.handle(new CodedError(`${code}`, { args: { name, id: 41, ...optionLike } }))
      t.strictSame(texts.filter((name) => sent(name).errors[0].message !== `(${name})`), [], template)
    }
  }
})

t.test('a filled message is not filled again, whatever the app makes of it', async (t) => {
  const Sailed = defineError({ code: 'boat.gone', args: ['name', 'id'], message: '<{name}> has sailed' })
  const handlers = [{ code: 'relayed', handle: ({ message, args }) => ({ status: 400, code: 'x', message, args }) }]
  const { codedErrors } = await build({ log: false, handlers })
  const ways = [
    [() => {}, (filled) => filled],
    [(error) => { error.message = `Row {id}: ${error.message}!` }, (filled) => `Row {id}: ${filled}!`],
    [(error) => { error.message = error.message.slice(1) }, (filled) => filled.slice(1)],
    [(error) => { error.code = 'relayed' }, (filled) => filled]
  ]
  for (const [change, expected] of ways) {
    t.strictSame(texts.filter((name) => {
      const error = new Sailed({ name, id: 41 })
      const filled = `<${name}> has sailed`
      if (error.message !== filled) return true
      change(error)
      return codedErrors.handle(error).errors[0].message !== expected(filled)
    }), [], String(change))
  }
})

t.test('a message that is made at the throw is text', async (t) => {
  const args = { id: 41 }
  class Mapped extends Error { id = 41 }
  ExposeAsArg(0)(Mapped.prototype, 'id')
  ErrorMapping({ code: 'b' })(Mapped)
  const handle = ({ message }) => ({ status: 400, code: 'c', args, message })
  const { codedErrors } = await build({ log: false, handlers: [{ code: 'relayed', handle }], fallback: handle })
  const ways = [
    (message) => new CodedError('a', { args, message }),
    (message) => new CodedError('a', { args, message, status: 503 }),
    (message) => Object.assign(new CodedError('a', { args, message: 'First' }), { message }),
    (message) => new Mapped(message),
    (message) => failure(message, { code: 'relayed' }),
    (message) => failure(message, { statusCode: 409 }),
    (message) => failure(message),
    (message) => new AggregateError([new CodedError('a', { args, message })])
  ]
  for (const make of ways) {
    const isChanged = (text) => codedErrors.handle(make(`(${text})`)).errors[0].message !== `(${text})`
    t.strictSame(texts.filter(isChanged), [], String(make))
  }
})

t.test("a rule's text is text", async (t) => {
  const { codedErrors } = await build({ log: false })
  const schema = z.string().superRefine((message, context) => {
    context.addIssue({ code: 'custom', message, params: { id: 41 } })
  })
  const sent = (text) => codedErrors.handle(t.throws(() => codedErrors.validate(schema, text))).errors[0].message
  t.strictSame(texts.filter((text) => sent(`(${text})`) !== `(${text})`), [])
})

t.test('a placeholder in such a message is named in the log, once for each of a thousand codes', async (t) => {
  const app = await build({ log: false })
  const raise = (code, message) => app.codedErrors.handle(new CodedError(code, { args: { id: 7 }, message }))
  raise('a', 'Order {other}')
  app.codedErrors.handle(new (defineError({ code: 'b', args: ['id'], message: '\\{id\\} is {id}' }))({ id: 7 }))
  t.strictSame(app.logs, [])
  for (let count = 0; count < 3000; count++) raise(`code${count >> 1}`, 'Order {id}')
  t.equal(app.logs.length, 1000)
  t.match(app.logs[1], { level: 'warn', msg: /the message of 'code1' has \{id\}.*defineError/ })
})

t.test('the message prints any argument, or stays as it is written', async (t) => {
  const Odd = defineError({ code: 'a', args: ['value'], message: '{value} {other}' })
  t.strictSame([[1, 'a'], { a: 1 }, new Date(0), null, { big: 1n }].map((value) => new Odd({ value }).message), [
    '1, a {other}', '{"a":1} {other}', '1970-01-01T00:00:00.000Z {other}', 'null {other}', '{value} {other}'
  ])
})
