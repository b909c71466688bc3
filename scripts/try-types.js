'use strict'

// Compiles the declarations, the type tests and the manual's snippets as the strictest app would.
const { execFileSync } = require('node:child_process')
const { cpSync, readdirSync, writeFileSync } = require('node:fs')
const { join } = require('node:path')
const { devDependencies } = require('../package.json')
const { snippetsOf } = require('../test/support/snippets')

const root = join(__dirname, '..')
const flags = [
  '--noEmit', '--strict', '--exactOptionalPropertyTypes', '--noUncheckedIndexedAccess', '--skipLibCheck', 'false',
  '--module', 'node16', '--target', 'es2022', '--types', 'node', '--typeRoots', join(root, 'node_modules/@types')
]
const needed = ['@fastify/swagger', 'ajv', 'zod']
// These are written against packages that only the ecosystem tests have.
const foreign = /Security|Forms|from OpenAPI|not-found handler|fastify-cli|NestJS|GraphQL|tRPC|ts-rest|MCP|Server-sent|getting-started/

/** `installed` is a folder that has the package. */
module.exports = function tryTypes (installed) {
  function compile (files) {
    for (const [name, source] of Object.entries(files)) writeFileSync(join(installed, name), source)
    const args = [require.resolve('typescript/bin/tsc'), ...flags, ...Object.keys(files)]
    execFileSync(process.execPath, args, { cwd: installed, stdio: 'inherit' })
  }

  // Here `typebox`, which the declarations refer to, is not installed.
  const plain = "import { defineError } from 'fastify-coded-errors'\nexport const code: 'a' = defineError({ code: 'a' }).code"
  compile({ 'plain.mts': plain, 'plain.cts': plain })

  const packages = needed.map((name) => `${name}@${devDependencies[name]}`)
  execFileSync('npm', ['install', '--no-audit', '--no-fund', '--loglevel=error', ...packages], { cwd: installed })
  compile({
    'alone.mts': `import Fastify from 'fastify'
      import { withErrors } from 'fastify-coded-errors/openapi'
      withErrors(Fastify().get('/', { config: { errors: ['unknown_error'] } }, () => 1), { openapi: {} })`
  })

  cpSync(join(root, 'types/test/strict'), installed, { recursive: true })
  const pages = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'))
  const snippets = pages.flatMap(snippetsOf).filter(({ name }) => !foreign.test(name))
  compile({
    'all.mts': "import './scope.mjs'\nimport './options.mjs'",
    ...Object.fromEntries(snippets.map(({ name, source }) => [`${name.replace(/\W+/g, '-')}.mts`, source]))
  })
}
