// Tells 405 from 404.
import type { FastifyInstance, FastifyRequest, HTTPMethods } from 'fastify'
import { WebErrors } from '../errors/built-in'
import { cut, MAX_PATH, pathOf } from '../text'

type Constraints = Record<string, string> | undefined

export function notFoundError (request: FastifyRequest, methodNotAllowed: boolean): Error {
  const { method } = request
  const allowed = methodNotAllowed ? methodsOf(request) : []
  // The request's own method has a route where that route called reply.callNotFound().
  if (allowed.length === 0 || allowed.includes(method)) return new WebErrors.NoHandler({ path: cut(pathOf(request.originalUrl), MAX_PATH) })
  return new WebErrors.MethodNotAllowed({ method, allowed })
}

function methodsOf (request: FastifyRequest): string[] {
  const { server } = request
  const url = pathOf(request.url)
  const version = request.headers['accept-version']
  const host = server.hasConstraintStrategy('host') ? { host: request.headers.host ?? request.host } : undefined
  // A version hides the routes that have none, so those are looked up apart.
  const versioned = typeof version === 'string' && server.hasConstraintStrategy('version') ? { ...host, version } : undefined
  return server.supportedMethods.filter((method) => hasRoute(server, method, url, host) || (versioned !== undefined && hasRoute(server, method, url, versioned)))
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
