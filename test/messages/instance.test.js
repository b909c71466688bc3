'use strict'

// The app's own i18next instance
const t = require('tap')
const { createInstance } = require('i18next')
const { CodedError, WebErrors } = require('../..')
const { build } = require('../support/app')

const message = (app, locale, error = new CodedError('a.b', { args: { name: "<O'Neil>" } })) =>
  app.codedErrors.handle(error, { locale }).errors[0].message

t.test('it is read, never reconfigured, and followed as it changes', async (t) => {
  const i18next = createInstance()
  await i18next.init({
    lng: 'fr',
    resources: {
      en: { errors: { a: { b: 'Hello {{name}} at $t(common:shop)' } }, common: { shop: '{name}’s shop' } },
      fr: { common: { x: 'y' } }
    }
  })
  const before = JSON.stringify(i18next.options)
  const app = await build({ i18next })
  t.equal(message(app, 'de'), "Hello <O'Neil> at <O'Neil>’s shop")
  t.equal(app.codedErrors.handle(null, { locale: 'fr' })
    .locale, 'en', 'a language without the namespace is not on offer')
  t.strictSame([JSON.stringify(i18next.options), i18next.language], [before, 'fr'])
  t.equal(i18next.t('none', { defaultValue: '{{a}}', a: '<' }), '&lt;', 'it still escapes for the app')

  i18next.addResource('en', 'errors', 'a.b', 'Changed')
  i18next.addResourceBundle('de', 'errors', { 'a.b': 'Neu' })
  t.strictSame([message(app, 'en'), message(app, 'de')], ['Changed', 'Neu'])
  i18next.removeResourceBundle('de', 'errors')
  t.equal(message(app, 'de'), 'Changed')

  await app.close()
  i18next.addResource('en', 'errors', 'a.b', 'After closing')
  t.equal(message(app, 'en'), 'Changed', 'a closed app no longer listens')
})

t.test('its own syntax, formats and namespace', async (t) => {
  const i18next = createInstance()
  await i18next.init({
    lng: 'en',
    pluralSeparator: '#',
    interpolation: { prefix: '[[', suffix: ']]', defaultVariables: { shop: 'Acme' } },
    resources: { en: { api: { 'a.b': '[[name, shout]] at [[shop]]', 'n#one': 'one', 'n#other': 'more' } } }
  })
  i18next.services.formatter.add('shout', (value) => value.toUpperCase())
  const app = await build({ i18next, namespace: 'api' })
  t.equal(message(app, 'en'), "<O'NEIL> at Acme")
  t.equal(message(app, 'en', new CodedError('n', { args: { count: 1 } })), 'one')
  t.equal(
    message(app, 'en', new WebErrors.Timeout({ retry_after: 1 })),
    'The request took too long to process; try again in 1 second'
  )
})

t.test('a back end that loads lazily, on an instance that is still starting', async (t) => {
  for (const [instanceOptions, options] of [
    [{ supportedLngs: ['en', 'de'] }, {}], [{}, { locales: ['de-AT'] }], [{ preload: ['de'] }, {}]
  ]) {
    const stored = { en: 'Hello', de: 'Hallo' }
    const backend = {
      type: 'backend',
      callbackApi: true,
      read: (language, namespace, done) => setImmediate(
        () => done(null, namespace === 'errors' && stored[language] ? { 'a.b': stored[language] } : {})
      )
    }
    const i18next = createInstance().use(backend)
    i18next.init({ lng: 'en', fallbackLng: false, ...instanceOptions })
    const app = await build({ i18next, ...options })
    t.strictSame([message(app, 'en'), message(app, 'de-AT'), i18next.options.preload], [
      'Hello', 'Hallo', instanceOptions.preload ?? false
    ])
    stored.de = 'Servus'
    await i18next.reloadResources(['de'], ['errors'])
    t.equal(message(app, 'de-AT'), 'Servus')
  }
})
