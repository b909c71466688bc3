'use strict'

// What an error costs the server, against bare Fastify.
// Names as arguments narrow the contenders, and --request and --logger the rows. --pipelining 1 turns pipelining off.
// BASELINE names the folder of another build of the plugin, which then runs beside this one.
const assert = require('node:assert/strict')
const { fork } = require('node:child_process')
const { once } = require('node:events')
const { parseArgs } = require('node:util')
const autocannon = require('autocannon')
const contenders = require('./contenders')
const { badOrder, goodOrder } = require('./orders')
const { median, printTable } = require('./stats')

// One process can be far off for its whole life, so the servers are started several times.
const STARTS = 3
const ROUNDS = 5
const REQUESTS = 5000
const WARM_UP = 10000
const BARE = 'bare Fastify'

const { values: flags, positionals: chosen } = parseArgs({
  allowPositionals: true,
  options: {
    pipelining: { type: 'string', default: '10' },
    logger: { type: 'string', multiple: true, default: ['off', 'on'] },
    request: { type: 'string', multiple: true, default: [''] }
  }
})

const headers = { 'accept-language': 'de-DE,de;q=0.9,en;q=0.8' }
const post = (path, body) => ({
  path, method: 'POST', headers: { ...headers, 'content-type': 'application/json' }, body: JSON.stringify(body)
})

const [goodUser, badUser] = [{ name: 'kim', email: 'kim@example.com', age: 30 }, { name: 'x', email: 'x', age: 1 }]
const accepted = { status: 200, says: Array(3).fill(/"id":1/) }

// `says` is what each contender's body must hold; the last pattern is for those not named.
// `share` scales the number of requests.
const scenarios = [
  { name: 'domain error', path: '/users/7', headers, status: 404, says: [/Nummer 7/, /Nummer 7/, /id 7/] },
  {
    name: 'three violations',
    ...post('/users', badUser),
    status: 400,
    says: [
      /3 Zeichen.*E-Mail.*18/, /kurz.*Format.*klein/, /name/
    ]
  },
  {
    name: 'unknown Error',
    path: '/crash',
    headers,
    status: 500,
    says: [
      /ein Fehler aufgetreten/, /Fehler/, /Internal Server Error/
    ]
  },
  { name: '404', path: '/nope', headers, status: 404, says: [/Unter \/nope/, /Nichts unter/, /Not Found/] },
  { name: 'good request', ...post('/users', goodUser), ...accepted },
  { name: 'plain error with a status', path: '/sold-out', headers, status: 409, says: [/Sold out/, /Fehler/, /Sold out/] },
  { name: 'Zod: good request', ...post('/zod', goodUser), ...accepted },
  { name: 'Zod: good, with a refine', ...post('/zod/refined', goodUser), ...accepted },
  { name: 'Zod: three violations', ...post('/zod', badUser), status: 400, says: [/3 Zeichen.*E-Mail.*18/, /age/, /name|body/] },
  {
    name: '2 kB order, three faults',
    ...post('/orders', badOrder(2000)),
    status: 400,
    share: 0.2,
    says: [
      /^[^\]]*4\]\.quantity.*carrier.*percent/, /quantity.*enum.*maximum/, /lines/
    ]
  },
  { name: 'good 1 kB order, copied', ...post('/orders', goodOrder(1000)), ...accepted },
  { name: 'good 100 kB order, copied', ...post('/orders', goodOrder(100000)), ...accepted, share: 0.04 }
].filter(({ name }) => flags.request.some((part) => name.includes(part)))

async function start (name, logger) {
  // The log lines are written, to nowhere.
  const child = fork(require.resolve('./server'), [name, logger], { stdio: ['ignore', 'ignore', 'inherit', 'ipc'] })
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
  const ofOthers = { 'hand-rolled': handRolled, 'fixed bytes': /Fixed bytes/ }[name] ?? others
  assert.match(await response.text(), name.startsWith('plugin') ? plugin : ofOthers)
}

/** Gives the server's CPU time for each request, in microseconds. */
async function load (server, { path, method = 'GET', headers, body, status, share = 1 }, requests) {
  const amount = requests * share
  const pipelining = Number(flags.pipelining)
  const before = await server.cpu()
  const run = autocannon({
    url: server.origin + path,
    method,
    headers,
    body,
    amount,
    connections: 10,
    pipelining,
    timeout: 10,
    bailout: 1,
    sampleInt: 10
  })
  // If this process slept, the kernel would charge the server for waking it, and a slower server twice over.
  let awake = setImmediate(function stayAwake () { awake = setImmediate(stayAwake) })
  const { statusCodeStats, errors, requests: { sent } } = await run
  clearImmediate(awake)
  assert.deepEqual([Object.keys(statusCodeStats), errors], [[String(status)], 0], `${server.name} at ${path}`)
  assert.ok(statusCodeStats[status].count >= amount - 10 * pipelining, `${server.name} answered too few of ${sent}`)
  return (await server.cpu() - before) / amount
}

async function measure (names, logger) {
  const samples = scenarios.map(() => Object.fromEntries(names.map((name) => [name, []])))
  for (let life = 1; life <= STARTS; life++) {
    console.error(`logger ${logger}: start ${life} of ${STARTS}`)
    const servers = await Promise.all(names.map((name) => start(name, logger)))
    try {
      // Twice, because each new kind of request undoes some of what V8 had optimised.
      for (const scenario of [...scenarios, ...scenarios]) {
        for (const server of servers) {
          await check(server, scenario)
          await load(server, scenario, WARM_UP)
        }
      }
      for (let round = 1; round <= ROUNDS; round++) {
        for (const [index, scenario] of scenarios.entries()) {
          for (const server of servers.reverse()) {
            samples[index][server.name].push(await load(server, scenario, REQUESTS))
          }
        }
      }
    } finally {
      for (const server of servers) server.stop()
    }
  }
  return samples
}

async function main () {
  const isChosen = (name) => chosen.length === 0 || chosen.some((part) => name.includes(part))
  const others = Object.keys(contenders).filter((name) => name !== BARE && isChosen(name))
  for (const logger of flags.logger) {
    const samples = await measure([BARE, ...others], logger)
    printTable([`logger ${logger}`, 'bare µs', ...others], scenarios.map(({ name }, index) => {
      const bare = samples[index][BARE]
      const ratios = others.map((other) => median(samples[index][other].map((cpu, round) => cpu / bare[round])))
      return [name, median(bare).toFixed(1), ...ratios.map((ratio) => ratio.toFixed(2))]
    }))
  }
}

main()
