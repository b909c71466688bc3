'use strict'

const t = require('tap')
const { Type, FormatRegistry, Kind } = require('@sinclair/typebox')
const { Errors, ValueErrorType } = require('@sinclair/typebox/errors')
const { each, holdConformance } = require('../../support/conformance')

const bounds = { minimum: 2, maximum: 0, exclusiveMinimum: 1, exclusiveMaximum: 1, multipleOf: 2 }
const snakeCase = (name) => name.replace(/[A-Z]/g, '_$&').toLowerCase()
const bounded = (make, value) =>
  Object.entries(bounds).map(([name, limit]) => [
    make({ [name]: limit }),
    value,
    `. ${snakeCase(name)} value=${limit}`
  ])
const list = (rules) => Type.Array(Type.Any(), rules)
const closed = { unevaluatedProperties: false }

const common = (Type) => [
  ...bounded(Type.Number, 1),
  ...bounded(Type.Integer, 1),
  ...each('String Boolean Null Number Integer', (name) => [
    Type[name](),
    {},
    `. type_mismatch expected=${name.toLowerCase()}`
  ]),
  [Type.Object({}), 1, '. type_mismatch expected=object'],
  [Type.Array(Type.Any()), 1, '. type_mismatch expected=array'],
  [Type.Object({ a: Type.String() }), {}, 'a required'],
  [Type.Object({}, { additionalProperties: false }), { a: 1 }, 'a unknown_property'],
  [Type.Intersect([Type.Object({ a: Type.Any() }), Type.Object({})], closed), { a: 1, b: 1 }, 'b unknown_property'],
  [Type.Object({}, { minProperties: 1 }), {}, '. min_properties min=1'],
  [Type.Object({}, { maxProperties: 0 }), { a: 1 }, '. max_properties max=0'],
  [Type.String({ minLength: 2 }), 'x', '. min_length min=2'],
  [Type.String({ maxLength: 0 }), 'x', '. max_length max=0'],
  [Type.String({ pattern: '^a' }), 'x', '. pattern pattern=^a'],
  [Type.String({ format: 'ipv4' }), 'x', '. format format=ipv4'],
  [Type.Array(Type.Any(), { minItems: 1 }), [], '. min_items min=1'],
  [Type.Array(Type.Any(), { maxItems: 0 }), [1], '. max_items max=0'],
  [Type.Array(Type.Any(), { contains: Type.String() }), [1], '. contains minContains=1'],
  [
    Type.Array(Type.Any(), { contains: Type.String(), maxContains: 1 }),
    ['a', 'b'],
    '. contains maxContains=1 minContains=1'
  ],
  [Type.Array(Type.Any(), { minItems: 2, maxItems: 2 }), [1], '. min_items max=2 min=2'],
  [Type.Literal('a'), 'b', '. enum allowed=[a]'],
  [Type.Union([Type.Literal('a'), Type.Literal('b')]), 'c', '. enum allowed=[a,b]'],
  [Type.Union([Type.String({ minLength: 2 }), Type.Null()]), 'x', '. min_length min=2'],
  [Type.Never(), 1, '. not']
]

const rowsOf034 = [
  ...common(Type),
  ...bounded(
    (rules) => Type.BigInt(Object.fromEntries(Object.entries(rules).map(([name, limit]) => [name, BigInt(limit)]))),
    1n
  ),
  ...each('AsyncIterator Iterator Promise', (name) => [Type[name](Type.Any()), 1, '. custom']),
  ...each('BigInt Date Symbol Uint8Array Undefined Void', (name) => [Type[name](), 1, '. custom']),
  ...Object.entries(bounds).map(([name, limit]) => [
    Type.Date({ [`${name}Timestamp`]: limit }),
    new Date(1),
    '. custom'
  ]),
  [Type.Function([], Type.Any()), 1, '. custom'],
  [Type.RegExp(/^a/), 'x', '. custom'],
  [Type.String({ format: 'unheard' }), 'x', '. format format=unheard'],
  [Type.Not(Type.Number()), 1, '. not'],
  [Type.Tuple([]), 1, '. type_mismatch expected=array'],
  [Type.Tuple([Type.Any()]), [1, 2], '. max_items max=1 min=1'],
  [list({ uniqueItems: true }), [1, 1], '. unique_items i=1 j=0'],
  [list({ contains: Type.String(), minContains: 2 }), ['a'], '. contains minContains=2'],
  [Type.Uint8Array({ minByteLength: 1 }), new Uint8Array(0), '. custom'],
  [Type.Uint8Array({ maxByteLength: 0 }), new Uint8Array(1), '. custom'],
  [Type.Intersect([Type.Number(), Type.Any()]), 'x', '. type_mismatch expected=number'],
  [Type.Unsafe({ [Kind]: 'Refusing' }), 1, '. custom']
]

// Each compiler gives what that of @fastify/type-provider-typebox gives.
t.test('TypeBox 0.34', async (t) => {
  const { TypeRegistry } = require('@sinclair/typebox')
  FormatRegistry.Set('ipv4', () => false)
  TypeRegistry.Set('Refusing', () => false)
  t.teardown(() => FormatRegistry.Delete('ipv4') && TypeRegistry.Delete('Refusing'))
  await holdConformance(t, {
    types: Object.keys(ValueErrorType).filter(isNaN),
    rows: rowsOf034,
    typesIn: (schema, value) => Array.from(Errors(schema, value), ({ type }) => ValueErrorType[type]),
    compiler:
      ({ schema }) =>
        (value) => ({
          error: Array.from(Errors(schema, value), ({ message, path }) => ({ message, instancePath: path }))
        })
  })
})

const rowsOf1 = (Type) => [
  ...common(Type),
  [Type.Array(Type.Any(), { uniqueItems: true }), [1, 2, 1], '. unique_items i=2 j=0'],
  [Type.Tuple([Type.Any()]), [1, 2, 3], '. max_items max=1 min=1'],
  [{ prefixItems: [{}], unevaluatedItems: false }, [1, 2], '. unevaluated_items limit=1'],
  [{ dependentRequired: { a: ['b', 'c'] } }, { a: 1, b: 1 }, 'c required'],
  [{ dependencies: { a: ['b'] } }, { a: 1 }, 'b required'],
  [{ propertyNames: { maxLength: 1 } }, { ab: 1 }, 'ab property_names propertyName=ab'],
  [{ properties: { a: false } }, { a: 1 }, 'a false_schema'],
  [{ enum: ['a', 'b'] }, 'c', '. enum allowed=[a,b]'],
  [{ oneOf: [{}, {}] }, 1, '. ambiguous'],
  [{ if: {}, then: { minimum: 2 } }, 1, '. no_match'],
  [Type.Refine(Type.String(), () => false, () => 'Own'), 'x', '. custom']
]

t.test('TypeBox 1', async (t) => {
  const [{ Type }, { Value }, { Locale }] = await Promise.all(
    ['typebox', 'typebox/value', 'typebox/system'].map((name) => import(name))
  )
  await holdConformance(t, {
    types: String(Locale.en_US).match(/(?<=case ')[^']+/g),
    rows: rowsOf1(Type),
    typesIn: (schema, value) => Value.Errors(schema, value).map(({ keyword }) => keyword),
    compiler: ({ schema }) => (value) => ({ error: Value.Errors(schema, value) })
  })
})
