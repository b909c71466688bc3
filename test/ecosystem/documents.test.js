'use strict'

// What the plugin writes, as outside tools read it.
const t = require('tap')
const { spawnSync } = require('node:child_process')
const { join } = require('node:path')
const swagger = require('@fastify/swagger')
const { Type } = require('@sinclair/typebox')
const { XMLParser, XMLValidator } = require('fast-xml-parser')
const ts = require('typescript')
const { CodedError, defineError } = require('../..')
const { withErrors } = require('../../dist/lib/exports/openapi')
const { build, directoryWith, replyTo } = require('../support/app')

const NotFound = defineError({ code: 'user.not_found', status: 404, args: ['id'] })
const Hidden = defineError({ code: 'user.hidden', status: 404 })
const Quota = defineError({
  code: 'quota',
  status: 429,
  args: Type.Object({
    plan: Type.Optional(Type.Union([Type.Literal('free'), Type.Literal('paid')])),
    limit: Type.Integer(),
    until: Type.Date(),
    tags: Type.Array(Type.Null())
  })
})

async function documentAs (openapi, options) {
  const app = await build({
    format: ['errors', 'problem', 'xml', 'html'], exposeArguments: 'always', debug: true, checkMessages: false
  })
  await app.register(swagger, withErrors(app, {
    openapi: { openapi, info: { title: 'Users', version: '1' } }
  }, options))
  app.addSchema({ $id: 'zip', type: 'string', errorCode: 'zip.bad' })
  const schema = {
    params: Type.Object({ id: Type.Integer({ errorCode: 'id.bad' }) }),
    body: Type.Object({
      name: Type.String({ minLength: 1, errorCode: { minLength: 'name.short' } }), zip: { $ref: 'zip' }
    }),
    response: { 200: Type.Object({}), 404: Type.Object({ reason: Type.String() }) }
  }
  app.put('/users/:id', { schema, config: { errors: [NotFound] } }, async () => ({}))
  app.get('/users/:id', { schema: { params: schema.params }, config: { errors: [NotFound, Hidden] } }, async () => ({}))
  app.post('/jobs', { config: { errors: [Quota] } }, async () => ({}))
  return (await app.ready()).swagger()
}

t.test('the document is valid OpenAPI', async (t) => {
  const { Validator } = await import('@seriousme/openapi-schema-validator')
  for (const version of ['3.0.3', '3.1.0']) {
    for (const components of [false, true]) {
      t.strictSame(await new Validator().validate(await documentAs(version, { components })), { valid: true }, version)
    }
  }
})

t.test('a generated client can switch over the codes', async (t) => {
  const { default: generate, astToString } = await import('openapi-typescript')
  const client = (cases) => `
    import type { paths } from './api'
    type Content = paths['/users/{id}']['get']['responses'][404]['content']
    export function explain (
      code: Content['application/json']['errors'][number]['code'] | Content['application/problem+json']['code']
    ): string {
      switch (code) { ${cases.map((code) => `case '${code}': return '${code}';`).join(' ')} }
    }`
  const files = {
    'all.ts': client(['user.not_found', 'user.hidden']),
    'few.ts': client(['user.not_found']),
    'wrong.ts': client(['user.not_found', 'user.hidden', 'other'])
  }
  const directory = directoryWith(t, { ...files, 'api.ts': astToString(await generate(await documentAs('3.1.0'))) })
  const program = ts.createProgram(
    Object.keys(files).map((name) => join(directory, name)), { strict: true, noEmit: true, types: [] }
  )
  t.strictSame(
    ts.getPreEmitDiagnostics(program).map(({ file }) => file.fileName.slice(directory.length + 1)),
    ['few.ts', 'wrong.ts']
  )
})

t.test("a generated client of the example app knows each code's arguments", async (t) => {
  const { default: generate, astToString } = await import('openapi-typescript')
  const example = await (await import('../../examples/users-api/app.mjs')).default()
  t.teardown(() => example.close())
  const client = (type) => `
    import createClient from 'openapi-fetch'
    import type { paths } from './example'
    import type { paths as Inline } from './inline'
    import type { paths as Shared } from './shared'
    const api = createClient<paths>()
    export const found: Array<${type}> = []
    const { error } = await api.POST('/users', { body: { username: '', email: '', password: '', terms: true } })
    if (typeof error === 'object') {
      for (const entry of error.errors ?? []) {
        if (entry.code === 'validation.min_length') found.push(entry.arguments.min)
      }
    }
    export function ofProblem (
      problem: paths['/users/{id}']['get']['responses'][404]['content']['application/problem+json']
    ) {
      found.push(problem.arguments.id)
    }
    type Body<Paths extends Inline | Shared> = Paths['/jobs']['post']['responses'][429]['content']['application/json']
    export function ofQuota (
      entry: (Body<Inline> | Body<Shared>)['errors'][number]
    ): 'free' | 'paid' | null | undefined {
      if (entry.code === 'quota') found.push(entry.arguments.limit)
      return entry.arguments.plan
    }`
  const documents = {
    example: (await example.ready()).swagger(),
    inline: await documentAs('3.0.3'),
    shared: await documentAs('3.1.0', { components: true })
  }
  const files = { 'right.ts': client('number'), 'wrong.ts': client('string') }
  for (const [name, document] of Object.entries(documents)) files[`${name}.ts`] = astToString(await generate(document))
  const directory = directoryWith(t, files)
  const options = {
    strict: true,
    noEmit: true,
    types: [],
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    paths: { 'openapi-fetch': [join(__dirname, 'node_modules/openapi-fetch')] }
  }
  const problems = ts.getPreEmitDiagnostics(
    ts.createProgram(['right.ts', 'wrong.ts'].map((name) => join(directory, name)), options)
  )
  const notText = "wrong.ts: Argument of type 'number' is not assignable to parameter of type 'string'."
  t.strictSame(
    problems.map(({
      file, messageText
    }) => `${file.fileName.slice(directory.length + 1)}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`),
    [notText, notText, notText]
  )
})

t.test("a client from Hey API's generator narrows too", async (t) => {
  const { createClient } = await import('@hey-api/openapi-ts')
  const client = (type) => `
    import type { PostJobsErrors, PutUsersByIdErrors } from './api'
    export const found: Array<${type}> = []
    export function read (quota: PostJobsErrors[429], bad: PutUsersByIdErrors[400]) {
      for (const entry of quota.errors) if (entry.code === 'quota') found.push(entry.arguments.limit)
      for (const entry of bad.errors ?? []) if (entry.code === 'name.short') found.push(entry.arguments.min)
    }`
  const directory = directoryWith(t, { 'right.ts': client('number'), 'wrong.ts': client('string') })
  const input = await documentAs('3.1.0', { components: true })
  await createClient({
    input, output: join(directory, 'api'), plugins: ['@hey-api/typescript'], logs: { level: 'silent', file: false }
  })
  const options = { strict: true, noEmit: true, types: [], module: ts.ModuleKind.Preserve }
  const problems = ts.getPreEmitDiagnostics(
    ts.createProgram(['right.ts', 'wrong.ts'].map((name) => join(directory, name)), options)
  )
  t.strictSame(
    problems.map(({ file, code }) => `${file.fileName.slice(directory.length + 1)} ${code}`),
    ['wrong.ts 2345', 'wrong.ts 2345']
  )
})

t.test("Redocly's recommended rules find nothing in what the plugin adds", async (t) => {
  const files = {}
  for (const version of ['3.0.3', '3.1.0']) {
    for (const components of [false, true]) {
      files[`${version}-${components}.json`] = JSON.stringify(await documentAs(version, { components }))
    }
  }
  const cwd = directoryWith(t, files)
  const env = { ...process.env, REDOCLY_TELEMETRY: 'off', REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true' }
  for (const name of Object.keys(files)) {
    const flags = ['lint', '--extends=recommended', '--format=json', '--max-problems=1000', name]
    const { problems } = JSON.parse(spawnSync(join(__dirname, 'node_modules/.bin/redocly'), flags, { cwd, env }).stdout)
    const ofErrors = problems.filter(({ location: [{ pointer }] }) => /responses\/|components\//.test(pointer))
    t.ok(problems.length > 0, 'the app itself has no licence and no summaries')
    t.strictSame(ofErrors.map(({ message, location }) => `${message} ${location[0].pointer}`).slice(0, 5), [], name)
  }
})

t.test("withErrors leaves each schema provider's document as it is", async (t) => {
  const { z } = require('zod')
  const { Type: Type1 } = await import('typebox')
  const first = await import('fastify-type-provider-zod')
  const second = await import('fastify-zod-openapi')
  const ofZod = (id) => ({
    body: z.object({ name: z.string().min(3), zip: z.string().meta({ id }) }),
    querystring: z.object({ q: z.string() }),
    response: { 200: z.object({ id: z.number() }), 404: z.object({ reason: z.string() }) }
  })
  const ofTypeBox = (T) => ({
    body: T.Object({ name: T.String({ minLength: 3 }) }),
    response: {
      200: T.Object({ id: T.Number() }), 404: T.Object({ reason: T.String() })
    }
  })
  const providers = {
    TypeBox: { schema: ofTypeBox(Type) },
    'TypeBox 1': { schema: ofTypeBox(Type1) },
    'fastify-type-provider-zod': {
      schema: ofZod('Zip'),
      compilers: first,
      transforms: {
        transform: first.jsonSchemaTransform, transformObject: first.jsonSchemaTransformObject
      }
    },
    'fastify-zod-openapi': {
      schema: ofZod('Code'),
      compilers: second,
      plugin: second.fastifyZodOpenApiPlugin,
      transforms: second.fastifyZodOpenApiTransformers
    }
  }

  for (const [name, { schema, compilers, plugin, transforms }] of Object.entries(providers)) {
    async function documentWith (wrap) {
      const app = await build({ checkMessages: false })
      if (compilers) {
        app.setValidatorCompiler(compilers.validatorCompiler).setSerializerCompiler(compilers.serializerCompiler)
      }
      if (plugin) await app.register(plugin)
      await app.register(swagger, wrap(app, { openapi: { openapi: '3.1.0' }, ...transforms }))
      app.post('/', { schema: { ...schema }, config: { errors: [NotFound] } }, async () => ({}))
      return JSON.parse(JSON.stringify((await app.ready()).swagger()))
    }
    const plain = await documentWith((_, options) => options)
    const document = await documentWith(withErrors)
    t.match(JSON.stringify(plain), /"minLength":3.*"reason"/, name)

    const {
      400: violations, 413: large, 415: type, 500: crash, default: others, ...responses
    } = document.paths['/'].post.responses
    const media = responses[404].content['application/json']
    t.match([violations.description, crash.description, media.schema.anyOf[1]], [
      'validation.min_length', 'unknown_error', { required: ['errors'] }
    ], name)
    media.schema = media.schema.anyOf[0]
    document.paths['/'].post.responses = responses
    t.strictSame(document, plain, name)
  }
})

t.test('the XML is well-formed whatever it holds', async (t) => {
  const hostile = '</detail><x a="1">&amp;]]>\u0001'
  const { text } = await replyTo(
    new CodedError('a', { message: hostile, extensions: { [hostile]: [hostile], 1: 1 } }), { format: 'xml' }
  )
  t.equal(XMLValidator.validate(text), true)
  t.equal(new XMLParser().parse(text).problem.detail, hostile.replace('\u0001', '\ufffd'))
})
