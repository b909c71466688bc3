'use strict'

const t = require('tap')
const { join } = require('node:path')
const { pathToFileURL } = require('node:url')
const { CodedError } = require('../..')
const { build, directoryWith } = require('../support/app')
const internal = require('../support/internal')

const load = (t, files, options) => build({ messages: directoryWith(t, files), log: false, ...options })
const message = (app, locale, code = 'a.b') =>
  app.codedErrors.handle(new CodedError(code, { args: { name: 'kim' } }), { locale }).errors[0].message
const utf16 = (text) => Buffer.from(text, 'utf16le')
const latin1 = (text) => Buffer.from(text, 'latin1')

t.test('every layout', async (t) => {
  const app = await load(t, {
    'messages.properties': 'a.b=base {0}\nonly=base',
    'messages_en.properties': 'a.b=en {0}',
    'messages_de_DE.PROPERTIES': 'a.b : de {name}',
    'pt_BR.json': '{ "a": { "b": "pt" } }',
    'es-MX.JSON': '{ "a.b": "es" }',
    'fr/Errors.json': '{ "a.b": "fr" }',
    'fr/common.json': 'ignored',
    'ja.json': '{}',
    ...Object.fromEntries([
      'package.json', 'app.json', 'README.md', 'application.properties', 'messages_old.properties', '._en.json',
      'de.json.bak', 'it'
    ].map((name) => [name, 'ignored']))
  })
  t.strictSame(['en', 'de-DE', 'pt-BR', 'es-MX', 'fr', 'ja'].map((locale) => message(app, locale)), [
    'en kim', 'de kim', 'pt', 'es', 'fr', 'en kim'
  ])
  t.equal(message(app, 'en', 'only'), 'base')
})

t.test('a file URL, a namespace and a default language', async (t) => {
  const url = pathToFileURL(directoryWith(t, {
    'messages.properties': 'a.b=Standard', 'fr/api.json': '{ "a.b": "fr" }'
  }))
  for (const messages of [url, url.href]) {
    const app = await build({ messages, namespace: 'api', defaultLocale: 'de' })
    t.strictSame([message(app, 'de'), message(app, 'fr')], ['Standard', 'fr'])
  }
})

t.test('as people save them', async (t) => {
  const json = '{\n  "a.b": "Grüße, {name}"\n}\n'
  const properties = '# a comment\n! another\na.b = Grüße, \\\n    {name}\n'
  for (const [name, text] of [['de.json', json], ['messages_de.properties', properties]]) {
    const forms = [
      text, `\uFEFF${text}`, text.replaceAll('\n', '\r\n'), text.replaceAll('\n', '\r'), utf16(`\uFEFF${text}`),
      utf16(`\uFEFF${text}`).swap16(), utf16(text), utf16(text).swap16(), text.replace('ü', '\\u00fc')
    ]
    if (text === properties) forms.push(latin1(text), `${text}a.b=Grüße, {name}\nempty=\npath=C:\\\\users`)
    for (const [index, content] of forms.entries()) {
      t.equal(message(await load(t, { [name]: content }), 'de'), 'Grüße, kim', `${name}, form ${index}`)
    }
  }
})

const broken = [
  ['en.json', '{\n  "a": "x"\n  "b": "y"\n}', 'en.json:3:3: invalid JSON (comma expected)'],
  ['en.json', '{ "a": "x", }', 'en.json:1:13: invalid JSON'],
  ['en.json', latin1('{\n"a": "Grüße" }'), 'en.json:2:9: the file is not UTF-8; save it as UTF-8'],
  ['en.json', ' \n', 'en.json: the file is empty'],
  ['messages.properties', '', 'messages.properties: the file is empty'],
  ['en.json', '{ "a" "x" }', 'en.json:1:7: invalid JSON (colon expected)'],
  ['en.json', '{ "a": x }', 'en.json:1:8: invalid JSON (value expected)'],
  ['en.json', '{ "a": "x }', 'en.json:1:8: invalid JSON (unexpected end of string)'],
  ['en.json', '{ "a": "\\x" }', 'en.json:1:8: invalid JSON (invalid character or escape)'],
  ['en.json', '{ "a": "x"', 'en.json:1:11: invalid JSON (close brace expected)'],
  ['en.json', '{} {}', 'en.json:1:4: invalid JSON (end of file expected)'],
  ['en.json', 'a = b', 'en.json:1:1: invalid JSON (value expected)'],
  ['en.json', '{ "a": true }', "the value of 'a' must be a text, not a JSON boolean"],
  ['en.json', '{ "a": null }', "the value of 'a' must be a text, not a JSON null"],
  ['en.json', '["a"]', 'en.json: the file must hold an object of messages, not a JSON array'],
  ['en.json', '{ "a": { "b": 7 } }', "en.json:1:10: the value of 'a.b' must be a text, not a JSON number"],
  ['en.json', '{ "a": "x",\n"a": "y" }', /en\.json:2:1: 'a' already has another text, at .*en\.json:1:3$/],
  ['en.json', '{ "a.b": "x", "a": { "b": "y" } }', "'a.b' already has another text"],
  ['en.json', '{ "a": "Gr\uFFFDe" }', 'en.json:1:11: the character U+FFFD shows that the text is damaged'],
  ['en.json', Buffer.concat([utf16('\uFEFF{}'), Buffer.from([1])]), 'is not valid UTF-16'],
  ['messages.properties', 'a=x\na=y', "messages.properties:2:1: 'a' already has another text"],
  ['messages.properties', 'a=x\nb=\\u00f', "messages.properties:2:1: 'b' has a \\u that is not followed by four"],
  ['messages.properties', 'a=x\nstray', 'messages.properties:2:1: the line is not of the form key=text'],
  ['messages_ru.properties', Buffer.from([0x61, 0x3d, 0xcf, 0xf0]),
    "messages_ru.properties:1:3: the file is not UTF-8, and 'ru' cannot be written in Latin-1"],
  ['messages.properties', latin1('a=5 \x80'), 'the file is not UTF-8, nor Latin-1'],
  ['messages.properties', Buffer.concat([Buffer.from('a=ü\n'), latin1('b=ü')]),
    'messages.properties:2:3: the file is not UTF-8 throughout'],
  ['en.json/inner', '', 'en.json: cannot read the file'],
  ['notes.txt', '', 'has no message file, such as en.json']
]

for (const [name, content, expected] of broken) {
  t.test(String(expected), async (t) => t.match(
    (await load(t, { [name]: content }).catch((error) => error)).message, expected
  ))
}

t.test('two files with two texts for one key, and a missing directory', async (t) => {
  await t.rejects(
    load(t, { 'pt-BR.json': '{ "a": "x" }', 'pt_BR.json': '{ "a": "y" }' }),
    /pt_BR\.json:1:3: 'a' already has another text, at .*pt-BR\.json:1:3/
  )
  await t.rejects(
    build({ messages: join(directoryWith(t, {}), 'nope') }),
    /option 'messages': cannot read the directory .*nope \(ENOENT/
  )
})

t.test('a JSON file loads exactly where JSON.parse reads an object of texts', async (t) => {
  const { writeFileSync } = require('node:fs')
  function readJson (file) {
    const faults = internal('messages/load/faults').createFaults()
    const texts = internal('messages/load/json').readJson(file, faults)
    faults.throwAny()
    return texts
  }
  const random = require('../support/random')(3)
  const file = `${directoryWith(t, {})}/en.json`
  const pieces = ['{', '}', '"', ':', ',', '\\', '\n', '\t', ' ', '[', '1', 'null', 'true', 'x', '\\u00e9', '""']
  const flat = (value, key) => typeof value === 'string'
    ? [[key.slice(1), value]]
    : Object.entries(
      value.constructor === Object ? value : null
    ).flatMap(([name, inner]) => flat(inner, `${key}.${name}`))
  const attempt = (read) => {
    try { return JSON.stringify(read().sort()) } catch (error) { return error.code ?? 'FST_CODED_ERRORS_SETUP' }
  }
  const differing = []
  for (let round = 0; round < 1500; round++) {
    const whole = '{"a":"b\\n","c":{"d":"e","f":{}}}'
    const at = random.int(whole.length + 1)
    const source = whole.slice(0, at) + random.list(0, 2, () => random.pick(pieces)).join('') + whole.slice(
      at + random.int(4)
    )
    writeFileSync(file, source)
    if (attempt(() => readJson(file).map(({ key, text }) => [key, text])) !== attempt(
      () => flat(JSON.parse(source), '')
    )) differing.push(source)
  }
  t.strictSame(differing, [])
})
