'use strict'

// What the message check tells whoever translates.
const t = require('tap')
const { defineError } = require('../..')
const { build } = require('../support/app')

const object = (properties) => ({ type: 'object', properties })
const text = { type: 'string' }
const schema = {
  headers: object({ 'X-Team': text }),
  body: object({ email: text, lines: { type: 'array', items: object({ qty: text }) }, ship: { enum: ['a.b'] } })
}

/** The findings of an app that must start all the same. */
async function findings (messages, routeSchema = schema, options) {
  const app = await build({ messages, checkMessages: 'throw', ...options })
  if (routeSchema !== null) app.post('/', { schema: routeSchema }, async () => 1)
  await app.ready()
  return app.logs.flatMap(({ msg }) => msg.split('\n  - ').slice(1))
}

t.test('it is quiet where all is well', async (t) => {
  const labels = { email: 'a', 'lines.qty': 'b', '*.qty': 'c', 'x-team': 'd', '*.x-team': 'e' }
  const en = { labels, 'values.ship.a.b': 'f', 'validation.required.lines.qty': 'g', 'web.of_my_own': 'h' }
  t.strictSame(await findings({ en, de: { labels: { ...labels, 'lines.qty': '' } } }), [])
  t.strictSame(await findings({ en: { 'labels.any': 'a', 'values.any.b': 'c' } }, null), [], 'no schema tells')
})

t.test('a key that matches nothing is named', async (t) => {
  const noField = "matches no field of a route's schema"
  const noCode = 'matches no built-in code or text'
  const cases = [
    ['labels.emial', `${noField} (did you mean 'email'?)`],
    ['labels.lines.qyt', `${noField} (did you mean 'lines.qty'?)`],
    ['labels.qty', `${noField} (did you mean '*.qty'?)`],
    ['labels.*.nothing', noField],
    ['values.shpi.a', `${noField} (did you mean 'ship'?)`],
    ['values.ship', noField],
    ['validation.required.emial', `${noField} (did you mean 'email'?)`],
    ['validation.requierd', `${noCode} (did you mean 'validation.required'?)`],
    ['validation.format/emial', `${noCode} (did you mean 'validation.format/email'?)`]
  ]
  for (const [key, finding] of cases) {
    t.strictSame(await findings({ en: { [key]: 'x' } }), [`'${key}' in 'en' ${finding}`])
  }
})

t.test('a label or a plural form that a language lacks is named', async (t) => {
  t.strictSame(await findings({ en: { 'labels.email': 'Email' }, de: {} }), ["'labels.email' has no text in 'de'"])
  t.strictSame(await findings({ de: { 'labels.email': 'E-Mail' }, en: {} }), [], 'labels in one language alone')
  t.strictSame(await findings({ en: { 'labels.email': 'Email' } }, schema, { locales: ['de'] }), [])
  const en = { 'labels.email': 'Email', 'labels.*.qty': 'Quantity' }
  t.strictSame(await findings({ en, de: { 'labels.*.qty': 'Menge' } }), ["'labels.email' has no text in 'de'"])
  const forms = { many_one: '{count} a', many_other: '{count} b' }
  const errors = [defineError({ code: 'many', args: ['count'] })]
  t.strictSame(await findings({ en: forms, pl: forms }, schema, { errors }), [
    "'many' in 'pl' lacks the plural form _many and _few"
  ])
})

t.test('a key of errorCode that is no keyword is named', async (t) => {
  const errorCode = { minLenght: 'a', max_length: 'a', minLength: 'a', default: 'a' }
  const found = await findings({ en: { a: 'x' } }, { body: object({ name: { ...text, minLength: 1, errorCode } }) })
  t.strictSame(found.map((line) => line.replace(/.* has the key /, '')), [
    "'minLenght', which is no keyword (did you mean 'minLength'?)",
    "'max_length', which is no keyword (did you mean 'maxLength'?)"
  ])
})

t.test('the English texts, copied under another language, are a whole translation', async (t) => {
  t.strictSame(await findings({ sv: require('fastify-coded-errors/locales/en.json') }), [])
})
