'use strict'

// Every field can be named: under a key of the client's, in one form alone, and by a key on its rule.
const t = require('tap')
const { type } = require('arktype')
const Joi = require('joi')
const v = require('valibot')
const yup = require('yup')
const { z } = require('zod')
const { z: z3 } = require('zod/v3')
const { standardValidatorCompiler } = require('../..')
const { build, call } = require('../support/app')

const object = (properties, more) => ({ type: 'object', properties, ...more })

/** `post` gives the messages of a reply. `found` is what the check has said. */
async function appWith (messages, routes) {
  const app = await build({ messages })
  for (const [url, { body, labels }] of Object.entries(routes)) {
    const validatorCompiler = body['~standard'] && standardValidatorCompiler
    app.post(url, { schema: { body }, config: { labels }, validatorCompiler }, () => 1)
  }
  const found = (await app.ready()).logs.flatMap(({ msg }) => msg.split('\n  - ').slice(1))
  const post = async (url, payload, language = 'en') =>
    (await call(app, { method: 'POST', url, payload, headers: { 'accept-language': language } })).body.errors
  return { found, post, said: async (...request) => (await post(...request)).map(({ message }) => message) }
}

t.test('`*` stands for a key that the client chose', async (t) => {
  const slot = object({ end: { type: 'string' } }, { required: ['end'] })
  const bodies = [
    object({
      prices: object({ base: { type: 'number' } }, { additionalProperties: { type: 'number' } }),
      slots: object({}, { patternProperties: { '^k': slot } })
    }),
    z.object({ prices: z.object({ base: z.number() }).catchall(z.number()), slots: z.record(z.string(), z.object({ end: z.string() })) })
  ]
  const en = { 'labels.prices.*': 'A price', 'labels.prices.EUR': 'Euros', 'validation.required.slots.*.end': 'Pick an end' }
  for (const body of bodies) {
    const { found, said } = await appWith({ en }, { '/': { body } })
    t.strictSame(found, [])
    t.strictSame((await said('/', { prices: { base: 'x', EUR: 'x', 'a.b': 'x' }, slots: { k7: {} } })).sort(), [
      'A price must be a number', 'Euros must be a number', 'Pick an end', 'prices.base must be a number'
    ])
  }
  const { found } = await appWith({ en: { 'labels.slots.*.ned': 'End' } }, { '/': { body: bodies[0] } })
  t.strictSame(found, ["'labels.slots.*.ned' in 'en' matches no field of a route's schema (did you mean 'slots.*.end'?)"])
})

t.test('a route has labels of its own', async (t) => {
  const body = object({ size: { enum: ['s', 'l'] } }, { required: ['name', 'town'] })
  const en = {
    labels: { name: 'Name', town: 'Town', 'team.name': 'Team name', 'team.*.size': 'Team size', 'team.nmae': 'x' },
    values: { size: { s: 'small', l: 'large' }, 'team.size.s': 'a pair' }
  }
  const { found, said } = await appWith({ en }, { '/user': { body }, '/team': { body, labels: 'team' }, '/x': { body, labels: 'taem' } })
  for (let round = 0; round < 2; round++) {
    t.strictSame(await said('/team', { size: 'x' }), ['Team size must be a pair or large', 'Team name is required', 'Town is required'])
    t.strictSame(await said('/user', { size: 'x' }), ['size must be small or large', 'Name is required', 'Town is required'])
  }
  t.strictSame(found, [
    "a route has config.labels 'taem', but no key starts with 'labels.taem.'",
    "'labels.team.nmae' in 'en' matches no field of a route's schema (did you mean 'name'?)"
  ])
})

t.test("a rule's text that is one of the app's keys is that key", async (t) => {
  const bodies = [
    z.object({ nick: z.string().min(4, 'NICK_SHORT') }),
    z3.object({ nick: z3.string().min(4, 'NICK_SHORT') }),
    v.object({ nick: v.pipe(v.string(), v.minLength(4, 'NICK_SHORT')) }),
    yup.object({ nick: yup.string().min(4, 'NICK_SHORT') }),
    Joi.object({ nick: Joi.string().min(4).message('NICK_SHORT') }),
    type({ nick: type('string >= 4').configure({ message: 'NICK_SHORT' }) })
  ]
  const messages = { en: { NICK_SHORT: '{label}: at least {min}' }, de: { NICK_SHORT: 'Mindestens {min}' }, fr: { other: 'x' } }
  for (const body of bodies) {
    const { found, post, said } = await appWith(messages, { '/': { body } })
    t.match(await post('/', { nick: 'a' }, 'de'), [{ code: 'validation.min_length', message: 'Mindestens 4' }])
    t.strictSame([await said('/', { nick: 'a' }), await said('/', { nick: 'a' }, 'fr')], Array(2).fill(['nick: at least 4']))
    t.strictSame(found, ["'NICK_SHORT', on a rule, has no text in 'fr'"])
  }
})

t.test('a bare key is not sent, a sentence is, and a client cannot choose a key', async (t) => {
  const body = z.object({
    a: z.string().min(4, 'ONLY_GERMAN'),
    b: z.string().min(4, 'It is too short'),
    c: z.string().superRefine((message, context) => context.addIssue({ code: 'custom', message }))
  })
  const de = { ONLY_GERMAN: 'Zu kurz', 'It is too short': 'Es ist zu kurz', memo: 'Intern' }
  const { said } = await appWith({ de }, { '/': { body } })
  const payload = { a: '', b: '', c: 'memo' }
  t.strictSame(await said('/', payload), ['a must have at least 4 characters', 'It is too short', 'memo'])
  t.strictSame(await said('/', payload, 'de'), ['Zu kurz', 'Es ist zu kurz', 'memo'])
})

t.test("a translation of the app's can start with `{subject}`", async (t) => {
  const en = { 'subject/field': 'The field {label}', 'validation.required': '{subject} is wanted', 'labels.a': 'A' }
  const { found, said } = await appWith({ en }, { '/': { body: object({}, { required: ['a'] }) } })
  t.strictSame([found, await said('/', {})], [[], ['The field A is wanted']])
})

t.test('`{subject}` is the path of a field without a label, and a form may name only values', async (t) => {
  const en = { 'validation.enum': '{subject} takes {allowed}', 'values.team.size.s': 'small' }
  const { found, said } = await appWith({ en }, { '/': { body: object({ size: { enum: ['s'] } }), labels: 'team' } })
  t.strictSame([found, await said('/', { size: 'x' })], [[], ['size takes small']])
})
