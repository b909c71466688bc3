'use strict'

// What a validator catches in a rule goes through the gate for thrown errors.
const t = require('tap')
const { readFileSync } = require('node:fs')
const { type } = require('arktype')
const Joi = require('joi')
const yup = require('yup')
const { z } = require('zod')
const { CodedError, standardValidatorCompiler } = require('../../..')
const { brief, build, call } = require('../../support/app')

const missingFile = () => readFileSync('/srv/private/blocklist.txt')
const bug = (name) => name.profile.blocklist
const catching = (method) => ({ schema }) => (data) => {
  try {
    return { value: schema[method](data) }
  } catch (error) {
    return { error }
  }
}

async function send (body, validatorCompiler = standardValidatorCompiler, payload = { name: 'kim' }, options) {
  const app = await build({ exposeArguments: 'always' })
  app.post('/', { schema: { body }, validatorCompiler, ...options }, async () => 'fine')
  return call(app, { method: 'POST', url: '/', payload })
}

t.test('a crash is private, is logged, and keeps the status that the library gave', async (t) => {
  const joi = (name) => Joi.object({ name })
  const details = ({ schema }) => (data) => ({ error: schema.validate(data).error.details })
  const schemaErrorFormatter = ([{ message }]) => new Error(`Sorry: ${message}`)
  for (const rule of [missingFile, bug]) {
    const replies = [
      send(joi(Joi.string().custom(rule))),
      send(joi(Joi.string().custom(rule).messages({ 'any.custom': 'Sorry: {#error.message}' }))),
      send(joi(Joi.alternatives(Joi.string().min(9), Joi.string().custom(rule)))),
      send(joi(Joi.string()).keys({ other: Joi.any().default(() => rule('')) })),
      send(joi(Joi.string().custom(rule)), details, undefined, { schemaErrorFormatter }),
      send(yup.object({ name: yup.string().test('listed', 'No', rule) }), catching('validateSync')),
      send(z.object({ name: z.string().refine(rule) }), catching('parse'))
    ]
    for (const { status, text, logs } of await Promise.all(replies)) {
      t.equal(status, 400)
      t.notMatch(text, /blocklist|ENOENT|Cannot read/)
      t.match(logs, { length: 1, 0: { level: 'warn', err: { message: /blocklist/ } } })
    }
    t.notMatch((await send(type({ name: type('string').pipe.try(rule) }))).text, /blocklist|ENOENT|Cannot read/)
  }
})

t.test("the app's own throw is its text", async (t) => {
  for (const error of [new Error('Pick another'), new CodedError('x', { message: 'Pick another' })]) {
    const reply = await send(Joi.object({ name: Joi.string().custom(() => { throw error }) }))
    t.match(reply, { entry: { message: 'Pick another' }, logs: [{ level: 'info' }] })
  }
})

t.test('Joi and Yup stop at the first error in more than a thousand values', async (t) => {
  const schemas = [
    Joi.array().items(Joi.object({ sku: Joi.string().required() })),
    yup.array(yup.object({ sku: yup.string().required() }))
  ]
  for (const schema of schemas) {
    const lines = (length) => send(schema, undefined, Array.from({ length }, () => ({})))
    t.equal((await lines(1000)).body.errors.length, 50)
    const large = await lines(1001)
    t.strictSame([brief(large), large.body.truncated], [['[0].sku required'], true])
  }
})

t.test('so they do where their errors would overflow the stack', async (t) => {
  const { codedErrors } = await build()
  const overflow = () => overflow() + 1
  const schema = yup.object({ a: yup.string().test('a', 'No', (_, { options }) => !options.abortEarly && overflow()) })
  t.match(await send(schema, undefined, {}), { status: 400, body: { truncated: true } })
  t.throws(() => codedErrors.validate(schema, {}), /not valid/)
})
