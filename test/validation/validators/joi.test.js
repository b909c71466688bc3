'use strict'

const t = require('tap')
const Joi = require('joi')
const { each, holdConformance } = require('../../support/conformance')

const types = [...Joi._types].flatMap((type) => Object.keys(Joi[type]()._definition.messages))
const [any, text, number, list, object, date] = [
  Joi.any(),
  Joi.string(),
  Joi.number(),
  Joi.array(),
  Joi.object(),
  Joi.date()
]
const fail = () => { throw new Error('no') }
const both = { a: 1, b: 2 }

const rows = [
  ...each('array boolean date object number symbol binary', (name) => [
    Joi[name]().strict(),
    'x',
    `. type_mismatch expected=${name}`
  ]),
  [text, 1, '. type_mismatch expected=string'],
  [any.custom(fail), 1, '. custom'],
  [Joi.object({ a: any.default(fail) }), {}, 'a custom'],
  [number.failover(fail), 'x', '. type_mismatch expected=number; . custom'],
  [any.invalid(1), 1, '. not'],
  [any.valid('a', 'b'), 1, '. enum allowed=[a,b]'],
  [Joi.object({ a: any, b: Joi.valid(Joi.in('a')) }), { a: [1], b: 2 }, 'b enum allowed=[redacted]'],
  [Joi.object({ a: any, b: number.greater(Joi.ref('a')) }), { a: 3, b: 2 }, 'b exclusive_minimum value=3'],
  [Joi.object({ a: any, b: number.min(Joi.ref('a')) }), { a: 'x', b: 2 }, 'b custom'],
  [Joi.object({ a: any.required() }), {}, 'a required'],
  [Joi.object({ a: any.forbidden() }), { a: 1 }, 'a false_schema'],
  [Joi.object({ a: text.error(new Error('Own')), b: text }), both, 'a custom; b type_mismatch expected=string'],
  [Joi.alternatives(number, text).match('all'), 1, '. no_match'],
  [Joi.alternatives(), 1, '. no_match'],
  [Joi.alternatives(number, any).match('one'), 1, '. ambiguous'],
  [Joi.alternatives(number, 'all'), true, '. no_match expected=[number,string] literals=[all]'],
  [
    Joi.alternatives(Joi.object({ a: Joi.object({ n: number }) }), Joi.object({ c: text.required() })),
    { a: { n: 'x' } },
    'a.n type_mismatch expected=number'
  ],
  [list.items(number.forbidden()), [1], '[0] not'],
  [list.has(text.label('A text')), [], '. contains minContains=1'],
  [list.has(text), [], '. contains minContains=1'],
  [list.items(text, object), [1], '[0] custom'],
  [list.items(text.required().label('a'), number.required()), [], '. custom'],
  [list.items(text.required().label('a')), [], '. custom'],
  [list.items(text.required()), [], '. custom'],
  [list.length(1), [], '. min_items min=1'],
  [list.max(0), [1], '. max_items max=0'],
  [list.min(1), [], '. min_items min=1'],
  [list.ordered(any), [1, 2], '. max_items max=1'],
  [list.sort().strict(), [2, 1], '. custom'],
  [list.sort(), [1, 'a'], '. custom'],
  [list.sort(), [{}, {}], '. custom'],
  [list.items(any), [undefined], '[0] required'],
  [list.unique(), [1, 1], '. unique_items i=1 j=0'],
  [date.iso(), 'x', '. format format=date-time'],
  [date.greater('2030-01-01'), '2020-01-01', '. exclusive_minimum value=2030-01-01T00:00:00.000Z'],
  [date.less('2010-01-01'), '2020-01-01', '. exclusive_maximum value=2010-01-01T00:00:00.000Z'],
  [date.min('2030-01-01'), '2020-01-01', '. minimum value=2030-01-01T00:00:00.000Z'],
  [date.max('2010-01-01'), '2020-01-01', '. maximum value=2010-01-01T00:00:00.000Z'],
  [object.and('a', 'b'), { a: 1 }, 'b required'],
  [object.assert('.a', text), both, 'a custom'],
  [object.instance(Date), {}, '. custom'],
  [object.length(1), {}, '. min_properties min=1'],
  [object.max(1), both, '. max_properties max=1'],
  [object.min(1), {}, '. min_properties min=1'],
  [object.or('a', 'b'), {}, '. no_match'],
  [object.nand('a', 'b'), both, '. not'],
  [object.oxor('a', 'b'), both, '. ambiguous'],
  [object.xor('a', 'b'), both, '. ambiguous'],
  [object.with('a', 'c'), both, 'c required'],
  [object.without('a', 'b'), both, '. not'],
  [object.pattern(/./, any, { matches: list.max(1) }), both, '. custom'],
  ...each('ref regex schema', (name) => [object[name](), {}, '. custom']),
  [object.rename('a', 'c').rename('b', 'c'), both, '. custom'],
  [object.rename('a', 'b'), both, '. custom'],
  [Joi.object({}), { a: 1 }, 'a unknown_property'],
  [Joi.function().arity(1), fail, '. custom'],
  [Joi.function().class(), fail, '. custom'],
  [Joi.function().minArity(1), fail, '. custom'],
  [Joi.function().maxArity(0), (_) => {}, '. custom'],
  [number.greater(1), 1, '. exclusive_minimum value=1'],
  [number.less(1), 1, '. exclusive_maximum value=1'],
  [number.min(2), 1, '. minimum value=2'],
  [number.max(0), 1, '. maximum value=0'],
  [number.integer(), 1.5, '. type_mismatch expected=integer'],
  [number.multiple(2), 1, '. multiple_of value=2'],
  [number.negative(), 1, '. exclusive_maximum value=0'],
  [number.positive(), -1, '. exclusive_minimum value=0'],
  [number.port(), -1, '. custom'],
  [number.precision(0).strict(), 1.5, '. custom'],
  [number, Infinity, '. custom'],
  [number, 2 ** 60, '. custom'],
  ...each('alphanum creditCard dataUri domain email hex hostname ip token uri', (name) => [
    text[name](),
    '!?',
    `. format format=${name}`
  ]),
  ...each('lowercase uppercase trim', (name) => [text[name]().strict(), ' aB', `. format format=${name}`]),
  [text.normalize().strict(), 'e\u0301', '. format format=normalize'],
  [text.base64(), '!', '. format format=byte'],
  [text.guid(), 'x', '. format format=uuid'],
  [text.hex({ byteAligned: true }).strict(), 'a', '. format format=hexAlign'],
  [text.ip({ version: 'ipv4' }), 'x', '. format format=ipVersion'],
  [text.isoDate(), 'x', '. format format=date-time'],
  [text.isoDuration(), 'x', '. format format=duration'],
  [text.uri({ scheme: 'https' }), 'x', '. format format=uriCustomScheme'],
  [text.uri({ relativeOnly: true }), 'https://example.org', '. format format=uriRelativeOnly'],
  [text, '', '. min_length min=1'],
  [text.length(2), 'abc', '. max_length max=2 min=2'],
  [text.max(1), 'ab', '. max_length max=1'],
  [text.min(2), 'a', '. min_length min=2'],
  [text.max(1, 'utf8'), 'é', '. custom'],
  [text.pattern(/^a/), 'x', '. pattern pattern=^a'],
  [text.pattern(/^a/, 'name'), 'x', '. pattern pattern=^a'],
  [text.pattern(/x/, { invert: true }), 'x', '. custom'],
  [text.pattern(/x/, { invert: true, name: 'name' }), 'x', '. custom'],
  [Joi.symbol().map({ a: Symbol('a') }), 'x', '. custom'],
  ...each('length min', (name) => [Joi.binary()[name](2), 'x', '. custom']),
  [Joi.binary().max(0), 'x', '. custom'],
  [Joi.object({ a: Joi.link('/').maxRecursion(1) }), { a: { a: { a: {} } } }, 'a.a custom']
]

// Three are only the words for `date.format`, and two need a stack or a prototype to be attacked.
const silent = 'date.format.iso date.format.javascript date.format.unix link.depth object.rename.proto'
const typesIn = (schema, value) =>
  schema.validate(value, { abortEarly: false }).error.details?.map(({ type }) => type) ?? []
t.test('Joi', (t) => holdConformance(t, { types, silent, rows, typesIn }))
