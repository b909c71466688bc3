'use strict'

// Less usual schemas of each library: what is said of them is true, or vague.
const t = require('tap')
const { type } = require('arktype')
const Joi = require('joi')
const v = require('valibot')
const yup = require('yup')
const { z } = require('zod')
const zMini = require('zod/mini')
const z3 = require('zod/v3')
const { standardValidatorCompiler } = require('../../..')
const { build } = require('../../support/app')

const SECRET = { writeOnly: true }
const yupText = yup.string()
const yupBy = (when, then) => yup.object({ kind: yupText, a: yupText.when(when, { is: 'x', then }) })
const joiNumber = Joi.number()
const zodRaising = (issue) => z.any().check(({ issues }) => { issues.push({ input: 1, ...issue }) })
const small = (pipe) => v.pipe(v.number(), pipe)

// Each row: a schema, a value that it refuses, and the code, message and `invalid` of each entry.
const validated = {
  Yup: [
    [yup.object({ a: yup.mixed(Array.isArray) }), { a: 1 }, 'custom: a is not valid (1)'],
    [yup.object({ a: yup.mixed() }), { a: null }, 'not: a has a value that is not allowed (null)'],
    [yup.number().test('integer', () => false), 1, 'custom: The input is not valid (1)'],
    [yup.number().test('oneOf', () => false), 1, 'custom: The input is not valid (1)'],
    [yup.number().test('required', () => false), 1, 'custom: The input is not valid (1)'],
    [yup.object({ a: yupText.min(3), b: yup.ref('a') }), { a: 'x' },
      'min_length: a must have at least 3 characters (x)'],
    [yup.object({ a: yupText.min(3, ({ min }) => `a is short, by ${min}`) }), { a: 'x' },
      'min_length: a is short, by 3 (x)'],
    [yupText.min(3, 'this must have more'), 'x', 'min_length: this must have more (x)'],
    [yupBy('kind', (one) => one.min(3)), { kind: 'x', a: 'y' }, 'min_length: a must have at least 3 characters (y)'],
    [yup.object({ a: yupText.min(3).when('$role', ([role], one) => one) }), { a: 'y' },
      'min_length: a must have at least 3 characters ([redacted])'],
    [yup.object({ a: yup.lazy(() => yupText), b: yupText.min(3) }), { b: 'x' },
      'min_length: b must have at least 3 characters (x)'],
    [yup.object({ a: yup.number(), b: yup.number().min(yup.ref('a', { map: (a) => a + 1 })) }), { a: 5, b: 1 },
      'minimum: b is not valid (1)'],
    [yup.object({ 'a[0]': yup.number() }), { 'a[0]': 'x' }, 'type_mismatch: a[0] must be a number (x)'],
    [yup.object().noUnknown().strict(), { 'a, b': 1 }, 'custom: The input is not valid ([object])'],
    [yup.mixed().test(() => new yup.ValidationError('Not today')), 1, 'custom: Not today (1)'],
    [yup.object({ a: yup.date(), b: yup.date().min(yup.ref('a')) }), { a: '2030-01-02T00:00Z', b: '2030-01-01T00:00Z' },
      'minimum: b must be a (2030-01-02) or later (2030-01-01T00:00Z)']
  ],
  Joi: [
    [Joi.date().timestamp(), 'soon', 'format: The input is not in the expected format (soon)'],
    [Joi.object({ a: joiNumber.min(2).meta({ weight: 1n }) }), { a: 1 }, 'minimum: a must be at least 2 (1)'],
    [Joi.date().iso().strict(false), 'soon',
      'format: The input must be a valid date and time, such as 2030-12-31T14:30:00Z (soon)'],
    [Joi.array().ordered(Joi.string()).items(joiNumber.min(2)), ['a', 1], 'minimum: [1] must be at least 2 (1)'],
    [Joi.object({ a: Joi.array().items(joiNumber.error(new Error('Only numbers'))) }), { a: ['x'] },
      'custom: Only numbers ([array])'],
    [joiNumber.error(new Error('Only numbers')), 'x', 'custom: Only numbers (x)'],
    [Joi.object({ a: joiNumber, b: { c: joiNumber.min(Joi.ref('/a')) } }), { a: 5, b: { c: 1 } },
      'minimum: b.c must be at least a (5) (1)'],
    [Joi.object({ a: joiNumber, b: joiNumber.min(Joi.x('{a + 1}')) }), { a: 5, b: 1 }, 'minimum: b is not valid (1)'],
    [Joi.object({ a: joiNumber, b: joiNumber.min(Joi.ref('a', { adjust: (a) => a + 1 })) }), { a: 5, b: 1 },
      'minimum: b is not valid (1)'],
    [Joi.object({ a: joiNumber, b: Joi.alternatives(Joi.boolean(), Joi.valid(Joi.ref('a'))) }), { a: 5, b: 1 },
      'no_match: b does not match any of the allowed forms (1)'],
    [Joi.object({ a: joiNumber }).assert(Joi.x('{.a + 1}'), joiNumber.min(9)), { a: 5 },
      'custom: The input is not valid ([object])'],
    [Joi.alternatives({ a: joiNumber, b: joiNumber }, { c: joiNumber }), { a: 'x', b: 'y' },
      'type_mismatch: a must be a number (x)', 'type_mismatch: b must be a number (y)']
  ],
  'Zod 4': [
    [z.object({ a: z.bigint().min(2n), b: z.union([z.string().min(5), z.string().max(1)]) }), { a: 1n, b: 'xx' },
      'minimum: a must be at least 2 (1)', 'no_match: b does not match any of the allowed forms (xx)'],
    [z.object({ a: z.templateLiteral(['id-', z.number()]) }), {}, 'required: a is required (null)'],
    [z.intersection(z.object({ a: z.string().min(3).meta(SECRET) }), z.object({})), { a: 'x' },
      'min_length: a must have at least 3 characters ([redacted])'],
    [z.object({ a: z.stringbool() }), { a: 1 }, 'type_mismatch: a must be text (1)'],
    [z.object({ a: z.float64(), b: z.iso.time() }), { a: 1, b: 'noon' },
      'format: b must be a valid time, such as 14:30:00 (noon)'],
    [z.object({ a: z.string().optional().nonoptional() }).array(), [{ a: undefined }],
      'required: [0].a is required (null)'],
    [z.string().optional().nonoptional(), undefined, 'type_mismatch: The input must be text (null)'],
    [z.file().max(1), new File(['ab'], 'a'), 'custom: The input is not valid ([object])'],
    [zodRaising({ code: 'too_small', origin: 'array', minimum: 2, inclusive: false }), [],
      'min_items: The input must have at least 3 items ([array])'],
    [zodRaising({ code: 'invalid_union' }), 1, 'no_match: The input does not match any of the allowed forms (1)'],
    [zodRaising({ code: 'invalid_union', errors: [[{ code: 'invalid_value', path: [] }]] }), 1,
      'custom: The input is not valid (1)'],
    [zodRaising({ code: 'invalid_key', origin: 'record', path: ['k'] }), { k: 1 },
      'property_names: k is not an allowed field name (1)'],
    [z.union(
      [z.object({ a: z.int(), b: z.int().min(1) }), z.object({ a: z.int(), b: z.int().min(2) })]
    ), { a: 'x', b: 0 },
    'type_mismatch: a must be a number (x)', 'minimum: b must be at least 1 (0)'],
    [z.object({ a: z.union([z.literal('a'), z.literal('b'), z.null()]) }), { a: 1 },
      'enum: a must be a, b, or null (1)']
  ],
  'Zod 3': [
    [z3.object({ a: z3.nativeEnum({ One: 1, Two: 2 }) }), { a: true }, 'enum: a must be 1 or 2 (true)'],
    [z3.object({ a: z3.enum(['x', 'y']), b: z3.null() }), { a: 1, b: 1 },
      'enum: a must be x or y (1)', 'type_mismatch: b must be of type null (1)'],
    [z3.object({ a: z3.string().regex(/^a/), b: z3.string().regex(/^a/).regex(/b$/) }), { a: 'x', b: 'a' },
      'pattern: a is not in the expected format (x)', 'pattern: b is not in the expected format (a)'],
    [z3.object({ a: z3.map(z3.string(), z3.number()), b: z3.literal('x') }), { a: new Map() },
      'required: b is required (null)'],
    [new z3.ZodString({ ...z3.string().min(3)._def, zodOpenApi: { openapi: SECRET } }), 'x',
      'min_length: The input must have at least 3 characters ([redacted])'],
    [new z3.ZodString({ ...z3.string().min(3)._def, openapi: { metadata: SECRET } }), 'x',
      'min_length: The input must have at least 3 characters ([redacted])']
  ],
  Valibot: [
    [v.union([small(v.maxValue(0)), small(v.minValue(1024))]), 80,
      'no_match: The input must be at most 0 or at least 1024 (80)'],
    [v.variant('kind', [v.object({ kind: v.optional(v.literal('a')) })]), { kind: 'b' }, 'enum: kind must be a (b)'],
    [v.literal(2n ** 60n), 1, 'enum: The input must be 1152921504606846976 (1)'],
    [small(v.safeInteger()), 2 ** 60, 'custom: The input is not valid (1152921504606847000)'],
    [v.config(small(v.minValue(2, ({ requirement }) => `From ${requirement} up`)), { lang: 'de' }), 1,
      'minimum: From 2 up (1)']
  ],
  ArkType: [
    [type({ a: 'boolean', b: 'string | null' }), { a: 1, b: 1 },
      'type_mismatch: a must be true or false (1)', 'type_mismatch: b must be text (1)'],
    [type({ a: 'string | number | "all"[]' }), { a: true }, 'no_match: a must be a number, text, or a list (true)'],
    [type({ a: 'number | "all"' }), { a: 'x' }, 'no_match: a must be a number or all (x)'],
    [type({ a: 'number | "all" | "none"' }), { a: 'x' }, 'no_match: a must be a number, all, or none (x)'],
    [type({ a: 'number | "all"' }), { a: true }, 'no_match: a must be a number or all (true)'],
    [type({ a: 'string | false' }), { a: true }, 'no_match: a must be text or false (true)'],
    [type({ a: 'string.alpha >= 3' }), { a: '1' },
      'pattern: a is not in the expected format (1)', 'min_length: a must have at least 3 characters (1)'],
    [type({ a: type({ n: 'number' }).pipe(({ n }) => n) }), { a: { n: 'x' } },
      'type_mismatch: a.n must be a number (x)']
  ]
}

// These are thrown in a handler, where no schema is at hand.
const abortEarly = false
const thrown = [
  [() => yup.object({ a: yup.number().min(2) }).validateSync({ a: 1 }), 'minimum: a must be at least 2 (null)'],
  [() => yup.object({ a: yup.number().min(2, 'a is too low') }).validateSync({ a: 1 }, { abortEarly }),
    'minimum: a must be at least 2 (null)'],
  [() => yup.object({ a: yup.number().min(2, 'Too low') }).validateSync({ a: 1 }, { abortEarly }),
    'minimum: Too low (null)'],
  [() => yup.number().test('odd', 'this is odd', () => false).validateSync(1), 'custom: this is odd (null)'],
  [() => Joi.attempt({ a: 'x' }, Joi.alternatives({ a: joiNumber }, { b: joiNumber })),
    'no_match: The input does not match any of the allowed forms (null)'],
  [() => z3.object({ a: z3.string().min(3), b: z3.string().min(3, 'Too short') }).parse({ a: 'x', b: 'x' }),
    'min_length: a must have at least 3 characters (null)', 'min_length: Too short (null)'],
  [() => z3.object({ a: z3.number().multipleOf(5) }).parse({ a: 1 }), 'multiple_of: a must be a multiple of 5 (null)'],
  [() => z3.object({ a: z3.number() }).parse({ a: 'x' }), 'type_mismatch: a must be a number (null)'],
  [() => z3.object({ a: z3.number().refine(() => false, 'Not this one') }).parse({ a: 1 }),
    'custom: Not this one (null)'],
  [() => yup.object({ a: yupText, b: yupText.oneOf([yup.ref('a')]) }).validateSync({ a: 'x', b: 'y' }),
    'enum: b is not valid (null)'],
  [() => z3.object({ a: z3.literal('x') }).parse({ a: 'y' }), 'enum: a must be x (null)'],
  [() => z3.object({ a: z3.enum(['x', 'y']) }).parse({ a: 'z' }), 'enum: a must be x or y (null)'],
  [() => type({ a: 'string.email' }).assert({ a: 'x' }), 'format: a must be a valid email address (null)'],
  [() => v.parse(v.union([v.pipe(v.string(), v.minLength(5)), v.pipe(v.string(), v.maxLength(1))]), 'xx'),
    'no_match: The input does not match any of the allowed forms (null)'],
  [() => v.parse(v.union([small(v.maxValue(0)), small(v.minValue(9))]), 5),
    'no_match: The input must be at most 0 or at least 9 (null)'],
  [() => v.parse(small(v.minValue(2, 'Zu klein')), 1, { lang: 'de' }), 'minimum: The input must be at least 2 (null)'],
  [() => type({ a: '"all"', b: /^a/ }).assert({ a: 'x', b: 'x' }),
    'enum: a must be all (null)', 'pattern: b is not in the expected format (null)']
]

async function saidOf (action) {
  const app = (await build({ checkMessages: false, log: false })).setValidatorCompiler(standardValidatorCompiler)
  try {
    action(app)
  } catch (error) {
    const { errors } = app.codedErrors.handle(error)
    return errors.map(({ code, message, args }) => `${code.replace('validation.', '')}: ${message} (${args.invalid})`)
  }
}

for (const [library, rows] of Object.entries(validated)) {
  t.test(library, async (t) => {
    for (const [schema, value, ...expected] of rows) {
      t.strictSame(await saidOf((app) => app.codedErrors.validate(schema, value)), expected)
    }
  })
}

t.test('thrown errors', async (t) => {
  for (const [action, ...expected] of thrown) t.strictSame(await saidOf(action), expected)
})

t.test("an early Zod 4, which shares no settings or metadata, keeps the app's texts and its secrets", async (t) => {
  const schema = z.object({ a: z.string().min(3), b: z.string().min(3, 'Too short') })
  const mini = zMini.object({ a: zMini.string().check(zMini.minLength(3)) })
  for (const name of ['__zod_globalConfig', '__zod_globalRegistry']) t.intercept(globalThis, name, { value: undefined })
  t.strictSame(await saidOf((app) => app.codedErrors.validate(schema, { a: 'x', b: 'x' })),
    ['min_length: a must have at least 3 characters (x)', 'min_length: Too short (x)'])
  t.strictSame(await saidOf((app) => app.codedErrors.validate(mini, { a: 'x' })),
    ['min_length: a must have at least 3 characters ([redacted])'])
})

t.test('a throw inside a rule of Joi, Zod or Yup is not taken for a violation', async (t) => {
  const app = (await build()).setValidatorCompiler(standardValidatorCompiler)
  const crash = () => { throw new Error('crash') }
  for (const schema of [Joi.any().error(crash).forbidden(), z.any().refine(crash), yup.mixed().test(crash)]) {
    t.throws(() => app.codedErrors.validate(schema, 1), { message: 'crash' })
  }
})

t.test("Joi's 'now' is the time of the request", async (t) => {
  const before = Date.now()
  const app = (await build()).setValidatorCompiler(standardValidatorCompiler)
  app.post('/', {
    schema: { body: Joi.object({ at: Joi.date().greater('now') }) }, attachValidation: true
  }, (request) => {
    return app.codedErrors.handle(request.validationError, { request }).errors[0].args
  })
  const { value } = (await app.inject({ method: 'POST', url: '/', payload: { at: '2000-01-01' } })).json()
  t.ok(Date.parse(value) >= before && Date.parse(value) <= Date.now())
})
