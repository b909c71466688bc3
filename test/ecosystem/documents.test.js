'use strict'

// What the plugin writes, as outside tools read it.
const t = require('tap')
const { join } = require('node:path')
const swagger = require('@fastify/swagger')
const { Type } = require('@sinclair/typebox')
const { XMLParser, XMLValidator } = require('fast-xml-parser')
const ts = require('typescript')
const { CodedError, defineError } = require('../..')
const { withErrors } = require('../../dist/lib/entries/openapi')
const { build, directoryWith, replyTo } = require('../support/app')

const NotFound = defineError({ code: 'user.not_found', status: 404, args: ['id'] })
const Hidden = defineError({ code: 'user.hidden', status: 404 })

async function documentAs (openapi) {
  const app = await build({ format: ['errors', 'problem', 'xml', 'html'], exposeArguments: 'always', debug: true, checkMessages: false })
  await app.register(swagger, withErrors(app, { openapi: { openapi, info: { title: 'Users', version: '1' } } }))
  app.addSchema({ $id: 'zip', type: 'string', errorCode: 'zip.bad' })
  const schema = {
    params: Type.Object({ id: Type.Integer({ errorCode: 'id.bad' }) }),
    body: Type.Object({ name: Type.String({ minLength: 1, errorCode: { minLength: 'name.short' } }), zip: { $ref: 'zip' } }),
    response: { 200: Type.Object({}), 404: Type.Object({ reason: Type.String() }) }
  }
  app.put('/users/:id', { schema, config: { errors: [NotFound] } }, async () => ({}))
  app.get('/users/:id', { schema: { params: schema.params }, config: { errors: [NotFound, Hidden] } }, async () => ({}))
  return (await app.ready()).swagger()
}

t.test('the document is valid OpenAPI', async (t) => {
  const { Validator } = await import('@seriousme/openapi-schema-validator')
  for (const version of ['3.0.3', '3.1.0']) t.strictSame(await new Validator().validate(await documentAs(version)), { valid: true }, version)
})

t.test('a generated client can switch over the codes', async (t) => {
  const { default: generate, astToString } = await import('openapi-typescript')
  const client = (cases) => `
    import type { paths } from './api'
    type Content = paths['/users/{id}']['get']['responses'][404]['content']
    export function explain (code: Content['application/json']['errors'][number]['code'] | Content['application/problem+json']['code']): string {
      switch (code) { ${cases.map((code) => `case '${code}': return '${code}';`).join(' ')} }
    }`
  const files = { 'all.ts': client(['user.not_found', 'user.hidden']), 'few.ts': client(['user.not_found']), 'wrong.ts': client(['user.not_found', 'user.hidden', 'other']) }
  const directory = directoryWith(t, { ...files, 'api.ts': astToString(await generate(await documentAs('3.1.0'))) })
  const program = ts.createProgram(Object.keys(files).map((name) => join(directory, name)), { strict: true, noEmit: true, types: [] })
  t.strictSame(ts.getPreEmitDiagnostics(program).map(({ file }) => file.fileName.slice(directory.length + 1)), ['few.ts', 'wrong.ts'])
})

t.test('the XML is well-formed whatever it holds', async (t) => {
  const hostile = '</detail><x a="1">&amp;]]>\u0001'
  const { text } = await replyTo(new CodedError('a', { message: hostile, extensions: { [hostile]: [hostile], 1: 1 } }), { format: 'xml' })
  t.equal(XMLValidator.validate(text), true)
  t.equal(new XMLParser().parse(text).problem.detail, hostile.replace('\u0001', '\ufffd'))
})
