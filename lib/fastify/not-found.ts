// Tells 405 from 404.
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { cut, MAX_PATH, pathOf } from '../client-text'
import { WebErrors } from '../errors/built-in'
import { unthrown } from '../errors/define-error'
import { SetupError } from '../setup-error'
import { methodsAt } from './allowed-methods'
import { hasDefaultNotFound, ownsPrefix, rootScopeOf } from './internals'
import { warn } from './notices'

const warnedRoots = new WeakSet<FastifyInstance>()

export function wireNotFound (
  app: FastifyInstance,
  notFound: (request: FastifyRequest, reply: FastifyReply) => void
): void {
  // Fastify keeps one not-found handler for each prefix.
  if (!ownsPrefix(app)) return warnOfUncoveredRoot(app)
  try {
    app.setNotFoundHandler((request, reply) => {
      notFound(request, reply)
    })
  } catch (cause) {
    const cure = 'pass notFound: false, and call app.codedErrors.notFound(request, reply) from it'
    throw new SetupError(`'${app.prefix || '/'}' already has a not-found handler: ${cure}`, { cause })
  }
}

/** fastify-cli loads an app in this way, while the test helper that it generates does not. */
function warnOfUncoveredRoot (app: FastifyInstance): void {
  const root = rootScopeOf(app)
  if (app.prefix !== '') return
  app.addHook('onReady', async () => {
    if (root.hasDecorator('codedErrors') || !hasDefaultNotFound(root) || warnedRoots.has(root)) return
    warnedRoots.add(root)
    const problem = "it is registered in an encapsulated plugin, so 404, 405 and bad URLs keep Fastify's replies"
    const cure = 'register it on the root; under fastify-cli, write `export default fp(app)`, with fastify-plugin'
    warn(app, `${problem}: ${cure}`)
  })
}

export function notFoundError (request: FastifyRequest, methodNotAllowed: boolean): Error {
  const { method, originalUrl } = request
  const allowed = methodNotAllowed ? methodsAt(request) : []
  // The request's own method has a route where that route called reply.callNotFound().
  if (allowed.length > 0 && !allowed.includes(method)) return new WebErrors.MethodNotAllowed({ method, allowed })
  return unthrown(WebErrors.NoHandler, { path: cut(pathOf(originalUrl), MAX_PATH) })
}
