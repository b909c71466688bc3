'use strict'

const { createRequire } = require('node:module')
const { join } = require('node:path')
const { buildSync } = require('esbuild')

const lib = join(__dirname, '../../lib')

/** The exports of some modules of lib/, from a fresh copy of the source: the build has joined them into one file. */
module.exports = function internal (...names) {
  const stdin = { contents: names.map((name) => `export * from './${name}'`).join('\n'), resolveDir: lib }
  const [{ text }] = buildSync({ stdin, bundle: true, platform: 'node', packages: 'external', write: false })
    .outputFiles
  const loaded = { exports: {} }
  // eslint-disable-next-line no-new-func
  new Function('module', 'require', text)(loaded, createRequire(join(lib, 'index.js')))
  return loaded.exports
}
