'use strict'

// The handler table with few and with many keyed handlers, beside a plain walk down the same list.
const assert = require('node:assert/strict')
const { appRows, compileTable } = require('../test/support/internal')('classify/handlers', 'classify/table')
const { median, printTable } = require('./stats')

const CALLS = 50000
const ROUNDS = 41
const context = { logger: { error: assert.fail } }

function setUp (count) {
  const kinds = [() => ({ type: class extends Error {} }), (i) => ({ code: `E${i}` }), (i) => ({ name: `N${i}` })]
  const handlers = Array.from({ length: count }, (_, i) => ({
    ...kinds[i % 3](i), handle: { status: 400, code: `c${i}` }
  }))
  const rows = appRows(handlers)
  // The last handler of each kind, which is the worst case for a walk.
  const errors = handlers.slice(-3).map(
    ({ type: Type = Error, code = 'none', name = 'Error' }) => Object.assign(new Type(), { code, name })
  )
  const walk = (error) => rows.find(
    ({ type, code, name }) => type ? error instanceof type : code ? error.code === code : error.name === name
  ).handle(error, context)
  const table = compileTable(rows)
  for (const error of errors) assert.deepEqual(table(error, context), walk(error))
  return { count, errors, ways: [table, walk], times: [[], []] }
}

const setUps = [10, 1000].map(setUp)
for (let round = 0; round < ROUNDS; round++) {
  for (const { count, errors, ways, times } of setUps) {
    ways.forEach((dispatch, way) => {
      const calls = way === 1 ? CALLS * 10 / count : CALLS
      const started = performance.now()
      for (let call = 0; call < calls; call++) assert.ok(dispatch(errors[call % 3], context))
      times[way].push((performance.now() - started) / calls * 1e6)
    })
  }
}
printTable(['keyed handlers', 'table ns', 'plain walk ns'], setUps.map(
  ({ count, times }) => [count, ...times.map((all) => median(all).toFixed(0))]
))
