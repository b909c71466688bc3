'use strict'

const { execFileSync } = require('node:child_process')
const { rmSync, writeFileSync } = require('node:fs')
const { join } = require('node:path')
const { TypeCompiler } = require('@sinclair/typebox/compiler')

const root = join(__dirname, '..')
const dist = join(root, 'dist')

rmSync(dist, { recursive: true, force: true })
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '--project', root], { stdio: 'inherit' })

// Loading TypeBox takes longer than all the rest of the plugin's start-up, so its check is compiled here.
const { optionsSchema } = require('../dist/lib/options/schema')
writeFileSync(
  join(dist, 'lib/options/check.js'),
  `'use strict'\nexports.fitsSchema = (function () {\n${TypeCompiler.Code(optionsSchema)}\n})()\n`
)
