'use strict'

const t = require('tap')
const Redis = require('ioredis')
const { createClient } = require('redis')
const { closedPort } = require('./support/servers')
const { expectFrom } = require('./support/sql')

const AWAY = '503 data.unavailable'
const host = '127.0.0.1'
const port = Number(process.env.REDIS_PORT)
const ignore = () => {}

function ioredis (t, options) {
  const client = new Redis({ host, port, ...options }).on('error', ignore)
  t.teardown(() => client.disconnect())
  return client
}

function nodeRedis (t, socket, options) {
  const client = createClient({ socket: { host, port, ...socket }, ...options }).on('error', ignore)
  t.teardown(() => client.isOpen && client.destroy())
  return client
}

t.test('without a connection', async (t) => {
  const refused = { port: await closedPort() }
  for (const options of [{ maxRetriesPerRequest: 0 }, { enableOfflineQueue: false }, { retryStrategy: () => null }]) {
    await expectFrom(t, () => ioredis(t, { ...refused, ...options }).get('a'), AWAY, Object.keys(options)[0])
  }
  await expectFrom(t, () => nodeRedis(t, refused).get('a'), AWAY, 'never opened')
  await expectFrom(
    t, () => nodeRedis(t, { ...refused, reconnectStrategy: () => new Error('Enough') }).connect(), AWAY, 'given up'
  )
  for (const options of [{ disableOfflineQueue: true }, { commandOptions: { timeout: 20 } }]) {
    const client = nodeRedis(t, refused, options)
    client.connect().catch(ignore)
    await expectFrom(t, () => client.get('a'), AWAY, Object.keys(options)[0])
  }
})

t.test('on a server', { skip: !port && 'no Redis server' }, async (t) => {
  const clients = [ioredis(t), await nodeRedis(t).connect()]
  const [first, second] = clients
  await expectFrom(t, () => ioredis(t, { commandTimeout: 50 }).blpop('list', 1), AWAY, 'a timeout')

  await second.watch('a')
  await first.set('a', 'PRIVATE')
  await expectFrom(t, () => second.multi().get('a').exec(), '503 data.conflict')
  for (const client of clients) {
    await expectFrom(t, () => client.incr('a'), '500 unknown_error', "the app's own mistake")
  }

  await first.config('set', 'maxmemory', 1)
  for (const client of clients) await expectFrom(t, () => client.set('a', 'b'), AWAY, 'out of memory')
  await first.config('set', 'maxmemory', 0)

  const id = await second.clientId()
  await expectFrom(
    t, () => Promise.all([second.blPop('list', 5), first.client('kill', 'id', id)]), AWAY, 'a connection that is ended'
  )
})
