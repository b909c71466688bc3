'use strict'

// Joins the modules that every app loads into one file, dist/lib/core.js. Node loads that several times faster than
// the modules one by one, and an app's bundler can shorten the names in it.
const { readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs')
const { dirname, join, relative, resolve, sep } = require('node:path')
const esbuild = require('esbuild')

const root = join(__dirname, '..')
const lib = join(root, 'dist/lib')

const pathBetween = (folder, file) => `./${relative(folder, file).replaceAll(sep, '/')}`

// The languages stay in their files, so that only those on offer are read.
const jsonStaysApart = {
  name: 'json-stays-apart',
  setup: (build) => build.onResolve({ filter: /\.json$/ }, ({ path, resolveDir }) => {
    return { path: pathBetween(join(root, 'lib'), resolve(resolveDir, path)), external: true }
  })
}

function bundle (options) {
  const shared = { absWorkingDir: root, bundle: true, platform: 'node', target: 'node20', packages: 'external' }
  return esbuild.build({ ...shared, plugins: [jsonStaysApart], logLevel: 'error', ...options })
}

/** The compiled files of all that index.ts leads to. */
async function coreFiles () {
  const { metafile } = await bundle({ entryPoints: ['index.ts'], metafile: true, write: false })
  const sources = Object.keys(metafile.inputs).filter((source) => source.startsWith('lib/'))
  return sources.map((source) => join(root, 'dist', source.replace(/\.ts$/, '.js')))
}

const relativeRequire = /require\("(\..*?)"\)/g
const targetOf = (file, path) => require.resolve(resolve(dirname(file), path))

function requiredBy (file) {
  return Array.from(readFileSync(file, 'utf8').matchAll(relativeRequire), ([, path]) => targetOf(file, path))
}

/** The entry points then take what they need from the core, so that each module exists only once. */
module.exports = async function joinCore () {
  const core = await coreFiles()
  const all = readdirSync(lib, { recursive: true }).filter((name) => name.endsWith('.js'))
    .map((name) => join(lib, name))
  const outside = [join(root, 'dist/index.js'), ...all.filter((file) => !core.includes(file))]
  const needed = [...new Set(outside.flatMap(requiredBy))].filter((file) => core.includes(file))

  const contents = needed.map((file, index) => `export * as m${index} from '${pathBetween(lib, file)}'`).join('\n')
  const stdin = { contents, resolveDir: join(root, 'lib') }
  await bundle({ stdin, outfile: join(lib, 'core.js'), sourcemap: true })
  for (const file of outside) {
    const inCore = (whole, path) => {
      const index = needed.indexOf(targetOf(file, path))
      return index === -1 ? whole : `require("${pathBetween(dirname(file), join(lib, 'core.js'))}").m${index}`
    }
    writeFileSync(file, readFileSync(file, 'utf8').replace(relativeRequire, inCore))
  }
  for (const file of core.flatMap((file) => [file, `${file}.map`])) rmSync(file)
}
