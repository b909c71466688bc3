'use strict'

// After the reply, nothing that a request brought can be reached from the plugin.
const t = require('tap')
const { setImmediate: tick } = require('node:timers/promises')
const { setFlagsFromString } = require('node:v8')
const { runInNewContext } = require('node:vm')
const { build, call } = require('../support/app')
const seeded = require('../support/random')
const { generators, definitions } = require('../support/schemas')

setFlagsFromString('--expose-gc')
const collect = runInNewContext('gc')

async function countAlive (references) {
  // A weak reference holds its target until the end of the task.
  for (let round = 0; round < 3; round++) await tick().then(() => collect())
  return references.filter((reference) => reference.deref() !== undefined).length
}

t.test('a refused body is let go', async (t) => {
  const random = seeded(Number(process.env.SEED ?? 21))
  const generate = generators(random)
  const app = await build({ exposeArguments: 'always' }, { ajv: { customOptions: { strict: false, logger: false } } })
  const marks = []
  // An instance is never copied, so any copy of the body holds this very one.
  class Mark {}
  app.addHook('preValidation', async ({ body }) => { marks.push(new WeakRef(body.mark = new Mark())) })
  const schemas = random.list(60, 60, () => generate.schema(3))
  schemas.forEach((value, route) => {
    const properties = { list: { items: value }, last: { const: 1 } }
    app.post(`/${route}`, { schema: { body: structuredClone({ definitions, properties }) } }, async () => 1)
  })
  app.get('/', async () => 1)

  for (const [route, schema] of schemas.entries()) {
    // A large body takes other ways through the second pass.
    const payload = { list: Array(random.pick([1, 300])).fill(generate.data(schema)), last: 2 }
    t.equal((await call(app, { method: 'POST', url: `/${route}`, payload })).status, 400)
  }
  await call(app, '/')
  t.equal(await countAlive(marks), 0)
})

t.test('a schema that is written in place is let go, with what the second pass made for it', async (t) => {
  const { codedErrors } = await (await build()).ready()
  const schemas = Array.from({ length: 120 }, (_, n) => {
    const inner = { anyOf: [{ type: 'integer', multipleOf: n + 2 }, { const: { n } }] }
    t.throws(() => codedErrors.validate({ type: 'object', properties: { a: { const: 1 }, b: inner } }, { a: 2, b: 1 }))
    return new WeakRef(inner)
  })
  t.equal(await countAlive(schemas.slice(0, 60)), 0)
})

t.test('routes and calls of validate() share one AJV', async (t) => {
  let instances = 0
  const app = await require('../support/app').build({}, { ajv: { plugins: [() => instances++] } })
  app.addSchema({ $id: 'name', type: 'string' })
  for (let minimum = 0; minimum < 5; minimum++) {
    app.codedErrors.validate({ type: 'integer', minimum }, 9)
    app.post(`/${minimum}`, { schema: { body: { $ref: 'name#' } } }, () => 1)
  }
  await app.ready()
  t.equal(instances, 1)
})
