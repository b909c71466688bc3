'use strict'

const t = require('tap')
const { type } = require('arktype')
const Joi = require('joi')
const v = require('valibot')
const yup = require('yup')
const { z } = require('zod')
const { defineError, standardValidatorCompiler } = require('../../..')
const { build, call, brief, replyTo, UNKNOWN } = require('../../support/app')
const { jsonSchema, schemas, good, holdContract, contractOptions } = require('../../support/validators')

const attempt = (parse) => (data) => {
  try {
    return { value: parse(data) }
  } catch (error) {
    return { error }
  }
}
const throwing = {
  Zod: (schema, data) => schema.parse(data),
  Valibot: (schema, data) => v.parse(schema, data),
  ArkType: (schema, data) => schema.assert(data),
  Joi: (schema, data) => Joi.attempt(data, schema, { abortEarly: false }),
  Yup: (schema, data) => schema.validateSync(data, { abortEarly: false })
}
const bareIssues = ({ schema }) => (data) => {
  const { issues, value } = schema['~standard'].validate(data)
  return issues ? { error: [...issues] } : { value }
}

async function appWith (body, compiler = standardValidatorCompiler, options = {}) {
  const app = await build({ ...contractOptions, checkMessages: false, ...options })
  app.setValidatorCompiler(compiler).post('/', { schema: { body } }, async (request) => ({ received: request.body }))
  return Object.assign(app, { send: (payload) => call(app, { method: 'POST', url: '/', payload }) })
}

t.test('AJV', async (t) => {
  const app = await build(contractOptions, { ajv: { customOptions: { removeAdditional: false } } })
  await holdContract(t, app.post('/', { schema: { body: jsonSchema() } }, async () => 1), { hasCustomRule: false })
})

for (const [name, schema] of Object.entries(schemas)) {
  const parse = (data) => throwing[name](schema, data)
  t.test(`${name} under standardValidatorCompiler`, async (t) => holdContract(t, await appWith(schema)))
  t.test(`${name} with its own error`, async (t) => holdContract(t, await appWith(schema, () => attempt(parse))))
  // Yup's standard interface is async, which a validator compiler cannot be.
  if (name !== 'Yup') {
    t.test(`${name} with its standard issues`, async (t) => holdContract(t, await appWith(schema, bareIssues)))
  }

  t.test(`${name}: thrown in a handler, and in codedErrors.validate`, async (t) => {
    const bad = { ...good, name: undefined, password: 'tulip9' }
    const reply = await replyTo(attempt(parse)(JSON.parse(JSON.stringify(bad))).error, { exposeArguments: 'always' })
    t.strictSame([reply.status, brief(reply).sort()], [400, ['name required', 'password min_length']])
    t.match(reply.logs, [{ level: 'warn', err: { stack: String } }])
    t.notMatch(reply.text, /tulip/)

    const { codedErrors } = await build()
    t.same(codedErrors.validate(schema, good), good)
    t.throws(() => codedErrors.validate(schema, { ...good, age: 1 }), {
      message: 'The value is not valid: validation.minimum at age'
    })
  })

  t.test(`${name}: a reply stays within its limits`, async (t) => {
    const { body, text } = await (
      await appWith(schema)
    ).send({ ...good, lines: Array(3000).fill({}), ['k'.repeat(5000)]: 'v'.repeat(5000) })
    t.ok(body.truncated && body.errors.length <= 50 && text.length < 65536)
  })
}

const single = (schema) =>
  ({ Zod: z.object, Valibot: v.object, ArkType: type, Joi: (keys) => Joi.object(keys), Yup: yup.object })[schema]
const cases = {
  Zod: [
    [z.string().min(3, 'Longer, please'), 'x', 'v min_length', 'Longer, please'],
    [z.literal(7n), 1, 'v enum', 'v must be 7'],
    [z.coerce.bigint().max(9007199254740993n), '9007199254740994', 'v maximum', 'v must be at most 9007199254740993'],
    [z.coerce.date().min(new Date('2020-01-01')), '2019-01-01', 'v minimum', 'v must be 2020-01-01 or later'],
    [z.union([z.number(), z.array(z.number())]), 'x', 'v no_match', 'v must be a number or a list'],
    [z.union([z.object({ a: z.string() }), z.object({ b: z.string() })]), {}, 'v no_match', 'v must include a or b'],
    [z.union([z.literal('a'), z.literal('b')], 'Pick one'), 'c', 'v enum', 'Pick one'],
    [
      z.union([z.object({ a: z.string() }), z.object({ a: z.string(), b: z.string() })], 'Pick a form'),
      {},
      'v no_match',
      'Pick a form'
    ],
    [z.xor([z.string(), z.string()]), 'c', 'v ambiguous'],
    [
      z.object({
        list: z.array(
          z
            .string()
            .min(3)
            .meta({ errorCode: { minLength: 'short' } })
        )
      }),
      { list: ['x'] },
      'v.list[0] short'
    ]
  ],
  Valibot: [
    [v.pipe(v.string(), v.minLength(3, 'Longer, please')), 'x', 'v min_length', 'Longer, please'],
    [v.pipe(v.string(), v.length(2)), 'abc', 'v max_length'],
    [v.pipe(v.string(), v.nonEmpty()), '', 'v min_length'],
    [v.pipe(v.number(), v.integer()), 1.5, 'v type_mismatch', 'v must be an integer'],
    [v.pipe(v.number(), v.multipleOf(2)), 1, 'v multiple_of'],
    [v.pipe(v.number(), v.value(2)), 1, 'v enum', 'v must be 2'],
    [v.pipe(v.number(), v.values([2, 3])), 1, 'v enum', 'v must be 2 or 3'],
    [v.pipe(v.string(), v.hexColor()), 'x', 'v format'],
    [v.picklist([1, 2.5, 'a']), 3, 'v enum', 'v must be 1, 2.5, or a'],
    [v.custom(() => false), 1, 'v custom'],
    [v.union([]), 1, 'v no_match'],
    [v.union([v.object({ a: v.object({ b: v.string() }) }), v.object({ c: v.string() })]), { a: {} }, 'v.a.b required'],
    [v.literal(true), false, 'v enum', 'v must be checked'],
    [v.strictTuple([v.number()]), [1, 2], 'v max_items'],
    [v.pipe(v.record(v.string(), v.number()), v.minEntries(1)), {}, 'v min_properties'],
    [v.record(v.picklist(['a']), v.number()), { b: 1 }, 'v.b property_names'],
    [v.union([v.number(), v.array(v.number())]), 'x', 'v no_match', 'v must be a number or a list'],
    [
      v.variant('kind', [v.object({ kind: v.literal('a') }), v.object({ kind: v.literal('b') })]),
      { kind: 'c' },
      'v.kind enum',
      'v.kind must be a or b'
    ],
    [
      v.intersect([
        v.object({ a: v.optional(v.pipe(v.string(), v.minLength(3), v.metadata({ errorCode: 'short' }))) })
      ]),
      { a: 'x' },
      'v.a short'
    ]
  ],
  ArkType: [
    [type('string >= 3').configure({ message: 'Longer, please' }), 'x', 'v min_length', 'Longer, please'],
    [type('string == 2'), 'abc', 'v max_length'],
    [type('number.integer'), 1.5, 'v type_mismatch', 'v must be an integer'],
    [type('number % 2'), 1, 'v multiple_of'],
    [type('number < 2'), 2, 'v exclusive_maximum'],
    [type('boolean'), 'x', 'v type_mismatch', 'v must be true or false'],
    [type('string[]'), 'x', 'v type_mismatch', 'v must be a list'],
    [type('string.uuid'), 'x', 'v format'],
    [type('string.date.iso'), 'x', 'v format'],
    [type('string.url'), 'x', 'v format'],
    [type('7'), 1, 'v enum', 'v must be 7'],
    [type('number | string'), true, 'v no_match'],
    [type({ a: 'string' }).or({ b: 'string' }), {}, 'v no_match', 'v must include a or b'],
    [type({ kind: "'a'" }).or({ kind: "'b'", n: 'number' }), { kind: 'c' }, 'v.kind enum'],
    [type({ list: type('string >= 3').configure({ errorCode: 'short' }).array() }), { list: ['x'] }, 'v.list[0] short']
  ],
  Joi: [
    [Joi.string().min(3).message('Longer, please'), 'x', 'v min_length', 'Longer, please'],
    [Joi.string().custom(() => { throw new Error('Not today') }), 'x', 'v custom', 'Not today'],
    [Joi.string().min(3), '', 'v min_length', 'v must have at least 3 characters'],
    [Joi.string().length(2), 'abc', 'v max_length'],
    [Joi.object().length(1), {}, 'v min_properties'],
    [Joi.string().min(9).message('{#value} is short'), 'tulip9', 'v min_length', 'tulip9 is short'],
    [
      Joi.string().min(9).message('{#value} is short').meta({ writeOnly: true }),
      'tulip9', 'v min_length', 'v must have at least 9 characters'
    ],
    [Joi.string().guid(), 'x', 'v format', 'v must be a valid UUID'],
    [Joi.number().integer(), 1.5, 'v type_mismatch', 'v must be an integer'],
    [Joi.number().multiple(2), 1, 'v multiple_of'],
    [Joi.number().positive(), 0, 'v exclusive_minimum'],
    [Joi.number().negative(), 0, 'v exclusive_maximum'],
    [Joi.any().invalid(1), 1, 'v not'],
    [Joi.forbidden(), 1, 'v false_schema'],
    [Joi.array().unique(), [1, 1], 'v unique_items'],
    [Joi.array().ordered(Joi.number()), [1, 2], 'v max_items'],
    [Joi.object().with('a', 'b'), { a: 1 }, 'v.b required'],
    [Joi.object().and('a', 'b'), { a: 1 }, 'v.b required'],
    [Joi.object().or('a', 'b'), {}, 'v no_match', 'v must include a or b'],
    [Joi.object().xor('a', 'b'), { a: 1, b: 1 }, 'v ambiguous', 'v must include only one of a or b'],
    [Joi.object().without('a', 'b'), { a: 1, b: 1 }, 'v not', 'v must not include a and b together'],
    [Joi.alternatives(Joi.number(), Joi.array()), 'x', 'v no_match', 'v must be a number or a list'],
    [Joi.alternatives('a', 'b'), 'x', 'v enum', 'v must be a or b'],
    [Joi.array().items(Joi.string(), Joi.number()), [{}], 'v[0] custom'],
    [Joi.array().items(Joi.string().min(3).meta({ errorCode: 'short' })), ['x'], 'v[0] short']
  ],
  Yup: [
    [yup.string().min(3, 'Longer, please'), 'x', 'v min_length', 'Longer, please'],
    [yup.string().required(), '', 'v min_length'],
    [yup.string(), null, 'v type_mismatch', 'v must be text'],
    [yup.string().length(2), 'abc', 'v max_length'],
    [yup.number().integer(), 1.5, 'v type_mismatch', 'v must be an integer'],
    [yup.number().lessThan(1), 1, 'v exclusive_maximum'],
    [yup.number().notOneOf([1]), 1, 'v not'],
    [yup.date().min(new Date('2020-01-01')), '2019-01-01', 'v minimum', 'v must be 2020-01-01 or later'],
    [yup.tuple([yup.number()]), {}, 'v type_mismatch', 'v must be a list'],
    [yup.object({ 'a.b': yup.number() }), { 'a.b': 'x' }, 'v.a.b type_mismatch'],
    [yup.array(yup.string().min(3).meta({ errorCode: 'short' })), ['x'], 'v[0] short']
  ]
}

for (const [name, list] of Object.entries(cases)) {
  t.test(`${name}: further rules, the app's texts and its own codes`, async (t) => {
    for (const [schema, value, expected, message] of list) {
      const app = await appWith(single(name)({ v: schema }))
      const reply = await app.send({ v: value })
      t.strictSame(brief(reply), [expected], `${JSON.stringify(value)} gives ${expected}`)
      if (message !== undefined) t.equal(reply.entry.message, message)
      if (expected.endsWith(' short')) {
        t.ok(
          app.codedErrors.catalog().some(({ code }) => code === 'short'),
          'it is in the catalogue'
        )
      }
    }
  })
}

const standard = (validate) => ({ '~standard': { version: 1, vendor: 'other', validate } })

t.test("any other Standard Schema gives validation.custom at each issue's field, without its sentence", async (t) => {
  const issues = [{ message: 'tulip9 is bad', path: [{ key: 'list' }, 0] }, { message: 'tulip9 is bad' }]
  const reply = await (
    await appWith(
      standard(() => ({ issues })),
      undefined,
      { exposeArguments: 'never' }
    )
  ).send({ list: ['tulip9'] })
  t.strictSame(brief(reply), ['list[0] custom', '. custom'])
  t.notMatch(reply.text, /tulip/)
})

t.test("Yup's awaited standard issues are read as its own errors", async (t) => {
  const { issues } = await schemas.Yup['~standard'].validate({ ...good, age: 1 })
  const reply = await (await appWith(schemas.Yup, () => () => ({ error: issues }))).send({ ...good, age: 1 })
  t.strictSame(brief(reply), ['age minimum'])
})

t.test('a schema that its library cannot describe goes without own codes', async (t) => {
  const schema = standard(() => ({ issues: [{ message: 'x', path: ['a'] }] }))
  schema['~standard'].jsonSchema = { input () { throw new Error('not representable') } }
  t.strictSame(brief(await (await appWith(schema)).send({})), ['a custom'])
  t.throws(() => defineError({ code: 'a', args: schema }), /must be a list of distinct names/)
})

t.test('standardValidatorCompiler works in every part, and hands on the output', async (t) => {
  const app = await build()
  const number = (name) => z.looseObject({ [name]: z.coerce.number() })
  const schema = { params: number('id'), querystring: number('page'), headers: number('x-n'), body: number('n') }
  app
    .setValidatorCompiler(standardValidatorCompiler)
    .post('/:id', { schema }, async ({ params, query, headers, body }) => [
      params.id,
      query.page,
      headers['x-n'],
      body.n
    ])
  const post = (n) => call(app, { method: 'POST', url: `/${n}?page=${n}`, headers: { 'x-n': n }, payload: { n } })
  t.strictSame((await post('1')).body, [1, 1, 1, 1])
  t.strictSame((await post('x')).body.errors.map((entry) => entry.in), ['path', 'query', 'header', 'body'])
})

t.test('an async schema never lets a request pass that it refuses', async (t) => {
  const refusing = [
    z.object({}).refine(async () => false), v.pipeAsync(v.any(), v.checkAsync(async () => false)),
    yup.object().test('late', async () => false)
  ]
  for (const schema of refusing) t.strictSame(brief(await (await appWith(schema)).send({})), ['. custom'])
  const rejecting = await appWith(standard(async () => { throw new Error('late') }))
  t.match(await rejecting.send({}), { status: 500, body: UNKNOWN, logs: [{ err: { message: 'late' } }] })
  await t.rejects((await appWith({ type: 'object' })).ready(), /is no Standard Schema/)
})

t.test('defineError takes the names and the order of an object schema', async (t) => {
  const objects = [
    z.object({ used: z.number(), limit: z.number(), plan: z.string().optional() }),
    v.object({ used: v.number(), limit: v.number(), plan: v.optional(v.string()) }),
    type({ used: 'number', limit: 'number', 'plan?': 'string' }),
    Joi.object({ used: Joi.number().required(), limit: Joi.number().required(), plan: Joi.string() }),
    yup.object({ used: yup.number().required(), limit: yup.number().required(), plan: yup.string() })
  ]
  for (const args of objects) {
    const Quota = defineError({ code: 'quota', args })
    t.strictSame(
      Object.entries(new Quota({ limit: 5, used: 6, other: 1 }).args),
      [
        ['used', 6],
        ['limit', 5]
      ],
      args['~standard'].vendor
    )
  }
  t.throws(() => defineError({ code: 'quota', args: z.string() }), /must be a list of distinct names/)
})
