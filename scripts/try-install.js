'use strict'

// Installs the package outside the checkout and runs the README's example against it.
// From a tarball by default; with --git, from the git URL of the checkout's last commit.
const assert = require('node:assert/strict')
const { execFileSync } = require('node:child_process')
const { mkdtempSync, readdirSync, rmSync, writeFileSync } = require('node:fs')
const { tmpdir } = require('node:os')
const { join } = require('node:path')
const { pathToFileURL } = require('node:url')
const runReadmeExample = require('../test/support/readme')
const tryBundles = require('./try-bundles')
const tryTypes = require('./try-types')

const root = join(__dirname, '..')
const folder = mkdtempSync(join(tmpdir(), 'coded-errors-install-'))
const run = (command, args, cwd) => execFileSync(command, args, { cwd, encoding: 'utf8' })

function pack () {
  run('npm', ['pack', '--silent', '--pack-destination', folder], root)
  return join(folder, readdirSync(folder)[0])
}

async function main () {
  const source = process.argv.includes('--git') ? `git+${pathToFileURL(root)}` : pack()
  writeFileSync(join(folder, 'package.json'), '{}')
  run('npm', ['install', '--no-audit', '--no-fund', '--loglevel=error', source, 'fastify', '@sinclair/typebox'], folder)

  const { status, actual, shown } = await runReadmeExample(folder)
  assert.deepEqual([status, actual], [400, shown])
  const required = "['', '/openapi', '/testing', '/nestjs', '/client']" +
    ".map((entry) => Object.keys(require('fastify-coded-errors' + entry)).length > 0).join()"
  assert.equal(run(process.execPath, ['--print', required], folder), 'true,true,true,true,true\n')
  tryTypes(folder)
  await tryBundles(folder)
  console.log('The installed package answers as the README shows, and so do its bundles.')
}

main().finally(() => rmSync(folder, { recursive: true }))
