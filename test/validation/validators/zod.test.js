'use strict'

const t = require('tap')
const { z: z4 } = require('zod')
const { z: z3 } = require('zod/v3')
const { each, holdConformance } = require('../../support/conformance')

const typesIn = (schema, value) => schema.safeParse(value).error.issues.map(({ code }) => code)

const rowsOf4 = (z) => [
  [z.string(), 1, '. type_mismatch expected=string'],
  [z.object({ a: z.string() }), {}, 'a required'],
  [z.string().min(3), 'x', '. min_length min=3'],
  [z.string().length(2), 'abc', '. max_length max=2 min=2'],
  [z.array(z.any()).max(1), [1, 2], '. max_items max=1'],
  [z.set(z.any()).min(1), new Set(), '. min_items min=1'],
  [z.number().gt(1), 1, '. exclusive_minimum value=1'],
  [z.number().max(1), 2, '. maximum value=1'],
  [z.number().int(), 1.5, '. type_mismatch expected=integer'],
  [z.date().min(new Date(0)), new Date(-1), '. minimum value=1970-01-01T00:00:00.000Z'],
  [z.number().multipleOf(2), 1, '. multiple_of value=2'],
  [z.string().email(), 'x', '. format format=email'],
  [z.string().datetime(), 'x', '. format format=date-time'],
  [z.string().startsWith('a'), 'x', '. format format=starts_with'],
  [z.object({}).strict(), { a: 1 }, 'a unknown_property'],
  [z.union([z.number(), z.literal('all')]), true, '. no_match expected=[number,string] literals=[all]'],
  [
    z.union([z.object({ a: z.object({ n: z.number() }) }), z.string()]),
    { a: { n: 'x' } },
    'a.n type_mismatch expected=number'
  ],
  [
    z.discriminatedUnion('k', [z.object({ k: z.literal('a') }), z.object({ k: z.literal('b') })]),
    { k: 'c' },
    'k enum allowed=[a,b]'
  ],
  [z.literal('a'), 'b', '. enum allowed=[a]'],
  [z.enum(['a', 'b']), 'c', '. enum allowed=[a,b]'],
  [z.tuple([z.string(), z.string()]), ['a'], '. min_items min=2'],
  [z.string().transform((text) => text.split(',')).pipe(z.array(z.string().min(2))), 'ab,c', '[1] min_length min=2'],
  [z.string().refine(() => false, { params: { step: 5 } }), 'x', '. custom step=5'],
  [z.string().regex(/^a/), 'x', '. pattern pattern=^a'],
  [z.map(z.any(), z.any()).min(1), new Map(), '. min_properties min=1'],
  [z.record(z.string().min(2), z.any()), { a: 1 }, 'a property_names propertyName=a min=2'],
  [z.map(z.any(), z.string()), new Map([[{}, 1]]), '. custom'],
  [
    z.discriminatedUnion('k', [z.object({ k: z.literal('a').optional() }), z.object({ k: z.literal('b') })]),
    { k: 'c' },
    'k enum allowed=[a,b]'
  ],
  [z.xor([z.string(), z.any()]), 'a', '. ambiguous'],
  [z.url(), 'x', '. format format=uri'],
  [z.hash('md5'), 'x', '. format format=md5_hex'],
  ...each('uuid hostname hex base64 base64url jwt e164 ipv4 ipv6 cidrv4 cidrv6 cuid2 ulid nanoid emoji', (name) => [
    z[name](),
    '!?',
    `. format format=${name}`
  ])
]

const rowsOf3 = (z) => [
  [z.string(), 1, '. type_mismatch expected=string'],
  [z.object({ a: z.string() }), {}, 'a required'],
  [z.string().min(3), 'x', '. min_length min=3'],
  [z.string().length(2), 'abc', '. max_length max=2 min=2'],
  [z.array(z.any()).max(1), [1, 2], '. max_items max=1'],
  [z.set(z.any()).min(1), new Set(), '. min_items min=1'],
  [z.number().gt(1), 1, '. exclusive_minimum value=1'],
  [z.number().max(1), 2, '. maximum value=1'],
  [z.number().int(), 1.5, '. type_mismatch expected=integer'],
  [z.date().min(new Date(0)), new Date(-1), '. minimum value=1970-01-01T00:00:00.000Z'],
  [z.number().multipleOf(2), 1, '. multiple_of value=2'],
  [z.string().email(), 'x', '. format format=email'],
  [z.string().datetime(), 'x', '. format format=date-time'],
  [z.string().startsWith('a'), 'x', '. format format=starts_with'],
  [z.object({}).strict(), { a: 1 }, 'a unknown_property'],
  [z.union([z.number(), z.literal('all')]), true, '. no_match expected=[number,string] literals=[all]'],
  [
    z.union([z.object({ a: z.object({ n: z.number() }) }), z.string()]),
    { a: { n: 'x' } },
    'a.n type_mismatch expected=number'
  ],
  [
    z.discriminatedUnion('k', [z.object({ k: z.literal('a') }), z.object({ k: z.literal('b') })]),
    { k: 'c' },
    'k enum allowed=[a,b]'
  ],
  [z.literal('a'), 'b', '. enum allowed=[a]'],
  [z.enum(['a', 'b']), 'c', '. enum allowed=[a,b]'],
  [z.tuple([z.string(), z.string()]), ['a'], '. min_items min=2'],
  [z.string().transform((text) => text.split(',')).pipe(z.array(z.string().min(2))), 'ab,c', '[1] min_length min=2'],
  [z.string().refine(() => false, { params: { step: 5 } }), 'x', '. custom step=5'],
  [z.string().regex(/^a/), 'x', '. pattern pattern=^a'],
  [z.date(), new Date(NaN), '. format format=date'],
  [z.number().finite(), Infinity, '. type_mismatch expected=number'],
  [z.intersection(z.any().transform(() => 1), z.any().transform(() => 2)), 'x', '. custom']
]

t.test('Zod 4', (t) => holdConformance(t, { types: Object.keys(z4.ZodIssueCode), rows: rowsOf4(z4), typesIn }))

// Only a call of a function that has passed gives these two.
const silent = 'invalid_arguments invalid_return_type'
t.test('Zod 3', (t) => holdConformance(t, { types: Object.keys(z3.ZodIssueCode), silent, rows: rowsOf3(z3), typesIn }))

t.test('both bounds have the positions that they have under AJV', async (t) => {
  const { codedErrors } = await require('../../support/app').build()
  const namesOf = (schema) => {
    const [{ args }] = codedErrors.handle(t.throws(() => codedErrors.validate(schema, 'x'))).errors
    return Object.keys(args).join()
  }
  t.equal(namesOf(z4.string().min(2).max(5)), 'max,min,invalid,property')
  t.equal(namesOf({ type: 'string', minLength: 2, maxLength: 5 }), 'max,min,invalid,property')
})
