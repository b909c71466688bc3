// The error handler of a scope, and the routes that were there before it, which no onRoute hook has seen.
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { defaultErrorHandlerName, isRoot, ownsPrefix, rootOf } from './internals'
import { nameRoutes, warn, type Route } from './notices'

interface PrintedRoute extends Route {
  readonly errorHandler: string | undefined
}

/**
 * Once the app is ready: the routes that were declared after a `register` that was not awaited. Their errors are
 * handled, but their codes are not known.
 */
export type UnseenRoutes = () => Route[]

/** What the registrations in one app share. */
interface Survey {
  registrations: number
  /** All its routes, once it is ready. */
  routes?: Map<string, PrintedRoute>
}

// To list the routes takes time in proportion to the whole app, so only this many registrations do it as they load.
const MAX_EARLY_LISTS = 10

const surveys = new WeakMap<FastifyInstance, Survey>()

export function setErrorHandler (
  app: FastifyInstance,
  send: (error: unknown, reply: FastifyReply) => void
): UnseenRoutes {
  const errorHandler = (error: unknown, _request: FastifyRequest, reply: FastifyReply): void => send(error, reply)
  const survey = surveys.get(rootOf(app)) ?? { registrations: 0 }
  surveys.set(rootOf(app), survey)
  // The name is how this registration's routes are told from the others'.
  Object.defineProperty(errorHandler, 'name', { value: `codedErrors${survey.registrations++}` })
  const before = survey.registrations <= MAX_EARLY_LISTS ? listRoutes(app) : undefined
  app.setErrorHandler(errorHandler)

  let earlier: PrintedRoute[] = []
  // Only now does each route have its final error handler.
  app.addHook('onReady', async () => {
    if (before?.size === 0) return
    survey.routes ??= listRoutes(app)
    const candidates = [...survey.routes].filter(([id]) => before?.has(id) ?? true).map(([, route]) => route)
    earlier = before === undefined ? [] : candidates
    const fastifysOwn = defaultErrorHandlerName(app)
    const uncovered = candidates.filter((route) => route.errorHandler === fastifysOwn && isOurs(route, app))
    if (uncovered.length === 0) return
    const consequence = 'will send raw error messages; register the plugin first'
    warn(app, `${nameRoutes(uncovered)} came before the plugin, and ${consequence}`)
  })
  return () => earlier.filter((route) => route.errorHandler === `bound ${errorHandler.name}`)
}

function isOurs ({ url }: Route, app: FastifyInstance): boolean {
  if (isRoot(app)) return true
  const prefix = app.prefix.replace(/\/$/, '')
  return ownsPrefix(app) && `${url}/`.startsWith(`${prefix}/`)
}

/** The routes by `METHOD /url`. Fastify shows them only as a printed tree. */
function listRoutes (app: FastifyInstance): Map<string, PrintedRoute> {
  const routes = new Map<string, PrintedRoute>()
  const path: string[] = []
  let methods: string[] = []
  let url = ''

  for (const line of app.printRoutes({ includeMeta: ['errorHandler'] }).split('\n')) {
    const [, indent, segment] = /^([│ ]*)[├└]── (?:\(empty root node\)|(\S*))/.exec(line) ?? []
    if (indent !== undefined) path.splice(indent.length / 4, Infinity, segment ?? '')
    const listed = / \(([A-Z, -]+)\)( \{.*)?$/.exec(line)?.[1]
    if (listed !== undefined) {
      methods = listed.split(', ')
      url = path.join('')
    }
    // Until it is ready, a route with a handler of its own prints no name.
    const printed = /• \(errorHandler\) "(.*)\(\)"/.exec(line)?.[1]
    for (const method of methods) {
      const id = `${method} ${url}`
      routes.set(id, { method, url, errorHandler: printed ?? routes.get(id)?.errorHandler })
    }
  }

  for (const route of routes.values()) {
    if (route.method === 'GET') routes.delete(`HEAD ${route.url}`)
  }
  return routes
}
