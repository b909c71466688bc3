'use strict'

// A long list is explained as a short one is.
const t = require('tap')
const errorsPlugin = require('../../../../..')
const { brief, build, call, create, poster } = require('../../../../support/app')
const { framed, frames } = require('../../../../support/frames')
const seeded = require('../../../../support/random')
const { generators, definitions } = require('../../../../support/schemas')

const lenient = { ajv: { customOptions: { strict: false, logger: false } } }
const withKeyword = (keyword) => ({ ajv: { customOptions: { keywords: [keyword], strict: false } } })
const range = (length, make) => Array.from({ length }, (_, index) => make(index))
const listOf = (items) => ({ type: 'array', items })
const MANY = 300

t.test('a long list gets the reply of a short one with the same items, and the body stays as it was', async (t) => {
  const random = seeded(Number(process.env.SEED ?? 21))
  const generate = generators(random)
  const places = [
    ...Object.values(frames),
    [(item, other) => ({ allOf: [listOf(other), listOf(item), listOf(generate.schema(0))] }), (list) => list]
  ]

  async function start (schema) {
    const app = create(lenient)
    await app.register(errorsPlugin, { exposeArguments: 'always', checkMessages: false })
    app.post('/', { schema: { body: structuredClone(schema) }, attachValidation: true }, async (request) => {
      if (request.validationError === undefined) return { errors: [] }
      const before = JSON.stringify(request.body)
      const { errors, truncated } = app.codedErrors.handle(request.validationError, { request }).toJSON()
      return { errors, truncated, isIntact: JSON.stringify(request.body) === before }
    })
    return async (body) => {
      const headers = { 'content-type': 'application/json' }
      return (await call(app, { method: 'POST', url: '/', payload: JSON.stringify(body), headers })).body
    }
  }

  const differences = []
  let compared = 0
  for (let round = 0; round < 88; round++) {
    const [schemaAround, bodyAround] = places[round % places.length]
    const item = generate.schema(3)
    const schema = framed(schemaAround(item, generate.schema(1)), definitions)
    const post = await start(schema)
    const [sound, faulty] = [[], []]
    for (const one of range(12, () => generate.data(item))) {
      ((await post(bodyAround([one]))).errors.length === 0 ? sound : faulty).push(one)
    }
    if (sound.length === 0 || faulty.length === 0) continue
    // AJV passes some values only for what a failed branch did to them, so the long list may have more entries.
    const replyTo = (length) => post(bodyAround([...faulty.slice(0, 2), ...range(length, () => sound[0])]))
    const [wanted, given] = [await replyTo(1), await replyTo(MANY)]
    // Some frames nest deeper for a longer list.
    const said = ({ code, message, field }) => code + message.replace(field, '')
    const isLost = (entry) => !given.errors.some((other) => said(other) === said(entry))
    compared += wanted.errors.length
    if (given.isIntact === false || (!given.truncated && wanted.errors.some(isLost))) {
      differences.push({ round, schema: JSON.stringify(schema.definitions.frame), given, wanted })
    }
  }
  t.strictSame(differences.slice(0, 1), [])
  t.ok(compared > 100, `${compared} entries`)
})

t.test('a keyword around a long list sees its items as AJV has left them', async (t) => {
  const sum = { keyword: 'sum', post: true, validate: (total, list) => list.reduce((a, { n }) => a + n, 0) === total }
  const list = { ...listOf({ properties: { n: { type: 'integer', default: 1 } } }), sum: 1.5 * MANY }
  const post = await poster({ properties: { first: { const: 1 }, list } }, {}, withKeyword(sum))
  const items = range(MANY, (index) => index % 2 === 0 ? { n: '2' } : {})
  t.strictSame(brief(await post({ first: 2, list: items })), ['first enum'])
  t.strictSame(brief(await post({ first: 2, list: [...items, {}] })), ['first enum', 'list sum'])
})

t.test('a rule that reads another field sees it coerced', async (t) => {
  const properties = {
    first: { const: 1 },
    list: listOf({ properties: { n: { type: 'integer' } } }),
    last: { const: { $data: '1/list/0/n' } }
  }
  const post = await poster({ properties }, {}, { ajv: { customOptions: { $data: true, strict: false } } })
  t.strictSame(brief(await post({ first: 2, list: range(MANY, () => ({ n: '5' })), last: 5 })), ['first enum'])
})

t.test('items are equal once they are coerced, and not once they are stripped', async (t) => {
  const item = { properties: { n: { type: 'integer' } }, additionalProperties: false }
  const list = { ...listOf(item), uniqueItems: true }
  const post = await poster({ properties: { first: { const: 1 }, list } }, {}, lenient)
  const said = async (last) => (await post({ first: 2, list: [...range(MANY, (n) => ({ n })), last] })).body.errors[1]
  t.equal((await said({ n: '5' })).code, 'validation.unique_items')
  t.equal(await said({ n: String(MANY) }), undefined)
})

t.test('a keyword inside a long list is told where it is', async (t) => {
  const notAt = { keyword: 'notAt', validate: (place, _value, _schema, { instancePath }) => instancePath !== place }
  const list = { items: { properties: { n: { notAt: '/a~1b/17/n' } } } }
  const post = await poster({ properties: { first: { const: 1 }, 'a/b': list } }, {}, withKeyword(notAt))
  const reply = await post({ first: 2, 'a/b': range(MANY, () => ({ n: 1 })) })
  t.strictSame(brief(reply), ['first enum', 'a/b[17].n not_at'])
})

t.test("the app's keyword counts beside a reference", async (t) => {
  const items = { $ref: '#/definitions/number', not7: true }
  const schema = { definitions: { number: { type: 'integer' } }, properties: { first: { const: 1 }, list: { items } } }
  const post = await poster(schema, {}, withKeyword({ keyword: 'not7', validate: (_rule, value) => value !== 7 }))
  t.strictSame(brief(await post({ first: 2, list: range(MANY, (n) => n) })), ['first enum', 'list[7] not7'])
})

t.test('no rule sees what AJV has stripped from the items of a long list', async (t) => {
  const closed = { items: { properties: { a: { type: 'integer' } }, additionalProperties: false } }
  const post = await poster({ allOf: [closed, { items: { required: ['b'] } }] }, {}, lenient)
  t.strictSame(brief(await post([...range(MANY, () => ({ a: '1', b: 1 })), { a: 1 }])), ['[300].b required'])
})

t.test('no rule blames the client for what a failed branch has coerced', async (t) => {
  const either = { items: { anyOf: [{ type: 'integer', minimum: 5 }, {}] } }
  const post = await poster({ allOf: [either, either, { items: { enum: ['1', 'x'] } }] }, {}, lenient)
  t.strictSame(brief(await post([...range(MANY, () => '1'), 'y'])), ['[300] enum'])
})

t.test('no pattern runs on a text in a sound part that another rule found too long', async (t) => {
  const seen = []
  const code = { regExp: Object.assign(() => ({ test: (text) => seen.push(text) > 0 }), { code: 'regExp' }) }
  const about = (rule) => ({ properties: { user: { properties: { name: { type: 'string', ...rule } } } } })
  const rules = { allOf: [about({ maxLength: 3 }), about({ pattern: 'a' })], properties: { list: { items: {} } } }
  const keys = Object.fromEntries(range(MANY, (n) => [`key${n}`, 1]))
  for (const [schema, rest] of [[rules, {}], [{ anyOf: [rules, { ...rules, minProperties: 9 }] }, keys]]) {
    const post = await poster(schema, {}, { ajv: { customOptions: { code, strict: false } } })
    const reply = await post({ user: { name: 'too long', ...rest }, list: range(MANY, () => 1) })
    t.strictSame([brief(reply), seen], [['user.name max_length'], []])
  }
})

t.test('a value that AJV has refused behind a reference is not given to it again', async (t) => {
  let looks = 0
  const seen = { keyword: 'seen', validate: () => ++looks > 0 }
  const order = { anyOf: [{ properties: { list: listOf({ seen: true, required: ['id'] }) } }, { type: 'null' }] }
  const post = await poster({ $ref: 'order#' }, {}, withKeyword(seen), [{ $id: 'order', ...order }])
  t.strictSame(brief(await post({ list: [...range(MANY, (id) => ({ id })), {}] })), ['list[300].id required'])
  t.equal(Math.round(looks / (MANY + 1)), 2, 'once for the verdict, and once for the violations')
})

t.test('a list that is in two places has its violations in both', async (t) => {
  const { codedErrors } = await (await build({}, lenient)).ready()
  const branch = (name) => ({ properties: { [name]: {}, a: listOf({ minimum: 0 }), b: listOf({ minimum: 0 }) } })
  const list = range(MANY, (n) => n - 1)
  t.throws(() => codedErrors.validate({ anyOf: [branch('x'), branch('y')] }, { a: list, b: list }), /a\[0\].*b\[0\]/)
})

t.test('the items that AJV has passed count for their branch', async (t) => {
  const exact = listOf({ type: 'object', properties: { n: { type: 'integer' }, m: { minimum: 0 } } })
  // So wide a schema is never left to AJV.
  const others = Object.fromEntries(range(120, (n) => [`other${n}`, {}]))
  const loose = { ...listOf({ properties: { n: {}, inner: { properties: others } } }), maxItems: 5 }
  const post = await poster({ anyOf: [exact, loose] }, {}, lenient)
  t.strictSame(brief(await post([...range(MANY, () => ({ n: 1, m: 1 })), { n: 1, m: -1 }])), ['[300].m minimum'])
})

t.test('a branch that needs coercion gives way to one that takes the items as they were sent', async (t) => {
  const list = { oneOf: [listOf({ type: 'string', pattern: '.' }), listOf({ type: 'integer', multipleOf: 1 })] }
  const post = await poster({ properties: { first: { const: 1 }, list }, not: { required: ['first'] } }, {}, lenient)
  t.notMatch(brief(await post({ first: 2, list: range(MANY, (n) => n) })).join(), 'list')
})

t.test('a default that a branch ignores does not hide what an item lacks', async (t) => {
  const name = { $id: 'types/name', type: 'string' }
  const items = { $id: 'types/item', required: ['n'], properties: { n: { default: 1 }, name: { $ref: 'name' } } }
  const post = await poster({ anyOf: [listOf(items), { type: 'null' }] }, {}, lenient, [name])
  const reply = await post([{}, ...range(MANY, () => ({ n: 1 })), {}, { n: 1, name: {} }])
  t.strictSame(brief(reply), ['[0].n required', '[301].n required', '[302].name type_mismatch'])
})

t.test('long lists inside one another are not read once for each level', async (t) => {
  let looks = 0
  const seen = { keyword: 'seen', validate: () => ++looks > 0 }
  const post = await poster({ $id: 'list', seen: true, minItems: 1, items: { $ref: '#' } }, {}, withKeyword(seen))
  const body = range(30, () => 0).reduce((inner) => [...range(20, () => 1), inner], [])
  t.equal((await post(body)).entry.code, 'validation.min_items')
  t.ok(looks <= 3 * (30 * 21 + 1), `${looks} looks`)
})

t.test('a value that is reached in very many ways, or holds itself, is refused like any other', async (t) => {
  const app = await (await build({}, lenient)).ready()
  const tree = { anyOf: [{}, { additionalProperties: { $ref: '#/properties/tree' } }] }
  const schema = { properties: { first: { const: 1 }, tree }, not: false }
  const cycle = {}
  Object.assign(cycle, { left: cycle, right: cycle })
  for (const value of [cycle, range(60, () => 0).reduce((inner) => ({ left: inner, right: inner }), {})]) {
    t.throws(() => app.codedErrors.validate(schema, { first: 2, tree: value, list: range(MANY, () => 1) }), /first/)
  }
})
