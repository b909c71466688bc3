'use strict'

// The one-liners of docs/clients.md, against the form libraries themselves.
const t = require('tap')
const { Type } = require('@sinclair/typebox')
const { byField, readErrors } = require('../../dist/lib/exports/client')
const { build, call } = require('../support/app')
const { run, snippet } = require('../support/snippets')

const defaultValues = { email: 'kim', lines: [{ qty: 1 }, { qty: 0 }] }

async function refusal () {
  const lines = Type.Array(Type.Object({ qty: Type.Integer({ minimum: 1 }) }))
  const body = Type.Object({ email: Type.String({ format: 'email' }), lines }, { minProperties: 3 })
  const app = (await build()).post('/', { schema: { body } }, async () => 1)
  return readErrors((await call(app, { method: 'POST', url: '/', payload: defaultValues })).text)
}

t.test('react-hook-form', async (t) => {
  const form = require('react-hook-form').createFormControl({ defaultValues })
  await run(snippet('clients.md', 'Forms'), { form, entries: await refusal() })
  const errorAt = (name) => form.getFieldState(name).error
  t.match(errorAt('email'), { type: 'validation.format', message: 'email must be a valid email address' })
  t.match(errorAt('lines.1.qty'), { type: 'validation.minimum' })
  t.match(errorAt('root'), { type: 'validation.min_properties' })
  t.equal(errorAt('lines.0.qty'), undefined)
})

t.test('TanStack Form', async (t) => {
  const { FieldApi, FormApi } = require('@tanstack/form-core')
  const form = new FormApi({ defaultValues })
  const fields = ['email', 'lines[0].qty', 'lines[1].qty'].map((name) => new FieldApi({ form, name }))
  for (const part of [form, ...fields]) t.teardown(part.mount())
  await run(snippet('clients.md', 'Forms', 1), { form, byField, entries: await refusal() })
  const codes = fields.map(({ state }) => state.meta.errors.map(({ code }) => code))
  t.strictSame(codes, [['validation.format'], [], ['validation.minimum']])
})
