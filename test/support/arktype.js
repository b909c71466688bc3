'use strict'

// The rows that ArkType 2 and 3 share.
const rowsOf = (type) => [
  [type('string'), 1, '. type_mismatch expected=string'],
  [type('Date'), 1, '. type_mismatch expected=date'],
  [type('string[]'), 1, '. type_mismatch expected=array'],
  [type('boolean'), 1, '. type_mismatch expected=boolean'],
  [type({ a: 'string' }), {}, 'a required'],
  [type({ '+': 'reject' }), { a: 1 }, 'a unknown_property'],
  [type("'a'"), 'b', '. enum allowed=[a]'],
  [type("'a' | 'b'"), 'c', '. enum allowed=[a,b]'],
  [type("number | 'all'"), true, '. no_match expected=[number,string] literals=[all]'],
  [type('string | number'), true, '. no_match expected=[number,string]'],
  [type({ k: "'a'", n: 'number' }).or({ k: "'b'" }), { k: 'c' }, 'k enum allowed=[a,b]'],
  [type({ k: "'a'", n: 'number' }).or({ k: "'b'" }), {}, 'k required'],
  [type({ k: "'a'", n: 'number' }).or({ k: "'b'" }), { k: 'a', n: 'x' }, 'n type_mismatch expected=number'],
  [type({ a: 'string' }).or({ b: 'string' }), {}, '. no_match'],
  [type('string >= 2'), 'x', '. min_length min=2'],
  [type('string <= 1'), 'ab', '. max_length max=1'],
  [type('string == 2'), 'x', '. min_length max=2 min=2'],
  [type('number > 1'), 1, '. exclusive_minimum value=1'],
  [type('number <= 0'), 1, '. maximum value=0'],
  [type('number % 2 > 1'), 1, '. multiple_of value=2; . exclusive_minimum value=1'],
  [type('number % 2'), 1, '. multiple_of value=2'],
  [type('number.integer'), 1.5, '. type_mismatch expected=integer'],
  [type("Date >= d'2030-01-01T00:00:00Z'"), new Date(0), '. minimum value=2030-01-01T00:00:00.000Z'],
  [type("Date <= d'1960-01-01T00:00:00Z'"), new Date(0), '. maximum value=1960-01-01T00:00:00.000Z'],
  [type(/^a/), 'x', '. pattern pattern=^a'],
  [type('string.email'), 'x', '. format format=email'],
  [type('string').narrow(() => false), 'x', '. custom']
]

const codesIn = (issue) => [issue.code, ...(issue.errors ?? []).flatMap(codesIn)]
const typesIn = (schema, value) => Array.from(schema(value), codesIn).flat()
const typesOf = (registry) =>
  Object.keys(registry.defaultConfig).filter((kind) => registry.defaultConfig[kind]?.expected)

module.exports = { rowsOf, typesIn, typesOf }
