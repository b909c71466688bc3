'use strict'

// ESLint rules for the imports between source files. They count type imports and lazy require() calls too.
const { existsSync, readFileSync } = require('node:fs')
const { dirname, join, relative, resolve, sep } = require('node:path')
const { preProcessFile } = require('typescript')

const root = join(__dirname, '..')

function importsOf (file, text = readFileSync(file, 'utf8')) {
  return preProcessFile(text, true, true).importedFiles.flatMap(({ fileName, pos }) => {
    if (!fileName.startsWith('.')) return []
    const base = resolve(dirname(file), fileName.replace(/\.js$/, ''))
    const target = [`${base}.ts`, join(base, 'index.ts')].find(existsSync)
    return target === undefined ? [] : { target, pos }
  })
}

/** A rule that reports each import of which `problemOf` says something. */
function importRule (problemOf) {
  return {
    meta: { type: 'problem', schema: false },
    create: (context) => ({
      Program () {
        const { filename, sourceCode, options } = context
        for (const { target, pos } of importsOf(filename, sourceCode.text)) {
          const message = problemOf(filename, target, options[0])
          if (message !== undefined) context.report({ message, loc: sourceCode.getLocFromIndex(pos) })
        }
      }
    })
  }
}

const importedBy = new Map()

function wayBack (from, to, seen = new Set()) {
  if (from === to) return [to]
  if (seen.has(from)) return undefined
  seen.add(from)
  if (!importedBy.has(from)) importedBy.set(from, importsOf(from))
  for (const { target } of importedBy.get(from)) {
    const rest = wayBack(target, to, seen)
    if (rest !== undefined) return [from, ...rest]
  }
}

/** `lib/classify/table.ts` is in `classify`, and `types/index.ts` in `types`. Each room of validation/ is a folder. */
function folderOf (file) {
  const [top, name, room] = relative(root, file).split(sep)
  if (name === 'validation') return `${name}/${room}`
  return (top === 'lib' ? name : top).replace(/\.ts$/, '')
}

module.exports = {
  rules: {
    'no-cycle': importRule((file, target) => {
      const cycle = wayBack(target, file)
      return cycle && `Import cycle: ${cycle.map((step) => relative(root, step)).join(' → ')}`
    }),

    // The option lists the layers from the bottom up. A folder imports only from lower layers.
    direction: importRule((file, target, layers) => {
      const [from, to] = [folderOf(file), folderOf(target)]
      const layerOf = (folder) => layers.findIndex((layer) => layer.includes(folder))
      if (layerOf(to) === -1) return `'${to}' is in no layer: add it to eslint.config.js`
      return from === to || layerOf(to) < layerOf(from) ? undefined : `'${from}' may not import from '${to}'`
    })
  }
}
