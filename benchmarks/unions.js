'use strict'

// Wide and recursive unions, small bodies for them, and a route that times a request.
const Fastify = require('fastify')
const errorsPlugin = require('..')

const range = (length, make) => Array.from({ length }, (_, index) => make(index))
const self = { $ref: '#/definitions/node' }
const listOf = (items) => ({ type: 'array', items })
const object = (properties, required) => ({ type: 'object', properties, required })
const children = listOf(self)
const kinds = {
  tagged: [
    (n) => object({ kind: { const: `k${n}` }, n: { type: 'integer' }, children }, ['kind']),
    (n) => ({ kind: `k${n}` })
  ],
  untagged: [(n) => object({ [`k${n}`]: { type: 'integer' }, children }, [`k${n}`]), (n) => ({ [`k${n}`]: 1 })],
  literal: [(n) => ({ type: 'string', const: `k${n}` }), (n) => `k${n}`]
}
const wide = (kind, width, keyword = 'oneOf') =>
  ({ ...children, definitions: { node: { [keyword]: range(width, kinds[kind][0]) } } })
const sound = (kind, width, length) => range(length, (index) => kinds[kind][1](index * 7 % width))
const nested = (key, kind) => range(10, (n) => n).reduce((inner, n) => ({ kind: `k${n}`, [key]: inner }), { kind })

/** Like a syntax tree: each kind has a definition of its own, and refers back to the union three times. */
function syntaxTree (width) {
  const members = { name: { type: 'string' }, left: self, right: { anyOf: [self, { type: 'null' }] }, children }
  const each = range(width, (n) => [`kind${n}`, object({ kind: { const: `k${n}` }, ...members }, ['kind'])])
  const node = { oneOf: each.map(([name]) => ({ $ref: `#/definitions/${name}` })) }
  return { ...self, definitions: { node, ...Object.fromEntries(each) } }
}

const shapes = {
  '110 {} against 30 tagged kinds': [wide('tagged', 30), range(110, () => ({})), sound('tagged', 30, 22)],
  '110 {} against 300 tagged kinds': [wide('tagged', 300), range(110, () => ({})), sound('tagged', 300, 22)],
  '110 {} against 300 untagged kinds': [wide('untagged', 300), range(110, () => ({})), sound('untagged', 300, 30)],
  'a wrong tag above 500 sound children, 187 kinds': [
    wide('tagged', 187),
    ...['k1x', 'k1'].map((kind) => [{ kind, children: sound('tagged', 187, 500) }])
  ],
  'a wrong tag below 10 levels, 187 kinds': [wide('tagged', 187), ...['k1x', 'k1'].map((kind) => {
    return range(10, (n) => n).reduce((inner, n) => [{ kind: `k${n}`, children: inner }], [{ kind }])
  })],
  'a wrong tag above 500 children, syntax tree of 187 kinds':
    [syntaxTree(187), ...['k1x', 'k1'].map((kind) => ({ kind, children: sound('tagged', 187, 500) }))],
  'a wrong tag below 10 nullable levels of that tree':
    [syntaxTree(187), nested('right', 'k1x'), nested('right', 'k1')],
  '60 wrong words against 1,000 literals':
    [wide('literal', 1000, 'anyOf'), range(60, () => 'k1x'), sound('literal', 1000, 60)]
}

async function start (schema, withPlugin) {
  const app = Fastify({ bodyLimit: 1e7, ajv: { customOptions: { strict: false, logger: false } } })
  if (withPlugin) await app.register(errorsPlugin)
  // As in a schema from a file, no object stands in two places.
  const parsed = JSON.parse(JSON.stringify(schema))
  app.post('/', { schema: { body: parsed } }, async () => 'good')
  await app.get('/', async () => 1).inject('/')
  return async (body) => {
    const request = {
      method: 'POST', url: '/', payload: JSON.stringify(body), headers: { 'content-type': 'application/json' }
    }
    const started = performance.now()
    const { statusCode } = await app.inject(request)
    return [performance.now() - started, statusCode]
  }
}

module.exports = { shapes, start }
