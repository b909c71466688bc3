'use strict'

// Each way in which the second pass saves work, against the way without it.
const t = require('tap')
const Ajv = require('ajv')
const { poster, brief } = require('../../../../support/app')
const seeded = require('../../../../support/random')
const { generators } = require('../../../../support/schemas')
const fromSource = require('../../../../support/source')

const lenient = { ajv: { customOptions: { strict: false, logger: false } } }
const range = (length, make) => Array.from({ length }, (_, index) => make(index))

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

t.test("no branch is ruled out by a tag that the app's keyword will change", async (t) => {
  const lowerCase = {
    keyword: 'lowerCase',
    modifying: true,
    before: 'const',
    validate: (_rule, text, _schema, place) => (place.parentData[place.parentDataProperty] = text.toLowerCase())
  }
  const kind = (name) => ({ properties: { kind: { lowerCase: true, const: name } }, required: ['kind'] })
  const server = { ajv: { customOptions: { keywords: [lowerCase], strict: false } } }
  const schema = { properties: { first: { const: 1 }, pet: { anyOf: [kind('cat'), kind('dog')] } }, not: {} }
  const post = await poster(schema, {}, server)
  t.strictSame(brief(await post({ first: 2, pet: { kind: 'Dog' } })).slice(1), ['first enum'])
})

t.test('no schema that is taken for plain needs a copy of its data', async (t) => {
  const { createGraph, createCopyTest, isPlainTree, rootNode } = await fromSource(
    "export * from './lib/validation/validators/ajv/changes'; export * from './lib/validation/schema/graph'"
  )
  const generate = generators(seeded(Number(process.env.SEED ?? 27)))
  const ajv = new Ajv({ coerceTypes: 'array', useDefaults: true, removeAdditional: 'all' })
  const graph = createGraph({ keys: () => [], get: () => undefined })
  const plain = range(10000, () => generate.schema(2)).filter((schema) => schema.properties && isPlainTree(schema, ajv))
  t.ok(plain.length > 100, `${plain.length} are plain`)
  t.strictSame(plain.filter((schema) => createCopyTest(ajv)(rootNode(graph, schema))), [])
})
