'use strict'

// Each snippet of the manual runs, and leaves an app that starts. Those of adopting.md have tests of their own.
const t = require('tap')
const { readdirSync } = require('node:fs')
const { join } = require('node:path')
const { Type } = require('@sinclair/typebox')
const Fastify = require('fastify')
const errorsPlugin = require('..')
const { build, create, directoryWith } = require('./support/app')
const { run, snippetsOf } = require('./support/snippets')

const { CodedError, defineError } = errorsPlugin
const pages = readdirSync(join(__dirname, '../docs')).filter((name) => name.endsWith('.md') && name !== 'adopting.md')
// It needs packages that only the ecosystem tests have, and security.test.js there sets them up in this way.
const elsewhere = /bearerAuth/

const files = { 'users/messages/en.json': '{}', 'billing/errors.properties': 'a=b', 'error-codes.json': '[]' }

async function scopeFor (source) {
  const app = source.includes('register(errorsPlugin') ? create() : await build()
  const body = Type.Object({ username: Type.String({ errorCode: 'username.required' }), password: Type.String() })
  if (source.includes('app.inject')) app.post('/users', { schema: { body } }, async () => 1)
  const reply = '{"errors":[{"code":"quota","message":"","arguments":{"limit":1}}]}'
  const { ErrorMapping, ExposeAsArg } = errorsPlugin
  return {
    ...{ app, Fastify, errorsPlugin, CodedError, defineError, ErrorMapping, ExposeAsArg, Type, options: {}, handler: async () => 1, routes: async () => {} },
    ...{ PaymentDeclined: class extends Error {}, JobFailed: class extends Error {}, OrderSchema: Type.Object({}), message: { payload: {} }, counter: { inc () {} } },
    ...{ i18next: require('i18next').createInstance(), backend: {}, Backend: { type: 'backend', init () {}, read: (_language, _namespace, done) => done(null, {}) } },
    ...{ response: new Response(reply), body: {}, api: { POST: async () => ({ error: JSON.parse(reply) }) }, showHint () {} }
  }
}

for (const page of pages) {
  for (const { heading, source } of snippetsOf(page).filter(({ source }) => !elsewhere.test(source))) {
    t.test(`${page}: ${heading}`, async (t) => {
      t.chdir(directoryWith(t, files))
      const scope = await scopeFor(source)
      // One that shows a throw is run up to each.
      const [start, ...throws] = `\n${source}`.split(/^(?=throw )/m)
      const variants = throws.map((_, last) => start + throws.slice(0, last + 1).map((part, index) => index < last ? part.slice('throw '.length) : part).join(''))
      for (const variant of variants) t.ok(scope.app.codedErrors.handle(await run(variant, scope).catch((error) => error)).status < 500)
      if (variants.length === 0) await t.resolves(run(source, scope).then(() => scope.app.ready()))
    })
  }
}
