// The violations of a whole request. Fastify stops at the first part that fails, so the parts after it are validated here.
import type { FastifyRequest } from 'fastify'
import type { RequestPart } from '../../types'
import type { ErrorContext, Thrown } from '../../types/internal'
import { isObject } from '../guard/is-object'
import { logFault } from '../guard/logging'
import { mediaTypeOf } from '../http/client-text'
import { collect, createCollector, type Collector } from './collector'
import { formattersText } from './formatter'
import { MAX_LEVELS } from '../schema/path'
import type { Reported } from './adapters/ajv'
import { collectFailure, runValidator, type Failure, type Origin, type Validator } from './validator'

interface Part {
  in: RequestPart
  /** Its name in a route's schema, and on the request. */
  schemaKey: 'params' | 'querystring' | 'headers' | 'cookies' | 'body'
  requestKey: string
  /** When Fastify gets to it. */
  turn: number
}

/** In the order of a reply. */
export const parts: Part[] = [
  { in: 'path', schemaKey: 'params', requestKey: 'params', turn: 0 },
  { in: 'query', schemaKey: 'querystring', requestKey: 'query', turn: 2 },
  { in: 'header', schemaKey: 'headers', requestKey: 'headers', turn: 3 },
  { in: 'cookie', schemaKey: 'cookies', requestKey: 'cookies', turn: 4 },
  { in: 'body', schemaKey: 'body', requestKey: 'body', turn: 1 }
]

const formData = /^\s*multipart\/form-data\s*(;|$)/i

export const NO_BODY = 'web.invalid_or_missing_body'

/** Returns `'crashed'` where the validator threw, and nothing where the error turns out to be no verdict at all. */
export function requestViolations (error: Thrown, context: ErrorContext, limit: number, cookies: boolean): Collector | 'crashed' | undefined {
  const { request } = context
  const failed = parts.find(({ schemaKey }) => schemaKey === error.validationContext)
  if (failed === undefined) return undefined
  const tooDeep = failed.in === 'body' && isOverflow(error, request?.body)
  if (!tooDeep && !Array.isArray(error.validation) && error.ajv !== true) {
    const rejected = error.statusCode === 400 && request !== undefined && validatorOf(request, failed, cookies)?.$async === true
    if (error.statusCode === 500 || rejected) return 'crashed'
    if (error.statusCode !== 400) return undefined
  }

  const collector = createCollector(limit)
  for (const part of parts) {
    if (part.turn < failed.turn) continue
    const validate = request && validatorOf(request, part, cookies)
    const start = collector.entries.length
    try {
      if (part === failed && tooDeep) throw error
      const failure = part === failed
        ? Array.isArray(error.validation) ? error.validation as Reported[] : error
        : validate && !collector.full ? runValidator(validate, request as unknown as Thrown, part.requestKey) : undefined
      if (failure !== undefined) collectPart(collector, failure, part, validate, request)
    } catch (fault) {
      if (part.in === 'body' && isOverflow(fault, request?.body)) collect(collector, { keyword: 'tooDeep', path: [], params: {}, value: request?.body, nodes: [] }, { part: 'body' })
      else logFault(context.logger, 'a validator', fault)
    }
    if (part !== failed) continue
    if (collector.entries.length === start) collect(collector, { keyword: 'custom', path: [], params: {}, value: undefined, nodes: [] }, { part: part.in })
    const draft = collector.entries[start]
    const text = formattersText(error)
    if (draft !== undefined && text !== undefined) collector.entries[start] = { ...draft, text }
  }
  return collector
}

function collectPart (collector: Collector, failure: Failure, part: Part, validate: Validator | undefined, request: FastifyRequest | undefined): void {
  const data = (request as unknown as Thrown | undefined)?.[part.requestKey]
  if (part.in === 'body' && request !== undefined && data === undefined) {
    if (collector.entries.length === collector.limit) collector.truncated = true
    else if (failure !== 'unknown') collector.entries.push({ code: NO_BODY, args: {}, in: 'body' })
    return
  }
  const multipart = part.in === 'body' && formData.test(request?.headers['content-type'] ?? '')
  collectFailure(collector, failure, data, validate, originOf(request!, part), { part: part.in, multipart })
}

function validatorOf (request: FastifyRequest, { schemaKey }: Part, cookies: boolean): Validator | undefined {
  if (schemaKey === 'cookies') return cookies ? cookieValidator(request) : undefined
  const found = request.getValidationFunction(schemaKey) as Validator | Record<string, Validator> | undefined
  return typeof found === 'object' ? ownValue(found, bodyTypeOf(request)) : found
}

export function cookieValidator (request: FastifyRequest): Validator | undefined {
  const schema = request.routeOptions.schema?.cookies
  return isObject(schema) ? request.compileValidationSchema(schema, 'cookies' as never) as Validator : undefined
}

function originOf (request: FastifyRequest, { schemaKey }: Part): Origin {
  return {
    schema () {
      const schema = request.routeOptions.schema?.[schemaKey] as { content?: Record<string, { schema: unknown }> } | undefined
      return schema?.content === undefined ? schema : ownValue(schema.content, bodyTypeOf(request))?.schema
    },
    sharedSchemas: () => request.server.getSchemas(),
    compile: (schema) => request.compileValidationSchema(schema, schemaKey as never)
  }
}

function ownValue<Value> (record: Record<string, Value>, key: string): Value | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined
}

function bodyTypeOf (request: FastifyRequest | undefined): string {
  return mediaTypeOf(request?.headers['content-type'])
}

/** A validator that recurses without end overflows on any body, and that is not the client's doing. */
function isOverflow (error: unknown, body: unknown): boolean {
  if (!(error instanceof RangeError) || !error.message.includes('call stack')) return false
  let level = [body]
  for (let depth = 0; depth < MAX_LEVELS && level.length > 0; depth++) {
    const next: unknown[] = []
    for (const value of level) for (const inner of Object.values(value ?? {})) if (isObject(inner)) next.push(inner)
    level = next
  }
  return level.length > 0
}
