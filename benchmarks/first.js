'use strict'

// What a route's first refusal costs. Each is timed in a new process, since V8 keeps what it has compiled.
const assert = require('node:assert/strict')
const { execFileSync } = require('node:child_process')
const { median, printTable } = require('./stats')
const { shapes, start } = require('./unions')

const PAIRS = 21
const OF_PROCESS = 'the first of a process, on a short enum'

async function refuse (schema, body, withPlugin) {
  const post = await start(schema, withPlugin)
  const [time, status] = await post(body)
  assert.equal(status, 400)
  return time
}

/** What a process pays only once has a row of its own. */
async function measure (name, withPlugin) {
  const first = await refuse({ enum: ['a', 'b'] }, 'c', withPlugin)
  process.stdout.write(String(name === OF_PROCESS ? first : await refuse(shapes[name][0], shapes[name][1], withPlugin)))
}

function compare (name) {
  console.error(name)
  const time = (contender) => Number(execFileSync(process.execPath, [__filename, name, contender]))
  const pairs = Array.from({ length: PAIRS }, () => [time('bare'), time('plugin')])
  const columns = [([bare]) => bare, ([, plugin]) => plugin, ([bare, plugin]) => plugin - bare]
  return [name, ...columns.map((column) => median(pairs.map(column)).toFixed(0))]
}

if (process.argv.length > 2) measure(process.argv[2], process.argv[3] === 'plugin')
else printTable(['refusal', 'bare ms', 'with the plugin ms', 'more'], [OF_PROCESS, ...Object.keys(shapes)].map(compare))
