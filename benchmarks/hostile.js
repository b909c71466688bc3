'use strict'

// What finding the violations of a hostile body costs, against parsing and validating a good body of the same size.
// An argument narrows the rows to those whose name has it.
const assert = require('node:assert/strict')
const Ajv2020 = require('ajv/dist/2020')
const Fastify = require('fastify')
const errorsPlugin = require('..')
const { median, printTable } = require('./stats')

const SIZES = { '100 kB': 1e5, '1 MB': 1e6, '10 MB': 1e7 }

const repeat = (item, size) => Array(Math.floor(size / (item.length + 1))).fill(item).join()
const list = (good, bad) => ({
  good: (size) => `[${repeat(good, size)}]`, bad: (size) => bad(repeat(good, size), size)
})
const keys = (size, value, name = (i) => `k${i}`) =>
  `{${Array.from({ length: size / (name(9999).length + value.length + 4) }, (_, i) => `"${name(i)}":${value}`).join()}}`
const chain = (depth, size, leaf) =>
  `${`{"list":[${repeat('1', size / depth)}],"next":`.repeat(depth)}{"n":${leaf}}${'}'.repeat(depth)}`

const integer = { type: 'integer', minimum: 1 }
const item = { type: 'object', required: ['a', 'b', 'c'], properties: { a: integer, b: integer, c: integer } }
const tagged = (kind) => ({
  type: 'object', required: ['kind', 'n'], properties: { kind: { const: kind }, n: integer }
})
const nested = ($id, next) => ({
  $id, type: 'object', properties: { list: { type: 'array', items: integer }, n: integer, next }
})
const closed = (schema) => ({ ...schema, additionalProperties: false })
const zones = Intl.supportedValuesOf('timeZone')
const ITEM = '{"a":1,"b":2,"c":3}'

const shapes = {
  'every item lacks three properties': {
    schema: { type: 'array', items: item }, ...list(ITEM, (_, size) => `[${repeat('{}', size)}]`)
  },
  'the same through a recursive $ref': {
    schema: {
      $id: 'tree', type: 'array', items: { ...item, properties: { ...item.properties, children: { $ref: '#' } } }
    },
    ...list(ITEM, (_, size) => `[${repeat('{}', size)}]`)
  },
  'first and last object bad': { schema: { type: 'array', items: item }, ...list(ITEM, (good) => `[{},${good},{}]`) },
  'first and last number bad': { schema: { type: 'array', items: integer }, ...list('1', (good) => `[0,${good},0]`) },
  'first and last of a tagged union bad': {
    schema: { type: 'array', items: { anyOf: ['a', 'b', 'c'].map(tagged) } },
    ...list('{"kind":"c","n":1}', (good) => `[{},${good},{}]`)
  },
  'first and last of a nullable bad': {
    schema: { type: 'array', items: { anyOf: [{ type: 'null' }, integer] } }, ...list('1', (good) => `[-1,${good},-1]`)
  },
  'wide object, every value bad': {
    schema: { type: 'object', additionalProperties: integer },
    good: (size) => keys(size, '1'),
    bad: (size) => keys(size, '0')
  },
  'long keys': {
    schema: { type: 'object', additionalProperties: integer },
    good: (size) => keys(size, '1', (i) => `${i}`.padEnd(2000, 'k')),
    bad: (size) => keys(size, '0', (i) => `${i}`.padEnd(2000, 'k'))
  },
  'long text against ^(a+)+$': {
    schema: {
      type: 'object',
      properties: {
        short: { type: 'string', maxLength: 10, pattern: '^(a+)+$' }, long: { type: 'string', minLength: 1 }
      }
    },
    good: (size) => `{"long":"${'a'.repeat(size)}"}`,
    bad: (size) => `{"short":"${'a'.repeat(size)}!"}`
  },
  '90 levels of unions, bad at the bottom': {
    schema: nested('union', { anyOf: [{ type: 'null' }, { $ref: '#' }] }),
    good: (size) => chain(90, size, 1),
    bad: (size) => chain(90, size, 0)
  },
  '90 levels of closed unions, on a copied body': {
    schema: { $id: 'closed', anyOf: [closed(tagged('a')), closed(nested(undefined, { $ref: '#' }))] },
    good: (size) => chain(90, size, 1),
    bad: (size) => chain(90, size, 0)
  },
  '2020-12: first and last with unevaluatedProperties bad': {
    modern: true,
    schema: { type: 'array', items: { allOf: [item], unevaluatedProperties: false } },
    ...list(ITEM, (good) => `[{"d":1},${good},{"d":1}]`)
  },
  '2020-12: every item after prefixItems bad': {
    modern: true,
    schema: { type: 'array', prefixItems: [item], unevaluatedItems: item },
    ...list(ITEM, (_, size) => `[${repeat('{}', size)}]`)
  },
  'hints: every text misses a long enum': {
    schema: { type: 'array', items: { enum: zones } },
    ...list('"Europe/Berlin"', (_, size) => `[${repeat('"Europe/Berlim"', size)}]`)
  },
  'hints: absent names among many keys': {
    schema: { type: 'object', required: ['k0', 'k1', 'k2'], additionalProperties: integer },
    good: (size) => keys(size, '1'),
    bad: (size) => keys(size, '1', (i) => `K${i}`)
  },
  '2,000 levels, bad at the bottom': {
    schema: nested('deep', { $ref: '#' }), good: (size) => chain(2000, size, 1), bad: (size) => chain(2000, size, 0)
  },
  'nested until the stack overflows': {
    schema: { $id: 'lists', type: 'array', items: { $ref: '#' } },
    good: (size) => `[${repeat('[]', size)}]`,
    bad: (size) => '['.repeat(size / 2) + ']'.repeat(size / 2)
  }
}

async function measure ({ schema, good, bad, modern }, size) {
  const app = Fastify({ bodyLimit: 2 * size })
  await app.register(errorsPlugin, { exposeArguments: 'always' })
  if (modern) {
    app.setValidatorCompiler(
      (route) => errorsPlugin.ajvPlugin(new Ajv2020({ strict: false, coerceTypes: 'array' })).compile(route.schema)
    )
  }
  let started, elapsed
  // A good body is timed from its text to the verdict, and a bad one from the verdict to its violations.
  app.addContentTypeParser('application/json', { parseAs: 'string' }, (request, text, done) => {
    started = performance.now()
    done(null, JSON.parse(text))
  })
  app.post('/', { schema: { body: schema }, attachValidation: true }, (request) => {
    const error = request.validationError
    if (error !== undefined) {
      started = performance.now()
      app.codedErrors.handle(error, { request })
    }
    elapsed = performance.now() - started
    if (error !== undefined) throw error
    return 'good'
  })

  const time = async (payload, expected) => {
    const { body } = await app.inject({
      method: 'POST', url: '/', payload, headers: { 'content-type': 'application/json' }
    })
    assert.match(body, expected)
    assert.ok(Buffer.byteLength(body) < 64 * 1024)
    return elapsed
  }
  const [goodBody, badBody] = [good(size), bad(size)]
  const runs = []
  for (let run = 0; run < 4 + 1.5e7 / size; run++) {
    runs.push([await time(goodBody, /^good$/), await time(badBody, /"code":"validation\./)])
  }
  const [goodTime, badTime] = [0, 1].map((column) => median(runs.map((run) => run[column])))
  return `${badTime.toFixed(2)} ms (${(badTime / goodTime).toFixed(1)}×)`
}

async function main () {
  const rows = []
  for (const [name, shape] of Object.entries(shapes).filter(([name]) => name.includes(process.argv[2] ?? ''))) {
    console.error(name)
    const row = [name]
    for (const size of Object.values(SIZES)) row.push(await measure(shape, size))
    rows.push(row)
  }
  printTable(['body', ...Object.keys(SIZES)], rows)
}

main()
