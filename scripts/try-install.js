'use strict'

// Installs the package outside the checkout and runs the README's example against it.
// From a tarball by default; with --git, from the git URL of the checkout's last commit.
const assert = require('node:assert/strict')
const { execFileSync } = require('node:child_process')
const { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs')
const { tmpdir } = require('node:os')
const { dirname, join } = require('node:path')
const { pathToFileURL } = require('node:url')
const followPage = require('../test/support/readme')
const tryBundles = require('./try-bundles')
const tryTypes = require('./try-types')

const root = join(__dirname, '..')
const folder = mkdtempSync(join(tmpdir(), 'coded-errors-install-'))
const run = (command, args, cwd) => execFileSync(command, args, { cwd, encoding: 'utf8' })

function pack () {
  run('npm', ['pack', '--silent', '--pack-destination', folder], root)
  return join(folder, readdirSync(folder)[0])
}

function checkLinks (installed) {
  for (const page of readdirSync(installed, { recursive: true }).filter((name) => /^(docs.)?[\w-]+\.md$/.test(name))) {
    for (const [, path] of readFileSync(join(installed, page), 'utf8').matchAll(/\]\((?!https:)([^)#]+)/g)) {
      assert.ok(existsSync(join(installed, dirname(page), path)), `${page} links to ${path}, which is not installed`)
    }
  }
}

async function main () {
  const source = process.argv.includes('--git') ? `git+${pathToFileURL(root)}` : pack()
  writeFileSync(join(folder, 'package.json'), '{}')
  run('npm', ['install', '--no-audit', '--no-fund', '--loglevel=error', source, 'fastify', '@sinclair/typebox'], folder)

  const results = await followPage('README.md', folder)
  assert.ok(results.length > 0)
  for (const { actual, shown } of results) assert.deepEqual(actual, shown)
  checkLinks(join(folder, 'node_modules/fastify-coded-errors'))
  const required = "['', '/openapi', '/testing', '/nestjs', '/client']" +
    ".map((entry) => Object.keys(require('fastify-coded-errors' + entry)).length > 0).join()"
  assert.equal(run(process.execPath, ['--print', required], folder), 'true,true,true,true,true\n')
  tryTypes(folder)
  await tryBundles(folder)
  console.log('The installed package answers as the README shows, and so do its bundles.')
}

main().finally(() => rmSync(folder, { recursive: true }))
