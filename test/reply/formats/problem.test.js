'use strict'

const t = require('tap')
const { Type } = require('@sinclair/typebox')
const { Value } = require('@sinclair/typebox/value')
const { ErrorsBodySchema, ProblemBodySchema } = require('fastify-coded-errors/openapi')
const { CodedError } = require('../../..')
const { build, call, poster, replyTo } = require('../../support/app')

const problem = { format: 'problem' }
const untimed = ({ body: { timestamp, ...rest } }) => rest

// The first example of RFC 9457, section 3
const outOfCredit = new CodedError('out-of-credit', {
  status: 403,
  args: { balance: 30, cost: 50 },
  extensions: {
    balance: 30, accounts: ['/account/12345', '/account/67890'], status: 200, type: 'no'
  }
})
const creditOptions = {
  problem: { typeBase: 'https://example.com/probs/' },
  messages: {
    en: {
      'out-of-credit': 'Your current balance is {balance}, but that costs {cost}.',
      titles: {
        'out-of-credit': 'You do not have enough credit.'
      }
    }
  }
}

t.test('a single entry stands at the top', async (t) => {
  const reply = await replyTo(outOfCredit, { ...problem, ...creditOptions })
  t.equal(reply.headers['content-type'], 'application/problem+json; charset=utf-8')
  t.match(reply.body.timestamp, /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/)
  t.strictSame(untimed(reply), {
    type: 'https://example.com/probs/out-of-credit',
    title: 'You do not have enough credit.',
    status: 403,
    detail: 'Your current balance is 30, but that costs 50.',
    instance: '/',
    code: 'out-of-credit',
    method: 'GET',
    balance: 30,
    accounts: ['/account/12345', '/account/67890']
  })
  t.strictSame(
    (await replyTo(outOfCredit, { ...problem, exposeArguments: 'always' })).body.arguments, { balance: 30, cost: 50 }
  )
})

t.test('violations are listed under validation.failed', async (t) => {
  const app = await build(problem)
  app.post('/users', {
    schema: {
      querystring: Type.Object({ n: Type.Integer() }),
      body: Type.Object({ address: Type.Object({ zip: Type.String() }) })
    }
  }, async () => 1)
  t.strictSame(untimed(await call(app, { method: 'POST', url: '/users?n=x', payload: { address: {} } })), {
    type: 'about:blank',
    title: 'Bad Request',
    status: 400,
    detail: 'The request is not valid',
    instance: '/users',
    code: 'validation.failed',
    method: 'POST',
    errors: [
      { code: 'validation.type_mismatch', detail: 'n must be an integer', field: 'n', in: 'query' },
      {
        code: 'validation.required',
        detail: 'address.zip is required',
        pointer: '#/address/zip',
        field: 'address.zip',
        in: 'body'
      }
    ]
  })
})

t.test('so is an entry with a field; other several are multiple_errors', async (t) => {
  const withField = new CodedError('taken', { status: 409, field: 'name', extensions: { detail: 'no', hint: 1 } })
  t.match((await replyTo(withField, problem)).body, {
    code: 'validation.failed', status: 409, errors: [{ code: 'taken', detail: 'Conflict', hint: 1 }]
  })
  t.match((await replyTo(new AggregateError([withField, outOfCredit]), problem)).body, {
    code: 'multiple_errors', detail: 'Several errors occurred', errors: { length: 2 }
  })
})

t.test('titles are translated, and type and instance are URI references', async (t) => {
  const title = async (language) => (await replyTo(
    outOfCredit, { ...problem, ...creditOptions, locales: ['de', 'sv'] }, { 'accept-language': language }
  )).body.title
  t.strictSame([await title('de'), await title('sv')], ['Zugriff verweigert', 'You do not have enough credit.'])
  t.equal(
    (await replyTo(new CodedError('a b:c/d'), { ...problem, problem: { typeBase: '/errors#' } })).body.type,
    '/errors#a%20b:c%2Fd'
  )
  const app = await build(problem)
  t.equal((await call(app, { url: 'http://localhost//other.test/a|b?token=1' })).body.instance, '/.//other.test/a%7Cb')
})

t.test('XML, as in appendix B', async (t) => {
  const reply = await replyTo(outOfCredit, { format: 'xml', ...creditOptions })
  t.equal(reply.headers['content-type'], 'application/problem+xml; charset=utf-8')
  t.equal(reply.text.replace(/<timestamp>.*<\/timestamp>/, ''), [
    '<?xml version="1.0" encoding="UTF-8"?>\n<problem xmlns="urn:ietf:rfc:7807">' +
      '<type>https://example.com/probs/out-of-credit</type><title>You do not have enough credit.</title>',
    '<status>403</status><detail>Your current balance is 30, but that costs 50.</detail>' +
      '<instance>/</instance><code>out-of-credit</code><method>GET</method>',
    '<balance>30</balance><accounts><i>/account/12345</i><i>/account/67890</i></accounts></problem>'
  ].join(''))
})

t.test("a client's text stays text in XML, in names too", async (t) => {
  const error = new CodedError('a', { extensions: { '1<x y="">': '</a>&\u0000\ud800', '': null } })
  t.match(
    (await replyTo(error, { format: 'xml' })).text,
    '<_x0031__x003C_x_x0020_y_x003D__x0022__x0022__x003E_>&lt;/a&gt;&amp;\ufffd\ufffd' +
      '</_x0031__x003C_x_x0020_y_x003D__x0022__x0022__x003E_><_></_>'
  )
})

t.test('debug shows in every built-in format', async (t) => {
  for (const format of ['errors', 'problem', 'xml', 'html']) {
    t.match(
      (await replyTo(new Error('outer', { cause: new Error('inner') }), { format, debug: true })).text,
      /Error: outer.*Error: inner.*en:unknown_error/s, format
    )
  }
})

t.test('both bodies fit their exported schemas', async (t) => {
  for (const [format, schema] of [['errors', ErrorsBodySchema], ['problem', ProblemBodySchema]]) {
    const options = { format, fingerprint: true, debug: true, validation: { maxViolations: 1 } }
    t.ok(Value.Check(schema, (await replyTo(outOfCredit, options)).body))
    t.ok(Value.Check(schema, (await (await poster(Type.Array(Type.Integer()), options))(['a', 'b'])).body))
    t.notOk(Value.Check(schema, { errors: [{ code: 1 }] }))
  }
})
