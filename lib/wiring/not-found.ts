// Tells 405 from 404.
import type { FastifyInstance, FastifyRequest, HTTPMethods } from 'fastify'
import type { CodedErrors } from '../../types'
import { WebErrors } from '../errors/built-in'
import { unthrown } from '../errors/define-error'
import { SetupError } from '../errors/setup-error'
import { cut, MAX_PATH, pathOf } from '../http/client-text'
import { ownsPrefix } from './internals'

type Constraints = Record<string, string> | undefined

/** What is fixed once the app is ready. */
interface Router {
  /** Those that have any route. */
  methods: string[]
  byHost: boolean
  byVersion: boolean
}

const routers = new WeakMap<FastifyInstance['server'], Router>()

export function wireNotFound (app: FastifyInstance, notFound: CodedErrors['notFound']): void {
  // Fastify keeps one not-found handler for each prefix.
  if (!ownsPrefix(app)) return
  try {
    app.setNotFoundHandler((request, reply) => {
      notFound(request, reply)
    })
  } catch (cause) {
    const cure = 'pass notFound: false, and call app.codedErrors.notFound(request, reply) from it'
    throw new SetupError(`'${app.prefix || '/'}' already has a not-found handler: ${cure}`, { cause })
  }
}

export function notFoundError (request: FastifyRequest, methodNotAllowed: boolean): Error {
  const { method, url, originalUrl } = request
  const allowed = methodNotAllowed ? methodsAt(pathOf(url), request) : []
  // The request's own method has a route where that route called reply.callNotFound().
  if (allowed.length > 0 && !allowed.includes(method)) return new WebErrors.MethodNotAllowed({ method, allowed })
  return unthrown(WebErrors.NoHandler, { path: cut(pathOf(originalUrl), MAX_PATH) })
}

function methodsAt (url: string, request: FastifyRequest): string[] {
  const { server } = request
  const { methods, byHost, byVersion } = routerOf(server)
  const version = byVersion ? request.headers['accept-version'] : undefined
  const host = byHost ? { host: request.headers.host ?? request.host } : undefined
  // A version hides the routes that have none, so those are looked up apart.
  const lookups = typeof version === 'string' ? [host, { ...host, version }] : [host]
  return methods.filter((method) => lookups.some((constraints) => hasRoute(server, method, url, constraints)))
}

function routerOf (server: FastifyInstance): Router {
  const known = routers.get(server.server)
  if (known !== undefined) return known
  const isUsed = (method: string): boolean => server.printRoutes({ method: method as HTTPMethods }) !== '(empty tree)'
  const router = {
    methods: server.supportedMethods.filter(isUsed),
    byHost: server.hasConstraintStrategy('host'),
    byVersion: server.hasConstraintStrategy('version')
  }
  routers.set(server.server, router)
  return router
}

function hasRoute (server: FastifyInstance, method: string, url: string, constraints: Constraints): boolean {
  const route = server.findRoute({ method: method as HTTPMethods, url, constraints: constraints ?? {} })
  // What the router finds for a bad URL or an over-long parameter is no route, and has no searchParams.
  if (route?.searchParams === undefined) return false
  // A wildcard at the root, as @fastify/cors and @fastify/static have, fits every URL and so proves none to exist.
  const wildcard = route.params['*']
  return wildcard === undefined || countSegments(wildcard) < countSegments(url)
}

function countSegments (path: string): number {
  return path.split('/').filter(Boolean).length
}
