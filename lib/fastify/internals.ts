// The one place that reads Fastify's private state. Nothing public shows a validator factory, a schema error
// formatter, or the AJV options and route constraints that were given to the constructor, and all of them must keep
// working. Nor does anything list the routes and scopes, or reach the error handlers that they have been given.
// A reply's headers are read for speed alone.
import { channel } from 'node:diagnostics_channel'
import type { ServerResponse } from 'node:http'
import type { FastifyInstance, FastifyReply, FastifyRequest, RouteOptions } from 'fastify'
import { attempt } from '../unknown'

export type Compiler = (route: { schema: unknown, method?: string, url?: string, httpPart?: string }) => unknown
export type BuildValidator = (schemas: unknown, options: { plugins?: unknown[], customOptions?: object }) => Compiler

export interface Internals {
  readonly buildValidator: BuildValidator
  readonly hasFormatter: boolean
  /** The options of the constructor. */
  readonly options: ConstructorOptions
}

interface ConstructorOptions extends RouterOptions {
  ajv: object
  clientErrorHandler: object
  disableRequestLogging?: unknown
  frameworkErrors?: unknown
  return503OnClosing?: boolean
  routerOptions?: RouterOptions
  [marker: symbol]: unknown
}

interface RouterOptions {
  constraints?: Record<string, { name: string, deriveConstraint (request: unknown): unknown }>
}

/** Gives `undefined` if a release of Fastify has moved them; the plugin then does without. */
export function readInternals (app: FastifyInstance): Internals | undefined {
  const controller = read(app, 'schemaController') as { getValidatorBuilder?: () => BuildValidator } | undefined
  const options = read(app, 'options') as Internals['options'] | undefined
  const buildValidator = controller?.getValidatorBuilder?.()
  if (buildValidator === undefined || options === undefined) return undefined
  return { buildValidator, options, hasFormatter: read(app, 'schemaErrorFormatter') !== null }
}

export function hasDefaultClientErrorHandler (app: FastifyInstance, internals: Internals | undefined): boolean {
  const hasItsName = app.server.listeners('clientError').some(({ name }) => name === 'bound defaultClientErrorHandler')
  // A minified bundle keeps no names, but it keeps texts.
  const source = String(internals?.options.clientErrorHandler)
  const isMinified = /^function [\w$]{1,3}\(/.test(source)
  return hasItsName || (isMinified && source.includes('Exceeded maximum allowed HTTP header size'))
}

/** Node's own way to the reply of a request that has reached a route. Fastify reads it too. */
export function responseOn (socket: object): ServerResponse | undefined {
  return (socket as { _httpMessage?: ServerResponse | null })._httpMessage ?? undefined
}

/** Each error handler inherits from the one that it replaced, and Fastify calls that one with what it passes on. */
export interface HandlerLink {
  func: unknown
}

/** What Fastify keeps of a route. */
export interface RouteContext extends Pick<RouteOptions, 'schema'> {
  readonly config: RouteOptions['config'] & Pick<RouteOptions, 'method' | 'url'>
  readonly server: FastifyInstance
  errorHandler: HandlerLink
}

/** The router hands out its routes only to the function that describes them for `printRoutes`. */
export function listRoutes (app: FastifyInstance): RouteContext[] {
  const routes = new Set<RouteContext>()
  function note ({ store }: { store: RouteContext }): object {
    routes.add(store)
    return {}
  }
  app.printRoutes(Object.defineProperty({ includeMeta: true }, 'buildPrettyMeta', { get: () => note, set () {} }))
  return [...routes]
}

/** A scope, and all that are inside it so far. */
export function scopesIn (app: FastifyInstance): FastifyInstance[] {
  return [app, ...(read(app, 'children') as FastifyInstance[] | undefined ?? []).flatMap(scopesIn)]
}

export function handlerLinkOf (scope: FastifyInstance): HandlerLink | undefined {
  return read(scope, 'errorHandler') as HandlerLink | undefined
}

export function isDefaultLink (link: HandlerLink): boolean {
  return Object.getPrototypeOf(link).func === undefined
}

/** Gives the test of `disableRequestLogging`, which may be a function, and which later releases keep elsewhere. */
export function quietnessOf (app: FastifyInstance): (request: FastifyRequest | undefined) => boolean {
  const controller = read(app, 'logController') as { isLogDisabled (request: unknown): boolean } | undefined
  const given = (read(app, 'options') as ConstructorOptions | undefined)?.disableRequestLogging
  const isQuiet = (request: FastifyRequest): unknown =>
    controller?.isLogDisabled(request) ?? (typeof given === 'function' ? given(request) : given)
  return (request) => request !== undefined && Boolean(attempt(() => isQuiet(request)))
}

function read (app: FastifyInstance, name: string): unknown {
  return Reflect.get(app, symbolOf(rootScopeOf(app), name))
}

let kHeaders: symbol | undefined

/** What `reply.getHeaders()` gives, but only to be read: this is without its slow copy. */
export function peekHeaders (reply: FastifyReply): Readonly<Record<string, unknown>> {
  kHeaders ??= symbolOf(reply, 'reply.headers')
  const own = (reply as unknown as Record<symbol, Record<string, unknown> | undefined>)[kHeaders]
  const hasAll = own !== undefined && reply.raw.getHeaderNames().length === 0
  return hasAll ? own : reply.getHeaders()
}

const tracedErrors = channel('tracing:fastify.request.handler:error')

/** Whether Fastify has published this error to a tracer. 5.7 and 5.8 do not keep what they have published. */
export function wasTraced (reply: FastifyReply, error: unknown): boolean {
  if (!tracedErrors.hasSubscribers) return false
  const store = Reflect.get(reply, symbolOf(reply, 'diagnosticsStore')) as { error?: unknown } | undefined
  return store === undefined ? /^5\.[78]\./.test(reply.server.version) : store.error === error
}

let kNext = Symbol('unknown')

function nextHandlerKey (reply: FastifyReply): symbol {
  if (!(kNext in reply)) kNext = symbolOf(reply, 'reply.nextErrorHandler')
  return kNext
}

/** Hands each further error of a reply to `handle`. Once Fastify's own handlers are used up, it throws at the next. */
export function divertErrors (reply: FastifyReply, handle: (reply: FastifyReply, error: unknown) => void): void {
  function func (error: unknown): void {
    divertErrors(reply, handle)
    handle(reply, error)
  }
  Reflect.set(reply, nextHandlerKey(reply), { func, isDiverted: true })
}

/** Whether Fastify has handed an error of this reply to a handler, other than through `divertErrors`. */
export function isWithNextHandler (reply: FastifyReply): boolean {
  const next = Reflect.get(reply, nextHandlerKey(reply)) as { isDiverted?: true } | false | undefined
  return next !== undefined && (next === false || next.isDiverted !== true)
}

function symbolOf (holder: object, name: string): symbol {
  const symbols = Object.getOwnPropertySymbols(holder)
  return symbols.find(({ description }) => description === `fastify.${name}`) ?? Symbol(name)
}

/** Any other scope inherits from its parent. */
export function isRoot (app: FastifyInstance): boolean {
  return Object.hasOwn(app, 'server')
}

export function ownsPrefix (app: FastifyInstance): boolean {
  return Object.getPrototypeOf(app).prefix !== app.prefix
}

export function rootScopeOf (app: FastifyInstance): FastifyInstance {
  return isRoot(app) ? app : rootScopeOf(Object.getPrototypeOf(app))
}
