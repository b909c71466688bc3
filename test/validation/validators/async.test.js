'use strict'

const t = require('tap')
const { setImmediate: tick } = require('node:timers/promises')
const Joi = require('joi')
const v = require('valibot')
const yup = require('yup')
const { z } = require('zod')
const { z: z3 } = require('zod/v3')
const { CodedError, standardValidatorCompiler } = require('../../..')
const { build, call, brief, UNKNOWN } = require('../../support/app')
const { needs } = require('../../support/oldest')

const TAKEN = 'That name is taken'
// `isFree` is a plain function that returns a promise, which nothing shows before it is called.
const libraries = {
  'Zod 4': (isFree) => z.looseObject({ name: z.string().toUpperCase().refine(isFree, TAKEN) }),
  'Zod 3': (isFree) => z3.object({ name: z3.string().toUpperCase().refine(isFree, TAKEN) }).passthrough(),
  Valibot: (isFree) =>
    v.looseObjectAsync({ name: v.pipeAsync(v.string(), v.toUpperCase(), v.checkAsync(isFree, TAKEN)) }),
  Yup: (isFree) => yup.object({ name: yup.string().uppercase().test('free', TAKEN, isFree) }),
  Joi: (isFree) => {
    const external = async (name, helpers) => await isFree(name) ? name : helpers.message({ external: TAKEN })
    return Joi.object({ name: Joi.string().uppercase().external(external) }).unknown()
  }
}
const requests = {
  params: (name) => ({ url: `/${name}` }),
  querystring: (name) => ({ url: `/x?name=${name}` }),
  headers: (name) => ({ url: '/x', headers: { name } }),
  cookies: (name) => ({ url: '/x', headers: { cookie: name } }),
  body: (name) => ({ url: '/x', payload: { name } })
}

async function appWith (schema, handler = async () => 1) {
  const app = await build({ validation: { cookies: true } })
  app.addHook('onRequest', async (request) => { request.cookies = { name: request.headers.cookie } })
  return app.setValidatorCompiler(standardValidatorCompiler).post('/:name', { schema }, handler)
}

for (const [library, make] of Object.entries(libraries)) {
  t.test(`${library}: an async rule runs once in each part, and the handler gets the output`, async (t) => {
    for (const [part, requestWith] of Object.entries(requests)) {
      const asked = []
      const schema = make((name) => tick(asked.push(name) && name !== 'KIM'))
      const app = await appWith({ [part]: schema }, async (request) => request[part.replace('string', '')].name)
      const send = (name) => call(app, { method: 'POST', ...requestWith(name) })
      const refused = await send('kim')
      t.strictSame([brief(refused), refused.entry.message], [['name custom'], TAKEN], part)
      t.equal((await send('lee')).text, 'LEE')
      t.strictSame(asked, ['KIM', 'LEE'])
    }
  })

  t.test(`${library}: a rule that rejects is a logged 500, and leaves no rejection unhandled`, async (t) => {
    for (const reason of [new Error('down'), 'down', undefined]) {
      const schema = make(() => tick().then(() => Promise.reject(reason)))
      const app = await appWith({ body: schema })
      t.throws(() => app.codedErrors.validate(schema, { name: 'kim' }), /is synchronous/)
      const reply = await call(app, { method: 'POST', ...requests.body('kim') })
      t.match(reply, { status: 500, body: UNKNOWN, logs: [{ level: 'error' }] }, String(reason))
    }
  })
}

t.test('two rules of one field may both reject', async (t) => {
  const after = (ticks) => async () => {
    for (let count = 0; count < ticks; count++) await tick()
    throw new Error('down')
  }
  const app = await appWith({ body: z.object({ name: z.string().refine(after(3)).refine(after(1)) }) })
  t.equal((await call(app, { method: 'POST', ...requests.body('kim') })).status, 500)
})

t.test('a schema with plain rules answers at once where nobody waits', async (t) => {
  const plain = z.object({ name: z.string().refine((name) => name !== 'kim') })
  t.strictSame(standardValidatorCompiler({ schema: plain })({ name: 'lee' }), { value: { name: 'lee' } })
  const noRules = standardValidatorCompiler({ schema: z.object({ n: z.int().default(1) }), httpPart: 'body' })
  t.strictSame(noRules({}), { value: { n: 1 } })
  const { codedErrors } = await build()
  t.strictSame(codedErrors.validate(Joi.object({ externals: Joi.array() }), { externals: [] }), { externals: [] })
})

for (const [library, make] of Object.entries(libraries)) {
  t.test(`${library}: an async part behind a refused one is awaited, once`, async (t) => {
    const asked = []
    const isFree = (name) => name === 'DOWN' ? Promise.reject(new Error('down')) : tick(asked.push(name) < 0)
    const schema = { params: z.object({ name: z.string().min(5) }), body: make(isFree) }
    const app = await appWith(schema)
    app.post('/attached/:name', { schema, attachValidation: true }, async ({ validationError }) => {
      throw new AggregateError([validationError, new CodedError('own')])
    })
    const send = (url, name) => call(app, { method: 'POST', url, payload: { name } })
    const reply = await send('/kim', 'x')
    t.strictSame([brief(reply), reply.body.truncated, asked], [['name min_length', 'name custom'], undefined, ['X']])
    t.strictSame(brief(await send('/attached/kim', 'x')), ['name min_length', 'name custom', '. own'])
    const crashed = await send('/kim', 'down')
    t.strictSame(brief(crashed), ['name min_length'])
    t.match(crashed.logs, [{ level: 'error', err: { message: 'down' } }, { status: 400 }])
  })
}

t.test('a reply that waits for a part goes out at the timeout', needs('handlerTimeout'), async (t) => {
  const app = (await build({}, { forceCloseConnections: true })).setValidatorCompiler(standardValidatorCompiler)
  const schema = { params: z.object({ name: z.string().min(5) }), query: libraries.Yup(() => new Promise(() => {})) }
  app.get('/:name', { schema, handlerTimeout: 20, attachValidation: true }, async (request, reply) => {
    reply.send(request.validationError)
    throw new Error('Second')
  })
  t.teardown(() => app.close())
  const origin = await app.listen({ host: '127.0.0.1', port: 0 })
  const response = await fetch(`${origin}/kim`)
  t.match([response.status, await response.json()], [400, { errors: [{ field: 'name' }], truncated: true }])
})

t.test('a schema of another library that answers with a promise is refused by validate()', async (t) => {
  const { codedErrors } = await build()
  const schema = { '~standard': { version: 1, vendor: 'other', validate: async () => { throw new Error('x') } } }
  t.throws(() => codedErrors.validate(schema, 1), TypeError)
})
