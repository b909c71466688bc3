'use strict'

const t = require('tap')
const { build, call, replyTo } = require('../support/app')
const { CodedError } = require('../..')
const seeded = require('../support/random')

const offered = ['en', 'pt', 'de', 'de-CH', 'zh-Hant']
async function chooser (locales = offered) {
  const app = await build({ locales, log: false })
  return (header) => app.codedErrors.handle(null, { request: { headers: { 'accept-language': header } } }).locale
}

t.test('RFC 4647 lookup', async (t) => {
  const choose = await chooser()
  const cases = {
    'pt-BR,en;q=0.5': 'pt',
    'de;q=0': 'en',
    'DE-de': 'de',
    'de-ch': 'de-CH',
    'zh-Hant-TW-x-private': 'zh-Hant',
    zh: 'en',
    'fr, de ; Q=0.2, pt;q=0.9': 'pt',
    'de, pt': 'de',
    'de-AT, de;q=0, pt;q=0.1': 'pt',
    'de-CH, de;q=0': 'de-CH',
    'de-CH;q=0, de-CH-1996': 'de',
    '*': 'en',
    '*, de;q=0.5': 'en',
    '*;q=0.5, de': 'de',
    '*, de': 'de',
    'en;q=0, *': 'pt',
    'en;q=0': 'en',
    '*, en;q=0.1, pt;q=0.2, de;q=0.5, de-CH;q=0.1, zh-Hant;q=0.1': 'de',
    'de;q=2, pt;q=x, ;;, =': 'en',
    [`de;q=0.1,${'xx,'.repeat(5000)}pt`]: 'de',
    '': 'en'
  }
  for (const [header, expected] of Object.entries(cases)) t.equal(choose(header), expected, header.slice(0, 40))
})

t.test('any header gives a language on offer, and a well-formed one the heaviest', async (t) => {
  const choose = await chooser()
  const random = seeded(5)
  const noise = ['de', 'pt', '-', ';', 'q=', '0', '.5', ',', ' ', '*', '__proto__', '\0', 'é', '=']
  const wrong = []
  for (let round = 0; round < 3000; round++) {
    const junk = random.list(0, 12, () => random.pick(noise)).join('')
    if (!offered.includes(choose(junk))) wrong.push(junk)

    const ranges = ['en', 'pt', 'de', 'fr']
      .filter(() => random.chance(0.6))
      .map((base) => ({ base, weight: 1 + random.int(10) }))
    const header = ranges
      .map(({ base, weight }) => `${base}${random.pick(['', `-x${round}`])};q=${weight / 10}`)
      .join(random.pick([',', ' , ']))
    const best = ranges
      .filter(({ base }) => base !== 'fr')
      .reduce((a, b) => (b.weight > a.weight ? b : a), { base: 'en', weight: 0 })
    if (choose(header) !== best.base) wrong.push(header)
  }
  t.strictSame(wrong.slice(0, 3), [])
})

t.test('a sibling will do, but never in another script', async (t) => {
  const cases = [
    [['pt-BR'], 'pt', 'pt-BR'],
    [['de-DE'], 'de-AT', 'de-DE'],
    [['zh-Hant', 'zh-Hans'], 'zh-CN', 'zh-Hans'],
    [['zh', 'zh-TW'], 'zh-HK', 'zh-TW'],
    [['zh'], 'zh-TW', 'en'],
    [['zh'], 'zh-TW, zh;q=0.5', 'zh'],
    [['sr'], 'sr-Latn-RS', 'en'],
    [['sr', 'sr-Latn'], 'sr-ME', 'sr-Latn'],
    [['pt-PT', 'pt-BR'], 'pt', 'pt-BR'],
    [['zh-Hant-HK', 'zh-Hant'], 'zh-TW', 'zh-Hant'],
    [['de-CH', 'de'], 'de-AT', 'de'],
    [['pt-BR', 'de'], 'pt-PT, de;q=0.9', 'pt-BR'],
    [['pt-BR'], 'pt, pt-BR;q=0', 'en'],
    [['pt-BR', 'pt-PT'], 'pt, pt-BR;q=0', 'pt-PT'],
    [['de-DE'], 'de-1-a-b', 'de-DE'],
    [['fil'], 'fi', 'en'],
    [['qqq-DE'], 'qqq', 'qqq-DE']
  ]
  for (const [locales, header, expected] of cases) {
    t.equal((await chooser(locales))(header), expected, `${header} among ${locales}`)
  }
})

t.test('a locale inherits only from its own script', async (t) => {
  const messages = { en: { a: 'English' }, zh: { a: '简体' }, 'zh-Hant': { b: '繁體' }, 'zh-TW': {}, 'zh-SG': {} }
  const say = async (code, locale) =>
    (await replyTo(new CodedError(code), { messages }, { 'accept-language': locale })).entry.message
  t.strictSame(
    [await say('a', 'zh-TW'), await say('b', 'zh-TW'), await say('a', 'zh-SG'), await say('unknown_error', 'zh-TW')],
    ['English', '繁體', '简体', '伺服器發生問題']
  )
})

t.test('a reply is labelled with the language of its texts', async (t) => {
  const options = {
    locales: ['en', 'de', 'sv', 'ar'],
    messages: { en: { plain: 'Plain' }, sv: { own: 'Egen' } },
    format: ['errors', 'html']
  }
  async function labels (error, locale) {
    const { headers, text } = await replyTo(error, options, { 'accept-language': locale, accept: 'text/html' })
    return [headers['content-language'], /<html (.*)>/.exec(text)[1], ...text.match(/(?<=<span lang=")\w+/g) ?? []]
  }
  t.strictSame(await labels(new Error(), 'de'), ['de', 'lang="de"'])
  t.strictSame(await labels(new Error(), 'ar'), ['ar', 'lang="ar" dir="rtl"'])
  t.strictSame(await labels(new Error(), 'sv'), ['en', 'lang="en"'])
  t.strictSame(await labels(new CodedError('own'), 'sv'), ['sv', 'lang="sv"', 'en'])
  t.strictSame(await labels(new CodedError('plain'), 'ar'), ['en', 'lang="en"', 'ar'])
  t.strictSame(await labels(new CodedError('x', { message: 'Written' }), 'de'), ['en', 'lang="en"', 'de'])
  t.strictSame(
    (await labels(new AggregateError([new CodedError('own'), new CodedError('plain')]), 'sv')).slice(0, 2),
    ['sv, en', 'lang="sv"']
  )
  const app = await build({ ...options, catalog: { url: '/errors' } })
  t.equal((await call(app, { url: '/errors', headers: { 'accept-language': 'sv' } })).headers['content-language'], 'en')
})
