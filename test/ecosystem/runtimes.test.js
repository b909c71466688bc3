'use strict'

// Each runtime, installer and test runner that docs/adopting.md names gives the replies that Node gives.
const t = require('tap')
const { execFileSync } = require('node:child_process')
const { once } = require('node:events')
const { readdirSync, readFileSync } = require('node:fs')
const { connect } = require('node:http2')
const { join } = require('node:path')
const { directoryWith } = require('../support/app')

const root = join(__dirname, '../..')
const tools = join(__dirname, 'node_modules')
const expected = [
  '400 application/json validation.min_length: name must have at least 3 characters; ' +
    'validation.required: payment.iban is required',
  '400 application/json validation.min_length: Das Feld name muss mindestens 3 Zeichen enthalten',
  '409 application/json user.taken: kim is taken',
  '400 application/json web.invalid_or_missing_body: The request body is not valid JSON',
  '415 application/json web.unsupported_media_type: The content must be sent as application/json, not as text/csv',
  '413 application/json web.max_request_size: The request is too large; the limit is 100 bytes',
  '405 application/json web.method_not_allowed: The method GET is not allowed here; use POST',
  '404 application/json web.no_handler: Nothing was found at /none',
  '404 application/problem+json web.no_handler: Nothing was found at /none',
  '500 application/json unknown_error: Something went wrong on our side',
  '401 application/json security.auth_required: Authentication is required',
  '502 application/json upstream.failed: A service that we depend on has failed'
]

const run = (cwd, command, args, env) => execFileSync(command, args, {
  cwd, env: { ...process.env, ...env }, encoding: 'utf8'
})
/** Install scripts are off, so a runtime is taken from its package for this platform. */
const binary = (scope, path) => join(tools, scope, readdirSync(join(tools, scope))[0], path)

const packed = directoryWith(t, {})
const tarball = join(packed, run(root, 'npm', ['pack', '--silent', '--ignore-scripts', '--pack-destination', packed])
  .trim())
const registry = run(root, 'npm', ['config', 'get', 'registry']).trim()

function project (t) {
  const dependencies = { fastify: require('fastify/package.json').version, 'fastify-coded-errors': `file:${tarball}` }
  return directoryWith(t, {
    'package.json': JSON.stringify({ name: 'smoke', dependencies }),
    'smoke.cjs': readFileSync(join(__dirname, 'support/smoke.js')),
    'main.mjs': "import smoke from './smoke.cjs'\nconsole.log(JSON.stringify(await smoke()))",
    'smoke.test.js': `test('smoke', async () =>
      expect(await require('./smoke.cjs')()).toEqual(${JSON.stringify(expected)}))`
  })
}

async function overHttp2 (url, { method = 'GET', headers, body }) {
  const { origin, pathname } = new URL(url)
  const session = connect(origin)
  const stream = session.request({ ':method': method, ':path': pathname, ...headers }).end(body)
  const [{ ':status': status, 'content-type': type }] = await once(stream, 'response')
  const text = Buffer.concat(await stream.toArray())
  session.close()
  return new Response(text, { status, headers: { 'content-type': type } })
}

t.test('installed by npm', async (t) => {
  const cwd = project(t)
  run(cwd, 'npm', ['install', '--no-audit', '--no-fund', '--loglevel=error'])
  const quiet = { DENO_NO_UPDATE_CHECK: '1', DENO_DIR: join(cwd, '.deno'), DO_NOT_TRACK: '1' }
  const runtimes = {
    Node: [process.execPath],
    Deno: [binary('@deno', 'deno'), 'run', '--allow-all'],
    Bun: [binary('@oven', 'bin/bun')]
  }
  for (const [name, [command, ...args]] of Object.entries(runtimes)) {
    t.strictSame(JSON.parse(run(cwd, command, [...args, 'main.mjs'], quiet)), expected, name)
  }
  t.strictSame(await require(join(cwd, 'smoke.cjs'))({ http2: true }, overHttp2), expected, 'HTTP/2')
  const jest = [join(tools, 'jest/bin/jest.js'), '--json', '--no-cache', '--reporters=summary']
  t.match(JSON.parse(run(cwd, process.execPath, jest)), { success: true, numPassedTests: 1 }, 'Jest')
})

t.test('installed by pnpm', async (t) => {
  const cwd = project(t)
  const flags = ['--store-dir', join(cwd, '.store'), '--config.update-notifier=false', '--no-frozen-lockfile']
  run(cwd, process.execPath, [join(tools, 'pnpm/bin/pnpm.cjs'), 'install', ...flags])
  t.strictSame(JSON.parse(run(cwd, process.execPath, ['main.mjs'])), expected)
})

t.test("installed by Yarn, as Plug'n'Play", async (t) => {
  const cwd = project(t)
  const env = {
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
    YARN_GLOBAL_FOLDER: join(cwd, '.global'),
    YARN_ENABLE_TELEMETRY: '0',
    YARN_ENABLE_IMMUTABLE_INSTALLS: '0'
  }
  const yarn = (...args) => run(cwd, process.execPath, [join(tools, '@yarnpkg/cli-dist/bin/yarn.js'), ...args], env)
  yarn('install')
  t.strictSame(readdirSync(cwd).filter((name) => ['.pnp.cjs', 'node_modules'].includes(name)), ['.pnp.cjs'])
  t.strictSame(JSON.parse(yarn('node', 'main.mjs')), expected)
})
