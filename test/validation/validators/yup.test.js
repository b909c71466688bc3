'use strict'

const t = require('tap')
const yup = require('yup')
const { holdConformance } = require('../../support/conformance')

const { object } = yup

// Its list is that of its sentences. For the schemas of the rows, each says its own name.
const { defaultLocale: locale } = yup
const original = Object.fromEntries(Object.entries(locale).map(([kind, sentences]) => [kind, { ...sentences }]))
const types = Object.entries(original).flatMap(([kind, sentences]) =>
  Object.keys(sentences).map((name) => `${kind}.${name}`)
)

const rows = (
  [any, text, number, list, date] = 'mixed string number array date'.split(' ').map((kind) => yup[kind]())
) => [
  [any.test('odd', () => false), 1, '. custom'],
  [any.test({ name: 'min', params: { step: 5 }, test: () => false }), 1, '. custom step=5'],
  [object({ a: text.test('length', () => false) }), {}, 'a custom'],
  [object({ a: any.required() }), {}, 'a required'],
  [object({ a: any.defined() }), {}, 'a required'],
  [text.required(), '', '. min_length min=1'],
  [object({ a: yup.string() }), { a: null }, 'a type_mismatch expected=string'],
  [any.oneOf(['a', 'b']), 1, '. enum allowed=[a,b]'],
  [object({ a: any, b: any.oneOf([yup.ref('a')]) }), { a: 1, b: 2 }, 'b enum allowed=[redacted]'],
  [any.notOneOf([1]), 1, '. not'],
  [object({ 'page[size]': yup.number() }), { 'page[size]': 'x' }, 'page[size] type_mismatch expected=number'],
  [text.length(2), 'x', '. min_length min=2'],
  [text.min(2), 'x', '. min_length min=2'],
  [text.max(0), 'x', '. max_length max=0'],
  [text.matches(/^a/), 'x', '. pattern pattern=^a'],
  [text.email(), 'x', '. format format=email'],
  [text.url(), 'x', '. format format=uri'],
  [text.uuid(), 'x', '. format format=uuid'],
  [text.datetime(), 'x', '. format format=date-time'],
  [text.datetime({ precision: 3 }), '2030-01-01T10:00:00Z', '. format format=date-time'],
  [text.datetime(), '2030-01-01T10:00:00+01:00', '. format format=date-time'],
  [text.trim().strict(), ' x', '. custom'],
  [text.lowercase().strict(), 'X', '. custom'],
  [text.uppercase().strict(), 'x', '. custom'],
  [number.min(2), 1, '. minimum value=2'],
  [number.max(0), 1, '. maximum value=0'],
  [number.lessThan(1), 1, '. exclusive_maximum value=1'],
  [number.moreThan(1), 1, '. exclusive_minimum value=1'],
  [number.positive(), 0, '. exclusive_minimum value=0'],
  [number.negative(), 0, '. exclusive_maximum value=0'],
  [number.integer(), 1.5, '. type_mismatch expected=integer'],
  [date.min('2030-01-01T00:00:00Z'), '2020-01-01', '. minimum value=2030-01-01T00:00:00.000Z'],
  [date.max('2010-01-01T00:00:00Z'), '2020-01-01', '. maximum value=2010-01-01T00:00:00.000Z'],
  [object().noUnknown().strict(), { a: 1 }, 'a unknown_property'],
  [object().exact(), { a: 1 }, 'a unknown_property'],
  [list.min(1), [], '. min_items min=1'],
  [list.max(0), [1], '. max_items max=0'],
  [list.length(1), [], '. min_items min=1'],
  [yup.boolean().isTrue(), false, '. enum allowed=[true]'],
  [yup.tuple([any, any]), [1], '. min_items min=2']
]

function sentencesFor (schema, value) {
  try {
    schema.validateSync(value, { abortEarly: false })
  } catch (error) {
    return error.errors
  }
}

t.test('Yup', async (t) => {
  const [plain, named] = [rows(), new Map()]
  for (const [kind, name] of types.map((type) => type.split('.'))) {
    yup.setLocale({ [kind]: { [name]: `${kind}.${name}` } })
  }
  try {
    rows().forEach(([schema, value], index) => named.set(plain[index][0], sentencesFor(schema, value)))
  } finally {
    yup.setLocale(original)
  }
  await holdConformance(t, { types, rows: plain, typesIn: (schema) => named.get(schema) })
})
