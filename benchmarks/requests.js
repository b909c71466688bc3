'use strict'

// What an error costs the server, against bare Fastify. Names as arguments narrow the contenders.
const assert = require('node:assert/strict')
const { fork } = require('node:child_process')
const { once } = require('node:events')
const autocannon = require('autocannon')
const contenders = require('./contenders')
const { median, quantile, printTable } = require('./stats')

// One process can be far off for its whole life, so the servers are started several times.
const STARTS = 4
const ROUNDS = 5
const REQUESTS = 5000
const WARM_UP = 15000
const BARE = 'bare Fastify'

const headers = { 'accept-language': 'de-DE,de;q=0.9,en;q=0.8' }
const post = (body) => ({ path: '/users', method: 'POST', headers: { ...headers, 'content-type': 'application/json' }, body: JSON.stringify(body) })

// `says` is what each contender's body must hold; the last pattern is for those not named.
const scenarios = [
  { name: 'domain error', path: '/users/7', headers, status: 404, says: [/Nummer 7/, /Nummer 7/, /id 7/] },
  { name: 'three violations', ...post({ name: 'x', email: 'x', age: 1 }), status: 400, says: [/3 Zeichen.*E-Mail.*18/, /kurz.*Format.*klein/, /name/] },
  { name: 'unknown Error', path: '/crash', headers, status: 500, says: [/ein Fehler aufgetreten/, /Fehler/, /Internal Server Error/] },
  { name: '404', path: '/nope', headers, status: 404, says: [/Unter \/nope/, /Nichts unter/, /Not Found/] },
  { name: 'good request', ...post({ name: 'kim', email: 'kim@example.com', age: 30 }), status: 200, says: [/"id":1/, /"id":1/, /"id":1/] }
]

async function start (name) {
  const child = fork(require.resolve('./server'), [name])
  // The other servers end with this process.
  child.on('exit', () => assert.ok(child.killed, `the server of '${name}' has ended`))
  const [origin] = await once(child, 'message')
  const cpu = async () => {
    child.send('cpu')
    return (await once(child, 'message'))[0]
  }
  return { name, origin, cpu, stop: () => child.kill() }
}

async function check ({ name, origin }, { path, method, headers, body, status, says: [plugin, handRolled, others] }) {
  const response = await fetch(origin + path, { method, headers, body })
  assert.equal(response.status, status, `${name} at ${path}`)
  assert.match(await response.text(), { 'this plugin': plugin, 'hand-rolled': handRolled, 'fixed bytes': /Fixed bytes/ }[name] ?? others)
}

async function load (server, { path, method = 'GET', headers, body, status }, amount) {
  const latencies = []
  const before = await server.cpu()
  const started = performance.now()
  let ended
  const run = autocannon({ url: server.origin + path, method, headers, body, amount, connections: 10, timeout: 10, bailout: 1, sampleInt: 10 })
  // If this process slept, the kernel would charge the server for waking it, and a slower server twice over.
  let awake = setImmediate(function stayAwake () { awake = setImmediate(stayAwake) })
  run.on('response', (_client, actual, _bytes, latency) => {
    if (actual === status) latencies.push(latency)
    ended = performance.now()
  })
  await run
  clearImmediate(awake)
  assert.equal(latencies.length, amount, `${server.name} at ${path}`)
  return { cpu: (await server.cpu() - before) / amount, rate: amount / (ended - started) * 1000, p99: quantile(latencies, 0.99) }
}

async function main () {
  const chosen = process.argv.slice(2)
  const names = Object.keys(contenders).filter((name) => name === BARE || chosen.length === 0 || chosen.some((part) => name.includes(part)))
  const samples = scenarios.map(() => Object.fromEntries(names.map((name) => [name, []])))

  for (let life = 1; life <= STARTS; life++) {
    const servers = await Promise.all(names.map(start))
    try {
      console.error(`start ${life} of ${STARTS}: checking and warming up`)
      // Twice, because each new kind of request undoes some of what V8 had optimised.
      for (const scenario of [...scenarios, ...scenarios]) {
        for (const server of servers) {
          await check(server, scenario)
          await load(server, scenario, WARM_UP)
        }
      }
      for (let round = 1; round <= ROUNDS; round++) {
        console.error(`start ${life} of ${STARTS}: round ${round} of ${ROUNDS}`)
        for (const [index, scenario] of scenarios.entries()) {
          for (const server of servers.reverse()) samples[index][server.name].push(await load(server, scenario, REQUESTS))
        }
      }
    } finally {
      for (const server of servers) server.stop()
    }
  }

  printTable(['request', 'contender', 'requests/s', 'p99 ms', 'CPU µs', 'CPU ratio'], scenarios.flatMap((scenario, index) => names.map((name) => {
    const own = samples[index][name]
    const middle = (key) => median(own.map((sample) => sample[key]))
    const ratio = median(own.map(({ cpu }, round) => cpu / samples[index][BARE][round].cpu))
    return [scenario.name, name, middle('rate').toFixed(0), middle('p99').toFixed(1), middle('cpu').toFixed(1), ratio.toFixed(2)]
  })))
}

main()
