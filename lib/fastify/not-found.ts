// Unknown URLs, and 405 beside 404. Fastify refuses a second handler for a prefix, and so one of the app's stays.
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { cut, MAX_PATH, pathOf } from '../client-text'
import { WebErrors } from '../errors/built-in'
import { unthrown } from '../errors/define-error'
import { attempt } from '../unknown'
import { methodsAt } from './allowed-methods'
import { rootScopeOf } from './internals'
import { handlerAtRoot } from './server'

type NotFound = (request: FastifyRequest, reply: FastifyReply) => void

/** Without a handler, Fastify leaves its one place free, and a handler that the app sets later takes over. */
export function answerForRoot (app: FastifyInstance, notFound: NotFound): void {
  const root = rootScopeOf(app)
  const options = {
    preHandler: (request: FastifyRequest, reply: FastifyReply) => { notFound(request, reply) },
    errorHandler: root === app ? undefined : handlerAtRoot
  }
  attempt(() => root.setNotFoundHandler(options, undefined as never))
}

export function answerForPrefix (app: FastifyInstance, notFound: NotFound): void {
  attempt(() => app.setNotFoundHandler((request, reply) => { notFound(request, reply) }))
}

export function notFoundError (request: FastifyRequest, methodNotAllowed: boolean): Error {
  const { method, originalUrl } = request
  const allowed = methodNotAllowed ? methodsAt(request) : []
  // The request's own method has a route where that route called reply.callNotFound().
  if (allowed.length > 0 && !allowed.includes(method)) return new WebErrors.MethodNotAllowed({ method, allowed })
  return unthrown(WebErrors.NoHandler, { path: cut(pathOf(originalUrl), MAX_PATH) })
}
