'use strict'

// What real bundles have is read rightly, or named at start-up.
const t = require('tap')
const { join } = require('node:path')
const { CodedError, defineError } = require('../..')
const { build, directoryWith, replyTo } = require('../support/app')

async function said (options, language, args) {
  const { entry, headers } = await replyTo(new CodedError('a', { args }), options, language && { 'accept-language': language })
  return `${headers['content-language']} ${entry.message}`
}

async function findings (messages, options) {
  const { logs } = await (await build({ messages, checkMessages: 'throw', ...options })).ready()
  return logs.flatMap(({ msg }) => msg.split('\n  - ').slice(1))
}

t.test('a language on offer finds a sibling, as a request does', async (t) => {
  const messages = directoryWith(t, { 'en-US.json': '{"a":"Color"}', 'de-DE.json': '{"a":"Farbe"}', 'zh.json': '{"a":"色"}' })
  t.strictSame([await said({ messages }), await said({ messages }, 'en'), await said({ messages }, 'sv')], Array(3).fill('en Color'))
  const locales = ['de', 'zh-TW']
  t.equal(await said({ messages, locales }, 'de'), 'de Farbe')
  t.equal(await said({ messages, locales }, 'zh-TW'), 'en Color', 'but never one in another script')
})

t.test('the two names of a language match both ways', async (t) => {
  const pairs = [['in', 'id'], ['iw', 'he'], ['tl', 'fil'], ['no', 'nb'], ['no', 'nn'], ['no', 'nb-NO']]
  for (const [file, asked] of [...pairs, ...pairs.map((pair) => pair.toReversed())]) {
    const messages = directoryWith(t, { 'messages.properties': 'a=base', [`messages_${file}.properties`]: 'a=found' })
    t.match(await said({ messages }, asked), / found$/, `${file} for ${asked}`)
    t.match(await said({ messages, locales: [asked] }, asked), / found$/)
  }
  t.equal(await said({ messages: { id: { a: 'new' }, in: { a: 'old' } } }, 'in'), 'id new')
  t.equal(await said({ messages: { en: { a: 'base' }, no: { a: 'no' } } }, 'nb, no;q=0'), 'en base')
})

t.test("i18next's older plural keys", async (t) => {
  const texts = { a: '{{count}} seat', a_plural: '{{count}} seats' }
  const seats = (count, locale = 'en') => said({ messages: { [locale]: texts } }, locale, { count })
  t.strictSame([await seats(1), await seats(3), await seats(0), await seats(0, 'fr'), await seats(1e6, 'fr')], [
    'en 1 seat', 'en 3 seats', 'en 0 seats', 'fr 0 seat', 'fr 1000000 seats'
  ])
  t.strictSame(await findings({ en: { ...texts, step_0: 'Start', step_1: 'End' } }), [])
  t.match(await findings({ pl: { ...texts, b_0: 'one', b_1: '{{count}} few' } }), {
    length: 2, 0: /^'a_plural' in 'pl' is a plural form of an older i18next/, 1: /^'b_0' in 'pl' .* write _many, _one, _few$/
  })
})

t.test('placeholders of other libraries', async (t) => {
  t.equal(await said({ messages: { en: { a: '{ id } { other }' } } }, 'en', { id: 4 }), 'en 4 { other }')
  /* eslint-disable no-template-curly-in-string */
  for (const a of ['Hello __name__', '${validatedValue} is bad', "Below ${inclusive ? 'or at ' : ''}{value}"]) {
    t.match(await findings({ en: { a } }), { length: 1, 0: /^'a' in 'en' has '.*', which would be sent raw/ }, a)
  }
  t.strictSame(await findings({ en: { a: 'Pay ${price}, or ${{price, number}}, to snake__case' } }), [])
  /* eslint-enable no-template-curly-in-string */
})

t.test('a nested key that is not there', async (t) => {
  const sound = '$t(b) $t(errors:b) $t(c, {"count": {{n}} }) $t({{key}}) $t(d, {"context": "{{g}}"}) $t(e, {"defaultValue": ""})'
  t.strictSame(await findings({ en: { a: sound, b: 'b', c_one: 'c', c_other: 'cs' }, de: { a: sound } }), [])
  t.strictSame(await findings({ en: { a: '$t(common:help) $t(b, {"ns": "common"}) $t(c)', b: 'b' } }), [
    "'a' in 'en' nests 'common:help', which has no text", "'a' in 'en' nests 'b', which has no text",
    "'a' in 'en' nests 'c', which has no text"
  ])
})

t.test('a language that is not on offer is not read, and an empty sibling has no texts', async (t) => {
  const directory = directoryWith(t, {
    'messages.properties': 'a=base', 'messages_nl.properties': '', 'messages_de.properties': 'a=\uFFFD', 'messages_fr.properties': 'a=un'
  })
  for (const messages of [directory, join(directory, 'messages.properties')]) {
    const options = { messages, locales: ['fr-CA', 'nl'] }
    t.strictSame([await said(options, 'fr'), await said(options, 'nl')], ['fr-CA un', 'en base'])
    await t.rejects(build({ messages }), /messages_de.properties:1:3: the character U\+FFFD/)
  }
})

t.test('one start tells every fault of every file', async (t) => {
  const directory = directoryWith(t, {
    'de.json': '{ "a": 1, "b": [["x"]], "c": "x", "c": "y" }',
    'es.json': '{ "a": [',
    'fr.json': '',
    'messages.properties': 'a=1\nb=1\na=2\nb=2\nalone\nc=\\u12',
    'errors.properties': 'status.A=200\ncode.B=a b',
    'errors_de.properties': 'status.C=404'
  })
  const messages = [directory, join(directory, 'errors.properties'), join(directory, 'none'), { en: { a: 1, b: 2 } }]
  const { message } = await build({ messages }).catch((error) => error)
  const [head, ...lines] = message.replaceAll(`${directory}/`, '').split('\n  - ')
  t.equal(head, 'fastify-coded-errors: the messages have 16 faults:')
  t.strictSame(lines.map((line) => line.match(/^(option )?\S+/)[0]), [
    'de.json:1:3:', 'de.json:1:11:', 'de.json:1:35:', 'es.json:1:3:', 'es.json:1:9:', 'fr.json:',
    'messages.properties:5:1:', 'messages.properties:6:1:', 'messages.properties:3:1:', 'messages.properties:4:1:',
    'errors.properties:1:1:', 'errors.properties:2:1:', 'errors_de.properties:1:1:', "option 'messages':",
    "option 'messages.en.a'", "option 'messages.en.b'"
  ])
  const many = directoryWith(t, { 'messages.properties': 'alone\n'.repeat(500) })
  await t.rejects(build({ messages: many }), /500 faults.*and 300 more$/s)
})

t.test('YAML is told that it is not read', async (t) => {
  for (const name of ['en.yml', 'en/errors.yaml']) {
    await t.rejects(build({ messages: directoryWith(t, { [name]: 'a: b' }) }), /YAML, as in .*\.ya?ml, is not read/)
  }
})

t.test('the message of a definition may have spaces in a placeholder too', async (t) => {
  t.equal(new (defineError({ code: 'a', args: ['id'], message: 'No { id }' }))({ id: 4 }).message, 'No 4')
})

t.test('an empty text is not translated yet', async (t) => {
  const i18next = require('i18next').createInstance()
  await i18next.init({ resources: { en: { errors: { a: 'English' } }, de: { errors: { a: ' ', b: 'b' } } } })
  t.equal(await said({ i18next }, 'de'), 'en English')
})
