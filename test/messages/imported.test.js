'use strict'

// A language can be imported and given as messages, which an app needs whose bundle has only English.
const t = require('tap')
const { execFileSync } = require('node:child_process')
const { join } = require('node:path')

const program = `
  const app = require('fastify')({ logger: { level: 'warn' } })
  const own = { de: { 'validation.format': '{{label}} stimmt nicht', labels: { '*.qty': 'Menge' } } }
  const imported = process.argv[1] === 'import' ? [{ 'de-AT': require('fastify-coded-errors/locales/de.json') }] : []
  const properties = {
    mail: { type: 'string', format: 'email' }, size: { enum: ['s', 'm'] },
    lines: { type: 'array', items: { type: 'object', properties: { qty: { type: 'integer', minimum: 10000 } } } }
  }
  app.register(require('fastify-coded-errors'), { messages: [...imported, own], locales: ['de'], checkMessages: false })
  app.post('/', { schema: { body: { type: 'object', properties } } }, async () => 1)
  const payload = { mail: 'x', size: 'x', lines: [{ qty: 1 }] }
  app.inject({ method: 'POST', url: '/', payload, headers: { 'accept-language': 'de' } })
    .then((reply) => console.log(reply.json().errors.map(({ message }) => message).join('\\n')))`

const run = (flags, mode) =>
  String(execFileSync(process.execPath, [...flags, '-e', program, mode], { cwd: join(__dirname, '../..') }))

t.test('an imported language reads as the built-in one does', async (t) => {
  const usual = run([], 'none')
  t.equal(usual, [
    'mail stimmt nicht', 'Das Feld size muss s oder m sein', 'Das Feld Menge (Zeile 1) muss mindestens 10.000 sein', ''
  ].join('\n'))
  t.equal(run([], 'import'), usual)
  t.equal(run(['--conditions=english-only'], 'import'), usual)
  t.match(run(['--conditions=english-only'], 'none'), 'size must be s or m')
})
