'use strict'

// One contract, written for each validator.
const { Type } = require('@sinclair/typebox')
const { type } = require('arktype')
const Joi = require('joi')
const v = require('valibot')
const yup = require('yup')
const { z } = require('zod')

const isEven = (n) => n % 2 === 0
const closed = { additionalProperties: false }

const jsonSchema = (T = Type) => T.Object({
  name: T.String({ minLength: 3 }),
  nick: T.String({ maxLength: 4 }),
  age: T.Number({ minimum: 18, maximum: 99 }),
  score: T.Number({ exclusiveMinimum: 0 }),
  size: T.Union([T.Literal('L'), T.Literal('M')]),
  email: T.String({ format: 'email' }),
  zip: T.String({ pattern: '^\\d+$' }),
  password: T.String({ minLength: 9 }),
  lines: T.Array(T.Object({ tags: T.Array(T.String(), { maxItems: 2 }) }), { minItems: 1 }),
  even: T.Number()
}, closed)

const schemas = {
  Zod: z.strictObject({
    name: z.string().min(3),
    nick: z.string().max(4),
    age: z.number().min(18).max(99),
    score: z.number().gt(0),
    size: z.enum(['L', 'M']),
    email: z.email(),
    zip: z.string().regex(/^\d+$/),
    password: z.string().min(9),
    lines: z.array(z.object({ tags: z.array(z.string()).max(2) })).min(1),
    even: z.number().refine(isEven)
  }),
  Valibot: v.strictObject({
    name: v.pipe(v.string(), v.minLength(3)),
    nick: v.pipe(v.string(), v.maxLength(4)),
    age: v.pipe(v.number(), v.minValue(18), v.maxValue(99)),
    score: v.pipe(v.number(), v.gtValue(0)),
    size: v.picklist(['L', 'M']),
    email: v.pipe(v.string(), v.email()),
    zip: v.pipe(v.string(), v.regex(/^\d+$/)),
    password: v.pipe(v.string(), v.minLength(9)),
    lines: v.pipe(v.array(v.object({ tags: v.pipe(v.array(v.string()), v.maxLength(2)) })), v.minLength(1)),
    even: v.pipe(v.number(), v.check(isEven))
  }),
  ArkType: type({
    '+': 'reject',
    name: 'string >= 3',
    nick: 'string <= 4',
    age: '18 <= number <= 99',
    score: 'number > 0',
    size: "'L' | 'M'",
    email: 'string.email',
    zip: /^\d+$/,
    password: 'string >= 9',
    lines: type({ tags: 'string[] <= 2' }).array().atLeastLength(1),
    even: type('number').narrow(isEven)
  }),
  Joi: Joi.object({
    name: Joi.string().min(3).required(),
    nick: Joi.string().max(4),
    age: Joi.number().min(18).max(99),
    score: Joi.number().greater(0),
    size: Joi.valid('L', 'M'),
    email: Joi.string().email(),
    zip: Joi.string().pattern(/^\d+$/),
    password: Joi.string().min(9),
    lines: Joi.array().items(Joi.object({ tags: Joi.array().items(Joi.string()).max(2).required() })).min(1),
    even: Joi.number().custom((n, helpers) => isEven(n) ? n : helpers.error('any.custom'))
  }),
  Yup: yup.object({
    name: yup.string().min(3).required(),
    nick: yup.string().max(4),
    age: yup.number().min(18).max(99),
    score: yup.number().moreThan(0),
    size: yup.string().oneOf(['L', 'M']),
    email: yup.string().email(),
    zip: yup.string().matches(/^\d+$/),
    password: yup.string().min(9),
    lines: yup.array(yup.object({ tags: yup.array(yup.string()).max(2).required() })).min(1),
    even: yup.number().test({ name: 'even', test: isEven })
  }).noUnknown().strict()
}

const good = {
  name: 'kim',
  nick: 'k',
  age: 30,
  score: 1,
  size: 'M',
  email: 'kim@example.com',
  zip: '1',
  password: 'long enough',
  lines: [{ tags: [] }],
  even: 2
}

const faults = [
  [{ name: undefined }, 'name', 'required', { invalid: null }, 'name ist erforderlich'],
  [{ age: 'old' }, 'age', 'type_mismatch', { expected: 'number', invalid: 'old' }, 'age muss eine Zahl sein'],
  [{ name: 'x' }, 'name', 'min_length', { min: 3, invalid: 'x' }, 'name muss mindestens 3 Zeichen'],
  [{ nick: 'kimmy' }, 'nick', 'max_length', { max: 4, invalid: 'kimmy' }, 'nick darf höchstens 4 Zeichen'],
  [{ age: 17 }, 'age', 'minimum', { value: 18, invalid: 17 }, 'mindestens 18'],
  [{ age: 100 }, 'age', 'maximum', { value: 99, invalid: 100 }, 'höchstens 99'],
  [{ score: 0 }, 'score', 'exclusive_minimum', { value: 0, invalid: 0 }, 'größer als 0'],
  [{ size: 'XXL' }, 'size', 'enum', { allowed: ['L', 'M'], invalid: 'XXL' }, 'L oder M'],
  [{ email: 'x' }, 'email', 'format', { format: 'email', invalid: 'x' }, 'E-Mail-Adresse'],
  [{ zip: 'x' }, 'zip', 'pattern', { pattern: '^\\d+$', invalid: 'x' }, 'Format'],
  [{ password: 'tulip9' }, 'password', 'min_length', { min: 9, invalid: '[redacted]' }, 'mindestens 9 Zeichen'],
  [{ extra: 1 }, 'extra', 'unknown_property', { invalid: 1 }, 'Das Feld extra ist unbekannt'],
  [{ lines: [] }, 'lines', 'min_items', { min: 1, invalid: '[array]' }, 'mindestens 1'],
  [{ lines: [{ tags: [] }, {}] }, 'lines[1].tags', 'required', { invalid: null }, 'lines[1].tags ist erforderlich'],
  [
    { lines: [{ tags: ['a', {}] }] },
    'lines[0].tags[1]',
    'type_mismatch',
    { expected: 'string', invalid: '[object]' },
    'Text'
  ],
  [{ lines: [{ tags: ['a', 'b', 'c'] }] }, 'lines[0].tags', 'max_items', { max: 2, invalid: '[array]' }, 'höchstens 2'],
  [{ even: 1 }, 'even', 'custom', { invalid: 1 }, 'even ist']
]

/** Sends each fault to the route at `/`. JSON Schema has no custom rule. */
async function holdContract (t, app, { hasCustomRule = true } = {}) {
  const post = (payload) => app.inject({ method: 'POST', url: '/', payload, headers: { 'accept-language': 'de' } })
  t.equal((await post(good)).statusCode, 200)
  for (const [change, field, rule, args, words] of faults.filter((fault) => hasCustomRule || fault[2] !== 'custom')) {
    const response = await post({ ...good, ...change })
    const { errors } = response.json()
    t.strictSame(
      [response.statusCode, ...errors.map(({ message, ...entry }) => entry)],
      [400, { code: `validation.${rule}`, field, in: 'body', arguments: { ...args, property: field } }],
      `${field} ${rule}`
    )
    t.match(errors[0].message, words)
  }
}

const contractOptions = { exposeArguments: 'always', locales: ['en', 'de'] }

module.exports = { jsonSchema, schemas, good, holdContract, contractOptions }
