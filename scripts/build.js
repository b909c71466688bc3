'use strict'

const { execFileSync } = require('node:child_process')
const { copyFileSync, readFileSync, rmSync, writeFileSync } = require('node:fs')
const { join } = require('node:path')
const { transpileModule } = require('typescript')
const joinCore = require('./join-core')

const root = join(__dirname, '..')
const dist = join(root, 'dist')

rmSync(dist, { recursive: true, force: true })
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '--project', root], { stdio: 'inherit' })

// A browser loads the client as an ES module, with or without a bundler.
const client = 'lib/exports/client'
const source = readFileSync(join(root, `${client}.ts`), 'utf8')
const { outputText } = transpileModule(source, { compilerOptions: { module: 'ES2020', target: 'ES2020' } })
writeFileSync(join(dist, `${client}.mjs`), outputText)
copyFileSync(join(dist, `${client}.d.ts`), join(dist, `${client}.d.mts`))

joinCore()
