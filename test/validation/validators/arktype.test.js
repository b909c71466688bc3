'use strict'

const t = require('tap')
const { rowsOf, typesIn, typesOf } = require('../../support/arktype')
const { holdConformance } = require('../../support/conformance')

t.test('ArkType 3', async (t) => {
  const { type } = await import('arktype')
  const rows = [...rowsOf(type), [type('number != 1'), 1, '. not'], [type('string != 1'), 'x', '. custom']]
  await holdConformance(t, { types: typesOf(globalThis.$ark), rows, typesIn })
})
