'use strict'

const t = require('tap')
const v = require('valibot')
const { each, holdConformance } = require('../../support/conformance')

const snakeCase = (name) => name.replace(/[A-Z]/g, '_$&').toLowerCase()
const on = (action) => v.pipe(v.any(), action)
const no = () => false

// Valibot has no list of them, but each schema and action refers to the function that made it.
const givens = [[v.string()], [[]], [{}], ['k', []], [v.string(), v.string()], [/x/]]
const types = Object.entries(v)
  .filter(([name]) => !/^(set|delete)[A-Z]|Async$/.test(name))
  .flatMap(([, make]) =>
    givens.flatMap((given) => {
      try {
        const { reference, kind, type } = make(...given)
        return reference === make && ['schema', 'validation'].includes(kind) ? type : []
      } catch {
        return []
      }
    })
  )

const rows = [
  ...each('bigint blob boolean date file function nan null number promise symbol undefined void', (name) => [
    v[name](),
    'x',
    `. type_mismatch expected=${name}`
  ]),
  ...each('object looseObject strictObject', (name) => [v[name]({ a: v.string() }), {}, 'a required']),
  ...each('tuple looseTuple strictTuple', (name) => [v[name]([]), 1, '. type_mismatch expected=array']),
  ...each('nonNullable nonNullish', (name) => [
    v[name](v.nullable(v.string())),
    null,
    '. type_mismatch expected=string'
  ]),
  [v.object({ a: v.nonOptional(v.optional(v.string())) }), { a: undefined }, 'a required'],
  [v.objectWithRest({ a: v.string() }, v.any()), {}, 'a required'],
  [v.tupleWithRest([], v.any()), 1, '. type_mismatch expected=array'],
  [v.string(), 1, '. type_mismatch expected=string'],
  [v.array(v.any()), 1, '. type_mismatch expected=array'],
  [v.map(v.any(), v.any()), 1, '. type_mismatch expected=map'],
  [v.set(v.any()), 1, '. type_mismatch expected=set'],
  [v.record(v.string(), v.any()), 1, '. type_mismatch expected=object'],
  [v.record(v.picklist(['a']), v.any()), { b: 1 }, 'b property_names propertyName=b allowed=[a]'],
  [v.strictObject({}), { a: 1 }, 'a unknown_property'],
  [v.strictTuple([v.any()]), [1, 2], '. max_items max=1'],
  [v.instance(Error), 1, '. type_mismatch expected=error'],
  [v.custom(no), 1, '. custom'],
  [v.never(), 1, '. false_schema'],
  [v.literal('a'), 1, '. enum allowed=[a]'],
  [v.picklist(['a', 1]), 'b', '. enum allowed=[a,1]'],
  [v.enum({ A: 'a' }), 'b', '. enum allowed=[a]'],
  [v.intersect([on(v.transform(() => 1)), on(v.transform(() => 2))]), 1, '. custom'],
  [v.union([v.number(), v.literal('all')]), true, '. no_match expected=[number,string] literals=[all]'],
  [
    v.variant('k', [v.object({ k: v.literal('a') }), v.object({ k: v.picklist(['b', 'c']) })]),
    { k: 'x' },
    'k enum allowed=[a,b,c]'
  ],
  ...each(
    'bic cuid2 decimal digits domain email emoji hexColor hexadecimal ip ipv4 ipv6 isoWeek isrc ' +
      'jwsCompact ksuid mac mac48 mac64 nanoid octal slug ulid uuid',
    (name) => [on(v[name]()), '!?', `. format format=${snakeCase(name)}`]
  ),
  ...each('isoDateTime isoDateTimeSecond isoTimestamp', (name) => [on(v[name]()), 'x', '. format format=date-time']),
  ...each('isoTime isoTimeSecond', (name) => [on(v[name]()), 'x', '. format format=time']),
  ...each('creditCard imei isbn', (name) => [on(v[name]()), 'x', '. custom']),
  [on(v.isoDate()), 'x', '. format format=date'],
  [on(v.rfcEmail()), 'x', '. format format=email'],
  [on(v.url()), 'x', '. format format=uri'],
  [on(v.base64()), '!', '. format format=byte'],
  [on(v.hash(['md5'])), 'x', '. format format=hash'],
  [on(v.regex(/^a/)), 'x', '. pattern pattern=^a'],
  ...each('length minLength minGraphemes minCodePoints', (name) => [on(v[name](2)), 'x', '. min_length min=2']),
  ...each('maxLength maxGraphemes maxCodePoints', (name) => [on(v[name](0)), 'x', '. max_length max=0']),
  ...each('entries minEntries', (name) => [on(v[name](1)), {}, '. min_properties min=1']),
  ...each('size minSize', (name) => [on(v[name](1)), new Set(), '. min_items min=1']),
  ...each('graphemes codePoints', (name) => [on(v[name](2)), 'x', '. min_length max=2 min=2']),
  [on(v.maxEntries(0)), { a: 1 }, '. max_properties max=0'],
  [on(v.maxSize(0)), new Set([1]), '. max_items max=0'],
  [on(v.maxSize(0)), new Blob(['x']), '. custom'],
  [on(v.empty()), 'x', '. max_length max=0'],
  [on(v.nonEmpty()), [], '. min_items min=1'],
  [on(v.minValue(2)), 1, '. minimum value=2'],
  [on(v.maxValue(0)), 1, '. maximum value=0'],
  [on(v.gtValue(1)), 1, '. exclusive_minimum value=1'],
  [on(v.ltValue(1)), 1, '. exclusive_maximum value=1'],
  [on(v.value(2)), 1, '. enum allowed=[2]'],
  [on(v.values([2, 3])), 1, '. enum allowed=[2,3]'],
  [on(v.notValue(1)), 1, '. not'],
  [on(v.notValues([1])), 1, '. not'],
  [on(v.multipleOf(2)), 1, '. multiple_of value=2'],
  [on(v.integer()), 1.5, '. type_mismatch expected=integer'],
  [on(v.safeInteger()), 1.5, '. type_mismatch expected=integer'],
  [on(v.finite()), Infinity, '. custom'],
  ...each('bytes minBytes', (name) => [on(v[name](2)), 'x', '. custom']),
  ...each('notBytes notCodePoints notGraphemes notLength', (name) => [on(v[name](1)), 'x', '. custom']),
  ...each('startsWith endsWith includes', (name) => [on(v[name]('a')), 'x', '. custom']),
  ...each('check everyItem someItem', (name) => [on(v[name](no)), [1], '. custom']),
  ...each('words minWords', (name) => [on(v[name]('en', 2)), 'x', '. custom']),
  [on(v.maxWords('en', 0)), 'x', '. custom'],
  [on(v.notWords('en', 1)), 'x', '. custom'],
  [on(v.trimmed()), ' x', '. custom'],
  [on(v.nonTrimmed()), 'x', '. custom'],
  [on(v.maxBytes(0)), 'x', '. custom'],
  [on(v.excludes('x')), 'x', '. custom'],
  [on(v.notEntries(0)), {}, '. custom'],
  [on(v.notSize(0)), new Set(), '. custom'],
  [on(v.mimeType(['image/png'])), new Blob([]), '. custom'],
  [on(v.checkItems(no)), [1], '[0] custom'],
  [on(v.partialCheck([['a']], no)), { a: 1 }, '. custom'],
  [on(v.rawCheck(({ addIssue }) => addIssue())), 1, '. custom']
]

// These take any value, or hand it to another schema.
const silent = 'any unknown lazy optional exact_optional nullable nullish undefinedable'
const typesIn = (schema, value) => v.safeParse(schema, value).issues.map(({ type }) => type)
t.test('Valibot', (t) => holdConformance(t, { types, silent, rows, typesIn }))
