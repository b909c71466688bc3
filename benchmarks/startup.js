'use strict'

// From before the first require() to a ready app, each time in a new process.
const { execFileSync } = require('node:child_process')
const { median, printTable } = require('./stats')

const PAIRS = 41

async function boot (withPlugin, routes) {
  const started = performance.now()
  const app = require('fastify')()
  if (withPlugin) {
    await app.register(require('..'), { messages: { en: { 'name.bad': 'Too short' }, de: { 'name.bad': 'Zu kurz' } } })
  }
  for (let i = 0; i < routes; i++) {
    const name = { type: 'string', minLength: 1 + i, ...(withPlugin && { errorCode: 'name.bad' }) }
    const params = { type: 'object', properties: { id: { type: 'integer' } } }
    const body = {
      type: 'object',
      required: ['name'],
      properties: {
        name, email: { type: 'string', format: 'email' }, age: { type: 'integer', minimum: 0 }
      }
    }
    app.put(`/things${i}/:id`, { schema: { params, body } }, async () => ({}))
  }
  await app.ready()
  process.stdout.write(String(performance.now() - started))
}

function compare (routes) {
  console.error(`${routes} routes`)
  const time = (contender) => Number(execFileSync(process.execPath, [__filename, contender, routes]))
  const pairs = Array.from({ length: PAIRS }, () => [time('bare'), time('plugin')])
  return [
    routes, ...[0, 1].map((column) => median(pairs.map((pair) => pair[column])).toFixed(0)),
    median(pairs.map(([bare, plugin]) => plugin / bare)).toFixed(2)
  ]
}

if (process.argv.length > 2) boot(process.argv[2] === 'plugin', Number(process.argv[3]))
else printTable(['routes', 'bare ms', 'with the plugin ms', 'ratio'], [100, 1000].map(compare))
