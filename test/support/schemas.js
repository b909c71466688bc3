'use strict'

// Generated schemas, and data for them.
const names = ['a', 'b', 'c']
const scalars = [0, 1, 5, 2.5, '', 'a', 'abc', '1', 'true', true, false, null]

function generators (random) {
  const some = (make, probability = 0.5) =>
    Object.fromEntries(names.filter(() => random.chance(probability)).map((name) => [name, make()]))
  const maybe = (rules) => Object.fromEntries(Object.entries(rules).filter(() => random.chance(0.35))
    .map(([keyword, make]) => [keyword, make()]))

  function schema (depth) {
    const inner = () => schema(depth - 1)
    const leaves = [
      () => ({
        type: 'string', ...maybe({ minLength: () => 2, maxLength: () => 2, pattern: () => '^a', default: () => 'a' })
      }),
      () => ({
        type: random.pick(['integer', 'number']),
        ...maybe({
          minimum: () => 1, maximum: () => 3, nullable: () => true, default: () => 1
        })
      }),
      () => ({ type: random.pick(['boolean', 'null', ['string', 'array']]) }),
      () => ({ const: random.pick(scalars) }),
      () => ({ enum: [1, 'a', null] }),
      () => random.chance(0.8)
    ]
    const object = () => ({
      type: 'object',
      properties: some(inner, 0.7),
      ...maybe({
        required: () => Object.keys(some(() => 1)), additionalProperties: () => random.chance(0.6) ? false : inner()
      }),
      ...(random.chance(0.3) && maybe({
        patternProperties: () => ({ '^[bc]': inner() }),
        dependencies: () => ({ a: random.chance(0.5) ? ['b'] : inner() }),
        propertyNames: () => ({ pattern: '[ab]' }),
        minProperties: () => 2,
        default: () => ({})
      }))
    })
    const branches = [
      object, object, object,
      () => ({
        type: 'array', items: inner(), ...maybe({ minItems: () => 2, uniqueItems: () => true, contains: inner })
      }),
      () => ({ type: 'array', items: [inner(), inner()], ...maybe({ additionalItems: inner }) }),
      () => ({ [random.pick(['anyOf', 'anyOf', 'oneOf', 'allOf'])]: random.list(2, 3, inner) }),
      () => ({ if: inner(), ...maybe({ then: inner, else: inner, not: inner }) }),
      () => ({ $ref: random.pick(['#/definitions/list', '#/definitions/pair']) })
    ]
    return random.pick(depth === 0 || random.chance(0.15) ? leaves : branches)()
  }

  /** Data that mostly has the shape of the schema, so that its deeper rules are reached. */
  function data (from, depth = 3) {
    const next = from?.anyOf ?? from?.oneOf ?? from?.allOf
    if (next !== undefined) return data(random.pick(next), depth)
    const kind = depth === 0
      ? 'scalar'
      : random.chance(0.8) && from?.type ? from.type : random.pick(['object', 'array', 'scalar'])
    if (kind === 'object') {
      return Object.fromEntries(names.filter(() => random.chance(0.6))
        .map((name) => [name, data(from?.properties?.[name], depth - 1)]))
    }
    return kind === 'array'
      ? random.list(0, 3, (index) => data(from?.items?.[index] ?? from?.items, depth - 1))
      : random.pick(scalars)
  }

  return { schema, data }
}

const definitions = {
  list: {
    type: 'object',
    properties: {
      a: { type: 'integer', default: 1 }, b: { anyOf: [{ $ref: '#/definitions/list' }, { type: 'null' }] }
    },
    required: ['a']
  },
  pair: { type: 'array', maxItems: 2, items: { type: 'string' } }
}

module.exports = { generators, definitions }
