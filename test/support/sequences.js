'use strict'

// Serves generated sequences of hooks, sends and throws on a real socket, with and without the plugin, and prints what
// became of each. It is a process of its own, so that it can count what would have ended one.
const { get } = require('node:http')
const { setImmediate: tick, setTimeout: sleep } = require('node:timers/promises')
const Fastify = require('fastify')
const errorsPlugin = require('../..')
const seeded = require('./random')

const first = () => Object.assign(new Error('First'), { statusCode: 409 })
const broken = () => Object.assign(new Error('PRIVATE'), { headers: { 'x-theirs': 'PRIVATE' } })
// Turns of the event loop keep their order on a busy machine, as timers do not.
const turns = async (count) => { for (let turn = 0; turn < count; turn++) await tick() }
const waits = { now: () => {}, tick, soon: () => turns(2), late: () => turns(5) }

const hooks = {
  sync: (request, reply, payload, done) => done(),
  async: async () => { await turns(3) },
  callback: (request, reply, payload, done) => { turns(3).then(() => process.nextTick(done)) },
  throws: () => { throw broken() },
  rejects: async () => { await turns(3); throw broken() },
  fails: (request, reply, payload, done) => { turns(3).then(() => process.nextTick(done, broken())) },
  untyped: async (request, reply) => { reply.removeHeader('content-type'); await turns(3) }
}
const actions = {
  error: (reply) => { reply.send(first()) },
  second: (reply) => { reply.send(new TypeError('PRIVATE')) },
  notFound: (reply) => { reply.callNotFound() },
  good: (reply) => { reply.send({ good: true }) },
  created: (reply) => { reply.code(201).type('text/html').send('good') },
  empty: (reply) => { reply.code(204).send() }
}
const endings = {
  throws: () => { throw new TypeError('PRIVATE') },
  text: () => Promise.reject('PRIVATE'), // eslint-disable-line prefer-promise-reject-errors
  value: () => ({ good: true }),
  nothing: () => {},
  reply: (reply) => reply
}

function generate (random) {
  const among = (table) => random.pick(Object.keys(table))
  return {
    onSend: random.list(0, 2, () => among(hooks)),
    onError: random.chance(0.15),
    timeout: random.chance(0.1),
    early: random.pick([undefined, undefined, 'onRequest', 'preHandler']),
    steps: random.list(1, 2, () => [random.chance(0.5) ? 'error' : among(actions), among(waits)]),
    ending: among(endings)
  }
}

function routeOf ({ onSend, onError, timeout, early, steps, ending }) {
  async function run (reply, some) {
    for (const [action, wait] of some) {
      actions[action](reply)
      await waits[wait]()
    }
  }
  return {
    onSend: [...timeout ? [() => sleep(20)] : [], ...onSend.map((name) => hooks[name])],
    ...(onError && { onError: async () => { await tick() } }),
    ...(timeout && { handlerTimeout: 10 }),
    ...(early && { [early]: (request, reply) => run(reply, steps.slice(0, 1)) }),
    async handler (request, reply) {
      await run(reply, steps.slice(early ? 1 : 0))
      return endings[ending](reply)
    }
  }
}

function ask (url) {
  return new Promise((resolve) => {
    const request = get(url, { agent: false, timeout: 2000 }, (response) => {
      const { statusCode: status, headers } = response
      response.toArray().then((chunks) => resolve({ status, headers, body: chunks.join('') }), () => resolve({}))
    })
    request.on('error', () => resolve({})).on('timeout', () => request.destroy())
  })
}

async function outcomesOf (sequences, hasPlugin) {
  let crash
  for (const event of ['uncaughtException', 'unhandledRejection']) {
    process.removeAllListeners(event).on(event, (error) => { crash = String(error) })
  }
  const app = Fastify({ forceCloseConnections: true })
  if (hasPlugin) await app.register(errorsPlugin, { log: false })
  sequences.forEach((sequence, index) => app.get(`/${index}`, routeOf(sequence)))
  const origin = await app.listen({ host: '127.0.0.1', port: 0 })
  const outcomes = []
  for (const index of sequences.keys()) {
    crash = undefined
    const reply = await ask(`${origin}/${index}`)
    if (sequences[index].timeout) await sleep(50)
    await turns(30)
    outcomes.push({ ...reply, crash })
  }
  await app.close()
  return outcomes
}

const [seed, count, mode] = process.argv.slice(2)
const random = seeded(Number(seed))
const sequences = random.list(Number(count), Number(count), () => generate(random))
outcomesOf(sequences, mode === 'plugin').then((outcomes) => {
  console.log(JSON.stringify(outcomes.map((outcome, index) => ({ ...sequences[index], ...outcome }))))
})
