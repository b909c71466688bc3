'use strict'

const t = require('tap')
const { CodedError } = require('../..')
const { replyTo, brief, failure, UNKNOWN } = require('../support/app')

const coded = (code, status, options) => new CodedError(code, { status, ...options })

t.test('the status is its own, the shared one, 400 or 500', async (t) => {
  const status = async (members, own) => (await replyTo(Object.assign(new AggregateError(members), own))).status
  t.equal(await status([coded('a', 409), coded('b', 409)]), 409)
  t.equal(await status([coded('a', 409), coded('b', 404)]), 400)
  t.equal(await status([coded('a', 409), coded('b', 503)]), 500)
  t.equal(await status([coded('a', 409), new Error('x')], { statusCode: 422 }), 422)
})

t.test('each member is an entry, and equal ones count once', async (t) => {
  const field = (name, n) => coded('range', 422, { field: name, args: { n }, headers: { [`x-${name}`]: n } })
  const reply = await replyTo(new AggregateError(
    [field('a', 1), field('a', 1), field('a', 2), new AggregateError([field('b', 1), new Error('private'), 'private'])]
  ))
  t.strictSame(brief(reply), ['a range', 'a range', 'b range', '. unknown_error'])
  t.match(reply.headers, { 'x-a': '2', 'x-b': '1' })
  t.notMatch(reply.text, 'private')
})

t.test('members whose arguments cannot be read are kept apart', async (t) => {
  const unreadable = () => coded('a', 400, { args: { get x () { throw new Error('boom') } } })
  t.strictSame(brief(await replyTo(new AggregateError([unreadable(), unreadable()]))), ['. a', '. a'])
})

t.test('it is bounded', async (t) => {
  const wide = await replyTo(new AggregateError(Array.from({ length: 5000 }, (_, i) => coded(`c${i}`, 400))))
  t.strictSame([wide.body.errors.length, wide.body.truncated], [50, true])
  const loop = new AggregateError([coded('a', 400)])
  loop.errors.push(loop)
  t.strictSame(brief(await replyTo(loop, { log: false })), ['. a', '. unknown_error'])
})

t.test("an empty one, and Node's for a failed connection, are plain errors", async (t) => {
  t.strictSame((await replyTo(new AggregateError([]))).body, UNKNOWN)
  const refused = Object.assign(
    new AggregateError([failure('x', { syscall: 'connect' })]), { code: 'ECONNREFUSED', statusCode: 401 }
  )
  t.equal((await replyTo(refused)).entry.code, 'security.internal_error')
})

t.test('overrides apply to each member once', async (t) => {
  const overrides = { 'http.gone': { code: 'http.not_found', status: 404 }, 'http.not_found': { code: 'missing' } }
  t.match(await replyTo(new AggregateError([{ statusCode: 410 }]), { overrides }), {
    status: 404, entry: { code: 'http.not_found' }
  })
})

t.test('violations and business faults with the default status keep validation.status', async (t) => {
  const violation = require('zod').z.string().safeParse(1).error
  const status = async (...members) => (await replyTo(new AggregateError(members), { validation: { status: 422 } })).status
  t.strictSame([await status(coded('a'), violation), await status(violation, coded('a', 409))], [422, 400])
  t.equal(await status(coded('a'), coded('b', 422)), 400)
})

t.test("a crash in a member's rule is logged", async (t) => {
  const app = await require('../support/app').build()
  const schema = require('joi').any().custom(() => null.iban)
  app.get('/', async () => { throw new AggregateError([coded('a'), t.throws(() => app.codedErrors.validate(schema, 1))]) })
  await app.inject('/')
  t.match(app.logs, [{ level: 'warn', err: { message: /iban/ } }])
})
