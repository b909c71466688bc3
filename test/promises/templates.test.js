'use strict'

// A value is never a template: generated texts full of every delimiter come out as they went in.
const t = require('tap')
const { createInstance } = require('i18next')
const { CodedError, defineError, ErrorMapping } = require('../..')
const { build, replyTo } = require('../support/app')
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

t.test('a filled message is not filled again, whatever the app makes of it', async (t) => {
  const Sailed = defineError({ code: 'boat.gone', args: ['name', 'id'], message: '<{name}> has sailed' })
  const handlers = [{ code: 'relayed', handle: ({ message, args }) => ({ status: 400, code: 'x', message, args }) }]
  const { codedErrors } = await build({ log: false, handlers })
  const ways = [
    [() => {}, (filled) => filled],
    [(error) => { error.message = `Row {id}: ${error.message}!` }, (filled) => `Row 41: ${filled}!`],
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

t.test("a message that is assigned later, a mapped class's and an older copy's are still templates", async (t) => {
  const assigned = Object.assign(
    new CodedError('a', { args: { id: 7 }, message: 'First {id}' }), { message: 'Then {id}' }
  )
  const members = { [Symbol.for('fastify-coded-errors.coded')]: true, code: 'a', status: 503, args: { id: 7 } }
  const older = Object.assign(new Error('Then {id}'), members)
  class Mapped extends CodedError {}
  ErrorMapping({ code: 'b' })(Mapped)
  for (const error of [assigned, older, new Mapped('a', { args: { id: 7 }, message: 'Then {id}' })]) {
    t.equal((await replyTo(error)).entry.message, 'Then 7')
  }
})

t.test('the message prints any argument, or stays as it is written', async (t) => {
  const filled = (value) => new CodedError('a', { args: { value }, message: '{value} {other}' }).message
  t.strictSame([[1, 'a'], { a: 1 }, new Date(0), null, { big: 1n }].map(filled), [
    '1, a {other}', '{"a":1} {other}', '1970-01-01T00:00:00.000Z {other}', 'null {other}', '{value} {other}'
  ])
})
