'use strict'

// The plugin is held against a copy of itself in which nothing is prepared.
const t = require('tap')
const i18next = require('i18next')
const errorsPlugin = require('..')
const { create, call } = require('./support/app')
const seeded = require('./support/random')
const fromSource = require('./support/source')

const { CodedError, defineError, SecurityErrors, WebErrors } = errorsPlugin
const unprepared = {
  'lib/messages/prepared.ts': "export { findMessage as preparedMessage } from './lookup'",
  'lib/validation/violations/prepared.ts': "export { createEntryMaker as preparedEntryMaker } from './entry'",
  'lib/reply/prepared.ts': 'export const createPrepare = () => undefined'
}
const locales = 'ar de en es fa fr hi id it ja ko nl pl pt ru tr uk vi zh zh-Hant sv'.split(' ')
const formats = { errors: 'application/json', problem: 'application/problem+json', xml: 'text/xml', html: 'text/html' }
const names = ['name', 'size', 'note', 'password']
const values = ['', 'x', '{"token":"abc"}', '5', 'Small', 'far too long a text', 0, 5, 12500.5, true, null, [], [1, 1, 1], {}]
const Quota = defineError({ code: 'quota', args: ['count', 'id'] })
const Gone = defineError({ code: 'gone', args: ['id'] })

// Fields that have much in common, and must still be told apart
const sizes = { enum: ['small', 'large'] }
const alike = {
  properties: {
    name: { type: 'array', items: [{ type: 'null', errorCode: 'own' }, { type: ['integer', 'null'] }] },
    size: sizes,
    note: sizes,
    other: { type: ['integer', 'null'] }
  }
}

function schemaOf (random, depth = 0) {
  const limit = random.pick([1, 2, 5, 21])
  const rules = [
    { type: 'string', minLength: limit }, { type: 'string', minLength: limit, maxLength: limit }, { const: true },
    { type: 'number', minimum: limit * 1000.5 }, { type: 'string', format: random.pick(['email', 'date']) },
    { enum: ['small', 'large'] }, { type: 'array', maxItems: limit }, { type: 'integer', errorCode: 'own' },
    { enum: ['5', 'true', 'a, b'] }, { type: ['integer', 'null'] }, { type: 'string', pattern: '^a', writeOnly: true },
    { type: 'number', maximum: { $data: '1/size' } }, { anyOf: [{ type: 'integer', minimum: limit }, { const: 'all' }] }
  ]
  if (depth > 0 && random.chance(0.15)) return { $ref: '#/definitions/shared' }
  if (depth > 2 || (depth > 0 && random.chance(0.6))) return { ...random.pick(rules), title: random.pick(['A', 'B']) }
  const inner = () => schemaOf(random, depth + 1)
  if (depth > 0 && random.chance(0.4)) return { type: 'array', items: random.pick([inner(), [inner(), inner()]]) }
  const properties = Object.fromEntries(names.map((name) => [name, inner()]))
  const more = random.pick([{}, { additionalProperties: inner() }, { propertyNames: { minLength: 5 } }, {
    allOf: [{ properties: { name: { minLength: 3, errorCode: 'own' } } }, { properties: { name: { minLength: 4 } } }]
  }])
  return { type: 'object', required: ['name'], properties, ...more }
}

function valueOf (random, depth = 0) {
  if (depth > 2 || (depth > 0 && random.chance(0.5))) return random.pick(values)
  if (depth > 0 && random.chance(0.5)) return random.list(1, 3, () => valueOf(random, depth + 1))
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

const withoutPreparing = fromSource("module.exports = require('./index.ts')", unprepared)

t.test('a prepared entry is the plain one, in every format and language, and after a reload', async (t) => {
  const random = seeded(Number(process.env.SEED ?? 27))
  const instance = i18next.createInstance()
  await instance.init({ ns: ['errors'], keySeparator: false, resources: { en: { errors: {} } } })
  const definitions = { shared: { type: 'string', minLength: 2 } }
  const schemas = [alike, ...random.list(5, 5, () => ({ ...schemaOf(random), definitions }))]
  const plugins = [errorsPlugin, await withoutPreparing]
  // An observer may change what it is given.
  const spoil = ({ errors }) => errors.forEach(({ args }) => Object.values(args).forEach((one) => one?.pop?.()))
  const [prepared, plain] = await Promise.all(plugins.map(async (plugin) => {
    const app = create({ ajv: { customOptions: { $data: true, removeAdditional: false, strict: false } } })
    const shared = { i18next: instance, locales, format: Object.keys(formats), postProcessors: [spoil] }
    // Both scopes have the same validators.
    for (const [prefix, isOpen] of [['/open', true], ['/shy', false]]) {
      await app.register(async (scope) => {
        const validation = { labelFromTitle: isOpen, echo: isOpen }
        await scope.register(plugin, { ...shared, exposeArguments: 'always', validation })
        for (const [index, schema] of schemas.entries()) {
          scope.post(`/${index}`, { schema: { body: schema, querystring: schema } }, async () => 1)
        }
        scope.post('/throw', async ({ body: { name, size } }) => {
          const errors = [new Gone({ id: name }), new Quota({ count: size, id: name }), new CodedError('gone')]
          throw new AggregateError(errors)
        })
      }, { prefix })
    }
    return app
  }))
  const shown = ({ text, headers }) =>
    headers['content-language'] + text.replace(/\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d+Z/, '')

  const differences = []
  for (let round = 0; round < 3; round++) {
    for (const locale of locales) {
      for (let count = 0; count < 16; count++) {
        const path = random.pick(['/0', '/0', '/1', '/2', '/3', '/4', '/5', '/throw', `/none/${count}`])
        const url = random.pick(['/open', '/shy']) + path + random.pick(['', '?name=x', '?name=x&size=1&size=2'])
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

t.test('so is a whole reply that nobody reads, with its headers and its log line', async (t) => {
  const random = seeded(Number(process.env.SEED ?? 27))
  const Late = defineError({ code: 'late', status: 409, args: ['id', 'count'], message: '{id} is "late" by {count}' })
  const makers = [
    (id) => new Gone({ id }), (id) => new Gone({ id }, { headers: { 'x-id': '1' } }),
    (id) => new Quota({ id, count: id }), (id) => new Late({ id, count: 'two' }),
    (id) => new Gone({ id }, { field: 'name' }), (id) => new Gone({ id }, { extensions: { id } }),
    (id) => Object.assign(new Late({ id, count: 'two' }), { message: 'Now {id}' }),
    (id) => new WebErrors.MissingHeader({ name: 'a', expected: id }), (id) => new WebErrors.NoHandler({ path: id }),
    (id) => new WebErrors.UnsupportedMediaType({ type: id }), () => new SecurityErrors.AuthRequired(),
    (id) => new CodedError('gone', { status: id === 'x' ? 410 : 404 }),
    (id) => new CodedError('said', { message: `${id}` }),
    () => new CodedError('data.conflict', { status: 503 }), (id) => new Error(id),
    (id) => Object.assign(new Error(id), { statusCode: 410 })
  ]
  const ids = ['x', 'string', '', '', 'a"\\\n\ud800', '{id} $t(own) {{id}}', '\uFDD2id\uFDD3', 1, null]
  const instance = i18next.createInstance()
  await instance.init({ ns: ['errors'], keySeparator: false, resources: { en: { errors: {} } } })
  instance.services.formatter.add('upper', (text) => text.toUpperCase())
  const apps = await Promise.all([errorsPlugin, await withoutPreparing].map(async (plugin) => {
    const app = create()
    await app.register(plugin, { i18next: instance, locales, overrides: { 'http.gone': { code: 'gone' } } })
    return app.get('/:maker/:id', async ({ params: { maker, id } }) => { throw makers[maker](ids[id]) })
  }))
  const shown = ({ status, text, headers: { date, ...headers }, logs }) =>
    JSON.stringify([status, text, headers, logs.map((line) => ({ ...line, err: line.err?.message }))])

  const differences = []
  for (let round = 0; round < 6; round++) {
    const some = random.list(3, 3, () => random.pick(locales))
    for (let count = 0; count < 200; count++) {
      const url = random.chance(0.1) ? `/none${count}` : `/${random.int(makers.length)}/${random.int(ids.length)}`
      const request = { url, headers: { 'accept-language': random.pick(['de', ...some]) } }
      const replies = [await call(apps[0], request), await call(apps[1], request)].map(shown)
      if (replies[0] !== replies[1]) differences.push(replies)
    }
    for (const locale of locales) {
      const gone = ['{id}', `${round}: {id}, {id}`, 'At {0}', '{{id, upper}}', 'Of {label}'][round % 5]
      const texts = { ...textsOf(random), gone, 'web.missing_header': 'No {expected}' }
      instance.removeResourceBundle(locale, 'errors').addResourceBundle(locale, 'errors', texts)
    }
  }
  t.strictSame(differences.slice(0, 2), [])
})
