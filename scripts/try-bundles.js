'use strict'

// Bundles an app with esbuild, as it is deployed, and runs it from an empty folder.
const assert = require('node:assert/strict')
const { spawnSync } = require('node:child_process')
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs')
const { tmpdir } = require('node:os')
const { join } = require('node:path')
const esbuild = require('esbuild')

// A guard against accidents, a tenth above what was measured. It counts the dependencies too.
const MAX_ADDED_BYTES = 410_000
const MAX_CLIENT_BYTES = 2000

const app = `
import { connect } from 'node:net'
import Fastify from 'fastify'
import errorsPlugin, { CodedError } from 'fastify-coded-errors'

async function main () {
  const app = Fastify()
  app.get('/early', async () => { throw new Error('PRIVATE') })
  await app.register(errorsPlugin, { messages: '.', locales: ['en', 'de', 'fr'] })
  app.get('/', async () => { throw new CodedError('a') })
  await app.listen({ host: '127.0.0.1', port: 0 })
  const ask = async (language, url) => (await app.inject({ url, headers: { 'accept-language': language } })).json()
  const replies = [await ask('en', '/'), await ask('de', '/'), await ask('fr', '/none'), await ask('en', '/early')]
  const malformed = await connect(app.server.address().port, '127.0.0.1').end('NO\\r\\n\\r\\n').toArray()
  console.log(JSON.stringify([...replies.map((reply) => reply.errors[0].message), String(malformed)]))
  await app.close()
}
main()`

// Fastify itself needs this in an ES module.
const banner = { js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);" }

/** `installed` is a folder that has the package. */
module.exports = async function tryBundles (installed) {
  async function bundle (contents, options) {
    const stdin = { contents, resolveDir: installed }
    const settings = { stdin, bundle: true, minify: true, platform: 'node', write: false, ...options }
    return (await esbuild.build(settings)).outputFiles[0].contents
  }

  for (const [name, options] of [['app.cjs', {}], ['app.mjs', { format: 'esm', banner }]]) {
    const empty = mkdtempSync(join(tmpdir(), 'coded-errors-bundle-'))
    try {
      const files = {
        [name]: await bundle(app, options), 'en.json': '{ "a": "Hello" }', 'messages_de.properties': 'a=Hallo'
      }
      for (const [file, content] of Object.entries(files)) writeFileSync(join(empty, file), content)
      const { stdout, stderr } = spawnSync(process.execPath, [name], { cwd: empty, encoding: 'utf8' })
      const [english, german, french, early, malformed] = JSON.parse(stdout)
      assert.deepEqual([english, german], ['Hello', 'Hallo'])
      assert.match(french, /trouvé.*\/none/)
      assert.match(malformed, /web\.malformed_request/)
      assert.equal(early, 'Something went wrong on our side')
      assert.match(stderr, /FST_CODED_ERRORS_CRASH.*PRIVATE/s)
    } finally {
      rmSync(empty, { recursive: true })
    }
  }

  const bare = await bundle("require('fastify')()")
  const withPlugin = "require('fastify')().register(require('fastify-coded-errors'))"
  const whole = await bundle(withPlugin)
  const english = await bundle(withPlugin, { conditions: ['english-only'] })
  const added = english.length - bare.length
  const languages = whole.length - english.length
  const client = await bundle("export * from 'fastify-coded-errors/client'", { platform: 'browser', format: 'esm' })
  console.log(
    `Bytes in a minified bundle: Fastify ${bare.length}, the plugin in English ${added}, its other languages ${languages}, the client ${client.length}`
  )
  assert.ok(added <= MAX_ADDED_BYTES, 'the plugin has grown too large')
  assert.ok(client.length < MAX_CLIENT_BYTES, 'the client has grown too large')
}
