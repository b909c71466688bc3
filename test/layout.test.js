'use strict'

// The rules that keep the source easy to find one's way in.
const t = require('tap')
const { readdirSync, readFileSync } = require('node:fs')
const { join } = require('node:path')
const { Linter } = require('eslint')
const config = require('../eslint.config').at(-1)

const root = join(__dirname, '..')
const filesIn = (folder) => readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name))
const sources = [...filesIn('lib'), ...filesIn('types')].filter(
  (name) => name.endsWith('.ts') && !name.includes('test')
)
const repeated = (names, most) =>
  [...new Set(names)].filter((name) => names.filter((other) => other === name).length > most)

t.test('no two types share a name', async (t) => {
  const declarations = /^(?:export )?(?:interface|type|class) (\w+)/gm
  const names = sources.flatMap(
    (file) => Array.from(readFileSync(join(root, file), 'utf8').matchAll(declarations), ([, name]) => name)
  )
  t.ok(names.includes('EntryDraft'))
  t.strictSame(repeated(names, 1), [])
})

t.test('the linter notices an import that runs upwards, sideways or in a circle', async (t) => {
  const rules = Object.fromEntries(Object.entries(config.rules).filter(([name]) => name.startsWith('imports/')))
  const broken = (file, code) => new Linter({ cwd: root }).verify(code, { ...config, rules }, join(root, file))
    .map(({ ruleId }) => ruleId)
  t.strictSame(broken('lib/reply/new.ts', "import '../classify/rows'"), [])
  t.strictSame(broken('lib/classify/new.ts', "import '../reply/headers'"), ['imports/direction'])
  t.strictSame(broken('lib/classify/new.ts', "require('../messages/lookup')"), ['imports/direction'])
  const isCycle = broken('lib/reply/formats/format.ts', "import './errors'")
  t.strictSame(isCycle, ['imports/no-cycle'], 'the way back is a type import')
})
