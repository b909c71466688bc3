'use strict'

const t = require('tap')
const { createInstance } = require('i18next')
const { CodedError } = require('../..')
const { build } = require('../support/app')
const seeded = require('../support/random')

async function renderer (texts, locale = 'en') {
  const app = await build({ messages: { [locale]: texts }, defaultLocale: locale, log: false })
  return (code, args) => app.codedErrors.handle(new CodedError(code, { args })).errors[0].message
}
const render = async (template, args, more, locale) =>
  (await renderer({ code: template, ...more }, locale))('code', args)

t.test('placeholders', async (t) => {
  const cases = [
    ['{a} {1} {0}', { a: 'x', b: 'y' }, 'x y x'],
    ['{0}', { 0: 'name' }, 'name'],
    ['{a} {{a}} {{0}}', { a: null }, 'null null null'],
    ['{nope} {} {9} {{nope}} {{nope, number}} {constructor}', { a: 1 },
      '{nope} {} {9} {{nope}} {{nope, number}} {constructor}'],
    ["It's \\{a\\} '{a}'", { a: 1 }, "It's {a} '1'"],
    ['\\{\\{a\\}\\} {{a}}', { a: 1 }, '{{a}} 1'],
    ['{a} / {{a}} / {{a, list(type: disjunction)}}', { a: ['x', 2, { y: 1 }] },
      'x, 2, and {"y":1} / x, 2, and {"y":1} / x, 2, or {"y":1}'],
    ['{{a, list}}', { a: 'one' }, 'one'],
    ['{a} {{a.b}}', { a: { b: 1 } }, '{"b":1} 1'],
    ['{{n, number}} {{n, currency(EUR)}} {{d, datetime(timeZone: UTC)}}', { n: 1234.5, d: new Date(0) },
      '1,234.5 €1,234.50 1/1/1970']
  ]
  for (const [template, args, expected] of cases) t.equal(await render(template, args), expected)
  t.equal(await render('{a}', { a: ['x', 'y'] }, {}, 'de'), 'x und y')
})

t.test('nesting', async (t) => {
  const more = {
    name: 'the {a}',
    item_one: '{{count}} item',
    item_other: '{{count}} items of {{a}}',
    who_f: 'she',
    who: 'they',
    loop: '$t(loop)',
    x: 'ex'
  }
  t.equal(await render(
    '$t(name), $t(errors:name), $t(item, {"count": {{n}} }), $t(who, {"context": "f"}), ' +
      '$t({{key}}), $t(name, {"a": "{{key}}"})',
    { a: 'box', n: 2, key: 'x' }, more
  ),
  'the box, the box, 2 items of box, she, ex, the x')
  for (const broken of ['$t(missing)', '$t(other:missing)', '$t(loop) $t(loop)']) {
    t.equal(await render(broken, {}, more), 'Bad Request', 'never a bare key')
  }
})

t.test('values are data', async (t) => {
  const more = { secret: 'SECRET', inner: '{{v}}' }
  for (const v of [
    "a/b O'Neil <&>", '{{max}} $t(secret)', '{max} {0} \\{', "$& $` $' $1", '", "v": "x', '\uFDD00\uFDD1'
  ]) {
    for (const template of ['{v}', '{{v}}', '{{- v}}', '$t(inner)', '$t(inner, {"v": "{{v}}"})']) {
      t.equal(await render(`<${template}>`, { v, max: 9 }, more), `<${v}>`)
    }
  }
  const optionLike = {
    lng: 'de', ns: 'x', context: 'f', defaultValue: 'x', locale: 'de', style: 'percent', returnObjects: true, n: 1234.5
  }
  t.equal(await render('{{n, number}} $t(who) {lng} $t(lang)', optionLike, {
    who: 'they', who_f: 'she', lang: '{{lng}}'
  }), '1,234.5 they de de')
})

t.test('a text comes out as i18next itself gives it', async (t) => {
  const random = seeded(2)
  const names = ['a', 'b', 'count']
  const words = ['x', ' ', "'", '$', '$&', '.', ':', '(', ')', '%s', 'é', '<b>', ',']
  const mismatches = []
  for (const locale of ['en', 'ru', 'ja', 'ar']) {
    const ours = {}
    const theirs = {}
    const piece = (index) => random.pick([
      () => { const word = random.pick(words); return [word, word] },
      () => { const name = random.pick(names); return [`{${name}}`, `{{${name}}}`] },
      () => { const name = random.pick(names); return [`{${name}}`, `{{${name}}}`] },
      () => Array(2).fill(
        random.pick([' {{a}} ', ' {{count, number}} ', index === 0 ? '' : ` $t(k${random.int(index)}) `])
      )
    ])()
    for (let index = 0; index < 60; index++) {
      for (const form of [
        '', ...['_zero', '_one', '_two', '_few', '_many', '_other'].filter(() => random.chance(0.4))
      ]) {
        const pieces = [['>', '>'], ...random.list(0, 5, () => piece(index))]
        ours[`k${index}${form}`] = pieces.map(([text]) => text).join('')
        theirs[`k${index}${form}`] = pieces.map(([, text]) => text).join('')
      }
    }
    const render = await renderer(ours, locale)
    const i18next = createInstance()
    await i18next.init({
      lng: locale, resources: { [locale]: { translation: theirs } }, interpolation: { escapeValue: false }
    })
    for (let round = 0; round < 500; round++) {
      const key = `k${random.int(60)}`
      const args = {
        a: random.pick(words), b: random.pick([true, 1.5, '']), count: random.pick([0, 1, 2, 5, 21, 1.5, 1000 + round])
      }
      if (render(key, args) !== i18next.t(key, args)) {
        mismatches.push([ours[key], args, render(key, args), i18next.t(key, args)])
      }
    }
  }
  t.strictSame(mismatches.slice(0, 2), [])
})

t.test('any text can be a template, and escaped braces give it back as written', async (t) => {
  const random = seeded(3)
  const pieces = ['{', '}', '{a}', '{{', '}}', '\\', 'a', '0', ' ', '$t(', ')', ',', '-', '"', '{{a}}', '\n']
  const sources = random.list(400, 400, () => `>${random.list(0, 8, () => random.pick(pieces)).join('')}`)
  const literal = sources.map((source) => source.replaceAll('$t(', ''))
  const app = await build({
    messages: { en: { raw: { ...sources }, escaped: { ...literal.map((source) => source.replace(/[{}]/g, '\\$&')) } } }
  })
  const render = (code) => app.codedErrors.handle(new CodedError(code, { args: { a: 'V' } })).errors[0]
  t.strictSame(literal.filter((source, index) => render(`escaped.${index}`).message !== source), [])
  t.strictSame(sources.filter((_, index) => {
    const { code, message } = render(`raw.${index}`)
    return code !== `raw.${index}` || !/^(>|Bad Request$)/.test(message) || /[\uFDD0\uFDD1]/.test(message)
  }), [])
})
