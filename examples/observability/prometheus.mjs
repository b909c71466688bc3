import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { errorChannelName } from 'fastify-coded-errors'
import { Counter } from 'prom-client'

/** Counts errors by code and status, and returns the way to stop. A code has no client's text: it is a safe label. */
export function countErrors (registry) {
  const counter = new Counter({
    name: 'http_errors_total',
    help: 'Error replies by code and status',
    labelNames: ['code', 'status'],
    registers: [registry]
  })

  function count ({ status, errors }) {
    for (const code of new Set(errors.map((entry) => entry.code))) counter.inc({ code, status })
  }

  subscribe(errorChannelName, count)
  return () => unsubscribe(errorChannelName, count)
}
