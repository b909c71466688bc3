'use strict'

// What is kept of one violation must not show in the reply to another.
const t = require('tap')
const { isDeepStrictEqual } = require('node:util')
const { createInstance } = require('i18next')
const { build, call, poster, brief, failure } = require('../../support/app')
const { mixedCase } = require('../../support/oldest')
const seeded = require('../../support/random')
const { generators, definitions } = require('../../support/schemas')

const objectOf = (properties, more) => ({ type: 'object', properties, ...more })
const short = { type: 'string', minLength: 3 }

function thrownBy (app, schema, value) {
  try {
    app.codedErrors.validate(schema, structuredClone(value))
  } catch (error) {
    return error
  }
}

t.test('a schema that has been broken before answers as a new one does', async (t) => {
  const random = seeded(Number(process.env.SEED ?? 0) + 1)
  const generate = generators(random)
  const messages = {
    en: {
      'validation.minimum': '{invalid} is under {value}',
      'validation.type_mismatch.value.a': '{1}',
      'labels.value': 'The value'
    },
    de: { 'validation.enum': 'Nicht {{invalid}}' }
  }
  const app = await build({ messages, log: false, checkMessages: false }, {
    ajv: { customOptions: { strict: false, logger: false, coerceTypes: false } }
  })
  await app.ready()

  const faults = []
  const seen = new Set()
  let repeats = 0
  for (let round = 0; round < 50; round++) {
    const inner = generate.schema(2)
    const schema = objectOf({ value: inner }, { definitions })
    for (const value of random.list(14, 14, () => generate.data(inner))) {
      const locale = random.pick(['en', 'de'])
      const [used, fresh] = [schema, structuredClone(schema)].map(
        (one) => app.codedErrors.handle(thrownBy(app, one, { value }), { locale }).errors
      )
      if (!isDeepStrictEqual(used, fresh)) faults.push({ inner, value, used, fresh })
      for (const { code, field } of used) {
        if (field !== undefined && seen.size === seen.add(`${round} ${code} ${field}`).size) repeats++
      }
    }
  }
  t.strictSame(faults.slice(0, 2), [])
  t.ok(repeats > 150, 'violations do repeat')
})

t.test("a message that repeats the client's value has that client's", async (t) => {
  for (const template of ['Not {invalid}', 'Not {1}', 'Not {{invalid}}', '$t(inner)']) {
    const post = await poster(objectOf({ a: short }), {
      messages: { en: { 'validation.min_length': template, inner: 'Not {invalid}' } }
    })
    for (const a of ['x', 'y']) {
      t.match((await post({ a })).entry, { message: `Not ${a}`, arguments: { invalid: a } }, template)
    }
  }
  const post = await poster(objectOf({ a: short }), { messages: { en: { 'validation.min_length.a': '{invalid}' } } })
  await post({ a: '' })
  t.equal((await post({ a: 'x' })).entry.message, 'x', 'also where it once came out empty')
})

t.test("messages follow the app's i18next instance", async (t) => {
  const i18next = createInstance()
  await i18next.init({
    resources: {
      en: { errors: { 'validation.min_length': 'Short', unknown_error: '$t(shop:sorry)' }, shop: { sorry: 'Sorry' } }
    }
  })
  const app = await build({ i18next, log: false })
  await app.ready()
  const messages = () =>
    [thrownBy(app, short, 'x'), new Error()].map((error) => app.codedErrors.handle(error).errors[0].message)
  t.strictSame(messages(), ['Short', 'Sorry'])
  i18next.addResource('en', 'shop', 'sorry', 'Oops')
  t.strictSame(messages(), ['Short', 'Oops'])
  i18next.addResource('en', 'errors', 'validation.min_length', 'Too short')
  t.strictSame(messages(), ['Too short', 'Oops'])
})

t.test('one schema in several parts and kinds of body', async (t) => {
  const schema = objectOf({ a: short }, { required: ['a'] })
  const app = await build()
  app.addContentTypeParser('multipart/form-data', (request, payload, done) => done(null, {}))
  app.post('/', { schema: { body: schema, querystring: schema } }, async () => 1)
  const post = async (type) =>
    brief(await call(app, { method: 'POST', url: '/', payload: '{}', headers: { 'content-type': type } }))
  t.strictSame(await post('application/json'), ['a web.missing_parameter', 'a required'])
  t.strictSame(
    await post(mixedCase('Multipart/Form-Data; boundary=x')), ['a web.missing_parameter', 'a web.missing_part']
  )
  t.strictSame(await post('application/json'), ['a web.missing_parameter', 'a required'])
})

t.test('one rule that is reached in two ways', async (t) => {
  const via = (errorCode) => ({ properties: { a: { errorCode, allOf: [{ $ref: '#/definitions/short' }] } } })
  const post = await poster({
    type: 'object', definitions: { short }, if: { required: ['b'] }, then: via('with.b'), else: via('without.b')
  })
  t.strictSame([brief(await post({ a: '', b: 1 })), brief(await post({ a: '' }))], [['a with.b'], ['a without.b']])
})

t.test('two rules that go by one keyword', async (t) => {
  const post = await poster(objectOf({ a: { enum: [1, 2], anyOf: [{ const: 1 }, { const: 4 }] } }))
  t.strictSame(
    [(await post({ a: 3 })).entry.arguments.allowed, (await post({ a: 2 })).entry.arguments.allowed], [[1, 2], [1, 4]]
  )
})

t.test('a secret stays one after a value that was not there', async (t) => {
  const app = await build()
  await app.ready()
  const schema = { enum: ['open sesame'], writeOnly: true }
  thrownBy(app, schema, undefined)
  t.match(app.codedErrors.handle(thrownBy(app, schema, 'guess')).errors[0].args, {
    allowed: '[redacted]', invalid: '[redacted]'
  })
})

t.test("the text of the app's formatter belongs to its request", async (t) => {
  const texts = ['', 'Second', '', 'Fourth']
  const post = await poster(objectOf({ a: short }), {}, { schemaErrorFormatter: () => new Error(texts.shift()) })
  const messages = []
  while (texts.length > 0) messages.push((await post({ a: 'x' })).entry.message)
  t.strictSame(messages, ['a must have at least 3 characters', 'Second', 'a must have at least 3 characters', 'Fourth'])
})

t.test('an observer that changes its entries changes no later reply', async (t) => {
  function spoil ({ errors }) {
    for (const entry of errors) {
      entry.args.expected?.push('spoilt')
      Object.assign(entry.args, { min: 0, more: 1 })
      Object.assign(entry, { code: 'spoilt', message: 'Spoilt' })
    }
  }
  const app = await build({ exposeArguments: 'always', postProcessors: [spoil] })
  app.post('/', { schema: { body: objectOf({ a: short, b: { type: ['string', 'null'] } }) } }, async () => {
    throw new Error('boom')
  })
  for (const payload of [{ a: 'x', b: {} }, {}]) {
    const post = async () => (await call(app, { method: 'POST', url: '/', payload })).text
    const first = await post()
    t.strictSame([await post(), await post()], [first, first])
  }
})

t.test('an overridden code does not lend its message to the code that it replaces', async (t) => {
  const unreadable = failure('x', {
    statusCode: 400,
    isBoom: true,
    output: { statusCode: 400, get headers () { return unreadable.headers } },
    headers: new Proxy({}, {
      ownKeys () {
        throw new Error('boom')
      }
    })
  })
  const app = await build({
    overrides: { unknown_error: { code: 'oops' } }, messages: { en: { oops: 'Oops' } }, log: false
  })
  const entries = [new Error(), unreadable, new Error()].map((error) => app.codedErrors.handle(error).errors[0])
  t.strictSame(entries.map(({ code, message }) => `${code} ${message}`), [
    'oops Oops', 'unknown_error Something went wrong on our side', 'oops Oops'
  ])
})

t.test('equal entries count once in an aggregate', async (t) => {
  const app = await build()
  await app.ready()
  const members = [short, { ...short }].map((schema) => thrownBy(app, schema, 'x'))
  members.push(failure('x', { statusCode: 401 }), failure('x', {
    code: 'FST_BEARER_AUTH_MISSING_AUTHORIZATION_HEADER'
  }))
  t.strictSame(app.codedErrors.handle(new AggregateError(members)).errors.map(({ code }) => code), [
    'validation.min_length', 'security.auth_required'
  ])
})
