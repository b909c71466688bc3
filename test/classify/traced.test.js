'use strict'

// With a subscriber on its channel, as Sentry is, Fastify sets a status on the reply before the error handler runs.
const t = require('tap')
const { spawnSync } = require('node:child_process')
const { readdirSync } = require('node:fs')
const { join } = require('node:path')

t.test('the tests of classification pass with a tracer too', async (t) => {
  const files = readdirSync(__dirname, { recursive: true }).map((name) => join(__dirname, name))
    .filter((file) => file.endsWith('.test.js') && file !== __filename)
  const program = `
    require('node:diagnostics_channel').subscribe('tracing:fastify.request.handler:error', () => {})
    for (const file of ${JSON.stringify([...files, join(__dirname, '../thrown/gate.test.js')])}) require(file)`
  const { status, stdout } = spawnSync(process.execPath, ['-e', program], { encoding: 'utf8' })
  t.strictSame([status, stdout.match(/^\s*not ok.*/gm)], [0, null])
  t.match(stdout, /^ok \d+ - trustStatus: false/m)
})
