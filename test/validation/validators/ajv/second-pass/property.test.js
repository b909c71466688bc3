'use strict'

// Bare Fastify is the oracle, over generated schemas and data.
const t = require('tap')
const Fastify = require('fastify')
const errorsPlugin = require('../../../../..')
const seeded = require('../../../../support/random')
const { generators, definitions } = require('../../../../support/schemas')

const modes = [{}, { coerceTypes: false, removeAdditional: false, useDefaults: false }, {
  coerceTypes: true, removeAdditional: 'all', useDefaults: 'empty', ownProperties: true
}, { removeAdditional: 'failing' }]

for (const [index, mode] of modes.entries()) {
  t.test(`AJV options ${JSON.stringify(mode)}`, async (t) => {
    const random = seeded(Number(process.env.SEED ?? 0) + index + 1)
    const generate = generators(random)
    const schemas = random.list(80, 80, () => generate.schema(3))
    const [bare, ours] = await Promise.all([false, true].map(async (withPlugin) => {
      const app = Fastify({ ajv: { customOptions: { strict: false, logger: false, ...mode } } })
      if (withPlugin) await app.register(errorsPlugin)
      schemas.forEach((value, route) => {
        app.post(`/${route}`, {
          schema: { body: structuredClone({ type: 'object', definitions, properties: { first: { const: 1 }, value } }) }
        }, async ({ body }) => body)
      })
      return app.ready()
    }))

    const faults = []
    const verdicts = { 200: 0, 400: 0 }
    for (const [route, schema] of schemas.entries()) {
      for (const value of random.list(8, 8, () => generate.data(schema))) {
        const post = (app, first) => app.inject({ method: 'POST', url: `/${route}`, payload: { first, value } })
        const blames = (response, name) => response.json().errors?.some(({ field }) => field?.startsWith(name)) === true
        const [expected, actual, behind] = [await post(bare, 1), await post(ours, 1), await post(ours, 2)]
        const rejected = expected.statusCode === 400
        verdicts[expected.statusCode]++
        const holds = actual.statusCode === expected.statusCode && (rejected
          ? blames(
            actual, 'value'
          )
          : actual.body === expected.body) &&
          blames(behind, 'first') && blames(behind, 'value') === rejected
        if (!holds) {
          faults.push(JSON.stringify({
            schema, value, bare: expected.json().message, behind: behind.json().errors.slice(1)
          }))
        }
      }
    }
    t.strictSame(faults.sort((a, b) => a.length - b.length).slice(0, 3), [])
    t.ok(verdicts[200] > 100 && verdicts[400] > 100, 'both verdicts occur')
  })
}
