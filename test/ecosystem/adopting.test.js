'use strict'

// The set-ups of docs/adopting.md that need other packages.
const t = require('tap')
const { spawn } = require('node:child_process')
const { once } = require('node:events')
const { mkdirSync, symlinkSync } = require('node:fs')
const { join } = require('node:path')
const { createInterface } = require('node:readline')
const errorsPlugin = require('../..')
const { build, call, create, directoryWith } = require('../support/app')
const { run, snippet } = require('../support/snippets')
const { closedPort } = require('./support/servers')

const root = join(__dirname, '../..')
const follow = (heading, scope) => run(snippet('adopting.md', heading), scope, (name) => import(name))

t.test('a rate limit stays on 404s', async (t) => {
  const app = create()
  await follow('"Not found handler already set"', { app, errorsPlugin })
  const codes = []
  for (let count = 0; count < 4; count++) codes.push((await call(app, '/none')).entry.code)
  t.strictSame(codes, ['web.no_handler', 'web.no_handler', 'web.no_handler', 'web.too_many_requests'])
})

t.test('fastify-cli with autoload', async (t) => {
  const recipe = snippet('adopting.md', 'fastify-cli')
  const directory = directoryWith(t, {
    'package.json': '{ "type": "module" }',
    'app.js': recipe,
    'unwrapped.js': recipe.replace('fp(app)', 'app'),
    'routes/crash.js': "export default async (app) => { app.get('/crash', async () => { throw new Error('PRIVATE') }) }"
  })
  mkdirSync(join(directory, 'node_modules'))
  const packages = { '@fastify': join(__dirname, 'node_modules/@fastify'), fastify: join(root, 'node_modules/fastify'), 'fastify-plugin': join(root, 'node_modules/fastify-plugin'), 'fastify-coded-errors': root }
  for (const [name, target] of Object.entries(packages)) symlinkSync(target, join(directory, 'node_modules', name))

  async function start (file) {
    const port = await closedPort()
    const flags = ['start', '--options', '--address', '127.0.0.1', '--port', port, '--log-level', 'info', file]
    const server = spawn(process.execPath, [require.resolve('fastify-cli/cli.js'), ...flags], { cwd: directory, stdio: ['ignore', 'pipe', 'inherit'] })
    try {
      const warnings = []
      for await (const line of createInterface(server.stdout)) {
        const { level, msg } = JSON.parse(line)
        if (level === 40) warnings.push(msg)
        if (msg.startsWith('Server listening')) break
      }
      const codeAt = async (path, method) => (await (await fetch(`http://127.0.0.1:${port}${path}`, { method })).json()).errors?.[0].code
      return { warnings, codes: [await codeAt('/crash'), await codeAt('/none'), await codeAt('/crash', 'PUT'), await codeAt('/%zz')] }
    } finally {
      server.kill('SIGKILL')
      await once(server, 'exit')
    }
  }

  t.strictSame(await start('app.js'), { warnings: [], codes: ['unknown_error', 'web.no_handler', 'web.method_not_allowed', 'web.bad_url'] })
  const { warnings, codes } = await start('unwrapped.js')
  t.strictSame(codes, ['unknown_error', undefined, undefined, undefined])
  t.match(warnings, { length: 1, 0: '`export default fp(app)`, with fastify-plugin' })
})

t.test('mercurius', async (t) => {
  const { GraphQLError } = require('graphql')
  const { ErrorWithProps } = require('mercurius')
  const app = await build({ messages: { de: { taken: '{name} ist vergeben' } }, exposeArguments: 'non-empty' })
  const thrown = {
    sql: new Error('select PRIVATE from users'),
    text: 'PRIVATE',
    wrapped: Object.assign(new Error('PRIVATE'), { errors: [new Error('PRIVATE')] }),
    coded: new errorsPlugin.CodedError('taken', { status: 409, args: { name: 'kim' }, field: 'name' }),
    own: new GraphQLError('Mine', { extensions: { code: 'MINE' } }),
    props: new ErrorWithProps('Also mine', { code: 'ALSO' })
  }
  const resolvers = { Query: { fine: () => 1, fail: (_, { how }) => { throw thrown[how] } } }
  await follow('GraphQL', { app, resolvers, schema: 'type Query { fine: Int, fail(how: String!): Int }' })
  app.graphql.addHook('preExecution', async (_schema, document) => { if (document.definitions[0].name) throw thrown.sql })
  const ask = (query) => call(app, { method: 'POST', url: '/graphql', payload: { query }, headers: { 'accept-language': 'de' } })

  for (const how of ['sql', 'text', 'wrapped']) {
    const { body, text, logs } = await ask(`{ fine fail(how: "${how}") }`)
    t.match(body, { data: { fine: 1, fail: null }, errors: [{ path: ['fail'], extensions: { code: 'unknown_error' } }] }, how)
    t.notMatch(text, 'PRIVATE')
    t.match(JSON.stringify(logs), 'PRIVATE')
  }
  t.match((await ask('{ fail(how: "coded") }')).entry, { message: 'kim ist vergeben', extensions: { code: 'taken', field: 'name', arguments: { name: 'kim' } } })
  t.match((await ask('{ fail(how: "own") }')).entry, { message: 'Mine', extensions: { code: 'MINE' } })
  t.match((await ask('{ fail(how: "props") }')).entry, { message: 'Also mine', extensions: { code: 'ALSO' } })
  t.match((await ask('query hooked { fine }')).entry, { message: 'Bei uns ist ein Fehler aufgetreten', extensions: { code: 'unknown_error' } })
  t.match(await ask('{ nothing }'), { status: 400, entry: { message: 'Cannot query field "nothing"' } })
  t.match(await ask('{'), { status: 400, entry: { message: 'Syntax Error' } })
})
