'use strict'

// What needs no Nest. The ecosystem tests have the rest.
const t = require('tap')
const { findingsError } = require('../../dist/lib/validation/service')
const { brief, replyTo } = require('../support/app')

t.test("another framework's findings follow the plugin's options", async (t) => {
  const violations = ['a', 'b'].map((name) => ({ keyword: 'minimum', params: { limit: 2 }, path: [name], value: 1, nodes: [] }))
  const reply = await replyTo(findingsError({ violations, partial: false }), { exposeArguments: 'always', validation: { status: 422, maxViolations: 1, echo: false } })
  t.strictSame([reply.status, brief(reply), reply.entry.arguments.invalid, reply.body.truncated], [422, ['a minimum'], '[redacted]', true])
})
