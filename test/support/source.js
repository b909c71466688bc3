'use strict'

const { createRequire } = require('node:module')
const { join } = require('node:path')
const esbuild = require('esbuild')

const root = join(__dirname, '../..')

/** Runs a module that imports from the TypeScript source. `standIns` has other contents for some files, by path. */
module.exports = async function fromSource (contents, standIns = {}) {
  const others = new Map(Object.entries(standIns).map(([path, text]) => [join(root, path), text]))
  const load = ({ path }) => others.has(path) ? { contents: others.get(path), loader: 'ts' } : undefined
  const { outputFiles: [{ text }] } = await esbuild.build({
    stdin: { contents, resolveDir: root },
    plugins: [{ name: 'stand-ins', setup: (build) => build.onLoad({ filter: /\.ts$/ }, load) }],
    bundle: true,
    platform: 'node',
    packages: 'external',
    write: false,
    logLevel: 'error'
  })
  const module = { exports: {} }
  // eslint-disable-next-line no-new-func
  new Function('module', 'exports', 'require', text)(module, module.exports, createRequire(join(root, 'index.js')))
  return module.exports
}
