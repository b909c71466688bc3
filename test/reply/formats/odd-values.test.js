'use strict'

const t = require('tap')
const { z } = require('zod')
const { CodedError, standardValidatorCompiler } = require('../../..')
const { build, failure, replyTo, UNKNOWN } = require('../../support/app')
const seeded = require('../../support/random')

const circle = {}
circle.self = circle
const boom = () => { throw new Error('RAW') }
const revoked = Proxy.revocable({}, {})
revoked.revoke()
const odd = [
  7n, 2n ** 70n, NaN, -Infinity, undefined, null, Symbol('s'), boom, new Date(0), new Date(NaN), circle, /x/,
  new Map([[1n, 2n]]), Buffer.from('x'), '\ud800', '\0<]]>',
  Object.create(null), { toJSON: boom }, { toString: boom }, { toJSON: () => 1n },
  Object.defineProperty({}, 'a', { get: boom, enumerable: true }), revoked.proxy, new Array(3)
]
const isWellFormed = {
  'application/json': (text) => JSON.parse(text).errors[0].code,
  'application/problem+json': (text) => JSON.parse(text).code,
  'application/problem+xml': (text) => /^<\?xml[^\0]*<code>[\w.]+<\/code>[^\0]*<\/problem>$/.test(text),
  'text/html': (text) => /^<!doctype html>.*<code.*<\/html>\n$/s.test(text)
}

t.test('whatever a value is and wherever it enters, the reply is well-formed and coded', async (t) => {
  const random = seeded(13)
  const nest = (value) => random.pick([() => value, () => [value], () => ({ a: value }), () => [{ a: [value] }]])()
  let value
  const handlers = [{
    code: 'OURS',
    handle: () => ({
      status: 409, code: 'odd', args: { value }, expose: ['value'], extensions: { value }, field: value
    })
  }]
  const app = await build({
    exposeArguments: 'always',
    format: ['errors', 'problem', 'xml', 'html'],
    handlers,
    messages: { en: { odd: '{value} {{value}}' } },
    log: false
  })
  const refusing = (issue) => z.any().superRefine((_, context) => context.addIssue({ message: 'No', ...issue }))
  const places = [
    () => new CodedError('odd', { args: { value, count: value }, extensions: { value }, headers: { 'x-odd': value } }),
    () => new AggregateError(
      [new CodedError('odd', { args: { value } }), new CodedError('odd', { args: { value } }), value]
    ),
    () => failure('RAW', { code: 'OURS', value }),
    () => failure('RAW', { code: value, name: value, cause: value, headers: value, statusCode: 503 }),
    () => value,
    () => app.codedErrors.validate(z.object({ v: z.never() }), { v: value }),
    () => app.codedErrors.validate(refusing({ code: 'invalid_value', values: [value] }), 1),
    () => app.codedErrors.validate(refusing({ code: 'too_small', origin: 'number', minimum: value }), 1),
    () => app.codedErrors.validate(refusing({ code: 'custom', params: { value }, path: [value] }), 1)
  ]
  app.setValidatorCompiler(standardValidatorCompiler).get('/:place', (request, reply) => {
    reply.send(new AggregateError([places[request.params.place]()]))
  })

  const broken = []
  for (const [index, one] of odd.entries()) {
    for (const place of places.keys()) {
      value = nest(one)
      const accept = random.pick(Object.keys(isWellFormed))
      const { statusCode, headers, body } = await app.inject({ url: `/${place}`, headers: { accept } })
      const holds = statusCode >= 400 && headers['content-type'].startsWith(accept) && isWellFormed[accept](
        body
      ) && !body.includes('RAW')
      if (!holds) broken.push(`value ${index} in place ${place}: ${body.slice(0, 200)}`)
    }
  }
  t.strictSame(broken, [])
})

t.test('where not even the plain body can be written, the reply is a fixed unknown_error', async (t) => {
  const format = (httpError) => {
    httpError.errors[0].message = 1n
    boom()
  }
  t.match(await replyTo(new CodedError('odd'), { format }), { status: 500, body: UNKNOWN })
})
