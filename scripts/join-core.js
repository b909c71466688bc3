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

// esbuild would require one of Node's modules anew for each file that imports it.
const builtInsOnce = {
  name: 'built-ins-once',
  setup (build) {
    build.onResolve({ filter: /^node:/, namespace: 'file' }, ({ path }) => ({ path, namespace: 'once' }))
    build.onLoad({ filter: /^node:/, namespace: 'once' }, ({ path }) => {
      return { contents: `export { ${Object.keys(require(path)).join(', ')} } from '${path}'` }
    })
  }
}

function bundle (options) {
  const shared = { absWorkingDir: root, bundle: true, platform: 'node', target: 'node20', packages: 'external' }
  return esbuild.build({ ...shared, plugins: [jsonStaysApart, builtInsOnce], logLevel: 'error', ...options })
}

/** The compiled files of all that index.ts leads to. */
async function coreFiles () {
  const { metafile } = await bundle({ entryPoints: ['index.ts'], metafile: true, write: false })
  const sources = Object.keys(metafile.inputs).filter((source) => source.startsWith('lib/'))
  return sources.map((source) => join(root, 'dist', source.replace(/\.ts$/, '.js')))
}

const relativeRequire = /require\("(\..*?)"\)/g
const targetOf = (file, path) => require.resolve(resolve(dirname(file), path))

/** What a compiled file imports, as pairs of a file and a name. tsc writes each use as `binding.name`. */
function importsOf (file) {
  const code = readFileSync(file, 'utf8')
  return [...code.matchAll(/const (\w+) = require\("(\..*?)"\)/g)].flatMap(([, binding, path]) => {
    const uses = code.matchAll(new RegExp(`\\b${binding}\\.(\\w+)`, 'g'))
    return Array.from(uses, ([, name]) => [targetOf(file, path), name])
  })
}

/** The entry points then take what they need from the core, so that each module exists only once. */
module.exports = async function joinCore () {
  const core = await coreFiles()
  const all = readdirSync(lib, { recursive: true }).filter((name) => name.endsWith('.js'))
    .map((name) => join(lib, name))
  const outside = [join(root, 'dist/index.js'), ...all.filter((file) => !core.includes(file))]

  const needed = outside.flatMap(importsOf).filter(([file]) => core.includes(file))
  // If two modules give the same name, esbuild stops the build.
  const imports = new Set(needed.map(([file, name]) => `import { ${name} } from '${pathBetween(lib, file)}'`))
  const names = new Set(needed.map(([, name]) => name))
  const contents = [...imports, `module.exports = { ${[...names].join(', ')} }`].join('\n')
  const stdin = { contents, resolveDir: join(root, 'lib') }
  await bundle({ stdin, outfile: join(lib, 'core.js'), sourcemap: true })
  for (const file of outside) {
    const requireCore = `require("${pathBetween(dirname(file), join(lib, 'core.js'))}")`
    const inCore = (whole, path) => core.includes(targetOf(file, path)) ? requireCore : whole
    writeFileSync(file, readFileSync(file, 'utf8').replace(relativeRequire, inCore))
  }
  for (const file of core.flatMap((file) => [file, `${file}.map`])) rmSync(file)
}
