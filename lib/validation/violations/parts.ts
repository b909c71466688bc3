// The parts of a request, and the validator and the schema that a route has for each.
import type { FastifyRequest } from 'fastify'
import type { RequestPart } from '../../../types'
import { mediaTypeOf } from '../../client-text'
import { isObject } from '../../unknown'
import type { CompiledSchema, Validator } from '../validators/examine'

export interface Part {
  readonly in: RequestPart
  /** Its name in a route's schema, and on the request. */
  readonly schemaKey: 'params' | 'querystring' | 'headers' | 'cookies' | 'body'
  readonly requestKey: string
  /** When Fastify gets to it. */
  readonly turn: number
}

/** In the order of a reply. */
export const parts: readonly Part[] = [
  { in: 'path', schemaKey: 'params', requestKey: 'params', turn: 0 },
  { in: 'query', schemaKey: 'querystring', requestKey: 'query', turn: 2 },
  { in: 'header', schemaKey: 'headers', requestKey: 'headers', turn: 3 },
  { in: 'cookie', schemaKey: 'cookies', requestKey: 'cookies', turn: 4 },
  { in: 'body', schemaKey: 'body', requestKey: 'body', turn: 1 }
]

/** The parts that Fastify never came to. */
export function partsAfter (failed: Part, hasCookies: boolean): Part[] {
  return parts.filter((part) => part.turn > failed.turn && (part.in !== 'cookie' || hasCookies))
}

export function compiledFor (part: Part, request: FastifyRequest | undefined): CompiledSchema {
  const validate = request && validatorOfPart(request, part)
  return { validate, schema: () => schemaOfPart(request!, part), scope: request?.server }
}

function validatorOfPart (request: FastifyRequest, { schemaKey }: Part): Validator | undefined {
  if (schemaKey === 'cookies') return cookieValidator(request)
  const found = request.getValidationFunction(schemaKey) as Validator | Record<string, Validator> | undefined
  return typeof found === 'object' ? forContentType(found, request) : found
}

export function cookieValidator (request: FastifyRequest): Validator | undefined {
  const schema = request.routeOptions.schema?.cookies
  const isGiven = isObject(schema) || typeof schema === 'function'
  return isGiven ? request.compileValidationSchema(schema as never, 'cookies' as never) as Validator : undefined
}

function schemaOfPart (request: FastifyRequest, { schemaKey }: Part): unknown {
  const schema = request.routeOptions.schema?.[schemaKey] as { content?: Record<string, { schema: unknown }> }
  return schema?.content === undefined ? schema : forContentType(schema.content, request)?.schema
}

function forContentType<Value> (byType: Record<string, Value>, request: FastifyRequest): Value | undefined {
  const type = mediaTypeOf(request.headers['content-type'])
  return Object.hasOwn(byType, type) ? byType[type] : undefined
}
