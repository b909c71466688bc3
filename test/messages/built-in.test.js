'use strict'

const t = require('tap')
const { execFileSync } = require('node:child_process')
const { readFileSync } = require('node:fs')
const { STATUS_CODES } = require('node:http')
const { join } = require('node:path')
const { CodedError } = require('../..')
const { build, poster } = require('../support/app')
const internal = require('../support/internal')

const { codes, httpCode, httpCodes } = internal('codes')
const { placeholdersOf } = internal('template')

const languages = [
  'en',
  'de',
  'es',
  'fr',
  'ja',
  'pt',
  'ru',
  'zh',
  'zh-Hant',
  'it',
  'nl',
  'pl',
  'tr',
  'ko',
  'ar',
  'fa',
  'uk',
  'id',
  'vi',
  'hi'
]
const plural = /_(zero|one|two|few|many|other)$/
const read = (language) => JSON.parse(readFileSync(join(__dirname, `../../lib/messages/locales/${language}.json`)))
// A frame may stand around the label, and Arabic has no numeral for one or two.
const namesIn = (text) => placeholdersOf(text).map((name) => name === 'subject' ? 'label' : name).sort()
const shape = (texts) => {
  const withNumerals = Object.entries(texts).filter(([key]) => !/_(one|two)$/.test(key))
  return [...new Set(withNumerals.map(([key, text]) => `${key.replace(plural, '')}: ${namesIn(text)}`))]
}

t.test('a language is loaded only when it is on offer', async (t) => {
  const script =
    "require('fastify')().register(require('./'), { locales: ['pt-BR'] })" +
    '.ready(() => console.log(Object.keys(require.cache).join()))'
  const loaded = execFileSync(process.execPath, ['--eval', script], { cwd: join(__dirname, '../..'), encoding: 'utf8' })
  t.strictSame(loaded.match(/(?<=messages.locales.)[\w-]+/g).sort(), ['en', 'pt'])
})

t.test('all languages have the same keys and placeholders, and every plural form that they need', async (t) => {
  for (const language of languages) {
    const texts = read(language)
    t.strictSame(shape(texts), shape(read('en')), language)
    const rules = new Intl.PluralRules(language)
    const needed = new Set([0, 1, 2, 5, 21, 100, 1.5].map((count) => rules.select(count)))
    const stems = Object.keys(texts).filter((key) => plural.test(key)).map((key) => key.replace(plural, ''))
    t.strictSame(
      stems.flatMap((stem) => [...needed].map((form) => `${stem}_${form}`)).filter((key) => texts[key] === undefined),
      []
    )
  }
})

t.test('every code has a text that its arguments fill, in every language', async (t) => {
  const app = await build({ locales: languages, log: false })
  const english = read('en')
  const faults = []
  for (const [code, { args = [] }] of [...Object.entries(codes), ...httpCodes]) {
    if (english[code] === undefined && english[`${code}_other`] === undefined) faults.push(code)
    const error = new CodedError(code, {
      status: 499,
      field: 'f',
      args: Object.fromEntries(args.map((name) => [name, 2]))
    })
    const messages = languages.map((locale) => app.codedErrors.handle(error, { locale }).errors[0].message)
    // 'Conflict' is Dutch too.
    if (
      messages.some((message) => /[{}]/.test(message)) ||
      (messages.lastIndexOf(messages[0]) !== 0 && code !== 'http.conflict') ||
      (messages[0] === 'Client Error' && code !== 'http.client_error')
    ) { faults.push(code) }
  }
  t.strictSame(faults, [])
  t.strictSame(
    Object.keys(STATUS_CODES)
      .map(Number)
      .filter((status) => status >= 400 && /client_error|\.server_error/.test(httpCode(status))),
    [],
    'every status that Node knows has a code'
  )
})

t.test('plurals', async (t) => {
  const properties = Object.fromEntries([1, 2, 21].map((minLength) => [`f${minLength}`, { type: 'string', minLength }]))
  const { body } = await (
    await poster({ type: 'object', properties }, { defaultLocale: 'ru' })
  )({ f1: '', f2: '', f21: '' })
  t.strictSame(
    body.errors.map(({ message }) => message),
    ['f1: требуется не менее 1 символа', 'f2: требуется не менее 2 символов', 'f21: требуется не менее 21 символа']
  )
})
