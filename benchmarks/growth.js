'use strict'

// Each case of start-up at one and at ten times its size. In linear time, the second takes ten times as long at most.
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs')
const { tmpdir } = require('node:os')
const { join } = require('node:path')
const Fastify = require('fastify')
const errorsPlugin = require('..')
const { printTable } = require('./stats')

const range = (length, make) => Array.from({ length }, (_, index) => make(index))
const fine = async () => 'fine'

async function timed (run) {
  const started = performance.now()
  await run()
  return performance.now() - started
}

const withFile = (name, write) => async (keys) => {
  const messages = mkdtempSync(join(tmpdir(), 'coded-errors-'))
  writeFileSync(join(messages, name), write(range(keys, (n) => [`shop.fault_${n}`, `Fault number ${n} has happened`])))
  return timed(() => Fastify().register(errorsPlugin, { messages }).ready())
    .finally(() => rmSync(messages, { recursive: true }))
}

async function withSharedSchemas (size, withPlugin) {
  const app = Fastify()
  if (withPlugin) await app.register(errorsPlugin, { checkMessages: 'warn' })
  for (let n = 0; n < size; n++) {
    const part = n === 0 ? {} : { part: { $ref: `s${Math.floor(n / 2)}#` } }
    app.addSchema({ $id: `s${n}`, type: 'object', properties: { name: { type: 'string' }, ...part } })
  }
  range(size, (n) => app.post(`/r${n}`, { schema: { body: { $ref: `s${n}#` } } }, fine))
  return app
}

const scopes = (withPlugin) => (count) => timed(() => {
  const app = Fastify()
  range(count, (n) => app.register(async (scope) => {
    if (withPlugin) await scope.register(errorsPlugin)
    range(10, (route) => scope.get(`/r${route}`, fine))
  }, { prefix: `/s${n}` }))
  return app.ready()
})
const shared = (withPlugin) => async (size) => {
  const app = await withSharedSchemas(size, withPlugin)
  return timed(() => app.ready())
}

const cases = {
  'keys in a JSON file': [2000, withFile('en.json', (pairs) => JSON.stringify(Object.fromEntries(pairs), null, 2))],
  'keys in a .properties file': [
    2000, withFile('messages.properties', (pairs) => pairs.map((pair) => pair.join('=')).join('\n'))
  ],
  'scopes, each with the plugin': [20, scopes(true)],
  'the same in bare Fastify': [20, scopes(false)],
  'routes and shared schemas: ready()': [50, shared(true)],
  'the same in bare Fastify ': [50, shared(false)],
  'routes and shared schemas: catalog()': [50, async (size) => {
    const app = await (await withSharedSchemas(size, true)).ready()
    return timed(() => app.codedErrors.catalog())
  }],
  'members of an aggregate': [10000, async (size) => {
    const { codedErrors } = await Fastify().register(errorsPlugin)
    const members = range(size, (n) => new errorsPlugin.CodedError('row.bad', { args: { column: n % 40 } }))
    return timed(() => codedErrors.handle(new AggregateError(members)))
  }]
}

async function main () {
  const rows = []
  for (const [name, [size, measure]] of Object.entries(cases)) {
    await measure(size)
    const [once, tenfold] = [await measure(size), await measure(10 * size)]
    rows.push([name.trim(), size, once.toFixed(0), tenfold.toFixed(0), (tenfold / once).toFixed(1)])
  }
  printTable(['what grows', 'size', 'ms', 'ms at ten times', 'ratio'], rows)
}

main()
