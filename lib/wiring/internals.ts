// The one place that reads Fastify's private state. Nothing public shows a validator factory, a schema error
// formatter or AJV options that were given to the constructor, and all three must keep working. A reply's headers
// are read for speed alone.
import type { FastifyInstance, FastifyReply } from 'fastify'

export type Compiler = (route: { schema: unknown, method?: string, url?: string, httpPart?: string }) => unknown
export type BuildValidator = (schemas: unknown, options: { plugins?: unknown[] }) => Compiler

export interface Internals {
  buildValidator: BuildValidator
  hasFormatter: boolean
  /** The options of the constructor. */
  options: { ajv: object } & Record<symbol, unknown>
}

/** Gives `undefined` if a release of Fastify has moved them; the plugin then does without. */
export function readInternals (app: FastifyInstance): Internals | undefined {
  const read = (name: string): unknown => Reflect.get(app, symbolOf(rootOf(app), name))

  const controller = read('schemaController') as { getValidatorBuilder?: () => BuildValidator } | undefined
  const options = read('options') as Internals['options'] | undefined
  const buildValidator = controller?.getValidatorBuilder?.()
  return buildValidator && options && { buildValidator, options, hasFormatter: read('schemaErrorFormatter') !== null }
}

export type Headers = ReturnType<FastifyReply['getHeaders']>

let kHeaders: symbol | undefined

/** What `reply.getHeaders()` gives, but only to be read: this is without its slow copy. */
export function peekHeaders (reply: FastifyReply): Readonly<Headers> {
  kHeaders ??= symbolOf(reply, 'reply.headers')
  const own = (reply as unknown as Record<symbol, Headers | undefined>)[kHeaders]
  return own === undefined || reply.raw.getHeaderNames().length > 0 ? reply.getHeaders() : own
}

function symbolOf (holder: object, name: string): symbol {
  return Object.getOwnPropertySymbols(holder).find(({ description }) => description === `fastify.${name}`) ?? Symbol(name)
}

/** A scope inherits from its parent. */
export function parentOf (app: FastifyInstance): FastifyInstance | undefined {
  return Object.hasOwn(app, 'server') ? undefined : Object.getPrototypeOf(app)
}

function rootOf (app: FastifyInstance): FastifyInstance {
  const parent = parentOf(app)
  return parent === undefined ? app : rootOf(parent)
}
