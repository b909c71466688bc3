'use strict'

const t = require('tap')
const { setImmediate: tick } = require('node:timers/promises')
const Joi = require('joi')
const v = require('valibot')
const yup = require('yup')
const { z } = require('zod')
const { z: z3 } = require('zod/v3')
const { standardValidatorCompiler } = require('../../..')
const { build, call, brief, UNKNOWN } = require('../../support/app')
const { isOldest } = require('../../support/oldest')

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
      // Fastify 5.0.0 and a hook do not tell a validator that they can wait, so there the first try is synchronous.
      if (isOldest || part === 'cookies') await send('first').then(() => asked.splice(0))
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

t.test('a schema with plain rules stays synchronous, and an async part behind a refused one is marked', async (t) => {
  const plain = z.object({ name: z.string().refine((name) => name !== 'kim') })
  t.strictSame(standardValidatorCompiler({ schema: plain })({ name: 'lee' }), { value: { name: 'lee' } })
  const app = await appWith({ params: plain, body: libraries['Zod 4'](async () => t.fail('it is not run')) })
  const reply = await call(app, { method: 'POST', url: '/kim', payload: { name: 'x' } })
  t.strictSame([brief(reply), reply.body.truncated], [['name custom'], true])
})
