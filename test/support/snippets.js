'use strict'

// Runs the code of the manual as it is written there.
const { readFileSync } = require('node:fs')
const { join } = require('node:path')
const { transformSync } = require('esbuild')

const AsyncFunction = (async () => {}).constructor

/** The blocks of JavaScript and TypeScript on a page. Each is named after the heading that it stands under. */
function snippetsOf (page) {
  const text = readFileSync(join(__dirname, '../../docs', page), 'utf8')
  const headings = []
  return Array.from(text.matchAll(/^```[jt]s\n(.*?)^```/gms), ({ 0: whole, 1: source, index }) => {
    const heading = [...text.slice(0, index).matchAll(/^#+ (.*)/gm)].at(-1)[1]
    headings.push(heading)
    const count = headings.filter((one) => one === heading).length
    const exchange = /^\n+```http\n(.*?)```/s.exec(text.slice(index + whole.length))?.[1]
    return { source, heading, exchange: exchange && parseExchange(exchange), name: `${page}: ${heading}${count === 1 ? '' : ` ${count}`}` }
  })
}

/** A request with its headers and its JSON, an empty line, and the status and the JSON of the reply. */
function parseExchange (text) {
  const [, method, url, lines, payload, status, body] = /^(\w+) (\S+)\n((?:\w.*\n)*)(.+\n)?\n(\d+) ([^]*)/.exec(text)
  const headers = Object.fromEntries(lines.split('\n').filter(Boolean).map((line) => line.split(': ')))
  return { request: { method, url, headers, payload: payload && JSON.parse(payload) }, shown: [Number(status), JSON.parse(body)] }
}

function snippet (page, heading, index = 0) {
  return snippetsOf(page).filter((one) => one.heading === heading)[index].source
}

/** `scope` has the names that the snippet takes for granted. The result has the constants that it declares. */
async function run (source, scope, load = (name) => import(name)) {
  const tsconfigRaw = { compilerOptions: { verbatimModuleSyntax: true } }
  const { code } = transformSync(source, { loader: 'ts', target: 'node20', tsconfigRaw })
  const asConstants = (_, whole, names = '', from) =>
    `const { ${whole ? `default: ${whole},` : ''} ${names} } = await $load(${from});`
  const body = code
    .replace(/^import (\w+)?,? ?(?:\{(.*?)\})? ?from (".*?");/gms, asConstants)
    .replaceAll('import.meta.url', '$url')
  const declared = Array.from(code.matchAll(/^(?:const|class|async function|function) (\w+)/gm), ([, name]) => name)
  const $load = (name) => name.startsWith('fastify-coded-errors') ? import(name) : load(name)
  const all = { $url: `file://${join(__dirname, '../../examples/users-api/')}`, ...scope, $load }
  return new AsyncFunction(...Object.keys(all), `{ ${body}\nreturn { ${declared} } }`)(...Object.values(all))
}

module.exports = { snippetsOf, snippet, run }
