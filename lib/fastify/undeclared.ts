// `warnUndeclared`: tells of a code that a route has sent but does not document.
import type { FastifyRequest } from 'fastify'
import { logFault, logSafely } from '../callbacks'
import type { Catalog } from '../catalog'
import type { DeclaringRoute } from '../catalog/declared'
import type { RenderedReply } from '../pipeline'

type SentEntries = RenderedReply['entries']

export type CheckSent = (request: FastifyRequest, entries: SentEntries) => void

// An app may put its codes together from what clients send.
const MAX_CODES = 1000

export function watchUndeclared (catalog: Catalog): CheckSent {
  // For each route, the codes that need no warning: the documented ones, and those that have had theirs.
  const settled = new WeakMap<object, Set<string>>()

  function check ({ routeOptions, server, log }: FastifyRequest, entries: SentEntries): void {
    const { config, method, url } = routeOptions
    if (url === undefined) return
    const codes = settled.get(config) ??
      new Set(catalog.routeCodes(routeOptions as DeclaringRoute, server).map(({ code }) => code))
    settled.set(config, codes)

    for (const { code } of entries) {
      if (codes.has(code) || codes.size > MAX_CODES) continue
      codes.add(code)
      const problem = `${String(method)} ${url} sent '${code}', which it does not document`
      logSafely(log, 'warn', { code }, `fastify-coded-errors: ${problem}: add it to config.errors or declareErrors()`)
    }
  }

  return (request, entries) => {
    try {
      check(request, entries)
    } catch (fault) {
      logFault(request.log, 'warnUndeclared', fault)
    }
  }
}
