'use strict'

// The plugin changes nothing else. test/validation/validators/ajv/second-pass/property.test.js holds the verdicts themselves.
const t = require('tap')
const { setTimeout: sleep } = require('node:timers/promises')
const errorsPlugin = require('../..')
const { brief, build, call, create, poster } = require('../support/app')
const seeded = require('../support/random')
const { generators, definitions } = require('../support/schemas')

const { CodedError } = errorsPlugin
const integer = { type: 'integer' }
const object = (properties, rest) => ({ type: 'object', properties, ...rest })
const lenient = { ajv: { customOptions: { strict: false, logger: false } } }

function deepFreeze (value) {
  if (typeof value === 'object' && value !== null) Object.values(value).forEach(deepFreeze)
  return Object.freeze(value)
}

t.test('handle() and validate() leave what they are given as it was, over generated schemas', async (t) => {
  const random = seeded(Number(process.env.SEED ?? 21))
  const generate = generators(random)
  const schemas = random.list(60, 60, () => generate.schema(3)).map((value) => object({ value }, { definitions }))
  const app = await build({ log: false }, lenient)
  const faults = []
  schemas.forEach((body, route) => {
    const schema = { params: object({ id: integer }), body: structuredClone(body) }
    app.post(`/${route}/:id`, { schema, attachValidation: true }, async (request) => {
      const [first, second] = [1, 2].map(() => app.codedErrors.handle(request.validationError, { request }))
      return { body: request.body, isSame: JSON.stringify(first) === JSON.stringify(second) }
    })
  })

  function outcome (schema, value) {
    try {
      return JSON.stringify(app.codedErrors.validate(schema, value))
    } catch (error) {
      return error.message
    }
  }

  for (const [route, schema] of schemas.entries()) {
    for (const payload of random.list(5, 5, () => ({ value: generate.data(schema.properties.value) }))) {
      const { text } = await call(app, { method: 'POST', url: `/${route}/x`, payload })
      if (text !== JSON.stringify({ body: payload, isSame: true })) faults.push(['handle', schema, payload])

      const given = structuredClone(payload)
      const result = outcome(schema, given)
      // One that passes is still changed in place.
      const expected = result.startsWith('The value is not valid') ? JSON.stringify(payload) : result
      const isKept = JSON.stringify(given) === expected
      if (!isKept || outcome(schema, deepFreeze(payload)) !== result) faults.push(['validate', schema, payload])
    }
  }
  t.strictSame(faults.slice(0, 1), [])
})

t.test('the copy reads only what the schema reads', async (t) => {
  const nullable = { anyOf: [{ type: 'string' }, { type: 'null' }] }
  const app = await build({}, lenient)
  let reads = 0
  const unloaded = { enumerable: true, get () { throw new Error(`read ${++reads} times`) } }
  app.addHook('preValidation', async ({ body }) => {
    Object.defineProperty(body, 'owner', unloaded)
    body.tree = body.shared = Array(60).fill().reduce((inner) => ({ left: inner, right: inner }), {})
  })
  const tree = { anyOf: [{}, object({ left: { $ref: '#/properties/tree' }, right: { $ref: '#/properties/tree' } })] }
  app.post('/', { schema: { body: object({ note: nullable, tree }) } }, async () => 1)
  app.post('/later', { schema: { body: { anyOf: [{}, object({ owner: nullable })] } } }, async () => 1)
  const post = (url) => call(app, { method: 'POST', url, payload: { note: 'hello' } })
  t.strictSame([(await post('/')).status, reads, (await post('/later')).status], [200, 0, 200])
})

t.test('the second pass leaves the body as the first has left it', async (t) => {
  const closed = { type: 'object', additionalProperties: false }
  const cases = {
    'a default behind a gap in a tuple': [{ items: [{}, { default: 'a' }] }, []],
    'an object that a failed branch takes out of its list': [{ anyOf: [{ type: 'boolean' }, closed] }, [{ extra: 1 }]],
    'the same under not': [{ not: { type: 'boolean' }, additionalProperties: false }, [{ extra: 1 }]]
  }
  for (const [name, [schema, value]] of Object.entries(cases)) {
    const data = { first: 2, value }
    const app = await build({}, lenient)
    const body = object({ first: { const: 1 }, value: schema })
    app.post('/', { schema: { body }, attachValidation: true }, async (request) => {
      app.codedErrors.handle(request.validationError, { request })
      return request.body
    })
    t.strictSame((await call(app, { method: 'POST', url: '/', payload: data })).body, data, name)
  }
})

t.test('validate() knows the shared schemas of the scope that calls it', async (t) => {
  const app = await build()
  app.post('/', { schema: { body: object({}) } }, async () => 1)
  for (const type of ['integer', 'boolean']) {
    app.register(async (scope) => {
      scope.addSchema({ $id: 'seats', type })
      scope.post('/', async ({ body }) => scope.codedErrors.validate(object({ seats: { $ref: 'seats#' } }), body))
    }, { prefix: `/${type}` })
  }
  const said = async (url) => (await call(app, { method: 'POST', url, payload: { seats: 'few' } })).entry.message
  t.strictSame(
    [await said('/integer'), await said('/boolean')], ['seats must be an integer', 'seats must be true or false']
  )
})

t.test('two schemas that differ only in what JSON cannot hold are not taken for one', async (t) => {
  const keywords = [{ keyword: 'holds', validate: (test, value) => test(value) }]
  const { codedErrors } = await (await build({}, { ajv: { customOptions: { keywords } } })).ready()
  t.equal(codedErrors.validate({ holds: () => true }, 1), 1)
  t.throws(() => codedErrors.validate({ holds: () => false }, 1), /validation\.holds/)
})

t.test('an async onSend hook may set the content type', async (t) => {
  const app = await build()
  app.addHook('onSend', async (request, reply) => {
    reply.type('application/vnd.shop+json')
    await sleep(5)
    reply.header('x-seal', '1')
  })
  app.get('/', async (request, reply) => { reply.send(new CodedError('cart.empty')) })
  t.match(await call(app, '/'), { headers: { 'x-seal': '1', 'content-type': /shop/ }, logs: { length: 1 } })
})

t.test('a post-processor cannot change the reply through a list in the headers', async (t) => {
  const app = await build({ postProcessors: [({ headers }) => { headers['set-cookie'].push('b=2') }] })
  app.get('/', async () => { throw new CodedError('a', { headers: { 'set-cookie': ['a=1'] } }) })
  t.equal(String((await call(app, '/')).headers['set-cookie']), 'a=1')
})

t.test("a schemaErrorFormatter's text goes on the violation that it was written for", async (t) => {
  const schemaErrorFormatter = ([{ instancePath, params }]) =>
    new Error(`About ${params.missingProperty ?? instancePath}`)
  const either = { anyOf: [object({}, { required: ['a'] }), object({}, { required: ['b'] })] }
  const post = await poster(object({ age: integer, either }, { required: ['name'] }), {}, { schemaErrorFormatter })
  const messages = async (payload) =>
    (await post(payload)).body.errors.map(({ field, message }) => `${field}: ${message}`)
  t.strictSame((await messages({ age: 'old' })).sort(), ['age: age must be an integer', 'name: About name'])
  t.match(await messages({ name: 1, either: {} }), ['either: About a'])
})

t.test('an earlier route with a schema, outside the plugin, does not turn the second pass off', async (t) => {
  const app = create()
  app.register(async (outside) => { outside.post('/outside', { schema: { body: object({}) } }, async () => 1) })
  app.register(async (scope) => {
    await scope.register(errorsPlugin, { notFound: false, checkMessages: false })
    scope.post('/', { schema: { body: object({ a: { ...integer, errorCode: 'a.bad' }, b: integer }) } }, async () => 1)
  })
  t.strictSame(
    brief(await call(app, { method: 'POST', url: '/', payload: { a: 'x', b: 'x' } })), ['a a.bad', 'b type_mismatch']
  )
})
