'use strict'

// With the app's own instance, a text reads as its t() gives it.
const t = require('tap')
const { createInstance } = require('i18next')
const { CodedError, WebErrors } = require('../..')
const { build, replyTo } = require('../support/app')
const seeded = require('../support/random')

const shout = { type: 'postProcessor', name: 'shout', process: (text) => text.toUpperCase() }
const sign = { type: 'postProcessor', name: 'sign', process: (text, [key], { lng }) => `${text} [${key} ${lng}]` }
const locales = ['en', 'es', 'ca', 'de', 'de-CH', 'ru']
const keys = ['k0', 'k1', 'k2', 'k3', 'k4', 'k5']

async function instanceWith (options, withIcu) {
  const instance = createInstance().use(shout).use(sign)
  if (withIcu) instance.use((await import('i18next-icu')).default)
  await instance.init({ lng: 'en', ns: ['errors', 'common'], interpolation: { escapeValue: false }, ...options })
  return instance
}

function generateResources (random, withIcu) {
  const nested = (index) => `k${random.int(index)}`
  const ofIcu = () => random.pick([
    '{a}', '{ a }', '{count, number}', '{count, plural, =0 {none} one {# seat} other {# seats}}',
    '{a, select, in_stock {here} other {gone}}', "it''s '{'", 'x'
  ])
  const ofI18next = (index) => random.pick([
    '{{a}}', '{{count, number}}', 'x', '$t(common:shop)', '$t(shop, {"ns": "common"})', '$t(outer, {"ns": "common"})',
    '$t(none, {"defaultValue": "nothing"})', '$t(shop, {"ns": "common", "lng": "de"})',
    '$t(common:seat, {"count": {{count}} })', '$t(common:seat, {"count": 2, "ordinal": true})',
    '$t(common:shop, {"context": "big"})', ...(index === 0 ? [] : [`$t(${nested(index)})`, `$t(${nested(index)}, {"count": 5})`])
  ])
  return Object.fromEntries(locales.map((locale) => {
    const errors = { only: locale }
    for (const [index, key] of keys.entries()) {
      for (const form of ['', '_zero', '_one', '_few', '_other']) {
        // English has each key, so that t() never gives a bare one.
        if (!(locale === 'en' && form === '') && !random.chance(0.25)) continue
        const pieces = random.list(0, 3, () => withIcu ? ofIcu() : ofI18next(index))
        errors[key + form] = [`${locale}${form}:`, ...pieces].join(' ')
      }
    }
    const common = {
      shop: `shop ${locale}`, shop_big: `mall ${locale}`, outer: 'the $t(shop)', seat: '{{count}} seats', seat_one: 'a seat', seat_ordinal_two: '2nd'
    }
    return [locale, { errors, ...((locale === 'en' || random.chance(0.5)) && { common }) }]
  }))
}

t.test('generated resources and settings', async (t) => {
  const random = seeded(Number(process.env.SEED ?? 7))
  const mismatches = []
  const languagesSent = new Set()
  for (let round = 0; round < 60; round++) {
    const withIcu = random.chance(0.25)
    const settings = {
      fallbackLng: random.pick(['en', ['es', 'en'], { ca: ['es', 'en'], 'de-CH': ['ru', 'en'], default: ['en'] }, () => ['ru', 'en']]),
      postProcess: random.pick([false, false, 'shout', ['sign', 'shout']])
    }
    const i18next = await instanceWith({ ...settings, resources: generateResources(random, withIcu) }, withIcu)
    const app = await build({ i18next, log: false, checkMessages: false })
    let args
    app.get('/:key', async ({ params }) => { throw new CodedError(params.key, { args }) })
    for (let count = 0; count < 25; count++) {
      const [key, lng] = [random.pick(keys), random.pick(locales)]
      args = { a: random.pick(['kim', 'in_stock', 'Jo Ann', 1.5]), count: random.pick([0, 1, 2, 5, 12345]) }
      const response = await app.inject({ url: `/${key}`, headers: { 'accept-language': lng } })
      const options = { ...args, lng, ns: 'errors' }
      const [res, { usedLng }] = [i18next.t(key, options), i18next.t(key, { ...options, returnDetails: true })]
      // A region has the texts of its base language as its own.
      const expected = [res, lng.startsWith(usedLng) ? lng : usedLng]
      const sent = [response.json().errors[0].message, response.headers['content-language']]
      if (String(sent) !== String(expected)) mismatches.push({ round, key, lng, args, sent, expected })
      languagesSent.add(`${lng} ${sent[1]}`)
    }
  }
  t.strictSame(mismatches.slice(0, 3), [])
  t.ok(['ca es', 'de-CH ru', 'ru en'].every((pair) => languagesSent.has(pair)), 'texts came from fallbacks')
})

t.test("a built-in text in the request's language goes before another language's", async (t) => {
  const resources = { es: { errors: { 'web.timeout': 'Tarde', shut: 'Cerrado' } }, de: { errors: { a: 'b' } } }
  const i18next = await instanceWith({ resources, fallbackLng: { ca: ['es'], default: ['es'] }, postProcess: 'shout' })
  async function said (error, language) {
    const { entry, headers } = await replyTo(error, { i18next }, { 'accept-language': language })
    return `${headers['content-language']} ${entry.message}`
  }
  t.match(await said(new WebErrors.Timeout(), 'de'), /^de Die /)
  t.equal(await said(new WebErrors.Timeout(), 'ca'), 'es TARDE')
  t.equal(await said(new WebErrors.MalformedRequest(), 'ca'), 'es La solicitud no es HTTP válido')
  t.equal(await said(new CodedError('shut'), 'en'), 'es CERRADO')
})

t.test('ICU is not named at start-up, and is never sent raw', async (t) => {
  const errors = { few: '{n, plural, one {seat} other {seats}}', broken: '{n, plural' }
  const i18next = await instanceWith({ resources: { en: { errors } } }, true)
  t.strictSame((await (await build({ i18next })).ready()).logs, [])
  for (const error of [new CodedError('few'), new CodedError('broken', { args: { n: 1 } })]) {
    t.equal((await replyTo(error, { i18next })).entry.message, 'Bad Request')
  }
})

t.test("the check takes the instance's own delimiters and fallbacks", async (t) => {
  const resources = { en: { errors: { shut: '__name__ is shut' } }, es: { errors: { shut: 'Cerrado' } }, ca: { errors: { a: 'b' } } }
  const interpolation = { prefix: '__', suffix: '__' }
  const errors = [require('../..').defineError({ code: 'shut', args: ['name'] })]
  const startWith = async (fallbackLng) =>
    (await build({ i18next: await instanceWith({ resources, interpolation, fallbackLng }), errors, checkMessages: 'throw' })).ready()
  t.notMatch((await startWith({ ca: ['es'], default: ['en'] })).logs[0].msg, /shut/)
  await t.rejects(startWith('en'), /'shut' has no text in 'ca'/)
})
