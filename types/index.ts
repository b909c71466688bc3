import type { FastifyReply, FastifyRequest } from 'fastify'

/** The arguments of an entry. Their order gives each one its position. */
export type Args = Record<string, unknown>

export type ErrorHeaders = Record<string, string | number | string[]>

export type RequestPart = 'path' | 'query' | 'header' | 'cookie' | 'body'

/** The `errorCode` keyword: one code for every rule of a value, or a code for each keyword, with `default`. */
export type ErrorCodeKeyword = string | Record<string, string>

export type ErrorClass<Instance = object> = abstract new (...args: never[]) => Instance

/** One item of a reply. */
export interface ErrorEntry {
  code: string
  message: string
  args: Args
  field?: string
  /** A JSON Pointer into the request body, as a URI fragment. */
  pointer?: string
  in?: RequestPart
  extensions?: Record<string, unknown>
}

export interface DebugInfo {
  stack: string
  /** The stack of each cause, nearest first. */
  causes: string[]
  /** The keys that were looked up, as `locale:key`. */
  messageKeys: string[]
  /** For an unknown error: the key of a bundle that would map it. */
  mappingKey?: string
}

export interface ErrorsBodyEntry {
  code: string
  message: string
  field?: string
  in?: RequestPart
  arguments?: Args
  [extension: string]: unknown
}

/** The body of the `'errors'` format. */
export interface ErrorsBody {
  errors: ErrorsBodyEntry[]
  truncated?: true
  fingerprint?: string
  debug?: DebugInfo
}

/** An argument as it arrives in JSON. */
type AsJson<Value> = Value extends Date | bigint ? string : Value

/** An absent argument is `null` where a later one follows. */
type SentArgs<A> = { [Name in keyof A]: AsJson<A[Name]> | (undefined extends A[Name] ? null : never) }

/**
 * The entries that error classes give, as a client reads them where the server exposes arguments.
 *
 * @example
 * type Entry = EntryOf<typeof Taken | typeof Quota>
 */
export type EntryOf<Class> = Class extends ErrorClass<{ args: infer A }> & { readonly code: infer Code }
  ? { code: Code, message: string, field?: string, in?: RequestPart } &
    (Record<never, never> extends A ? { arguments?: SentArgs<A> } : { arguments: SentArgs<A> })
  : never

/** A handled error: all that is known about it, ready to be formatted. */
export interface HttpError {
  readonly status: number
  readonly errors: ErrorEntry[]
  readonly truncated: boolean
  readonly headers: ErrorHeaders
  readonly locale: string
  readonly fingerprint?: string
  readonly debug?: DebugInfo
  readonly request?: FastifyRequest
  readonly originalError: unknown
  readonly refinedError: unknown
  /** The public `'errors'` body, so that stringifying an `HttpError` leaks nothing. */
  toJSON (): ErrorsBody
}

export interface HandledEntry {
  code: string
  args?: Args
  /** Properties of the error to use as arguments, after `args`. */
  expose?: readonly string[]
  /** The text to use when no message file has one. It may hold `{name}` and `{0}`. */
  message?: string
  field?: string
  extensions?: Record<string, unknown>
}

/** What a handler makes of an error. */
export type Handled = { status: number, headers?: ErrorHeaders } & (HandledEntry | { errors: HandledEntry[] })

/** Returns `undefined` to pass the error on to the next handler. */
export type Handle<Thrown> = (error: Thrown, request: FastifyRequest | undefined) => Handled | undefined

export type Handler = (
  | { type: ErrorClass }
  | { code: string | number }
  | { name: string }
  | { canHandle: (error: unknown) => boolean }
) & { handle: Handled | Handle<Error & { code?: unknown }> }

export interface CustomFormat {
  contentType: string
  render (httpError: HttpError): string | Uint8Array
  /** The JSON Schema of the body, for OpenAPI. */
  schema?: object
}

export type Format =
  | 'errors' | 'problem' | 'fastify' | 'xml' | 'html' | ((httpError: HttpError) => unknown) | CustomFormat

/** Templates by key, flat or nested. */
export interface Messages {
  [key: string]: string | Messages
}

/** Templates by locale, a directory of message files, or the base file of a `.properties` bundle. */
export type MessageSource = Record<string, Messages> | string | URL

/** An i18next instance. It is typed by shape, so that one from any copy of that package fits. */
export interface I18nextInstance {
  isInitialized: boolean
  getResourceBundle (language: string, namespace: string): unknown
}

export interface ConstraintMapping {
  code: string
  status?: number
  field?: string
}

export type LogLevel = 'fatal' | 'error' | 'warn' | 'info' | 'debug' | 'trace' | 'silent'

export interface ErrorsPluginOptions {
  /** In a list, a later source wins, key by key. */
  messages?: MessageSource | readonly MessageSource[]
  /** The app's own i18next instance, in place of `messages`. It is never reconfigured. */
  i18next?: I18nextInstance
  /** @default 'errors' */
  namespace?: string
  /** @default 'en' */
  defaultLocale?: string
  /** The languages on offer. By default those that the app has messages for. */
  locales?: readonly string[]
  /** Asked before `Accept-Language`. */
  locale?: (request: FastifyRequest) => string | undefined
  /** @default 'never' */
  exposeArguments?: 'never' | 'non-empty' | 'always'
  /** An id that stands in both the reply and the log line. @default false */
  fingerprint?: boolean | 'uuid' | 'md5' | 'request-id' | 'trace-id' | ((httpError: HttpError) => string)
  /** A list is negotiated by `Accept`, and its first item is the default. @default 'errors' */
  format?: Format | readonly Format[]
  problem?: { typeBase?: string }
  html?: { pages: string | URL } | { render: (httpError: HttpError) => string }
  /** Asked before the built-in handlers. The first match wins. */
  handlers?: readonly Handler[]
  /** What a built-in code becomes, whichever source raised it. */
  overrides?: Record<string, { status?: number, code?: string }>
  /** Handles what nothing else takes. */
  fallback?: Handle<unknown>
  /** Applied in order before any handler. `undefined` or `null` keeps the error. */
  refiners?: ReadonlyArray<(error: unknown) => unknown>
  /** Observers of every handled error. They are never awaited. */
  postProcessors?: ReadonlyArray<(httpError: HttpError) => void | Promise<void>>
  log?: boolean | ((httpError: HttpError) => void)
  /** The level of the log line, by status or by code. A code goes first. */
  logLevels?: Record<number | string, LogLevel>
  validation?: { status?: number, maxViolations?: number, cookies?: boolean, echo?: boolean, labelFromTitle?: boolean }
  /** `false` leaves the not-found handler to the app. @default true */
  notFound?: boolean
  /** @default true */
  methodNotAllowed?: boolean
  security?: boolean | { challenge?: string }
  database?: boolean | { constraints?: Record<string, ConstraintMapping> }
  /** @default true */
  upstream?: boolean
  /** `false` keeps a status, a text and headers only of an error that was made to be sent. @default true */
  trustStatus?: boolean
  /** Error classes to list in the catalogue, beside those that routes declare. */
  errors?: readonly ErrorClass[]
  /** Serves the catalogue. */
  catalog?: { url: string }
  /** @default 'warn' */
  checkMessages?: 'warn' | 'throw' | false
  /** Logs once for each route and code that was sent but is not documented there. @default false */
  warnUndeclared?: boolean
  /** Adds stacks to every reply. Never for production. @default false */
  debug?: boolean
}

export interface CatalogEntry {
  code: string
  status: number
  arguments: string[]
  /** The text of the code, with its placeholders unfilled. */
  message: string
  /** Why the error happens, and what to do. */
  description?: string
}

/** A schema of Zod, Valibot, ArkType or any other library that follows standardschema.dev. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly vendor: string
    readonly validate: (value: unknown) => unknown
    readonly types?: { readonly output: Output } | undefined
  }
}

/** typebox-1.mts gives it its `output`. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars
export interface TypeBox1<Schema> {}

/** The type of the values that a schema gives. */
export type OutputOf<Schema> = Schema extends { static: unknown }
  ? (Schema & { params: [] })['static']
  : Schema extends { '~kind': string } | { '~unsafe': unknown }
    ? TypeBox1<Schema> extends { output: infer Output } ? Output : unknown
    : Schema extends StandardSchema<infer Output> ? Output : unknown

/** `app.codedErrors` */
export interface CodedErrors {
  /** Handles, logs and post-processes an error that has no reply, as in a queue or on a WebSocket. */
  handle (error: unknown, options?: { locale?: string, request?: FastifyRequest }): HttpError
  /** Returns the value as the validator left it, or throws its violations. */
  validate<Schema extends object> (schema: Schema, value: unknown): OutputOf<Schema>
  /** Sends the 404 or 405 answer, for an app with a not-found handler of its own. */
  notFound (request: FastifyRequest, reply: FastifyReply): FastifyReply
  /** Lists every known code, sorted. */
  catalog (options?: { locale?: string }): CatalogEntry[]
}
