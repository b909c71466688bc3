'use strict'

// Whatever the app has set up for validation keeps working.
const t = require('tap')
const Ajv = require('ajv')
const Ajv2020 = require('ajv/dist/2020')
const ajvErrors = require('ajv-errors')
const Fastify = require('fastify')
const { Type } = require('@sinclair/typebox')
const errorsPlugin = require('../../..')
const { build, call, create, poster, brief, failure, UNKNOWN } = require('../../support/app')
const internal = require('../../support/internal')

const { peekHeaders, readInternals } = internal('fastify/internals')

const { ajvPlugin, CodedError } = errorsPlugin
const { Object: Obj, String: Str, Integer } = Type
const two = Obj({ a: Str({ minLength: 3 }), b: Integer() })
const post = (app, payload, url = '/') => call(app, { method: 'POST', url, payload })
const messages = ({ body }) => body.errors.map(({ message }) => message)

t.test("Fastify's private state is where the plugin expects it", async (t) => {
  const internals = readInternals(Fastify({ ajv: { customOptions: { $data: true } } }))
  t.match(internals, {
    buildValidator: Function,
    hasFormatter: false,
    options: { ajv: { customOptions: { $data: true } } }
  })
  t.equal(readInternals(Fastify({ schemaErrorFormatter: () => new Error() })).hasFormatter, true)
  t.equal(readInternals({ server: {} }), undefined)

  const app = Fastify().get('/', async (request, reply) => {
    const headers = peekHeaders(reply)
    reply.header('x-later', 1)
    return { ...headers }
  })
  t.strictSame((await app.inject('/')).json(), { 'x-later': 1 }, "a reply's headers are not copied")
  t.strictSame(peekHeaders({ getHeaders: () => ({ a: 1 }) }), { a: 1 }, 'but can be')
})

t.test('where it is not, the plugin says so and does without', async (t) => {
  const app = create({ ajv: { plugins: [errorsPlugin.ajvPlugin] } })
  const kOptions = Object.getOwnPropertySymbols(app).find(({ description }) => description === 'fastify.options')
  Object.setPrototypeOf(app, { [kOptions]: app[kOptions] })
  delete app[kOptions]
  await app.register(errorsPlugin)
  t.match(app.logs, [{ level: 'warn', msg: /pass ajv: \{ plugins: \[ajvPlugin\] \}/ }])
  app.post('/', { schema: { body: two } }, async () => 1)
  t.strictSame(brief(await post(app, {})), ['a required', 'b required'])
})

t.test('formats and keywords of the app', async (t) => {
  const keywords = [
    { keyword: 'isEven', type: 'number', validate: (_, n) => n % 2 === 0 },
    {
      keyword: 'trim',
      modifying: true,
      before: 'minLength',
      type: 'string',
      validate: (_, text, _schema, { parentData, parentDataProperty }) => {
        parentData[parentDataProperty] = text.trim()
        return true
      }
    },
    {
      keyword: 'ordered',
      type: 'object',
      validate: function ordered ([low, high], data, _schema, { instancePath }) {
        ordered.errors = [
          {
            keyword: 'ordered',
            instancePath: `${instancePath}/${high}`,
            message: 'The end comes before the start',
            params: { low: data[low], seen: [data[high]] }
          }
        ]
        return data[low] <= data[high]
      }
    }
  ]
  const send = await poster(Obj({
    first: Integer(),
    n: Integer({ isEven: true }),
    sku: Str({ format: 'sku' }),
    name: Str({ trim: true, minLength: 2 }),
    range: Obj({}, { ordered: ['from', 'to'] }),
    secret: Obj({}, { ordered: ['from', 'to'] }),
    day: Str({ format: 'date', formatMinimum: '2020-01-01' }),
    when: Str({ format: 'date', formatMinimum: '2020-01-01' })
  }), {}, { ajv: { customOptions: { keywords, formats: { sku: /^[A-Z]+$/ } }, plugins: [ajvPlugin] } })
  const reply = await send({
    first: 'x',
    n: 1,
    sku: 'x',
    name: ' a ',
    range: { from: 2, to: 1 },
    secret: { from: 'tulip9', to: 'tulip8' },
    day: '2019-01-01',
    when: 'x'
  })
  t.strictSame(brief(reply), [
    'first type_mismatch',
    'n is_even',
    'sku format',
    'name min_length',
    'range.to ordered',
    'secret.to ordered',
    'day format_minimum',
    'when format'
  ])
  t.strictSame(
    [reply.body.errors[1].message, reply.body.errors[6].message],
    ['n is not valid', 'day must be 2020-01-01 or later']
  )
  t.strictSame(reply.body.errors[4], {
    code: 'validation.ordered',
    message: 'The end comes before the start',
    field: 'range.to',
    in: 'body',
    arguments: { low: 2, seen: [1], invalid: 1, property: 'range.to' }
  })
  t.notMatch(reply.text, 'tulip')
})

t.test('$data references', async (t) => {
  const body = Obj({
    first: Integer(),
    password: Str(),
    again: Str({ const: { $data: '1/password' } }),
    max: Integer({ minimum: { $data: '/first' } }),
    key: { const: { $data: '0#' } }
  })
  const send = await poster(body, {}, { ajv: { customOptions: { $data: true } } })
  const reply = await send({ first: 5, password: 'tulip9', again: 'other', max: 1, key: 'key' })
  t.strictSame(messages(reply), ['again must match password', 'max must be at least first (5)'])
  t.notMatch(reply.text, 'tulip9')
})

t.test('allErrors, and the texts of ajv-errors', async (t) => {
  const body = Obj(
    {
      a: Str({ minLength: 3, errorMessage: { minLength: 'Longer {min}, please' }, errorCode: 'a.short' }),
      b: Integer(),
      c: Type.Union([Type.Literal(1), Type.Literal(2)], { errorMessage: 'One or two' }),
      d: Integer()
    },
    { errorMessage: { required: { b: 'Where is b?' } } }
  )
  const reply = await (
    await poster(body, {}, { ajv: { customOptions: { allErrors: true }, plugins: [ajvErrors] } })
  )({ a: 'x', c: 3 })
  t.strictSame(brief(reply), ['a a.short', 'b required', 'c enum', 'd required'])
  t.strictSame(messages(reply), ['Longer {min}, please', 'Where is b?', 'One or two', 'd is required'])
})

t.test("attachValidation gets Fastify's own error, and may throw it later", async (t) => {
  const seen = []
  for (const app of [
    Fastify({ ajv: { customOptions: { allErrors: true } } }),
    await build({}, { ajv: { customOptions: { allErrors: true } } })
  ]) {
    app.post('/', { schema: { body: two }, attachValidation: true }, async ({ validationError: error, body }) => ({
      ...error,
      message: error.message,
      isError: error instanceof Error,
      body
    }))
    seen.push((await app.inject({ method: 'POST', url: '/', payload: { a: 'x' } })).json())
  }
  t.strictSame(seen[1], seen[0])
  const app = await build()
  app.post('/', { schema: { body: two }, attachValidation: true }, async (request) => { throw request.validationError })
  t.strictSame(brief(await post(app, { a: 'x' })), ['a min_length', 'b required'])
})

t.test('a schemaErrorFormatter has its say', async (t) => {
  const send = async (schemaErrorFormatter) => (await poster(two, {}, { schemaErrorFormatter }))({ a: 'x', b: 'x' })
  const worded = await send(([{ instancePath }]) => failure(`Check ${instancePath}`, { statusCode: 422 }))
  t.strictSame([worded.status, messages(worded)], [422, ['Check /a', 'b must be an integer']])
  t.equal((await send(() => new CodedError('own'))).entry.code, 'own')
})

t.test("the app's validator survives, however it was set", async (t) => {
  const compiler = () => (data) => data.ok ? { value: { replaced: true } } : { error: new Error('It must be ok') }
  const ways = {
    constructor: () =>
      create({ schemaController: { compilersFactory: { buildValidator: () => compiler } } }).register(errorsPlugin),
    before: () => create().setValidatorCompiler(compiler).register(errorsPlugin),
    controller: () =>
      create()
        .setSchemaController({ compilersFactory: { buildValidator: () => compiler } })
        .register(errorsPlugin),
    after: () => {
      const app = create().register(errorsPlugin)
      app.after(() => {
        app.setValidatorCompiler(compiler)
      })
      return app
    }
  }
  for (const [way, make] of Object.entries(ways)) {
    const app = make()
    app.addSchema({ $id: 'any' })
    app.post('/', { schema: { body: two } }, async ({ body }) => body)
    t.strictSame((await post(app, { ok: true })).body, { replaced: true }, way)
    t.strictSame(
      (await post(app, {})).body,
      { errors: [{ code: 'validation.custom', message: 'It must be ok', in: 'body' }] },
      way
    )
  }
})

t.test('what a custom validator may give', async (t) => {
  const app = await build()
  let body, query
  app.post(
    '/',
    {
      schema: { body: { parse () {} }, querystring: {} },
      validatorCompiler:
        ({ httpPart }) =>
          (data) =>
            (httpPart === 'body' ? body : query)(data)
    },
    async () => 1
  )
  const given = (bodyResult, queryResult = () => true, payload = {}) => {
    ;[body, query] = [bodyResult, queryResult]
    return post(app, payload)
  }
  const refuse = () => ({ error: failure('"tulip9" is bad', { name: 'ValidationError' }) })
  const recurse = () => recurse() + 1

  t.strictSame(messages(await given(refuse)), ['The request body is not valid'])
  t.strictSame(messages(await given(() => ({ error: [{ instancePath: '/a', message: 'Own words' }] }))), ['Own words'])
  t.strictSame(brief(await given(() => ({ error: [] }))), ['. custom'])
  t.strictSame(brief(await given(() => ({ error: [{ keyword: 'if' }] }))), ['. no_match'])
  t.equal((await given(() => ({ error: failure('Gone', { statusCode: 410 }) }))).entry.code, 'http.gone')
  t.strictSame(messages(await given(refuse, refuse)), ['The input is not valid', 'The request body is not valid'])
  for (const quiet of [
    async () => {
      throw new Error('later')
    },
    () => ({ value: 1 }),
    () => false
  ]) { t.equal((await given(refuse, quiet)).body.errors.length, 1) }
  t.match(
    await given(refuse, () => {
      throw new Error('boom')
    }),
    { status: 400, logs: [{ msg: /a validator failed/ }] }
  )
  for (const crash of [
    () => {
      throw new Error('PRIVATE')
    },
    recurse
  ]) { t.strictSame((await given(crash, undefined, { a: { b: null } })).body, UNKNOWN) }
})

t.test("the app's own AJV gives all violations with ajvPlugin, and what it reports without", async (t) => {
  const withAjv = async (ajv, body) => {
    const app = await build()
    app.setValidatorCompiler(({ schema }) => ajv.compile(schema))
    return app.post('/', { schema: { body } }, async () => 1)
  }
  const own = ajvPlugin(new Ajv()).addSchema({ type: 'string', minLength: 3, errorCode: 'short' }, 'short')
  t.strictSame(brief(await post(await withAjv(own, Obj({ b: Integer(), a: { $ref: 'short' } })), { a: 'x' })), [
    'b required',
    'a short'
  ])
  t.strictSame(brief(await post(await withAjv(new Ajv(), two), { a: 'x' })), ['b required'])

  const modern = {
    type: 'object',
    properties: {
      list: {
        type: 'array',
        prefixItems: [{ type: 'string', errorCode: 'head' }],
        items: { type: 'integer', errorCode: 'tail' }
      }
    },
    dependentRequired: { list: ['n'] },
    unevaluatedProperties: false
  }
  const app = await withAjv(ajvPlugin(new Ajv2020({ allErrors: true, strict: false })), modern)
  t.strictSame(brief(await post(app, { list: [1, 'x'], extra: 1 })), [
    'list[0] head',
    'list[1] tail',
    'n required',
    'extra unknown_property'
  ])
})

t.test('$async schemas', async (t) => {
  const isFree = {
    keyword: 'isFree',
    async: true,
    type: 'string',
    validate: async (_, name) => {
      if (name === 'crash') throw new Error('PRIVATE')
      return name !== 'taken'
    }
  }
  const app = await build({}, { ajv: { customOptions: { keywords: [isFree] } } })
  app.post(
    '/:id',
    {
      schema: {
        params: Obj({ id: Integer() }),
        body: Obj({ name: Str({ isFree: true }), n: Integer({ errorCode: 'n.bad' }) }, { $async: true })
      }
    },
    async () => 1
  )
  t.strictSame(brief(await post(app, { name: 'taken', n: 'x' }, '/1')), ['n n.bad', 'name is_free'])
  t.strictSame(brief(await post(app, { name: 'free', n: 'x' }, '/x')), ['id type_mismatch', 'n n.bad'])
  t.strictSame(brief(await post(app, undefined, '/x')), ['id type_mismatch', '. web.invalid_or_missing_body'])
  t.strictSame(brief(await post(app, { name: 'taken', n: 1 }, '/x')), ['id type_mismatch', 'name is_free'])
  t.strictSame((await post(app, { name: 'crash', n: 1 }, '/1')).body, UNKNOWN)
})

t.test('codedErrors.validate gives service code the same violations', async (t) => {
  const app = await build({ validation: { status: 422 } }, { ajv: { customOptions: { formats: { sku: /^[A-Z]+$/ } } } })
  app.addSchema({ $id: 'sku', type: 'string', format: 'sku', errorCode: 'sku.bad' })
  const item = Obj({ sku: { $ref: 'sku' }, qty: Integer({ default: 1 }), n: Integer() })
  app.register(async (child) => child.post('/', async ({ body }) => app.codedErrors.validate(item, body)))
  t.strictSame((await post(app, { sku: 'A', n: '2' })).body, { sku: 'A', n: 2, qty: 1 })
  const reply = await post(app, { sku: 'a' })
  t.strictSame(
    [reply.status, reply.body.errors],
    [
      422,
      [
        { code: 'sku.bad', message: 'sku is not in the expected format', field: 'sku' },
        { code: 'validation.required', message: 'n is required', field: 'n' }
      ]
    ]
  )
  t.equal(app.codedErrors.validate(Integer(), '3'), 3)
  t.throws(() => app.codedErrors.validate(Integer(), 'x'), {
    message: 'The value is not valid: validation.type_mismatch',
    statusCode: 422
  })
  t.throws(() => app.codedErrors.validate({ $async: true }, 1), /cannot run an async schema/)
  t.throws(() => app.codedErrors.validate('sku', 1), /must be a schema/)
})

t.test('references of every kind', async (t) => {
  const int = { type: 'integer' }
  const shared = [
    {
      $id: 'http://a.test/dir/defs.json',
      definitions: { 'a/b c': int, anchor: { $id: '#anchor', ...int }, inner: { $id: 'inner.json', ...int } }
    }
  ]
  const refs = [
    '#/definitions/local',
    'http://a.test/dir/defs.json#/definitions/a~1b%20c',
    'http://a.test/dir/defs.json#anchor',
    'http://a.test/dir/inner.json',
    'http://json-schema.org/draft-07/schema#/definitions/nonNegativeInteger'
  ]
  for (const $ref of refs) {
    const send = await poster(
      {
        $id: 'http://a.test/root',
        type: 'object',
        definitions: { local: int },
        properties: { first: int, v: { $ref }, self: { $ref: '#' } }
      },
      {},
      {},
      shared
    )
    t.strictSame(
      brief(await send({ first: 'x', v: 'x', self: { v: 'x' } })),
      ['first type_mismatch', 'v type_mismatch', 'self.v type_mismatch'],
      $ref
    )
  }
})

t.test("where AJV's private state has moved, a reply has the first failure, and start-up says so once", async (t) => {
  function move (ajv) {
    const cache = ajv._cache
    ajv._cache = { get: (key) => cache.get(key), set: (key, value) => cache.set(key, value) }
  }
  const app = await build({}, { ajv: { plugins: [move] } })
  const body = Obj({ a: Integer({ errorCode: 'a.bad' }), b: Integer() })
  app.post('/', { schema: { body } }, async () => 1)
  app.register(async (scope) => scope.addSchema({ $id: 'other' }).post('/other', { schema: { body } }, async () => 1))
  await app.ready()
  t.match(app.logs.filter(({ msg }) => msg.includes('AJV')), { length: 1, 0: { level: 'warn' } })
  t.strictSame(brief(await post(app, { a: 'x', b: 'x' })), ['a a.bad'])
  t.equal((await post(app, { a: 1, b: 1 })).status, 200)
})
