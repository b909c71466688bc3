'use strict'

// A canary is planted under a secret, in generated schemas of every validator. It must come out nowhere.
const t = require('tap')
const { Type } = require('@sinclair/typebox')
const { Errors } = require('@sinclair/typebox/errors')
const Ajv = require('ajv')
const { type } = require('arktype')
const cv = require('class-validator')
const { exceptionFactory } = require('fastify-coded-errors/nestjs')
const Joi = require('joi')
const Joi17 = require('joi-17')
const v = require('valibot')
const yup = require('yup')
const { z } = require('zod')
const mini = require('zod/mini')
const { z: z3 } = require('zod/v3')
const { CodedError, standardValidatorCompiler } = require('../..')
const { build, call, poster, replyTo, failure } = require('../support/app')
const seeded = require('../support/random')

const CANARY = 'plum-tree-41'
const hidden = { writeOnly: true }
const names = [
  'password', 'passwordForAccount', 'secret_service_account', 'otpCode', 'newPin', 'pin_code', 'APIKey', 'x-auth-user'
]
const formats = ['errors', 'problem', 'xml', 'html']
const accepts = ['application/json', 'application/problem+json', 'application/problem+xml', 'text/html']

// `rules` are broken by the canary, and `expects` has it as the right value. `compares` makes the schema of a second
// field from the secret's name. `marks` make a schema writeOnly, and `around` put it inside another. With
// `hasEnum`, the right values of a whole object can be listed.
const same = (value) => value
const listed = (value) => [value]
const keyed = (value) => ({ any: value })
const zodLike = (z) => ({
  object: z.object,
  text: () => z.string(),
  rules: [
    () => z.string().min(30), () => z.enum(['a', 'b']), () => z.number(), () => z.union([z.literal(1), z.boolean()]),
    () => z.string().superRefine((value, context) => context.addIssue({ code: 'custom', message: `Not ${value}` }))
  ],
  expects: () => z.literal(CANARY),
  around: [
    [z.array, listed], [(inner) => z.record(z.string(), inner), keyed], [(inner) => z.lazy(() => inner), same],
    [(inner) => z.object({}).catchall(inner), keyed], [(inner) => z.tuple([]).rest(inner), listed],
    [(inner) => z.any().pipe(inner), same], [(inner) => z.preprocess(same, inner), same],
    [(inner) => inner.nullable().optional(), same], [(inner) => z.union([z.boolean(), inner]), same],
    [(inner) => z.intersection(z.any(), inner), same], [(inner) => z.any().transform(same).pipe(inner), same]
  ]
})
const joiLike = (Joi) => ({
  object: (keys) => Joi.object(keys),
  text: () => Joi.string(),
  rules: [
    () => Joi.string().min(30), () => Joi.string().pattern(/^\d+$/), () => Joi.number(),
    () => Joi.string().max(2).message('{#value} is long')
  ],
  expects: () => Joi.valid(CANARY),
  compares: [(name) => Joi.ref(name), (name) => Joi.string().min(9).message(`Unlike {[${name}]}`)],
  marks: [
    (one) => one.meta(hidden), (one) => one.when(Joi.ref('/none'), { not: Joi.exist(), then: Joi.any().meta(hidden) })
  ],
  around: [
    [(inner) => Joi.array().items(inner), listed], [(inner) => Joi.array().ordered(inner), listed],
    [(inner) => Joi.object().pattern(/^a/, inner), keyed], [(inner) => Joi.alternatives(Joi.boolean(), inner), same],
    [(inner) => Joi.alternatives().conditional('/none', { not: Joi.exist(), then: inner }), same]
  ],
  compiler: ({ schema }) => (data) => schema.validate(data, { abortEarly: false, errors: { wrap: { label: '«»' } } })
})
const jsonSchema = {
  hasEnum: true,
  object: (properties) => ({ type: 'object', properties }),
  text: () => ({ type: 'string' }),
  rules: [
    () => ({ minLength: 30 }), () => ({ enum: ['a'] }), () => ({ anyOf: [{ type: 'number' }, { const: 'a' }] })
  ],
  expects: () => ({ anyOf: [{ type: 'number' }, { const: CANARY }] }),
  compares: ['const', 'pattern', 'maxLength'].map((keyword) => (name) => ({ [keyword]: { $data: `1/${name}` } })),
  marks: [(one) => ({ ...one, ...hidden }), (one) => ({ allOf: [one, hidden] })],
  around: [
    [(items) => ({ type: 'array', items }), listed], [(inner) => ({ additionalProperties: inner }), keyed],
    [(inner) => ({ patternProperties: { '^a': inner } }), keyed], [(then) => ({ if: {}, then }), same],
    [(inner) => ({ oneOf: [{ type: 'null' }, inner] }), same]
  ]
}
const otherAjv = new Ajv({ allErrors: true, $data: true, strict: false, verbose: true })
const typeBox = (T) => ({
  object: (properties) => T.Object(properties),
  text: () => T.String(),
  rules: [() => T.String({ minLength: 30 }), () => T.Number(), () => T.Union([T.Literal('a'), T.Boolean()])],
  expects: () => T.Literal(CANARY),
  marks: [(one) => ({ ...one, ...hidden }), (one) => T.Intersect([one, T.Unknown(hidden)])],
  around: [
    [(inner) => T.Array(inner), listed], [(inner) => T.Record(T.String(), inner), keyed],
    [(inner) => T.Tuple([inner]), listed], [(inner) => T.Union([T.Null(), inner]), same]
  ]
})
const listing = (errorsOf) => ({ schema }) => (data) => ({ error: [...errorsOf(schema, data)] })
const validators = {
  AJV: { ...jsonSchema, compiler: null },
  'AJV without the plugin': { ...jsonSchema, compiler: ({ schema }) => otherAjv.compile(schema) },
  'TypeBox 0.34': { ...typeBox(Type), compiler: listing(Errors) },
  Zod: { ...zodLike(z), marks: [(one) => one.meta(hidden), (one) => one.pipe(z.any().meta(hidden))] },
  'Zod 3': zodLike(z3),
  'zod/mini': {
    object: mini.object,
    text: mini.string,
    rules: [() => mini.string().check(mini.minLength(30)), mini.number],
    expects: () => mini.literal(CANARY),
    marks: [(one) => one.register(mini.globalRegistry, hidden)],
    around: [[mini.array, listed], [(inner) => mini.pipe(mini.any(), inner), same], [mini.optional, same]]
  },
  Valibot: {
    object: v.object,
    text: v.string,
    rules: [() => v.pipe(v.string(), v.email()), v.number, () => v.custom(() => false, ({ input }) => `Not ${input}`)],
    expects: () => v.picklist([CANARY]),
    marks: [(one) => v.pipe(one, v.metadata(hidden)), (one) => v.pipe(one, v.pipe(v.any(), v.metadata(hidden)))],
    around: [
      [v.array, listed], [(inner) => v.objectWithRest({}, inner), keyed],
      [(inner) => v.tupleWithRest([], inner), listed],
      [(inner) => v.lazy(() => inner), same], [(inner) => v.lazy((_value) => inner), same],
      [(inner) => v.pipe(v.any(), inner), same], [(inner) => v.union([v.boolean(), inner]), same],
      [(inner) => v.intersect([v.any(), inner]), same], [(inner) => v.record(v.string(), inner), keyed]
    ]
  },
  ArkType: {
    object: type,
    text: () => type('string'),
    rules: [() => type('string > 30'), () => type('number'), () => type('string.email')],
    expects: () => type.unit(CANARY),
    marks: [(one) => one.configure(hidden)],
    around: [
      [(inner) => inner.array(), listed], [(inner) => type({ '[string]': inner }), keyed],
      [(inner) => type([inner]), listed], [(inner) => type('unknown').pipe(same, inner), same]
    ]
  },
  'a Standard Schema that does not describe itself': {
    ...zodLike(z),
    compiler: ({ schema }) => {
      const plain = ({ message, path }) => ({ message, path })
      const validate = (value) => ({ issues: schema.safeParse(value).error.issues.map(plain) })
      return standardValidatorCompiler({ schema: { '~standard': { version: 1, vendor: 'other', validate } } })
    }
  },
  Joi: joiLike(Joi),
  'Joi 17': joiLike(Joi17),
  Yup: {
    object: yup.object,
    text: yup.string,
    rules: [() => yup.string().min(30), yup.number, () => yup.string().max(2, ({ value }) => `${value} is long`)],
    expects: () => yup.string().oneOf([CANARY]),
    compares: [
      (name) => yup.string().oneOf([yup.ref(name)]),
      (name) => yup.string().when(name, ([value], schema) => schema.oneOf([value])),
      (name) => yup.string().test({ name: 'own', params: { other: yup.ref(name) }, test: () => false })
    ],
    marks: [(one) => one.meta(hidden), (one) => one.when('none', (_, schema) => schema.meta(hidden))],
    around: [[yup.array, listed], [(inner) => yup.lazy(() => inner), same], [(inner) => yup.tuple([inner]), listed]]
  }
}

function generate (random, { object, text, rules, expects, compares, marks, around, hasEnum }) {
  const isMarked = marks !== undefined && random.chance(0.6)
  const name = isMarked ? 'answer' : random.pick(names)
  const mark = isMarked ? random.pick(marks) : same
  const kind = random.pick([
    'rule', 'rule', 'expects', 'encoded', ...(compares ? ['compares', 'compares'] : []), ...(hasEnum ? ['whole'] : [])
  ])
  let [schema, body] = {
    rule: () => [object({ [name]: mark(random.pick(rules)()) }), { [name]: CANARY }],
    whole: () => [{ ...object({ [name]: mark(text()) }), enum: [{ [name]: CANARY }] }, { [name]: 'guess' }],
    expects: () => [object({ [name]: mark(expects()) }), { [name]: 'guess' }],
    encoded: () => [object({ [name]: mark(text()) }), `{"${name}":"${CANARY}"`],
    compares: () => [
      object({ [name]: mark(text()), again: random.pick(compares)(name) }), { [name]: CANARY, again: 'other' }
    ]
  }[kind]()
  for (const [wrapSchema, wrapBody] of random.list(0, 2, () => random.pick(around))) {
    schema = wrapSchema(schema)
    body = wrapBody(body)
  }
  return { schema: object({ form: schema }), payload: { form: body } }
}

async function leaksOf (validator, random, options) {
  const app = await build({ format: formats, checkMessages: false, ...options }, {
    ajv: { customOptions: { $data: true, strict: false, coerceTypes: false } }
  })
  const { compiler = standardValidatorCompiler } = validator
  if (compiler !== null) app.setValidatorCompiler(compiler)
  const cases = random.list(30, 30, () => generate(random, validator))
  cases.forEach(({ schema }, index) => app.post(`/${index}`, { schema: { body: schema } }, async () => 1))

  const leaks = []
  for (const [index, { payload }] of cases.entries()) {
    const accept = accepts[index % accepts.length]
    const { status, text, headers, logs } = await call(app, {
      method: 'POST', url: `/${index}`, payload, headers: { accept }
    })
    if (status !== 400 || /plum.?tree/i.test(text + JSON.stringify([headers, logs]))) {
      leaks.push([payload, text.slice(-400)])
    }
  }
  return leaks
}

async function typeBox1 () {
  const [{ Type }, { Errors }] = await Promise.all([import('typebox'), import('typebox/value')])
  return { ...typeBox(Type), compiler: listing(Errors) }
}

for (const [index, name] of [...Object.keys(validators), 'TypeBox 1'].entries()) {
  t.test(`no secret comes out of ${name}`, async (t) => {
    const validator = validators[name] ?? await typeBox1()
    const random = seeded(Number(process.env.SEED ?? 0) + index + 1)
    for (const exposeArguments of ['always', 'never']) {
      for (const echo of [true, false]) {
        t.strictSame((await leaksOf(validator, random, { exposeArguments, validation: { echo } })).slice(0, 1), [])
      }
    }
  })
}

async function send (schema, payload) {
  const app = await build({ exposeArguments: 'always' })
  app.post('/', { schema: { body: schema }, validatorCompiler: standardValidatorCompiler }, async () => 1)
  return call(app, { method: 'POST', url: '/', payload })
}

t.test("a library's sentence is not sent, in whatever locale", async (t) => {
  const english = { ...yup.defaultLocale.string }
  t.teardown(() => {
    z.config(z.locales.en())
    z3.setErrorMap(z3.defaultErrorMap)
    yup.setLocale({ string: english })
  })
  z.config(z.locales.de())
  z3.setErrorMap(() => ({ message: 'Zu kurz' }))
  yup.setLocale({ string: { min: 'Zu kurz' } })
  const schemas = [
    (text) => z.object({ a: z.string().min(3, text) }),
    (text) => z3.object({ a: z3.string().min(3, text) }),
    (text) => yup.object({ a: yup.string().min(3, text) }),
    (text) => v.config(v.object({ a: v.pipe(v.string(), v.minLength(3, text)) }), { lang: 'de', message: 'Zu kurz' })
  ]
  for (const make of schemas) {
    t.equal((await send(make(), { a: 'x' })).entry.message, 'a must have at least 3 characters')
    t.equal((await send(make('Longer, please'), { a: 'x' })).entry.message, 'Longer, please')
  }
})

t.test('a text that names a secret is shown only where a text is known to be wanted', async (t) => {
  const sent = `{"password":"${CANARY}"}`
  const shown = async (inner) => (await send(type({ form: inner }), { form: sent })).entry.arguments.invalid
  t.equal(await shown(type('unknown').pipe(same, type({ password: 'string' }))), '[redacted]')
  t.equal(await shown(type('string < 3')), sent)
})

t.test('a class that is validated repeats no secret', async (t) => {
  const random = seeded(Number(process.env.SEED ?? 21))
  const rules = [
    () => cv.MinLength(30), () => cv.IsInt(), () => cv.MaxLength(2, { message: '$value is long' }),
    () => cv.IsEmail({}, { message: ({ object }) => `Not ${Object.values(object)}` })
  ]
  for (const name of names) {
    const [expects, other] = [random.pick([cv.Equals(CANARY), cv.IsIn([CANARY])]), `${name}Again`]
    class Form {}
    random.pick(rules)()(Form.prototype, name)
    expects(Form.prototype, other)
    rules.at(-1)()(Form.prototype, 'email')
    const form = Object.assign(new Form(), { [name]: CANARY, [other]: 'guess', email: 'x' })
    const error = exceptionFactory(cv.validateSync(form))
    const { body, text, logs } = await replyTo(error, { exposeArguments: 'always' })
    t.equal(body.errors.length, 3)
    t.notMatch(text + JSON.stringify(logs), /plum/)
  }
})

t.test('two Zod schemas with one id keep their secrets', async (t) => {
  const schema = z.object({ a: z.string().meta({ id: 'same' }), b: z.string().min(30).meta({ id: 'same', ...hidden }) })
  t.match((await send(schema, { a: 'x', b: CANARY })).entry.arguments, { invalid: '[redacted]' })
})

t.test('a thrown error repeats no value of another field', async (t) => {
  const schema = yup.object({
    a: yup.string(), b: yup.string().oneOf([yup.ref('a')]), n: yup.number(), m: yup.number().min(yup.ref('n'))
  })
  const error = await schema.validate({ a: CANARY, b: 'x', n: 4711, m: 1 }, { abortEarly: false })
    .catch((error) => error)
  const { body, text } = await replyTo(error, { exposeArguments: 'always' })
  t.equal(body.errors.length, 2)
  t.notMatch(text, /plum|4711/)
})

t.test('a name that only sounds like a secret is none', async (t) => {
  const plain = ['token_type', 'maxTokenCount', 'shipping', 'spinner', 'passenger', 'hotpot']
  const post = await poster({ type: 'object', additionalProperties: { type: 'integer' } })
  const { body } = await post(Object.fromEntries(plain.map((name) => [name, 'x'])))
  t.strictSame(body.errors.map(({ arguments: { invalid } }) => invalid), plain.map(() => 'x'))
})

t.test('a 5xx sends only the text that it was made with', async (t) => {
  for (const [message, sent] of [['Try later', 'Try later'], [undefined, 'Service Unavailable']]) {
    const error = new CodedError('ledger.down', { status: 503, message, args: { when: 'later' } })
    error.message = `${CANARY}: ${error.message}`
    t.equal((await replyTo(error)).entry.message, sent)
  }
})

t.test('an aggregate follows trustStatus, and a crash among any number of members is a logged 500', async (t) => {
  const claim = { statusCode: 429, headers: { 'set-cookie': CANARY } }
  const foreign = await replyTo(Object.assign(new AggregateError([failure('one')]), claim), { trustStatus: false })
  t.strictSame([foreign.status, foreign.headers['set-cookie']], [500, undefined])
  const members = Array.from({ length: 3000 }, (_, n) => new CodedError('row.bad', { args: { n } }))
  t.match(await replyTo(new AggregateError([...members, new TypeError('a bug')])), {
    status: 500, logs: [{ level: 'error' }]
  })
})

t.test('a text is checked against a secret behind any number of others', async (t) => {
  const schema = z.object({ rows: z.array(z.object({ token: z.string().nullable() })), password: z.string() })
    .superRefine(({ password }, context) => context.addIssue({ code: 'custom', message: `Unlike ${password}` }))
  for (const token of [null, '', 'a', 'other']) {
    const rows = Array.from({ length: 250 }, () => ({ token }))
    t.match(await send(schema, { rows, password: CANARY }), { status: 400, text: /^(?!.*plum)/ })
  }
})

t.test('a part that its adapter cannot read is a secret, and a good request still passes', async (t) => {
  const moved = (schema, change) => { change(schema); return schema }
  const schemas = [
    z.object({ a: moved(z.string().min(30), ({ _zod }) => { _zod.def.type = 'later' }) }),
    z3.object({ a: moved(z3.string().min(30), ({ _def }) => { _def.typeName = 'ZodLater' }) }),
    v.object({ a: v.pipe({ ...v.string(), type: 'later' }, v.minLength(30)) }),
    yup.object({ a: moved(yup.string().min(30), (schema) => { schema.type = 'later' }) }),
    moved(Joi.object({ a: Joi.string().min(30) }), (schema) => { schema.describe = undefined }),
    { '~standard': z.object({ a: z.string().min(30) })['~standard'] }
  ]
  for (const schema of schemas) {
    t.match(await send(schema, { a: CANARY }), { status: 400, entry: { arguments: { invalid: '[redacted]' } } })
    t.equal((await send(schema, { a: CANARY.repeat(3) })).status, 200)
  }
})

t.test("a listed value that may be the server's credential is not told", async (t) => {
  const app = await build({ exposeArguments: 'always' }, { ajv: { customOptions: { strict: false } } })
  const cases = [
    ['headers', 'x-admin', ['open'], false], ['headers', 'x-api-version', ['2030-01-01'], true],
    ['headers', 'accept-language', ['de'], true], ['query', 'inviteCode', ['Zq81-xk04'], false],
    ['query', 'admin_key', ['sk_live_abc'], false], ['query', 'signature', [483920], false],
    ['query', 'sortKey', ['price', 'createdAt', 'last_name'], true], ['query', 'color', ['x7f3a9c'], true],
    ['query', 'localeCode', ['EUR', 'zh-Hant-TW', 'US-CA', 404], true]
  ]
  const forms = [(members) => ({ enum: members }), (members) => ({ anyOf: [{ enum: members }, { minLength: 9 }] })]
  const routes = cases.flatMap((one) => forms.map((form) => [form, ...one]))
  routes.forEach(([form, part, name, members], index) => {
    app.get(`/${index}`, { schema: { [part]: { properties: { [name]: form(members) } } } }, async () => 1)
  })
  for (const [index, [, part, name, [first], isTold]] of routes.entries()) {
    const { status, text } = await call(app, { url: `/${index}`, [part]: { [name]: 'guess' } })
    t.strictSame([status, text.includes(first)], [400, isTold], name)
  }
})

t.test('a document that was sent as a form does not come back as a name', async (t) => {
  const schema = z.strictObject({ email: z.string() })
  const documents = [
    `{"email":"kim","password":"${CANARY}"}`, `{"password":"a=${CANARY}"}`, `{"password":"a&${CANARY}&b"}`,
    `<login><password>${CANARY}</password></login>`
  ]
  for (const document of documents) {
    const reply = await send(schema, Object.fromEntries(new URLSearchParams(document)))
    t.notMatch(reply.text + JSON.stringify(reply.logs), /plum/)
    t.strictSame(reply.body.errors.map(({ field }) => field), ['email', '*'])
  }
})
