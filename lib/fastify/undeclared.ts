// `warnUndeclared`: tells of an error that a route has sent but does not document.
import type { FastifyInstance, FastifyRequest } from 'fastify'
import { logFault } from '../callbacks'
import type { Catalog } from '../catalog'
import type { DeclaringRoute } from '../catalog/declared'
import { warn } from '../notices'
import type { RenderedReply } from '../pipeline'
import { wasRendered } from './reply'

type SentEntries = RenderedReply['entries']

export type CheckSent = (request: FastifyRequest, entries: SentEntries) => void

// An app may put its codes together from what clients send.
const MAX_CODES = 1000

export function watchUndeclared (app: FastifyInstance, catalog: Catalog): CheckSent {
  watchSentByHand(app, catalog)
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
      warn(log, { code: 'UNDECLARED', text: `${problem}: add it to config.errors or declareErrors()` }, { code })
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

function watchSentByHand (app: FastifyInstance, catalog: Catalog): void {
  const named = new WeakSet<object>()
  app.addHook('onResponse', (request, reply, done) => {
    done()
    if (reply.statusCode < 400 || request.is404 || wasRendered(reply) || !catalog.serves(request.server)) return
    const { config, method, url } = request.routeOptions
    if (named.has(config)) return
    named.add(config)
    const problem = `${String(method)} ${url} sent a ${reply.statusCode} by hand, which keeps its own shape`
    warn(request.log, { code: 'UNDECLARED', text: `${problem}: throw an error in its place` })
  })
}
