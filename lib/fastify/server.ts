// The errors that come before there is a route: on the socket, in the router, and during shutdown.
import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { WebErrors } from '../errors/built-in'
import type { Pipeline } from '../pipeline'
import type { Internals } from './internals'
import { wireSocket } from './socket'

// A marker that survives the spread, and that Fastify keeps with its options.
const kServerOptions = Symbol.for('fastify-coded-errors.serverOptions')

export interface ServerOptions {
  readonly return503OnClosing: false
  // Loose enough for any kind of server.
  readonly frameworkErrors: (error: FastifyError, request: unknown, reply: unknown) => void
}

/**
 * Routes the errors that only Fastify's constructor can reach: a bad URL, an over-long parameter, and shutdown.
 *
 * @example
 * const app = Fastify({ ...serverOptions, logger: true })
 */
export const serverOptions: ServerOptions = Object.freeze({
  [kServerOptions]: true,
  return503OnClosing: false,
  frameworkErrors
} as ServerOptions)

/** reply.send(error) would not reach the error handler from here. */
function frameworkErrors (error: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  // A handler that the app set after the plugin may return its body, or throw.
  const send = (payload: unknown): unknown => payload === undefined || reply.send(payload)
  new Promise((resolve) => resolve(request.server.errorHandler(error, request, reply))).then(send, send)
}

/** fastify-cli merges an app's options, and leaves symbols out. */
export function hasServerOptions (internals: Internals | undefined): boolean {
  if (internals === undefined) return false
  const { options } = internals
  const isMerged = options.frameworkErrors === frameworkErrors && options.return503OnClosing === false
  return isMerged || options[kServerOptions] === true
}

export function wireServer (app: FastifyInstance, pipeline: Pipeline, internals: Internals | undefined): void {
  wireSocket(app, pipeline, internals)
  if (hasServerOptions(internals)) {
    let closing = false
    app.addHook('preClose', (done) => {
      closing = true
      done()
    })
    app.addHook('onRequest', (_request, _reply, done) => closing ? done(new WebErrors.Unavailable()) : done())
  }
}
