'use strict'

const t = require('tap')
const Ajv2019 = require('ajv/dist/2019')
const Ajv2020 = require('ajv/dist/2020')
const { ajvPlugin } = require('../../../../..')
const { build, call, brief } = require('../../../../support/app')

const integer = { type: 'integer' }
const shut = { unevaluatedProperties: false }
const named = (name) => ({ properties: { [name]: integer } })
const tagged = (kind, name) => ({ properties: { kind: { const: kind }, [name]: integer }, required: ['kind'] })
const conditional = {
  properties: { kind: { enum: ['a', 'b'] } },
  required: ['kind'],
  if: {
    properties: { kind: { const: 'a' } }
  },
  then: { ...named('n'), required: ['n'] },
  ...shut
}

const both = [
  [{ $ref: '#/properties/v/$defs/n', $defs: { n: integer } }, 'x', ['v type_mismatch']],
  [{ items: { $ref: '#count' }, $defs: { n: { $anchor: 'count', minimum: 1 } } }, [0, 1, 0],
    ['v[0] minimum', 'v[2] minimum']],
  [{ dependentRequired: { card: ['cvc', 'name'] } }, { card: 1 }, ['v.cvc required', 'v.name required']],
  [{ dependentSchemas: { card: named('year') } }, { card: 1, year: 'x' }, ['v.year type_mismatch']],
  [{ contains: integer, minContains: 2 }, [1, {}], ['v contains'], 'v must have 2 or more items of the required kind'],
  [{ contains: integer, maxContains: 1 }, [1, 2], ['v contains'],
    'v must have at least 1 and at most 1 of the required kind of item'],
  [{ allOf: [named('a'), named('b')], ...shut }, { a: 'x', b: 1, c: 1, d: 1 },
    ['v.a type_mismatch', 'v.c unknown_property', 'v.d unknown_property']],
  [{ oneOf: [tagged('a', 'n'), tagged('b', 'm')], ...shut }, { kind: 'b', m: 'x', n: 1 },
    ['v.m type_mismatch', 'v.n unknown_property']],
  [{ anyOf: [named('a'), named('b')], ...shut }, { a: 1, b: 1, c: 1 }, ['v.c unknown_property']],
  [conditional, { kind: 'c', n: 1 }, ['v.kind enum']],
  [conditional, {}, ['v.kind required']],
  [conditional, { kind: 'b', n: 1 }, ['v.n unknown_property']],
  [{ patternProperties: { '^x-': true }, unevaluatedProperties: integer }, { 'x-a': 'x', b: 'x', c: 'x' },
    ['v.b type_mismatch', 'v.c type_mismatch']],
  [{ allOf: [{ items: integer }], unevaluatedItems: false }, ['x', 1], ['v[0] type_mismatch']],
  [{ allOf: [{ minItems: 1 }], unevaluatedItems: false }, [], ['v min_items']],
  [{ anyOf: [{ ...named('a'), ...shut }, { required: ['z'] }], properties: { n: integer } }, { b: 1, z: 1, n: 'x' },
    ['v.n type_mismatch']],
  [{ allOf: [{ additionalProperties: integer }], ...shut }, { a: 'x', b: 1 }, ['v.a type_mismatch']]
]
const only2019 = [
  [{ items: [integer], unevaluatedItems: false }, ['x', 2], ['v[0] type_mismatch', 'v unevaluated_items']],
  [{ $id: 'tree', $recursiveAnchor: true, properties: { n: integer, next: { $recursiveRef: '#' } } },
    { n: 'x', next: { n: 'x' } }, ['v.n type_mismatch', 'v.next.n type_mismatch']]
]
const only2020 = [
  [{ prefixItems: [integer, integer], items: false }, ['x', 'y', 3],
    ['v[0] type_mismatch', 'v[1] type_mismatch', 'v items']],
  [{ prefixItems: [true], items: integer }, ['x', 'y', 'z'], ['v[1] type_mismatch', 'v[2] type_mismatch']],
  [{ allOf: [{ prefixItems: [integer] }], unevaluatedItems: false }, [1, 2], ['v unevaluated_items'],
    'v has too many items'],
  [{ prefixItems: [true], unevaluatedItems: integer }, ['x', 'y'], ['v[1] type_mismatch']],
  [{ $id: 'tree', $dynamicAnchor: 'node', properties: { n: integer, next: { $dynamicRef: '#node' } } },
    { n: 'x', next: { n: 'x' } }, ['v.n type_mismatch', 'v.next.n type_mismatch']],
  [{ properties: { next: { $dynamicRef: '#nowhere' } } }, { next: { first: 3, v: { next: { first: 4 } } } },
    ['v.next.first enum', 'v.next.v.next.first enum']]
]

for (const [Ajv, cases] of [[Ajv2019, [...both, ...only2019]], [Ajv2020, [...both, ...only2020]]]) {
  t.test(Ajv.name, async (t) => {
    const app = await build()
    app.setValidatorCompiler(({ schema }) => ajvPlugin(new Ajv({
      strict: false,
      coerceTypes: 'array',
      useDefaults: true,
      removeAdditional: true,
      meta: false,
      validateSchema: false
    })).compile(schema))
    cases.forEach(([v], index) => app.post(`/${index}`, {
      schema: { body: { type: 'object', properties: { first: { const: 1 }, v } } }
    }, async () => 1))
    for (const [index, [schema, v, expected, message]] of cases.entries()) {
      const post = (first) => call(app, { method: 'POST', url: `/${index}`, payload: { first, v } })
      const reply = await post(1)
      t.strictSame(brief(reply), expected, JSON.stringify(schema))
      if (message !== undefined) t.equal(reply.entry.message, message)
      t.strictSame(brief(await post(2)), ['first enum', ...expected], 'behind a sibling that fails first')
    }
  })
}
