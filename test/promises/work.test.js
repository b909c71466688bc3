'use strict'

// The work for a refusal is counted here. benchmarks/hostile.js times it.
const t = require('tap')
const { brief, build, poster } = require('../support/app')
const seeded = require('../support/random')

const range = (length, make) => Array.from({ length }, (_, index) => make(index))
const self = { $ref: '#/definitions/node' }
const tree = (branches) => ({ ...self, definitions: { node: { oneOf: branches } } })

/** A route whose keyword `seen` counts how often a value is looked at, and whose AJV counts what it compiles. */
async function counting (schema) {
  const counts = { seen: 0, compiled: 0 }
  const keywords = [{ keyword: 'seen', validate: () => ++counts.seen > 0 }]
  const code = { process: (source) => { counts.compiled += source.length; return source } }
  const post = await poster(schema, {}, { ajv: { customOptions: { keywords, code, strict: false } } })
  return async (payload) => {
    Object.assign(counts, { seen: 0, compiled: 0 })
    return { ...await post(payload), ...counts }
  }
}

t.test('the work is in proportion to the body, on generated unions that are wide and recursive', async (t) => {
  const random = seeded(Number(process.env.SEED ?? 21))
  for (let round = 0; round < 12; round++) {
    const width = random.pick([3, 12, 40])
    const isTagged = round % 2 === 0
    const post = await counting(tree(range(width, (n) => ({
      type: 'object',
      required: [isTagged ? 'kind' : `k${n}`],
      properties: {
        kind: isTagged ? { const: `k${n}` } : {}, n: { seen: true }, children: { type: 'array', items: self }
      }
    }))))
    let size = 0
    const node = (depth) => {
      const kind = `k${random.int(width)}`
      size += 5
      return { kind, [kind]: 1, n: 1, children: depth === 0 ? [] : random.list(2, 4, () => node(depth - 1)) }
    }
    const body = node(3)
    const good = await post(body)
    const bad = await post({ kind: 'oops', children: [body] })
    t.strictSame([good.status, bad.status], [200, 400])
    t.ok(bad.seen <= 3 * good.seen + 20, `${bad.seen} looks at ${size} values, against ${good.seen} at a good body`)
  }
})

t.test('past its budget the reply has what was found, and is truncated', async (t) => {
  const anyOf = range(400, (n) => ({ properties: { a: { minimum: 400 - n } } }))
  const post = await poster({ properties: { first: { const: 1 }, list: { items: { anyOf } } } }, {}, {
    ajv: { customOptions: { strict: false } }
  })
  const list = range(300, () => ({ a: 1 }))
  const behind = await post({ first: 2, list })
  t.strictSame([brief(behind), behind.body.truncated], [['first enum'], true])
  const last = await post({ first: 1, list: [...list, { a: 0 }] })
  t.strictSame([brief(last), last.body.truncated], [['list[300] no_match'], true])
})

t.test('objects that have few of many properties do not use up the budget', async (t) => {
  for (const [width, length] of [[120, 100], [120, 2000], [600, 100], [600, 2000]]) {
    const properties = Object.fromEntries(range(width, (n) => [`p${n}`, { type: 'string' }]))
    const post = await poster({ type: 'array', items: { type: 'object', properties, required: ['p0'] } })
    const reply = await post([{}, ...range(length, () => ({ p0: 'a' })), {}])
    t.strictSame([brief(reply), reply.body.truncated], [['[0].p0 required', `[${length + 1}].p0 required`], undefined])
  }
})

t.test("a route's first refusal compiles no wide union", async (t) => {
  const literals = { anyOf: range(300, (n) => ({ type: 'string', const: `v${n}` })) }
  const kinds = {
    oneOf: range(60, (n) => ({ type: 'object', required: ['kind'], properties: { kind: { const: n } } }))
  }
  const post = await counting({ type: 'object', properties: { literals, kinds } })
  await post({})
  const reply = await post({ literals: 'x', kinds: { kind: 'x' } })
  t.strictSame([brief(reply), reply.compiled], [['literals enum', 'kinds.kind enum'], 0])
})

t.test("a route's first refusal reads its schema in proportion to its size", async (t) => {
  async function readsFor (width) {
    let reads = 0
    const counted = (schema) => new Proxy(schema, { get: (...given) => ++reads && Reflect.get(...given) })
    // As in a schema that was parsed, each reference is an object of its own.
    const kind = (n) => counted({
      type: 'object',
      required: ['kind'],
      properties: { kind: { const: n }, next: { anyOf: [{ ...self }, { type: 'null' }] }, all: { items: { ...self } } }
    })
    const post = await counting(tree(range(width, kind)))
    await post()
    reads = 0
    t.strictSame(brief(await post({ kind: 0, next: { kind: 1, all: [{ kind: 'x' }] } })), ['next.all[0].kind enum'])
    return reads
  }
  const [narrow, wide] = [await readsFor(25), await readsFor(100)]
  t.ok(narrow > 0 && wide < 5 * narrow, `${narrow} and ${wide} reads`)
})

t.test('the 64 KiB count what is sent', async (t) => {
  const random = seeded(Number(process.env.SEED ?? 21))
  const accepts = ['application/json', 'application/problem+json', 'application/problem+xml', 'text/html']
  for (const size of [60, 4000, 9000, 30000]) {
    const airport = { enum: range(size, (n) => `${random.pick(['A', '<', 'Ж'])}IRPORT${n}`) }
    const schema = { properties: { airports: { items: airport }, seats: { type: 'integer' } } }
    const server = { ajv: { customOptions: { strict: false, validateSchema: false } } }
    const payload = { airports: random.list(1, 40, () => 'x'), seats: 'two' }
    const unsent = await (await poster(schema, { exposeArguments: 'never' }, server))(payload)
    t.strictSame([unsent.body.errors.length, unsent.body.truncated], [payload.airports.length + 1, undefined])

    const post = await poster(schema, { format: ['errors', 'problem', 'xml', 'html'] }, server)
    for (const accept of accepts) {
      const { text } = await post(payload, { accept })
      t.ok(Buffer.byteLength(text) < 64 * 1024, `${size} members as ${accept}`)
      if (accept === accepts[0]) t.match(text, 'seats must be an integer')
    }
  }
})

t.test('uniqueItems reads each item a few times, and not once for each other item', async (t) => {
  let reads = 0
  const { codedErrors } = await build({}, { ajv: { customOptions: { strict: false } } })
  const rows = range(500, (n) => ({ get id () { return ++reads && n % 499 }, tags: ['a'] }))
  const schema = { required: ['name'], properties: { rows: { uniqueItems: true } } }
  const { errors } = codedErrors.handle(t.throws(() => codedErrors.validate(schema, { rows })))
  t.match(errors.find(({ field }) => field === 'rows'), { code: 'validation.unique_items', args: { i: 499, j: 0 } })
  t.ok(reads < 5 * rows.length, `${reads} reads`)
})
