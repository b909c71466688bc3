'use strict'

// With `debug`, each message is looked up afresh. Any other app has prepared ones, and must say the same.
const t = require('tap')
const i18next = require('i18next')
const { CodedError, defineError } = require('../..')
const { build, call } = require('../support/app')
const seeded = require('../support/random')

const locales = 'ar de en es fa fr hi id it ja ko nl pl pt ru tr uk vi zh zh-Hant sv'.split(' ')
const formats = { errors: 'application/json', problem: 'application/problem+json', xml: 'text/xml', html: 'text/html' }
const names = ['name', 'size', 'note']
const values = ['', 'x', 'Small', 'far too long a text', 0, 5, 12500.5, true, null, [], [1, 1, 1], {}]
const Quota = defineError({ code: 'quota', args: ['count', 'id'] })
const Gone = defineError({ code: 'gone', args: ['id'] })

function schemaOf (random, depth = 0) {
  const limit = random.pick([1, 2, 5, 21])
  const rules = [
    { type: 'string', minLength: limit }, { type: 'string', minLength: limit, maxLength: limit }, { const: true },
    { type: 'number', minimum: limit * 1000.5 }, { type: 'string', format: random.pick(['email', 'date']) },
    { enum: ['small', 'large'] }, { type: 'array', maxItems: limit }, { type: 'integer', errorCode: 'own' },
    { type: 'number', maximum: { $data: '1/size' } }, { anyOf: [{ type: 'integer', minimum: limit }, { const: 'all' }] }
  ]
  if (depth > 1 || (depth > 0 && random.chance(0.7))) return { ...random.pick(rules), title: random.pick(['A', 'B']) }
  const inner = () => schemaOf(random, depth + 1)
  if (depth > 0 && random.chance(0.4)) return { type: 'array', items: inner() }
  const properties = Object.fromEntries(names.map((name) => [name, inner()]))
  const more = random.pick([{}, { additionalProperties: inner() }, { propertyNames: { minLength: 5 } }])
  return { type: 'object', required: ['name'], properties, ...more }
}

function valueOf (random, depth = 0) {
  if (depth > 1 || (depth > 0 && random.chance(0.7))) return random.pick(values)
  const keys = [...names, 'nmae', 'other'].filter(() => random.chance(0.7))
  return Object.fromEntries(keys.map((key) => [key, valueOf(random, depth + 1)]))
}

function textsOf (random) {
  const texts = {
    quota_one: 'One, {id}',
    quota_other: '{count}, {id}',
    gone: 'Gone: {id}',
    own: 'Own {label}: {invalid}',
    'labels.name': `Name ${random.int(9)}`,
    'labels.*.note': 'Note',
    'subject/field': '«{label}»',
    'validation.min_length': 'Short by {{min, number}}: {invalid}',
    'validation.minimum.size': 'Too small',
    'validation.format': 'Not {pattern}',
    'values.size.small': 'S',
    'web.no_handler': 'No {0}'
  }
  return Object.fromEntries(Object.entries(texts).filter(() => random.chance(0.4)))
}

t.test('a prepared message is the plain one, in every format and language, and after a reload', async (t) => {
  const random = seeded(27)
  const instance = i18next.createInstance()
  await instance.init({ ns: ['errors'], keySeparator: false, resources: { en: { errors: {} } } })
  const schemas = random.list(6, 6, () => schemaOf(random))
  const [prepared, plain] = await Promise.all([false, true].map(async (debug) => {
    const app = await build(
      { i18next: instance, locales, debug, format: Object.keys(formats), validation: { labelFromTitle: true } },
      { ajv: { customOptions: { $data: true, removeAdditional: false, strict: false } } }
    )
    for (const [index, body] of schemas.entries()) app.post(`/${index}`, { schema: { body } }, async () => 1)
    return app.post('/throw', async ({ body: { name, size } }) => {
      const errors = [new Gone({ id: name }), new Quota({ count: size, id: name }), new CodedError('gone')]
      throw new AggregateError(errors)
    })
  }))
  const shown = ({ text, headers }) => headers['content-language'] + text
    .replace(/,"debug":.*|<debug>.*|<section lang="en".*|\}$|<\/problem>.*|<\/main>.*/s, '')
    .replace(/\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d+Z/, '')
    .trim()

  const differences = []
  for (let round = 0; round < 3; round++) {
    for (const locale of locales) {
      for (let count = 0; count < 16; count++) {
        const url = random.pick(['/0', '/1', '/2', '/3', '/4', '/5', '/throw', `/none/${count}`])
        const headers = { accept: random.pick(Object.values(formats)), 'accept-language': locale }
        const request = { method: 'POST', url, headers, payload: valueOf(random) }
        const replies = [await call(prepared, request), await call(plain, request)].map(shown)
        if (replies[0] !== replies[1]) differences.push(replies)
      }
    }
    for (const locale of locales) {
      instance.removeResourceBundle(locale, 'errors').addResourceBundle(locale, 'errors', textsOf(random))
    }
  }
  t.strictSame(differences.slice(0, 2), [])
})
