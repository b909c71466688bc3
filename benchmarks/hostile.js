'use strict'

// What a refused request costs, against the dearer of a good and a refused one of its size without the plugin.
// Each contender and size has a process of its own, so that its peak memory can be read. An argument narrows the rows.
const assert = require('node:assert/strict')
const { execFileSync } = require('node:child_process')
const Fastify = require('fastify')
const { bodies } = require('./bodies')
const { median, printTable } = require('./stats')

const SIZES = { '100 kB': 1e5, '1 MB': 1e6 }
const LONGEST_MS = 1500
const FEWEST_RUNS = 3

async function measure (name, size, contender) {
  const { schema, good, bad, compilers = () => [] } = await bodies[name]()
  const app = Fastify({ bodyLimit: 2 * size, ajv: { customOptions: { strict: false } } })
  const errorsPlugin = contender === 'plugin' ? require('..') : undefined
  if (errorsPlugin) await app.register(errorsPlugin, { exposeArguments: 'always' })
  app.post('/', { schema: { body: schema }, validatorCompiler: compilers(errorsPlugin)[0] }, async () => 'good')

  async function time (payload, isExpected) {
    const request = { method: 'POST', url: '/', payload, headers: { 'content-type': 'application/json' } }
    const times = []
    for (const end = performance.now() + LONGEST_MS; times.length < FEWEST_RUNS || performance.now() < end;) {
      const started = performance.now()
      const { statusCode, body } = await app.inject(request)
      times.push(performance.now() - started)
      assert.ok(isExpected(statusCode), `${statusCode} ${body.slice(0, 200)}`)
      if (times.length === 30) break
    }
    return median(times)
  }

  const times = errorsPlugin
    ? [await time(bad(size), (status) => status === 400)]
    : [await time(good(size), (status) => status === 200), await time(bad(size), (status) => status >= 400)]
  process.stdout.write(JSON.stringify([Math.max(...times), process.resourceUsage().maxRSS / 1024]))
}

function compare (name) {
  console.error(name)
  return Object.values(SIZES).flatMap((size) => {
    const run = (contender) => JSON.parse(execFileSync(process.execPath, [__filename, name, size, contender]))
    const [[bareTime, bareMemory], [time, memory]] = [run('bare'), run('plugin')]
    return [`${time.toFixed(1)} (${(time / bareTime).toFixed(1)}×)`, `${memory.toFixed(0)} (${bareMemory.toFixed(0)})`]
  })
}

const [filter = '', size, contender] = process.argv.slice(2)
if (contender !== undefined) {
  measure(filter, Number(size), contender)
} else {
  const head = Object.keys(SIZES).flatMap((name) => [`${name}: ms (ratio)`, 'peak MB (bare)'])
  printTable(['body', ...head], Object.keys(bodies).filter((name) => name.includes(filter)).map((name) => {
    return [name, ...compare(name)]
  }))
}
