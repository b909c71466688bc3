'use strict'

// A failed branch strips, coerces and fills in the body. No entry may blame the client for that.
const t = require('tap')
const Ajv = require('ajv')
const { Type } = require('@sinclair/typebox')
const { build, call, poster, brief } = require('../../../../support/app')
const seeded = require('../../../../support/random')

const { Object: Obj, Union, Literal, String: Str, Integer, Array: List, Optional } = Type
const closed = { additionalProperties: false }
const dog = Obj({ bark: Optional(Str()), kind: Literal('dog') }, closed)
const cat = Obj({ kind: Literal('cat'), lives: Integer() }, closed)

t.test('what a failed branch has stripped is still there', async (t) => {
  const post = await poster(Union([dog, cat]))
  const reply = await post({ kind: 'cat', lives: 'many' })
  t.strictSame(brief(reply), ['lives type_mismatch'])
  t.equal(reply.entry.arguments.invalid, 'many')
})

t.test('invalid is the value before its coercion', async (t) => {
  const post = await poster(Obj({ v: Union([Integer({ minimum: 10 }), Obj({})]), n: Integer({ minimum: 10 }) }))
  t.strictSame((await post({ v: '5', n: '6' })).body.errors.map(({ arguments: { invalid } }) => invalid), ['5', '6'])
})

t.test('also where only a branch has coerced it', async (t) => {
  const post = await poster(Obj({ v: Union([Obj({ n: Str({ maxLength: 2 }) }), Literal('none')]) }))
  t.equal((await post({ v: { n: true } })).entry.arguments.invalid, true)
})

t.test("the app's own parser and preValidation hook decide what was sent", async (t) => {
  const app = await build()
  app.addContentTypeParser('text/csv', { parseAs: 'string' }, async (_request, text) => ({ lives: text }))
  app.post('/', {
    schema: { body: Union([dog, cat]) },
    preValidation: async ({ body }) => {
      body.kind = 'cat'
    }
  }, async () => 1)
  t.strictSame(
    brief(await call(app, { method: 'POST', url: '/', headers: { 'content-type': 'text/csv' }, payload: 'many' })),
    ['lives type_mismatch']
  )
})

t.test('an $async schema is judged as it was sent too', async (t) => {
  const post = await poster({ $async: true, ...Union([dog, cat]) })
  t.strictSame(brief(await post({ kind: 'cat', lives: 'many' })), ['lives type_mismatch'])
})

t.test('faults that are planted in generated unions are reported, and nothing else is', async (t) => {
  const random = seeded(Number(process.env.SEED ?? 12))
  // A schema, a good value, and a value that no coercion mends
  const leaves = [
    [{ type: 'integer', minimum: 1 }, 3, 0], [{ type: 'integer' }, '4', 'many'],
    [{ type: 'string', minLength: 2 }, 'abc', 'x'],
    [{ type: 'boolean' }, true, 'perhaps'], [{ enum: ['a', 'b'] }, 'a', 'z'],
    [{ type: 'number', default: 2, maximum: 5 }, 1, 9]
  ]

  function union (depth) {
    const branches = random.list(2, 3, (index) => {
      const members = ['a', 'b', 'c', 'd'].filter(() => random.chance(0.6))
        .map((name) => [name, depth > 0 && random.chance(0.3) ? union(depth - 1) : leaf()])
      const properties = members.map(([name, { schema }]) => [name, schema])
        .toSpliced(random.int(3), 0, ['kind', { const: `k${index}` }])
      const required = ['kind', ...members.filter(() => random.chance(0.5)).map(([name]) => name)]
      return {
        members,
        schema: {
          type: 'object', properties: Object.fromEntries(properties), required, ...(random.chance(0.6) && closed)
        }
      }
    })
    const schema = { [random.pick(['anyOf', 'oneOf'])]: branches.map((branch) => branch.schema) }
    function one (path, faults) {
      const index = random.int(branches.length)
      return {
        kind: `k${index}`,
        ...Object.fromEntries(
          branches[index].members.map(([name, { make }]) => [name, make(`${path}.${name}`, faults)])
        )
      }
    }
    return random.chance(0.3)
      ? { schema: List(schema), make: (path, faults) => random.list(1, 2, (index) => one(`${path}[${index}]`, faults)) }
      : { schema, make: one }
  }

  function leaf () {
    const [schema, good, bad] = random.pick(leaves)
    return { schema, make: (path, faults) => random.chance(0.25) ? faults.push([path, bad]) && bad : good }
  }

  const unions = random.list(40, 40, () => union(2))
  const app = await build({ exposeArguments: 'always' }, { ajv: { customOptions: { strict: false } } })
  unions.forEach(({ schema }, index) => app.post(`/${index}`, {
    schema: { body: structuredClone({ type: 'object', properties: { v: schema } }) }
  }, async () => 1))
  const strict = new Ajv({ strict: false })
  const wrong = []
  let planted = 0
  let found = 0
  for (const [index, { schema, make }] of unions.entries()) {
    for (let round = 0; round < 8; round++) {
      const faults = []
      const v = make('v', faults)
      const { status, body } = await call(app, { method: 'POST', url: `/${index}`, payload: { v } })
      if (status === 200 || faults.length === 0) continue
      const exact = body.errors.filter(({ code }) => code !== 'validation.no_match')
      const isPlanted = ({ field, arguments: { invalid } }) =>
        faults.some(([path, value]) => path === field && value === invalid)
      if (!exact.every(isPlanted) || strict.validate(schema, v)) {
        wrong.push(JSON.stringify({ schema, v, errors: body.errors }))
      }
      planted += faults.length
      found += exact.length
    }
  }
  t.strictSame(wrong.slice(0, 1), [])
  t.ok(planted > 200 && found > 0.95 * planted, `${found} of ${planted} faults are explained`)
})
