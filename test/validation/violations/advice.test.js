'use strict'

// A text says what to send, and never points the wrong way.
const t = require('tap')
const { Type } = require('@sinclair/typebox')
const { TypeCompiler } = require('@sinclair/typebox/compiler')
const { type } = require('arktype')
const Joi = require('joi')
const v = require('valibot')
const yup = require('yup')
const { z } = require('zod')
const { standardValidatorCompiler } = require('../../..')
const { build, call } = require('../../support/app')

const object = (properties) => ({ type: 'object', properties })

async function said (body, payload, headers, validatorCompiler = body['~standard'] && standardValidatorCompiler) {
  const app = await build({ locales: ['en', 'de'] })
  app.post('/', { schema: { body }, validatorCompiler }, () => 1)
  return (await call(app, { method: 'POST', url: '/', payload, headers })).body.errors.map(({ message }) => message).join(' | ')
}

t.test('JSON that came as text/plain', async (t) => {
  const plain = { 'content-type': 'text/plain;charset=UTF-8' }
  const bodies = [
    object({}), { type: 'array', items: object({}) }, { anyOf: [object({}), { type: 'array', items: object({}) }] },
    z.object({}), v.object({ a: v.string() }), Joi.object()
  ]
  for (const body of bodies) {
    t.equal(await said(body, '{"a":"b"}', plain), 'The content must be sent as application/json, not as text/plain')
  }
  t.equal(await said({ type: 'string', maxLength: 2 }, '{"a":1}', plain), 'The request body must have at most 2 characters')
  t.equal(await said(object({}), '"a"', { 'content-type': 'application/json' }), 'The request body must be an object')
})

t.test('the rows that repeat', async (t) => {
  const body = Type.Object({ tags: Type.Array(Type.String(), { uniqueItems: true }) })
  const ofTypeBox = ({ schema }) => (value) => ({ error: [...TypeCompiler.Compile(schema).Errors(value)] })
  const replies = [
    await said(body, { tags: ['a', 'b', 'c', 'b'] }), await said(body, { tags: ['a', 'b', 'c', 'b'] }, {}, ofTypeBox),
    await said(Joi.object({ tags: Joi.array().unique() }), { tags: ['a', 'b', 'c', 'b'] })
  ]
  for (const reply of replies) t.equal(reply, 'tags must not contain duplicates (rows 2 and 4 are the same)')
})

t.test("the schema's first example, from each validator, but not for a secret", async (t) => {
  const [pattern, examples] = [/^\d{5}$/, ['10115', '80331']]
  const makers = [
    (name) => object({ [name]: { type: 'string', pattern: pattern.source, examples } }),
    (name) => z.object({ [name]: z.string().regex(pattern).meta({ examples }).optional() }),
    (name) => v.object({ [name]: v.pipe(v.string(), v.regex(pattern), v.metadata({ examples })) }),
    (name) => v.object({ [name]: v.pipe(v.string(), v.regex(pattern), v.examples(examples)) }),
    (name) => type({ [name]: type(pattern).configure({ examples }) }),
    (name) => Joi.object({ [name]: Joi.string().pattern(pattern).example('10115') }),
    (name) => yup.object({ [name]: yup.string().matches(pattern).meta({ example: '10115' }) })
  ]
  for (const make of makers) {
    t.equal(await said(make('zip'), { zip: 'x' }), 'zip is not in the expected format, such as 10115', String(make))
    t.equal(await said(make('password'), { password: 'x' }), 'password is not in the expected format')
  }
})

t.test('an enum names its members for a value of another type, unless they are secret', async (t) => {
  const members = { type: 'string', enum: ['small', 'large'] }
  t.equal(await said(object({ size: members }), { size: {} }), 'size must be small or large')
  const many = { type: 'string', enum: Array.from({ length: 99 }, (_, index) => `size ${index}`) }
  t.match(await said(object({ size: many }), { size: {} }), /^size must be one of the allowed values, such as size 0, /)
  t.equal(await said(object({ apiKey: members }), { apiKey: {} }), 'apiKey must be text')
})

t.test('an empty input gets its length alone', async (t) => {
  for (const body of [object({ to: { type: 'string', minLength: 1, format: 'email' } }), z.object({ to: z.email().min(1) })]) {
    t.equal(await said(body, { to: '' }), 'to must have at least 1 character')
    t.equal(await said(body, { to: 'x' }), 'to must be a valid email address')
  }
})

t.test('bounds and the names of types', async (t) => {
  t.match(await said(object({ n: { type: 'integer', format: 'int32' } }), { n: 3e9 }), 'to 2,147,483,647')
  const inGerman = (schema) => said(z.object({ a: schema }), { a: 'x' }, { 'accept-language': 'de' })
  t.match(await inGerman(z.coerce.date()), 'Das Feld a muss ein gültiges Datum sein')
  t.equal(await inGerman(z.file()), 'Das Feld a muss vom Typ Datei sein')
  t.equal(await inGerman(z.union([z.bigint(), z.date()])), 'Das Feld a muss große Ganzzahl oder ein Datum sein')
  t.equal(await inGerman(z.symbol()), 'Das Feld a ist ungültig')
})

t.test('"did you mean" offers only a slip', async (t) => {
  const offers = async (sent, member) => /did you mean/.test(await said(object({ a: { enum: [member, 'x'] } }), { a: sent }))
  const others = [
    ['unsubscribe', 'subscribe'], ['subscribe', 'unsubscribe'], ['inactive', 'active'], ['Atypical', 'typical'],
    ['2023-10-16', '2015-10-16'], ['sha384', 'sha38'], ['UTC+1', 'UTC-1'], ['external', 'internal'],
    ['descending', 'ascending'], ['minLength', 'maxLength'], ['isInactive', 'isActive'], ['is_atypical', 'is_typical']
  ]
  for (const pair of others) t.notOk(await offers(...pair), pair.join(' '))
  const slips = [['subscirbe', 'subscribe'], ['ACTIVE', 'active'], ['adress1', 'address1'], ['recieved_adress', 'received_address'], ['V2', 'v2']]
  for (const pair of slips) t.ok(await offers(...pair), pair.join(' '))
})

t.test('rows repeat even where they are no JSON, and only where the schema forbids it', async (t) => {
  const { codedErrors } = await build()
  const messagesOf = (tags, more) => {
    const schema = object({ n: { type: 'object' }, tags: { type: 'array', ...more } })
    return codedErrors.handle(t.throws(() => codedErrors.validate(schema, { n: 1, tags }))).errors.map(({ message }) => message)
  }
  t.strictSame(messagesOf([new Date(0), new Date(0)], { uniqueItems: true }), [
    'n must be an object', 'tags must not contain duplicates (rows 1 and 2 are the same)'
  ])
  t.strictSame(messagesOf([1, 1], { uniqueItems: false }), ['n must be an object'])
})
