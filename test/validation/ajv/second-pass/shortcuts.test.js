'use strict'

// Each way in which the second pass saves work, against the way without it.
const t = require('tap')
const Ajv = require('ajv')
const { poster, brief } = require('../../../support/app')
const seeded = require('../../../support/random')
const { generators, definitions } = require('../../../support/schemas')
const fromSource = require('../../../support/source')

const lenient = { ajv: { customOptions: { strict: false, logger: false } } }
const range = (length, make) => Array.from({ length }, (_, index) => make(index))

t.test('an item has the same violations in a long list as in a short one', async (t) => {
  const random = seeded(Number(process.env.SEED ?? 21))
  const generate = generators(random)
  const differences = []
  let compared = 0
  for (const items of range(60, () => generate.schema(3))) {
    const plain = { type: 'array', items }
    const list = random.pick([
      plain, { anyOf: [plain, { type: 'null' }] }, { allOf: [plain, { items: generate.schema(1) }] }
    ])
    const schema = { definitions, properties: { first: { const: 1 }, list } }
    const post = await poster(structuredClone(schema), { validation: { maxViolations: 1000 } }, lenient)
    const linesOf = async (list) => (await post({ first: 2, list })).body.errors.slice(1).map((entry) => {
      return JSON.stringify(entry).replace(/list\[(\d+)\]/g, (_, index) => `list[${index % 8}]`)
    })
    const all = range(32, () => generate.data(items))
    const short = await Promise.all([0, 8, 16, 24].map((start) => linesOf(all.slice(start, start + 8))))
    const long = await linesOf(all)
    compared += long.length
    if (long.sort().join() !== short.flat().sort().join()) differences.push({ list, all, long, short })
  }
  t.strictSame(differences.slice(0, 1), [])
  t.ok(compared > 1000, `${compared} entries`)
})

t.test('a keyword around a long list sees its items as AJV has left them', async (t) => {
  const sum = { keyword: 'sum', post: true, validate: (total, list) => list.reduce((a, { n }) => a + n, 0) === total }
  const list = { type: 'array', items: { properties: { n: { type: 'integer', default: 1 } } }, sum: 30 }
  const post = await poster({ properties: { first: { const: 1 }, list } }, {}, {
    ajv: { customOptions: { keywords: [sum], strict: false } }
  })
  const items = range(20, (index) => index % 2 === 0 ? { n: '2' } : {})
  t.strictSame(brief(await post({ first: 2, list: items })), ['first enum'])
  t.strictSame(brief(await post({ first: 2, list: [...items, {}] })), ['first enum', 'list sum'])
})

t.test('a keyword inside a long list is told where it is', async (t) => {
  const notAt = { keyword: 'notAt', validate: (place, _value, _schema, { instancePath }) => instancePath !== place }
  const list = { items: { properties: { n: { notAt: '/a~1b/17/n' } } } }
  const post = await poster({ properties: { first: { const: 1 }, 'a/b': list } }, {}, {
    ajv: { customOptions: { keywords: [notAt], strict: false } }
  })
  const reply = await post({ first: 2, 'a/b': range(20, () => ({ n: 1 })) })
  t.strictSame(brief(reply), ['first enum', 'a/b[17].n not_at'])
})

t.test('no rule sees what AJV has stripped from the items of a long list', async (t) => {
  const closed = { items: { properties: { a: { type: 'integer' } }, additionalProperties: false } }
  const post = await poster({ allOf: [closed, { items: { required: ['b'] } }] }, {}, lenient)
  t.strictSame(brief(await post([...range(20, () => ({ a: 1, b: 1 })), { a: 1 }])), ['[20].b required'])
})

t.test('the items that AJV has passed count for their branch', async (t) => {
  const exact = { type: 'array', items: { type: 'object', properties: { n: { type: 'integer' }, m: { minimum: 0 } } } }
  // With its default, the second is never left to AJV.
  const loose = { type: 'array', maxItems: 5, items: { properties: { n: {}, other: { default: 1 } } } }
  const post = await poster({ anyOf: [exact, loose] }, {}, lenient)
  t.strictSame(brief(await post([...range(99, () => ({ n: 1, m: 1 })), { n: 1, m: -1 }])), ['[99].m minimum'])
})

t.test('a default that a branch ignores does not hide what an item lacks', async (t) => {
  const items = { required: ['n'], properties: { n: { default: 1 } } }
  const post = await poster({ anyOf: [{ type: 'array', items }, { type: 'null' }] }, {}, lenient)
  t.strictSame(brief(await post([{}, ...range(30, () => ({ n: 1 })), {}])), ['[0].n required', '[31].n required'])
})

t.test('long lists inside one another are not read once for each level', async (t) => {
  let looks = 0
  const keywords = [{ keyword: 'seen', validate: () => ++looks > 0 }]
  const post = await poster({ $id: 'list', seen: true, minItems: 1, items: { $ref: '#' } }, {}, {
    ajv: { customOptions: { keywords, strict: false } }
  })
  const body = range(30, () => 0).reduce((inner) => [...range(20, () => 1), inner], [])
  t.equal((await post(body)).entry.code, 'validation.min_items')
  t.ok(looks <= 3 * (30 * 21 + 1), `${looks} looks`)
})

t.test('violations that make one entry take the room of one', async (t) => {
  const twice = { allOf: [{ minimum: 5 }, { minimum: 6 }] }
  const post = await poster({ type: 'array', items: twice }, { validation: { maxViolations: 10 } }, lenient)
  t.match((await post(range(10, () => 1))).body, { errors: { length: 10 }, truncated: undefined })
  t.match((await post(range(40, () => 1))).body, { errors: { length: 10 }, truncated: true })
})

t.test('after many wide ties, the others are told in fewer words', async (t) => {
  const needing = (n) => ({ type: 'object', required: [`k${n}`] })
  const tagged = (kind) => ({ type: 'object', required: ['kind'], properties: { kind: { const: kind } } })
  const ties = await poster({ items: { anyOf: range(10, needing) } }, {}, lenient)
  const { body } = await ties(range(20, () => ({})))
  const named = body.errors.map(({ message }) => message.includes('k9'))
  t.strictSame([named, body.truncated], [range(20, (index) => index < 15), undefined])
  t.equal(body.errors[19].message, '[19] does not match any of the allowed forms')

  const mixed = await poster({ items: { anyOf: [...range(12, tagged), ...range(10, needing)] } }, {}, lenient)
  const codes = brief(await mixed(range(20, () => ({ kind: 'x' }))))
  t.strictSame([codes[0], codes[19]], ['[0].kind enum', '[19] no_match'])
})

t.test('no schema that is taken for plain could have spoiled its data', async (t) => {
  const { createGraph, createSpoilTest, isPlainTree, rootNode } = await fromSource(
    "export * from './lib/validation/ajv/changes'; export * from './lib/validation/schema/graph'"
  )
  const generate = generators(seeded(Number(process.env.SEED ?? 27)))
  const ajv = new Ajv({ coerceTypes: 'array', useDefaults: true, removeAdditional: 'all' })
  const graph = createGraph({ keys: () => [], get: () => undefined })
  const plain = range(10000, () => generate.schema(2)).filter((schema) => schema.properties && isPlainTree(schema, ajv))
  t.ok(plain.length > 100, `${plain.length} are plain`)
  t.strictSame(plain.filter((schema) => createSpoilTest(ajv)(rootNode(graph, schema))), [])
})
