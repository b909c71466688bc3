'use strict'

const t = require('tap')
const { rowsOf, typesIn, typesOf } = require('../support/arktype')
const { holdConformance } = require('../support/conformance')

t.test('ArkType 2', async (t) => {
  const { type } = await import('arktype-2')
  await holdConformance(t, { types: typesOf(globalThis.$ark), rows: rowsOf(type), typesIn })
})
