'use strict'

// A second error never ends the process: whatever bare Fastify survives, the plugin survives.
const t = require('tap')
const { execFile } = require('node:child_process')
const { Readable } = require('node:stream')
const { setTimeout: sleep } = require('node:timers/promises')
const { promisify } = require('node:util')
const { build, call, failure } = require('../support/app')

const { SEED = '32', COUNT = '400' } = process.env

async function outcomesWith (mode) {
  const args = [require.resolve('../support/sequences'), SEED, COUNT, mode]
  return JSON.parse((await promisify(execFile)(process.execPath, args, { maxBuffer: Infinity })).stdout)
}

t.test('generated hooks, sends and throws', async (t) => {
  const [bare, ours] = await Promise.all(['bare', 'plugin'].map(outcomesWith))
  const survived = ours.filter((_, index) => bare[index].crash === undefined)
  t.ok(survived.length > COUNT / 2)
  t.strictSame(survived.filter(({ crash }) => crash !== undefined), [], 'nothing is unhandled')
  t.strictSame(ours.filter(({ headers, body }) => JSON.stringify([headers, body]).includes('PRIVATE')), [])

  // While an onError hook is at work, the plugin has not seen the error yet.
  const errorFirst = survived.filter(({ steps, onError }) => steps[0][0] === 'error' && !onError)
  const hasWon = ({ status, body }) => status === 409 && body.includes('"message":"First"')
  t.ok(errorFirst.length > COUNT / 4)
  t.strictSame(errorFirst.filter((outcome) => !hasWon(outcome)), [], 'the first error wins')
})

t.test('what comes second is logged, and a stream is closed', async (t) => {
  const app = await build()
  const stream = Readable.from(['good'])
  app.addHook('onSend', async () => { await sleep(3) })
  app.get('/', async (request, reply) => {
    reply.send(failure('First', { statusCode: 409 })).send(stream)
    throw new Error('Second')
  })
  const { status, logs } = await call(app, '/')
  t.strictSame([status, stream.destroyed], [409, true])
  t.match(logs, [{ status: 409 }, { level: 'warn', msg: /'return'/ }, { level: 'error', err: { message: 'Second' } }])
})
