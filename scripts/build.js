'use strict'

const { execFileSync } = require('node:child_process')
const { copyFileSync, cpSync, rmSync } = require('node:fs')
const { join } = require('node:path')

async function main () {
  process.chdir(join(__dirname, '..'))
  rmSync('dist', { recursive: true, force: true })
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '--emitDeclarationOnly'], { stdio: 'inherit' })

  const [{ build }, { default: config }] = await Promise.all([import('rolldown'), import('../rolldown.config.mjs')])
  await build(config)
  copyFileSync('dist/lib/exports/client.d.ts', 'dist/lib/exports/client.d.mts')
  for (const path of ['lib/messages/locales', 'lib/messages/no-texts.json']) {
    cpSync(path, join('dist', path), { recursive: true })
  }
}

main()
