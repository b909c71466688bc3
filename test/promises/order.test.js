'use strict'

// Wherever the plugin stands in its scope, no reply has a crash's text, and the first crash is logged or printed.
const t = require('tap')
const Fastify = require('fastify')
const fp = require('fastify-plugin')
const errorsPlugin = require('../..')
const { create } = require('../support/app')
const seeded = require('../support/random')

const crash = () => { throw new Error('PRIVATE') }
const passers = [
  (error) => { throw error },
  async (error) => { throw error },
  (error, _request, reply) => { reply.send(error) }
]

/** Gives a function that fills a scope. `urls` gathers the routes that crash. */
function generate (random, urls, depth, withPlugin) {
  const route = (scope) => {
    const url = `/r${urls.length}`
    const inHook = random.chance(0.3)
    const errorHandler = random.chance(0.2) ? random.pick(passers) : undefined
    scope.get(url, { errorHandler, onRequest: async () => inHook && crash() }, async () => crash())
    urls.push(scope.prefix + url)
  }
  const child = (scope) => {
    const fill = generate(random, urls, depth + 1, random.chance(0.15))
    const passer = random.chance(0.4) && random.pick(passers)
    const plugin = async (inner) => {
      // Later releases of Fastify warn of a second handler in one scope.
      if (passer && !fill.withPlugin) inner.setErrorHandler(passer)
      await fill(inner)
    }
    scope.register(plugin, random.chance(0.5) ? { prefix: `/p${random.int(1e6)}` } : {})
  }
  const shared = (scope) => { scope.register(fp(async (same) => route(same))) }
  const steps = random.list(1, 4, () => random.pick(depth < 3 ? [route, shared, child, child] : [route]))
  if (withPlugin) steps.splice(random.int(steps.length + 1), 0, (scope) => { scope.register(errorsPlugin) })
  const awaits = steps.map(() => random.chance(0.5))

  return Object.assign(async (scope) => {
    for (const [index, step] of steps.entries()) {
      step(scope)
      if (awaits[index]) await scope.after()
    }
  }, { withPlugin })
}

t.test('in any order and nesting', async (t) => {
  const printed = t.capture(process, 'emitWarning')
  const random = seeded(5)
  const faults = []
  let requests = 0
  for (let round = 0; round < 150; round++) {
    const urls = []
    const app = random.chance(0.5) ? create() : Fastify({ logger: random.chance(0.3) && { level: 'fatal' } })
    const fill = generate(random, urls, 0, true)
    if (random.chance(0.3)) app.register(async (scope) => fill(scope))
    else await fill(app)
    await app.ready()
    if (printed().length > 0 || app.logs?.length > 0) faults.push(`${round}: start-up was not quiet`)

    for (const [index, url] of urls.entries()) {
      const { statusCode, body } = await app.inject(url)
      const told = JSON.stringify(app.logs?.splice(0) ?? printed().map(({ args }) => args))
      if (statusCode !== 500 || !body.includes('unknown_error') || body.includes('PRIVATE')) faults.push(`${round} ${url}: ${body}`)
      if ((index === 0 || app.logs) && !/PRIVATE.*order\.test/.test(told)) faults.push(`${round} ${url}: it vanished`)
      requests++
    }
    if (!(await app.inject('/none')).body.includes('web.no_handler')) faults.push(`${round}: the 404 is Fastify's`)
  }
  t.strictSame(faults.slice(0, 5), [])
  t.ok(requests > 500, `${requests} requests`)
})
