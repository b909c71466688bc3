'use strict'

// What a small refused request costs on wide and recursive unions, whole and once warm.
// Then a seeded search for the schema and the body that cost most. SEED and ROUNDS set its start and its length.
const assert = require('node:assert/strict')
const { framed, frames } = require('../test/support/frames')
const seeded = require('../test/support/random')
const { generators, definitions } = require('../test/support/schemas')
const { median, printTable } = require('./stats')
const { kinds, listOf, range, shapes, start, wide } = require('./unions')

const ALLOWANCE_MS = 2
// The first half only warms up. Dear bodies stop sooner.
const RUNS = 100
const FEWEST_RUNS = 8
const LONGEST_MS = 2000

const ofTarget = ([goodTime, badTime]) => badTime / (3 * goodTime + ALLOWANCE_MS)

/** The medians of a good body and a bad one. They take turns, so that a slow moment of the machine slows both. */
async function warm (post, good, bad) {
  const times = { 200: [], 400: [] }
  const end = performance.now() + LONGEST_MS
  for (let run = 0; run < FEWEST_RUNS || (run < RUNS && performance.now() < end); run++) {
    for (const [body, status] of [[good, 200], [bad, 400]]) {
      const [time, given] = await post(body)
      assert.equal(given, status)
      times[status].push(time)
    }
  }
  return [times[200], times[400]].map((all) => median(all.slice(all.length / 2)))
}

async function table () {
  const rows = []
  for (const [name, [schema, bad, good]] of Object.entries(shapes)) {
    console.error(name)
    const times = await warm(await start(schema, true), good, bad)
    rows.push([name, JSON.stringify(bad).length, ...times.map((time) => time.toFixed(1)), ofTarget(times).toFixed(2)])
  }
  printTable(['body', 'bytes', 'good ms', 'refused ms', 'of the target'], rows)
}

/** A schema, and a maker of items of which some are sound. */
function generate (random) {
  const generator = generators(random)
  if (random.chance(0.5)) {
    const item = generator.schema(4)
    return [{ ...listOf(item), definitions }, () => generator.data(item, 4)]
  }
  const [kind, width] = [random.pick(Object.keys(kinds)), random.pick([5, 12, 40, 150])]
  const item = (depth) => {
    const value = random.chance(0.1) ? random.pick([{}, { kind: 'x' }, 'x', 7]) : kinds[kind][1](random.int(width))
    const hasChildren = typeof value === 'object' && depth > 0 && random.chance(0.5)
    return hasChildren ? { ...value, children: random.list(1, 3, () => item(depth - 1)) } : value
  }
  return [wide(kind, width, random.pick(['anyOf', 'oneOf'])), () => item(3)]
}

async function search (seed, rounds) {
  const random = seeded(seed)
  const found = []
  for (let round = 0; round < rounds; round++) {
    const [{ definitions, items: item }, makeItem] = generate(random)
    const [frame, [schemaAround, bodyAround]] = random.pick(Object.entries(frames))
    const schema = framed(schemaAround(item), definitions)
    const postBody = await start(schema, true)
    const post = (items) => postBody(bodyAround(items))
    const items = { 200: [], 400: [] }
    for (const one of range(30, makeItem)) items[(await post([one]))[1]]?.push(one)
    if (items[200].length === 0 || items[400].length === 0) continue

    const bytes = random.pick([300, 3000, 30000, 300000])
    const filled = (pick) => {
      const list = []
      for (let size = 0; size < bytes; size += JSON.stringify(list.at(-1)).length + 1) list.push(pick())
      return list
    }
    const share = random.pick([0, 0, 0.1, 1])
    const bad = filled(() => random.pick(items[random.chance(share) ? 400 : 200]))
    for (const index of random.pick([[0], [bad.length - 1], [0, bad.length - 1]])) bad[index] = items[400][0]
    const good = filled(() => random.pick(items[200]))
    const bodies = [bodyAround(good), bodyAround(bad)]
    const times = await warm(postBody, ...bodies)
    const ratio = ofTarget(times)
    // Fastify's own validator can miss the target before the plugin has its turn.
    const bare = ratio > 1 ? ofTarget(await warm(await start(schema, false), ...bodies)) : undefined
    found.push({ round, frame, bytes, times, ratio, bare })
  }
  const worst = found.sort((a, b) => b.ratio - a.ratio).slice(0, 5)
  const over = found.filter(({ ratio }) => ratio > 1)
  console.log(`\nSeed ${seed}: ${over.length} of ${found.length} bodies cost more than the target.`)
  const rows = worst.map(({ round, frame, bytes, times, ratio, bare }) => {
    return [round, frame, bytes, ...[...times, ratio, bare].map((figure) => figure?.toFixed(2) ?? '')]
  })
  printTable(['round', 'items in', 'bytes of items', 'good ms', 'refused ms', 'of the target', 'in bare Fastify'], rows)
}

table().then(() => search(Number(process.env.SEED ?? 1), Number(process.env.ROUNDS ?? 150)))
