// The errors that come before there is a route: on the socket, in the router, and during shutdown.
import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { WebErrors } from '../errors/built-in'
import type { Pipeline } from '../pipeline'
import { handlerLinkOf, isDefaultLink, rootScopeOf, type Internals } from './internals'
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
  new Promise((resolve) => resolve(handlerAtRoot(error, request, reply))).then(send, send)
}

// Under fastify-cli the whole app is one encapsulated plugin, which then stands in for the root.
const standIns = new WeakMap<FastifyInstance, FastifyInstance>()

/** The root's own error handler, or else that of the scope that stands in for it. */
export function handlerAtRoot (error: FastifyError, request: FastifyRequest, reply: FastifyReply): unknown {
  const root = rootScopeOf(request.server)
  const link = handlerLinkOf(root)
  const scope = link !== undefined && isDefaultLink(link) ? standIns.get(root) ?? root : root
  return scope.errorHandler(error, request, reply)
}

/** fastify-cli merges an app's options, and leaves symbols out. */
export function hasServerOptions (internals: Internals | undefined): boolean {
  if (internals === undefined) return false
  const { options } = internals
  const isMerged = options.frameworkErrors === frameworkErrors && options.return503OnClosing === false
  return isMerged || options[kServerOptions] === true
}

export function wireServer (app: FastifyInstance, pipeline: Pipeline, internals: Internals | undefined): void {
  standIns.set(rootScopeOf(app), app)
  wireSocket(app, pipeline, internals)
}

const watchedRoots = new WeakSet<FastifyInstance>()

/** `serverOptions` has turned Fastify's own 503 off for every route, also for those outside the plugin's scope. */
export function refuseWhileClosing (app: FastifyInstance): void {
  const root = rootScopeOf(app)
  if (watchedRoots.has(root)) return
  watchedRoots.add(root)
  let closing = false
  root.addHook('preClose', (done) => {
    closing = true
    done()
  })
  root.addHook('onRequest', (_request, _reply, done) => closing ? done(new WebErrors.Unavailable()) : done())
}
