// Puts the plugin behind the app's error handlers, also for the routes that were there before it and no hook has seen.
import type { FastifyInstance } from 'fastify'
import { SetupError } from '../setup-error'
import {
  handlerLinkOf, isDefaultLink, isRoot, listRoutes, rootScopeOf, scopesIn, type HandlerLink, type RouteContext
} from './internals'

type ErrorHandler = (...args: unknown[]) => unknown

// An app's routes are listed once, however many scopes have the plugin.
const listings = new WeakMap<FastifyInstance, RouteContext[] | undefined>()

/**
 * Puts the scope's error handler behind those that its routes have. The function that it gives does so once the app is
 * ready, since only then has each route its last handler, and returns the routes that no hook may have seen.
 */
export function coverEarlier (app: FastifyInstance, isOurs: (scope: FastifyInstance) => boolean): () => RouteContext[] {
  const root = rootScopeOf(app)
  if (!listings.has(root) && app.printRoutes() !== '(empty tree)') listings.set(root, undefined)
  const hadRoutes = listings.has(root)
  const hadScopes = scopesIn(app).length > 1
  const ours = handlerLinkOf(app)
  app.addHook('onRoute', (route) => {
    route.errorHandler &&= rejecting(route.errorHandler as ErrorHandler)
  })

  return () => {
    const isLate = hadRoutes || hadScopes
    if (!isLate && ours === undefined) return []
    const all = isLate ? listings.get(root) ?? listRoutes(app) : []
    if (isLate) listings.set(root, all)
    const isReachable = all.every(({ errorHandler, server }) => server && typeof errorHandler?.func === 'function')
    if (ours === undefined || !isReachable || (hadRoutes && all.length === 0)) throw unreachable(app)

    const routes = all.filter(({ server }) => isOurs(server))
    const cover = coverWith(ours, isRoot(app) ? undefined : handlerLinkOf(Object.getPrototypeOf(app)))
    for (const route of routes) route.errorHandler = cover(route.errorHandler)
    // A not-found handler has the error handler of its scope.
    for (const scope of scopesIn(app).filter(isOurs)) cover(handlerLinkOf(scope)!)
    return routes
  }
}

/** The plugin goes behind the handlers of its scope, and before `outer`, the one of the scope around it. */
function coverWith (ours: HandlerLink, outer: HandlerLink | undefined): (link: HandlerLink) => HandlerLink {
  const isOuter = (link: HandlerLink): boolean =>
    link === outer || isDefaultLink(link) || Object.prototype.isPrototypeOf.call(link, outer!)

  return function cover (link): HandlerLink {
    if (link.func === ours.func) return link
    if (isOuter(link)) return Object.assign(Object.create(link), { func: ours.func })
    link.func = rejecting(link.func as ErrorHandler)
    return Object.setPrototypeOf(link, cover(Object.getPrototypeOf(link)))
  }
}

const wrapped = new WeakSet<ErrorHandler>()

/** Fastify sends what a handler throws as a 200 unless it is an `Error`. It passes any rejection on. */
function rejecting (handler: ErrorHandler): ErrorHandler {
  if (wrapped.has(handler)) return handler
  function errorHandler (this: unknown, ...args: unknown[]): unknown {
    try {
      return handler.apply(this, args)
    } catch (thrown) {
      if (thrown instanceof Error) throw thrown
      return Promise.reject(thrown)
    }
  }
  wrapped.add(errorHandler)
  return errorHandler
}

function unreachable (app: FastifyInstance): SetupError {
  const problem = `under Fastify ${app.version} it cannot cover a route that came before it`
  const routes = app.printRoutes({ commonPrefix: false })
  return new SetupError(`${problem}: await its register() before you add any of these\n${routes}`)
}
