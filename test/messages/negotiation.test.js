'use strict'

const t = require('tap')
const { build } = require('../support/app')
const seeded = require('../support/random')

const offered = ['en', 'pt', 'de', 'de-CH', 'zh-Hant']
async function chooser () {
  const app = await build({ locales: offered, log: false })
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
    '*, de;q=0.5': 'de',
    'en;q=0, *': 'pt',
    'en;q=0': 'en',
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

    const ranges = ['en', 'pt', 'de', 'fr'].filter(() => random.chance(0.6)).map((base) => ({ base, weight: 1 + random.int(10) }))
    const header = ranges.map(({ base, weight }) => `${base}${random.pick(['', `-x${round}`])};q=${weight / 10}`).join(random.pick([',', ' , ']))
    const best = ranges.filter(({ base }) => base !== 'fr').reduce((a, b) => b.weight > a.weight ? b : a, { base: 'en', weight: 0 })
    if (choose(header) !== best.base) wrong.push(header)
  }
  t.strictSame(wrong.slice(0, 3), [])
})
