'use strict'

// A field as a person knows it: its label, its row, and the names of its values.
const t = require('tap')
const Joi = require('joi')
const v = require('valibot')
const yup = require('yup')
const { z } = require('zod')
const { z: z3 } = require('zod/v3')
const { standardValidatorCompiler } = require('../..')
const { brief, build, call, poster } = require('../support/app')

const object = (properties, required) => ({ type: 'object', properties, required })
const list = (items, more) => ({ type: 'array', items, ...more })
const text = { type: 'string' }
const lines = list(object({ qty: { type: 'integer', minimum: 1 }, tags: list({ ...text, minLength: 2 }) }))
const messagesOf = ({ body }) => body.errors.map(({ message }) => message)
const titled = { validation: { labelFromTitle: true } }

async function said (schema, payload, en = {}, options = {}) {
  const app = await build({ checkMessages: false, messages: { en }, ...options })
  app.addSchema({ $id: 'day', type: 'string', title: 'Date of birth' })
  const validatorCompiler = '~standard' in schema ? standardValidatorCompiler : undefined
  app.post('/', { schema: { body: schema }, validatorCompiler }, async () => 1)
  return messagesOf(await call(app, { method: 'POST', url: '/', payload }))
}

t.test('a label is that of the field, then of its name at any depth, then of the schema', async (t) => {
  const address = object({ zip: { ...text, title: 'Title' } }, ['zip'])
  const [schema, payload] = [object({ home: address, work: address }), { home: {}, work: {} }]
  const labels = { 'home.zip': 'Home code', '*.zip': 'Postcode' }
  t.strictSame(await said(schema, payload, { labels }, titled), ['Home code is required', 'Postcode is required'])
  t.strictSame(await said(schema, payload, {}, titled), ['Title is required', 'Title is required'])
  t.strictSame(await said(schema, payload), ['home.zip is required', 'work.zip is required'])
})

t.test("each library's label or title is found", async (t) => {
  const name = 'Date of birth'
  const labels = [
    Joi.object({ dob: Joi.string().required().label(name) }),
    yup.object({ dob: yup.string().required().label(name) })
  ]
  const titles = [
    object({ dob: { $ref: 'day#' } }, ['dob']),
    z.object({ dob: z.string().meta({ title: name }) }),
    z.object({ dob: z.string().meta({ title: name }).nullable() }),
    v.object({ dob: v.pipe(v.string(), v.title(name)) })
  ]
  for (const schema of labels) t.strictSame(await said(schema, {}), [`${name} is required`])
  for (const schema of titles) t.strictSame(await said(schema, {}, {}, titled), [`${name} is required`])
  for (const schema of titles) t.strictSame(await said(schema, {}), ['dob is required'])
  t.strictSame(await said(z3.object({ dob: z3.string().describe(name) }), {}, {}, titled), ['dob is required'])
})

t.test('a label is text, never a template', async (t) => {
  const label = '{property} {{invalid}} $t(unknown_error)'
  const schema = object({ a: { ...text, title: label }, b: text }, ['a', 'b'])
  const own = { labels: { b: label }, 'validation.required.b': 'Give {{label}}' }
  t.strictSame(await said(schema, {}, own, titled), [`${label} is required`, `Give ${label}`])
})

t.test('a label keeps its row', async (t) => {
  const schema = object({ lines, tags: list({ ...text, minLength: 2 }, { maxItems: 2 }) })
  const labels = { 'lines.qty': 'Quantity', '*.tags': 'Tags' }
  t.strictSame(await said(schema, { lines: [{ qty: 1 }, { qty: 0, tags: ['x'] }], tags: ['ok', 'x'] }, { labels }), [
    'Quantity in row 2 must be at least 1',
    'Item 2.1 of Tags must have at least 2 characters',
    'Item 2 of Tags must have at least 2 characters'
  ])
  t.strictSame(await said(schema, { tags: ['ab', 'cd', 'ef'] }, { labels }), ['Tags must have at most 2 items'])
  t.strictSame(await said(schema, { lines: [{ qty: 0 }] }), ['lines[0].qty must be at least 1'])
})

t.test("an app's text has the bare label, and {position}, which is no argument", async (t) => {
  const en = { 'labels.lines.qty': 'Quantity', 'validation.minimum': '{label} {position}' }
  const post = await poster(object({ lines, n: { minimum: 1, type: 'number' } }), { messages: { en } })
  const reply = await post({ lines: [{}, { qty: 0 }], n: 0 })
  t.strictSame(messagesOf(reply), ['Quantity 2', 'n must be at least 1'])
  t.strictSame(Object.keys(reply.entry.arguments), ['value', 'invalid', 'property'])
})

t.test('the members of an enum have names, and stay raw as arguments', async (t) => {
  const de = { values: { ship: { STD: 'Standard' }, '*': { ship: { EXP: 'Express' } } } }
  const post = await poster(object({ ship: { enum: ['STD', 'EXP'] } }), { messages: { de } })
  const { entry } = await post({ ship: 'zzzzzz' }, { 'accept-language': 'de' })
  t.equal(entry.message, 'Das Feld ship muss Standard oder Express sein')
  t.strictSame(entry.arguments.allowed, ['STD', 'EXP'])
})

t.test("a multipart field has its input's name, and keys for the path to its value hold", async (t) => {
  const en = { 'labels.caption.value': 'Caption', 'validation.min_length.tags.value': 'A tag is short' }
  const app = await build({ checkMessages: false, messages: { en } })
  const part = (fieldname, value) => ({ type: 'field', fieldname, value })
  // The shape that @fastify/multipart attaches. The ecosystem tests have it from that package.
  app.addContentTypeParser('multipart/form-data', async () => {
    return { caption: part('caption', 'a'), tags: [part('tags', 'ok'), part('tags', 'b')], json: { value: 'c' } }
  })
  const field = object({ value: { ...text, minLength: 2 } })
  app.post('/', { schema: { body: object({ caption: field, tags: list(field), json: field }) } }, async () => 1)
  const reply = await call(app, { method: 'POST', url: '/', headers: { 'content-type': 'multipart/form-data' } })
  t.strictSame(brief(reply), ['caption min_length', 'tags[1] min_length', 'json.value min_length'])
  t.strictSame(messagesOf(reply).slice(0, 2), ['Caption must have at least 2 characters', 'A tag is short'])
})

t.test('entries under one code are two where they read differently, and else one', async (t) => {
  const password = z.string().regex(/\d/, 'Add a digit').regex(/[A-Z]/, 'Add a capital').regex(/-/).regex(/_/)
  t.strictSame((await said(z.object({ password }), { password: 'abc' })).slice(0, 2), ['Add a digit', 'Add a capital'])
  t.strictSame(await said(z.object({ password }), { password: 'abc' }, { 'validation.pattern': 'Weak' }), ['Weak'])

  const either = (a, b) => ({ anyOf: [{ required: [a] }, { required: [b] }] })
  t.strictSame(await said({ type: 'object', allOf: [either('email', 'phone'), either('card', 'iban')] }, {}), [
    'The request body must include email or phone',
    'The request body must include card or iban'
  ])
})
