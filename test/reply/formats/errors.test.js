'use strict'

const t = require('tap')
const { CodedError } = require('../../..')
const { build, call } = require('../../support/app')
const seeded = require('../../support/random')

t.test('the body is what JSON.stringify gives, whatever its texts hold', async (t) => {
  const { list, pick, chance } = seeded(11)
  const pieces = [
    'a', '"', '\\', '\n', '\0', '\x1f', '\x7f', '\u2028', '\ud800', '\udfff', '😀', 'ü', '","x":"', '</script>'
  ]
  const text = () => list(1, 4, () => pick(pieces)).join('')
  const error = () => new CodedError(text(), {
    message: text(), field: chance(0.5) ? text() : undefined
  })

  for (const fingerprint of [false, text]) {
    let expected
    const app = await build({ fingerprint, log: (httpError) => { expected = JSON.stringify(httpError) } })
    app.get('/', async () => { throw new AggregateError(list(1, 3, error)) })
    const differing = []
    for (let i = 0; i < 200; i++) {
      const reply = await call(app, '/')
      if (reply.text !== expected) differing.push([reply.text, expected])
    }
    t.strictSame(differing, [])
  }
})
