// Asks the router which methods a request's URL has.
import type { IncomingMessage } from 'node:http'
import type { FastifyInstance, FastifyRequest, HTTPMethods } from 'fastify'
import { pathOf } from '../client-text'
import { readInternals } from './internals'

type Constraints = Record<string, unknown>
type DeriveConstraint = (request: IncomingMessage) => unknown

/** What is fixed once the app is ready. */
interface Router {
  /** Those that have any route. */
  readonly methods: string[]
  readonly constraints: Array<[string, DeriveConstraint]>
}

const builtInConstraints: Record<string, DeriveConstraint> = {
  host: ({ headers }) => headers.host ?? headers[':authority'],
  version: ({ headers }) => headers['accept-version']
}

const routers = new WeakMap<FastifyInstance['server'], Router>()

/** The methods with which the same request would have found a route. Its own counts only beside another. */
export function methodsAt ({ server, raw, url, method: own }: FastifyRequest): string[] {
  const router = routerOf(server)
  const path = pathOf(url)
  const constraints: Constraints = {}
  for (const [name, derive] of router.constraints) constraints[name] = derive(raw)
  const fits = (method: string): boolean => hasRoute(server, method, path, constraints)
  return router.methods.some((method) => method !== own && fits(method)) ? router.methods.filter(fits) : []
}

function routerOf (server: FastifyInstance): Router {
  const known = routers.get(server.server)
  if (known !== undefined) return known

  const derivations = { ...builtInConstraints }
  const { routerOptions, constraints } = readInternals(server)?.options ?? {}
  for (const strategy of Object.values(routerOptions?.constraints ?? constraints ?? {})) {
    const isAsync = strategy.deriveConstraint.length === 3
    derivations[strategy.name] = isAsync ? () => undefined : (request) => strategy.deriveConstraint(request)
  }
  const isUsed = (method: string): boolean => server.printRoutes({ method: method as HTTPMethods }) !== '(empty tree)'
  const router = {
    methods: server.supportedMethods.filter(isUsed),
    constraints: Object.entries(derivations).filter(([name]) => server.hasConstraintStrategy(name))
  }
  routers.set(server.server, router)
  return router
}

function hasRoute (server: FastifyInstance, method: string, url: string, constraints: Constraints): boolean {
  const route = server.findRoute({ method: method as HTTPMethods, url, constraints })
  // What the router finds for a bad URL or an over-long parameter is no route, and has no searchParams.
  if (route?.searchParams === undefined) return false
  const wildcard = route.params['*']
  if (wildcard === undefined) return true
  // The wildcard of @fastify/cors, and one at the root as @fastify/static has, fit any URL and prove none to exist.
  return method !== 'OPTIONS' && countSegments(wildcard) < countSegments(url)
}

function countSegments (path: string): number {
  return path.split('/').filter(Boolean).length
}
