'use strict'

// Validators whose errors are read rather than walked. test/ecosystem runs the type providers that wrap them.
const t = require('tap')
const Ajv = require('ajv')
const { z } = require('zod')
const { Type } = require('@sinclair/typebox')
const { TypeCompiler } = require('@sinclair/typebox/compiler')
const { build, call, poster, replyTo, brief } = require('../../support/app')

const { Object: Obj, Union, Literal, String: Str, Integer, Null, Array: List } = Type

async function posterWith (validatorCompiler, body) {
  const app = await build({ exposeArguments: 'always', checkMessages: false })
  app.post('/', { schema: { body }, validatorCompiler }, async () => 1)
  return (payload) => call(app, { method: 'POST', url: '/', payload })
}

const allErrors = ({ schema }) => new Ajv({ allErrors: true, strict: false }).compile(schema)
const typeBox = ({ schema }) => (data) => {
  const error = [...TypeCompiler.Compile(schema).Errors(data)].map(
    ({ message, path }) => ({ message, instancePath: path })
  )
  return error.length > 0 ? { error } : true
}
const walked = (body) => poster(body, {}, {
  ajv: { customOptions: { coerceTypes: false, removeAdditional: false, strict: false } }
})

const plain = Obj({
  a: Str({ minLength: 3, maxLength: 9, errorCode: { minLength: 'a.short' } }),
  b: Integer({ errorCode: 'b.bad' }),
  c: List(Integer({ minimum: 1, multipleOf: 2 }), { maxItems: 1 }),
  d: Union([Literal('S'), Literal('M')]),
  e: Obj({}, { additionalProperties: false }),
  f: Literal('x'),
  g: Literal(1),
  h: Str({ pattern: '^a' }),
  i: Type.Tuple([Str()]),
  j: Type.Tuple([Str()]),
  k: Type.Tuple([Str()]),
  l: List(Integer(), { contains: Literal(1) }),
  password: Str({ minLength: 9 })
})
const plainData = {
  a: 'x',
  c: [2, -1],
  d: 'XL',
  e: { extra: 1 },
  f: 'y',
  g: 2,
  h: 'b',
  i: [],
  j: ['a', 'b'],
  k: 1,
  l: [
    2
  ],
  password: 'tulip9'
}

t.test("TypeBox's compiler gives what the second pass gives", async (t) => {
  t.strictSame(
    (await (await posterWith(typeBox, plain))(plainData)).body, (await (await walked(plain))(plainData)).body
  )
  const post = await posterWith(typeBox, Obj({
    a: Str({ format: 'unregistered' }), b: Type.Date(), c: Union([Obj({ x: Str() }), Null()])
  }))
  t.strictSame(brief(await post({ a: 'x', b: 1, c: {} })), ['a format', 'b custom', 'c.x required'])
})

t.test('a foreign AJV with allErrors gives what the second pass gives', async (t) => {
  const card = Obj(
    { kind: Literal('card'), last4: Str({ minLength: 4 }), n: Integer() }, { additionalProperties: false }
  )
  const bank = Obj({
    kind: Literal('bank'), iban: Str(), last4: Type.Optional(Str({ minLength: 9 })), n: Str()
  }, { additionalProperties: false })
  const body = Obj({
    tagged: List(Union([card, bank])),
    nullable: Union([Null(), List(Obj({ qty: Integer({ minimum: 1 }) }))]),
    beside: { type: 'object', properties: { n: Integer() }, anyOf: [{ required: ['a'] }, { required: ['b'] }] },
    one: { oneOf: [{ minimum: 1 }, { maximum: 9 }] },
    none: { oneOf: [Str(), Integer()] },
    names: { propertyNames: { maxLength: 1 } },
    when: { if: {}, then: { required: ['x'] } }
  })
  const data = {
    tagged: [
      { kind: 'card', last4: '1', n: 1, iban: 'x' }, { kind: 'cash' }, { kind: 'bank', n: 1 }
    ],
    nullable: [{ qty: 0 }],
    beside: { n: 'x', a: 1 },
    one: 5,
    none: [],
    names: { ab: 1 },
    when: {}
  }
  t.strictSame(brief(await (await posterWith(allErrors, body))(data)).sort(), brief(await (await walked(body))(data))
    .sort())
})

t.test('a flood of reported errors is cut short', async (t) => {
  t.match((await (await posterWith(allErrors, List(Integer())))(Array(5000).fill('x'))).body, {
    errors: { length: 50 }, truncated: true
  })
})

const user = z.object({
  name: z.string().min(3),
  age: z.int().gt(0).multipleOf(2),
  score: z.number().lt(5),
  level: z.number().max(5),
  tags: z.array(z.string().max(1)).min(2),
  email: z.email(),
  site: z.url(),
  code: z.string().regex(/^a/i),
  size: z.enum(['S', 'M']),
  literal: z.union([z.literal(1), z.literal(2)]),
  pay: z.discriminatedUnion('kind', [z.object({ kind: z.literal('card') }), z.object({ kind: z.literal('bank') })]),
  either: z.union([z.string(), z.object({ n: z.number() })]),
  neither: z.union([z.string(), z.number()]),
  strict: z.strictObject({}),
  keys: z.record(z.string().max(1), z.number()),
  own: z.string().min(3, 'Own words'),
  refined: z.string().refine(() => false, { params: { errorCode: 'refined.bad', limit: 1 } }),
  plainly: z.string().refine(() => false),
  wrong: z.tuple([]),
  absent: z.string()
})
const userData = {
  name: 'x',
  age: -1,
  score: 5,
  level: 6,
  tags: ['ab'],
  email: 'x',
  site: 'x',
  code: 'x',
  size: 'XL',
  literal: 3,
  pay: { kind: 'cash' },
  either: { n: 'x' },
  neither: [],
  strict: { a: 1 },
  keys: { ab: 1 },
  own: 'x',
  refined: 'x',
  plainly: 'x',
  wrong: 1
}
const userBrief = [
  'name min_length', 'age exclusive_minimum', 'age multiple_of', 'score exclusive_maximum', 'level maximum',
  'tags[0] max_length', 'tags min_items', 'email format', 'site format', 'code pattern', 'size enum', 'literal enum',
  'pay.kind enum', 'either.n type_mismatch', 'neither no_match', 'strict.a unknown_property', 'keys.ab property_names',
  'own min_length', 'refined refined.bad', 'plainly custom', 'wrong type_mismatch', 'absent required'
]

t.test('a thrown ZodError is a 400, logged as a warning', async (t) => {
  const reply = await replyTo(user.safeParse(userData).error, { exposeArguments: 'always' })
  t.strictSame([reply.status, brief(reply), reply.logs.map(({ level }) => level)], [400, userBrief, ['warn']])
  t.strictSame(reply.entry, {
    code: 'validation.min_length',
    message: 'name must have at least 3 characters',
    field: 'name',
    arguments: { min: 3, invalid: null, property: 'name' }
  })
  t.strictSame(
    reply.body.errors.filter(({ field, message }) => !message.startsWith(field)).map(({ message }) => message),
    ['Own words']
  )
  t.equal((await replyTo(new Error('bad configuration', { cause: user.safeParse({}).error }))).status, 500)
})

t.test('Zod as a validator, by its error or as a list', async (t) => {
  const marked = ({ code, path, message, ...params }) => ({
    [Symbol.for('ZodFastifySchemaValidationError')]: true,
    keyword: code,
    instancePath: `/${path.join('/')}`,
    message,
    params
  })
  for (const wrap of [(error) => error, (error) => error.issues.map(marked)]) {
    const post = await posterWith(({ schema }) => (data) => ({ error: wrap(schema.safeParse(data).error) }), user)
    const reply = await post(userData)
    t.strictSame(brief(reply), userBrief)
    t.strictSame(reply.entry.arguments, { min: 3, invalid: 'x', property: 'name' })
    t.strictSame(brief(await post([])), ['. type_mismatch'])
  }
})
