'use strict'

// Generated schemas give the verdicts, the outputs and the calls of rules that the library's own async call gives.
// tap fails a test that leaves a rejection unhandled.
const t = require('tap')
const { setImmediate: tick } = require('node:timers/promises')
const Joi = require('joi')
const v = require('valibot')
const yup = require('yup')
const { z } = require('zod')
const { z: z3 } = require('zod/v3')
const { standardValidatorCompiler } = require('../../..')
const { build, call } = require('../../support/app')
const seeded = require('../../support/random')

const zodLike = (z) => ({
  text: (rules) => rules.reduce((schema, rule) => schema.refine(rule), z.string()),
  changed: (rule) => z.string().transform(rule),
  filled: (rule) => z.string().default(rule),
  object: (a, b) => z.object({ a, b }),
  list: z.array,
  lazy: (make) => z.lazy(make),
  when: (inner) => z.union([z.null(), inner]),
  tree (inner) {
    const tree = () => z.object({ a: inner, b: z.lazy(tree).optional() })
    return tree()
  },
  run: (schema, data) => schema.safeParseAsync(data).then(({ success, data }) => success && [data])
})
const orFalse = (isVerdict) => (error) => isVerdict(error) ? false : Promise.reject(error)

const libraries = {
  'Zod 4': {
    ...zodLike(z),
    tree (inner) {
      const tree = () => z.object({ a: inner, get b () { return tree().optional() } })
      return tree()
    }
  },
  'Zod 3': zodLike(z3),
  Yup: {
    text: (rules) => rules.reduce((schema, rule) => schema.test('email', 'No', rule), yup.string()),
    changed: (rule) => yup.string().transform((value) => rule.plain(value)),
    filled: (rule) => yup.string().default(() => rule()),
    object: (a, b) => yup.object({ a, b }),
    list: yup.array,
    lazy: yup.lazy,
    when: (inner) => yup.mixed().when('none', () => yup.object({ a: inner })),
    wraps: { when: (a) => ({ a }) },
    tree (inner) {
      const tree = () => yup.object({ a: inner, b: yup.lazy((value) => value ? tree() : yup.mixed()) })
      return tree()
    },
    run: (schema, data) => schema.validate(data, { abortEarly: false })
      .then((value) => [value], orFalse(yup.ValidationError.isError))
  },
  Joi: {
    text: (rules) => rules.reduce((schema, rule) => {
      return schema.external(async (value, helpers) => await rule(value) ? value : helpers.error('any.invalid'))
    }, Joi.string()),
    changed: (rule) => Joi.string().custom((value) => rule.plain(value)),
    filled: (rule) => Joi.string().default(() => rule()),
    object: (a, b) => Joi.object({ a, b }),
    list: (inner) => Joi.array().items(inner),
    lazy: (make) => Joi.alternatives(Joi.boolean(), make()),
    when: (inner) => Joi.alternatives().conditional('/none', { not: Joi.exist(), then: inner }),
    tree: (inner) => Joi.object({ a: inner, b: Joi.link('...') }),
    run: (schema, data) => schema.validateAsync(data, { abortEarly: false })
      .then((value) => [value], orFalse(Joi.isError))
  },
  Valibot: {
    text: (rules) => v.pipeAsync(v.string(), ...rules.map((rule) => v.checkAsync(rule))),
    changed: (rule) => v.pipeAsync(v.string(), v.transformAsync(rule)),
    filled: (rule) => v.optional(v.string(), () => rule()),
    object: (a, b) => v.objectAsync({ a, b }),
    list: v.arrayAsync,
    lazy: v.lazyAsync,
    when: (inner) => v.unionAsync([v.null(), inner]),
    tree (inner) {
      const tree = () => v.objectAsync({ a: inner, b: v.optionalAsync(v.lazyAsync(tree)) })
      return tree()
    },
    run: (schema, data) => v.safeParseAsync(schema, data).then(({ success, output }) => success && [output])
  }
}

/** Gives a maker of the schema, which counts the calls of its rules, and a maker of data for it. */
function generate (random, library, depth) {
  const word = () => random.pick(['good', 'good', 'good', 'good', 'bad', 'down', 7])
  const kind = random.pick(depth === 0 ? ['text', 'text', 'changed', 'filled'] : ['object', 'list', 'lazy', 'when', 'tree'])
  const inner = () => generate(random, library, random.int(depth))
  const ids = random.list(1, 2, () => [random.int(1e9), random.chance(0.6)])
  const ruleFor = (calls, [id, isAsync], answer) => {
    const plain = (value) => { calls[id] = (calls[id] ?? 0) + 1; return answer(value) }
    const later = (value) => Promise.resolve(plain(value)).then(async (result) => {
      await tick()
      return value === 'down' ? Promise.reject(new Error('down')) : result
    })
    return Object.assign(isAsync ? later : (value) => plain(value), { plain })
  }

  if (kind === 'text') return [(calls) => library.text(ids.map((id) => ruleFor(calls, id, (one) => one !== 'bad'))), word]
  if (kind === 'changed') return [(calls) => library.changed(ruleFor(calls, ids[0], (one) => `${one}`)), word]
  if (kind === 'filled') {
    return [(calls) => library.filled(ruleFor(calls, [ids[0][0]], () => 'filled')), () => random.pick(['sent', undefined])]
  }
  const [[a, dataA], [b, dataB]] = [inner(), inner()]
  const { when = (data) => data } = library.wraps ?? {}
  return {
    object: [(calls) => library.object(a(calls), b(calls)), () => ({ a: dataA(), b: dataB() })],
    list: [(calls) => library.list(a(calls)), () => random.list(0, 3, dataA)],
    lazy: [(calls) => library.lazy(() => a(calls)), dataA],
    when: [(calls) => library.when(a(calls)), () => when(dataA())],
    tree: [(calls) => library.tree(a(calls)), () => ({ a: dataA(), b: { a: dataA() } })]
  }[kind]
}

/** The library's own call drops some rejections, which is not what is tested. */
async function ownOutcome (library, schema, data) {
  const listeners = process.listeners('unhandledRejection')
  process.removeAllListeners('unhandledRejection').on('unhandledRejection', () => {})
  const outcome = await library.run(schema, data).then((result) => result ? [200, result[0]] : [400], () => [500])
  await settle()
  process.removeAllListeners('unhandledRejection')
  for (const listener of listeners) process.on('unhandledRejection', listener)
  return JSON.stringify(outcome)
}

async function settle () {
  for (let turn = 0; turn < 12; turn++) await tick()
}

for (const [name, library] of Object.entries(libraries)) {
  t.test(name, async (t) => {
    const random = seeded(Number(process.env.SEED ?? 33))
    const app = (await build({ log: false, checkMessages: false })).setValidatorCompiler(standardValidatorCompiler)
    const cases = random.list(40, 40, (index) => {
      const [make, data] = generate(random, library, 3)
      const [ours, theirs] = [{}, {}]
      const around = (calls) => library.object(make(calls), library.text([]))
      app.post(`/${index}`, { schema: { body: around(ours) } }, async ({ body }) => body)
      return { url: `/${index}`, data, ours, theirs, twin: around(theirs) }
    })

    const statuses = new Set()
    const differences = []
    for (const { url, data, ours, theirs, twin } of cases) {
      for (let round = 0; round < 4; round++) {
        const payload = JSON.parse(JSON.stringify({ a: data(), b: 'b' }))
        const expected = await ownOutcome(library, twin, structuredClone(payload))
        const { status, body } = await call(app, { method: 'POST', url, payload })
        await settle()
        const outcome = JSON.stringify(status === 200 ? [status, body] : [status])
        statuses.add(status)
        const [a, b] = [[outcome, ours], [expected, theirs]].map((both) => JSON.stringify(both))
        if (a !== b) differences.push({ url, payload, ours: a, theirs: b })
      }
    }
    t.strictSame(differences.slice(0, 2), [])
    t.strictSame([...statuses].sort(), [200, 400, 500])
  })
}

t.test("a schema stays the app's", async (t) => {
  const { codedErrors } = await build()
  const never = () => false
  const base = yup.string().test('free', 'taken', never)
  t.throws(() => codedErrors.validate(yup.object({ name: base }), { name: 'x' }), /not valid/)
  t.equal(base.test('free', 'taken', never).tests.length, 1)

  const tree = () => z.object({ name: z.string().refine(Boolean), kids: z.array(z.lazy(tree)).optional() })
  const [schema, value] = [tree(), { name: 'a', kids: [{ name: 'b' }] }]
  t.strictSame([codedErrors.validate(schema, value), schema.parse(value)], [value, value])
})
