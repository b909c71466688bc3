'use strict'

const t = require('tap')
const { existsSync, readdirSync, readFileSync } = require('node:fs')
const { dirname, join } = require('node:path')
const internal = require('./support/internal')

const { codes, httpCodes } = internal('codes')
const { options } = internal('options/schema')

const root = join(__dirname, '..')
const read = (file) => readFileSync(join(root, file), 'utf8')
const pages = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md')).map((name) => `docs/${name}`)
const matches = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match.slice(1))

t.test('the table of codes has the statuses and arguments of the code', async (t) => {
  const page = read('docs/codes.md')
  const documented = matches(page, /^\| `([\w.]+)` \| (\d+) \|([^|]*)\|/gm).map(([code, status, args]) => [
    code,
    [Number(status), ...(args.match(/[\w?]+/g) ?? [])]
  ])
  const declared = Object.entries(codes).map(([code, { status, args, optional }]) => [
    code,
    [status, ...args.map((name) => (optional?.includes(name) ? `${name}?` : name))]
  ])
  t.strictSame(Object.fromEntries(documented), Object.fromEntries(declared))

  const statuses = matches(page, /(?:(\d{3}) )?`(http\.\w+)`/g).map(([status, code]) => [
    code,
    Number(status ?? (code.includes('client') ? 499 : 599))
  ])
  t.strictSame(statuses, [...httpCodes])
})

t.test('the table of options has each option', async (t) => {
  const documented = matches(read('docs/options.md').split('\n## ')[0], /^\| `(\w+)` \|/gm).flat()
  t.strictSame(documented.sort(), Object.keys(options).sort())
})

t.test('the API page has each export of each entry point', async (t) => {
  const { createProgram } = require('typescript')
  const sections = read('docs/api.md').split('\n## ').slice(1, -1)
  const entries = Object.entries(require('../package.json').exports).filter(([, target]) => typeof target === 'object')
  const files = entries.map(([, target]) => join(root, target.types ?? target.require.types))
  const program = createProgram(files, { noResolve: true, noLib: true })
  t.equal(sections.length, entries.length)
  for (const [index, [path]] of entries.entries()) {
    const section = sections.find((text) => text.startsWith(`\`fastify-coded-errors${path.slice(1)}\``))
    const documented = matches(section, /^\| (`.*?) \|/gm).flatMap(([cell]) => cell.match(/\w+/g))
    const checker = program.getTypeChecker()
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(files[index])))
    t.strictSame(documented.sort(), exported.map(({ name }) => name).sort(), path)
  }
})

t.test('Troubleshooting has the code of each warning', async (t) => {
  const declared = /readonly code:(.*?)readonly/s.exec(read('lib/notices.ts'))[1].match(/[A-Z_]+/g)
  const documented = matches(read('docs/troubleshooting.md'), /^\| `FST_CODED_ERRORS_(\w+)`/gm).flat()
  t.strictSame(documented.sort(), declared.sort())
})

t.test('the tested versions are those of the lock files', async (t) => {
  const locks = ['package-lock.json', 'test/ecosystem/package-lock.json'].map((file) => JSON.parse(read(file)).packages)
  const listed = matches(read('docs/ecosystem.md'), /`([\w@/-]+)` (\d+\.\d+\.\d+)/g)
  t.ok(listed.length > 40)
  for (const [name, version] of listed) {
    t.equal(
      version,
      locks.find((lock) => lock[''].devDependencies[name] ?? lock[''].dependencies?.[name])[`node_modules/${name}`]
        .version,
      name
    )
  }
})

t.test('every link leads somewhere, and the README lists every page', async (t) => {
  const anchorsOf = (file) =>
    matches(read(file), /^#+ (.*)/gm).map(([title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-')
    )
  for (const page of ['README.md', 'CHANGELOG.md', 'CONTRIBUTING.md', ...pages]) {
    for (const [path, anchor] of matches(read(page), /\]\((?!https:)([^)#]*)(?:#([^)]+))?\)/g)) {
      const target = path === '' ? page : join(dirname(page), path)
      t.ok(
        existsSync(join(root, target)) && (anchor === undefined || anchorsOf(target).includes(anchor)),
        `${page}: ${path}#${anchor ?? ''}`
      )
    }
  }
  t.strictSame(pages.filter((page) => !read('README.md').includes(`](${page})`)), [])
})
