// The error handler of a scope, and the routes that were there before it, which no onRoute hook has seen.
import type { FastifyInstance, FastifyReply } from 'fastify'
import { listRoutes, rootScopeOf, type ListedRoute } from './internals'
import { nameRoutes, warn, type Route } from './notices'

/**
 * Once the app is ready: the routes that were declared after a `register` that was not awaited. Their errors are
 * handled, but their codes are not known.
 */
export type UnseenRoutes = () => Route[]

// The apps that had a route before any registration. Their routes are listed once, when they are ready.
const listings = new WeakMap<FastifyInstance, ListedRoute[] | undefined>()

export function setErrorHandler (
  app: FastifyInstance,
  send: (error: unknown, reply: FastifyReply) => void
): UnseenRoutes {
  const root = rootScopeOf(app)
  if (!listings.has(root) && app.printRoutes() !== '(empty tree)') listings.set(root, undefined)
  app.setErrorHandler((error, _request, reply) => send(error, reply))
  if (!listings.has(root)) return () => []

  const { errorHandler } = app
  const seen = new Set<string>()
  let earlier: ListedRoute[] = []
  app.addHook('onRoute', ({ method, url }) => {
    for (const one of [method].flat()) seen.add(`${one} ${url}`)
  })
  // Only now does each route have its final error handler.
  app.addHook('onReady', async () => {
    listings.set(root, listings.get(root) ?? withoutTwins(listRoutes(app)))
    earlier = listings.get(root)!.filter(({ method, url, scope }) => {
      return (scope === app || Object.prototype.isPrototypeOf.call(app, scope)) && !seen.has(`${method} ${url}`)
    })
    const uncovered = earlier.filter((route) => route.errorHandler === undefined)
    const consequence = 'will send raw error messages; register the plugin first'
    if (uncovered.length > 0) warn(app, `${nameRoutes(uncovered)} came before the plugin, and ${consequence}`)
  })
  return () => earlier.filter((route) => route.errorHandler === errorHandler)
}

/** Fastify adds a HEAD route for a GET, and may add one with a slash at its end. */
function withoutTwins (routes: ListedRoute[]): ListedRoute[] {
  const byName = new Map(routes.map((route) => [`${route.method} ${route.url}`, route]))
  return [...byName.values()].filter(({ method, url }) => method !== 'HEAD' || !byName.has(`GET ${url}`))
}
