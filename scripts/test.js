'use strict'

// Runs the core tests in two processes. With one for each file, warming V8 up again would take half of the time.
const { execFile } = require('node:child_process')
const { readdirSync } = require('node:fs')
const { join } = require('node:path')

const SHARDS = 2
const folder = join(__dirname, '../test')

function testsIn (directory) {
  return readdirSync(directory, { withFileTypes: true }).flatMap((entry) => {
    const path = join(directory, entry.name)
    if (entry.isDirectory()) return entry.name === 'ecosystem' ? [] : testsIn(path)
    return entry.name.endsWith('.test.js') ? path : []
  })
}

function start (shard) {
  const options = { env: { ...process.env, TAP_TIMEOUT: '300' }, maxBuffer: Infinity }
  execFile(process.execPath, [__filename, shard], options, (error, stdout, stderr) => {
    process.stdout.write(stdout)
    process.stderr.write(stderr)
    if (error) process.exitCode = 1
  })
}

if (process.argv.length === 2) {
  for (let shard = 0; shard < SHARDS; shard++) start(shard)
} else {
  for (const file of testsIn(folder).sort().filter((_, index) => index % SHARDS === Number(process.argv[2]))) {
    require(file)
  }
}
