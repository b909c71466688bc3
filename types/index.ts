import type { FastifyReply, FastifyRequest } from 'fastify'
import type { BuiltInCode } from '../lib/codes'

export type { BuiltInCode }

/** Any text, of which an editor offers those that are known. */
export type Offering<Known extends string> = Known | (string & Record<never, never>)

/** The arguments of an entry. Their order gives each one its position. */
export type Args = Record<string, unknown>

export type ErrorHeaders = Record<string, string | number | string[]>

export type RequestPart = 'path' | 'query' | 'header' | 'cookie' | 'body'

/** The `errorCode` keyword: one code for every rule of a value, or a code for each keyword, with `default`. */
export type ErrorCodeKeyword = string | { [Key in Offering<RuleKeyword>]?: string | undefined }

type RuleKeyword =
  | 'default' | 'required' | 'type' | 'enum' | 'const' | 'pattern' | 'format' | 'multipleOf' | 'uniqueItems'
  | `${'min' | 'max'}${'imum' | 'Length' | 'Items' | 'Properties'}` | `exclusive${'Minimum' | 'Maximum'}`
  | `${'additional' | 'unevaluated'}${'Properties' | 'Items'}` | 'propertyNames' | 'dependencies' | 'dependentRequired'
  | 'contains' | 'anyOf' | 'oneOf' | 'not' | 'custom'

export type ErrorClass<Instance = object> = abstract new (...args: never[]) => Instance

/** What the option `guidance` adds to each entry. */
export interface Guidance {
  /** Whether the same request may succeed later, unchanged. */
  retryable?: boolean
  /** Where to read more about the code. */
  doc_url?: string
}

/** One item of a reply. */
export interface ErrorEntry extends Guidance {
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

export interface ErrorsBodyEntry extends Guidance {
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

type EntryWith<Code> = { code: Code, message: string, field?: string, in?: RequestPart } & Guidance

/** An argument as it arrives in JSON. */
type AsJson<Value> = Value extends Date | bigint ? string : Value

/** An absent argument is `null` where a later one follows. */
type SentArgs<A> = { [Name in keyof A]: AsJson<A[Name]> | (undefined extends A[Name] ? null : never) }

/**
 * The entries that error classes and codes give, as a client reads them where the server exposes arguments.
 *
 * @example
 * type Entry = EntryOf<typeof Taken | typeof Quota | BuiltInCode>
 */
export type EntryOf<Class> = Class extends ErrorClass<{ args: infer A }> & { readonly code: infer Code }
  ? EntryWith<Code> & (Record<never, never> extends A ? { arguments?: SentArgs<A> } : { arguments: SentArgs<A> })
  : Class extends string ? EntryWith<Class> & { arguments?: Args } : never

/** A handled error: all that is known about it, ready to be formatted. */
export interface HttpError {
  readonly status: number
  readonly errors: ErrorEntry[]
  readonly truncated: boolean
  readonly headers: ErrorHeaders
  readonly locale: string
  readonly fingerprint?: string | undefined
  readonly debug?: DebugInfo | undefined
  readonly request?: FastifyRequest | undefined
  readonly originalError: unknown
  readonly refinedError: unknown
  /** The public `'errors'` body, so that stringifying an `HttpError` leaks nothing. */
  toJSON (): ErrorsBody
}

export interface HandledEntry {
  code: string
  args?: Args | undefined
  /** Properties of the error to use as arguments, after `args`. */
  expose?: readonly string[] | undefined
  /** The text to use when no message file has one. In a `handle` that is an object, it may hold `{name}`. */
  message?: string | undefined
  field?: string | undefined
  in?: RequestPart | undefined
  extensions?: Record<string, unknown> | undefined
  retryable?: boolean | undefined
}

/** What a handler makes of an error. */
export type Handled =
  { status: number, headers?: ErrorHeaders | undefined, retryable?: boolean | undefined } &
  (HandledEntry | { errors: HandledEntry[] })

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
  schema?: object | undefined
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
  status?: number | undefined
  field?: string | undefined
}

interface Override {
  /** The status to send instead. */
  status?: number | undefined
  /** The code to send instead. */
  code?: string | undefined
}

export type LogLevel = 'fatal' | 'error' | 'warn' | 'info' | 'debug' | 'trace' | 'silent'

export interface ValidationOptions {
  /** The status of a reply of violations. @default 400 */
  status?: number | undefined
  /** How many entries a reply may have. Past it, the reply is `truncated`. @default 50 */
  maxViolations?: number | undefined
  /** Enforces `schema.cookies`, which needs `@fastify/cookie`. @default false */
  cookies?: boolean | undefined
  /** `false` keeps every value of the client's out of the reply. @default true */
  echo?: boolean | undefined
  /** Takes a schema's `title` as the label of its field, where the messages have none. @default false */
  labelFromTitle?: boolean | undefined
}

export interface DatabaseOptions {
  /** The code, status and field for each constraint, by its name. */
  constraints?: Record<string, ConstraintMapping> | undefined
  /** Names the field of a duplicate key or of an ORM's validation error, if the request sent it. @default false */
  fields?: boolean | undefined
}

export interface ErrorsPluginOptions {
  /** The app's texts: by locale, or from files. In a list, a later source wins, key by key. */
  messages?: MessageSource | readonly MessageSource[] | undefined
  /** The app's own i18next instance, in place of `messages`. It is never reconfigured. */
  i18next?: I18nextInstance | undefined
  /** The namespace of i18next, or the name of the files, that holds the texts. @default 'errors' */
  namespace?: string | undefined
  /** The language of a reply whose request asks for none on offer. @default 'en' */
  defaultLocale?: string | undefined
  /** The languages on offer. By default those that the app has messages for. */
  locales?: readonly string[] | undefined
  /** Chooses the language of a request. It is asked before `Accept-Language`. */
  locale?: ((request: FastifyRequest) => string | undefined) | undefined
  /** Whether an entry has its `arguments`. @default 'never' */
  exposeArguments?: 'never' | 'non-empty' | 'always' | undefined
  /** An id that stands in both the reply and the log line. @default false */
  fingerprint?: boolean | 'uuid' | 'md5' | 'request-id' | 'trace-id' | ((httpError: HttpError) => string) | undefined
  /** Gives each entry `retryable`, and a `doc_url` where there is a page to link to. @default false */
  guidance?: boolean | {
    /** A URL, to which the code is appended. By default it is the help page, if that is served. */
    docs?: string | undefined
  } | undefined
  /** Members of the app's own, such as a trace id, for the top of every built-in body but HTML. */
  extend?: {
    /** Gives the members. They never replace a standard one. */
    members: (httpError: HttpError) => object | undefined
    /** Their object schema, for OpenAPI. */
    schema?: object | undefined
  } | undefined
  /** The form of the body. A list is negotiated by `Accept`, and its first item is the default. @default 'errors' */
  format?: Format | readonly Format[] | undefined
  /** For Problem Details: `typeBase` and the code make a problem's `type`. */
  problem?: {
    /** A URI, to which the code is appended. */
    typeBase?: string | undefined
  } | undefined
  /** The app's own error pages, for the `'html'` format: a directory of them, or a function. */
  html?: {
    /** A directory with `404.html`, `4xx.html` or `error.html`. */
    pages: string | URL
  } | {
    /** Gives the whole page. It must escape what it prints. */
    render: (httpError: HttpError) => string
  } | undefined
  /** Map errors that the app does not control. They are asked before the built-in ones, and the first match wins. */
  handlers?: readonly Handler[] | undefined
  /** What a built-in code becomes, whichever source raised it. */
  overrides?: { [Code in Offering<BuiltInCode>]?: Override | undefined } | undefined
  /** Handles what nothing else takes. */
  fallback?: Handle<unknown> | undefined
  /** Replace an error, in order, before any handler sees it. `undefined` or `null` keeps it. */
  refiners?: ReadonlyArray<(error: unknown) => unknown> | undefined
  /** Observers of every handled error. They are never awaited. */
  postProcessors?: ReadonlyArray<(httpError: HttpError) => void | Promise<void>> | undefined
  /** Whether each error gets its log line, or a function that writes it. @default true */
  log?: boolean | ((httpError: HttpError) => void) | undefined
  /** The level of the log line, by status or by code. A code goes first. */
  logLevels?: Record<number | string, LogLevel> | undefined
  /** How violations of a schema are reported. */
  validation?: ValidationOptions | undefined
  /** `false` leaves the not-found handler to the app. @default true */
  notFound?: boolean | undefined
  /** Whether a URL that has other methods is a 405 and not a 404. @default true */
  methodNotAllowed?: boolean | undefined
  /** Whether the errors of auth packages are known, and the `WWW-Authenticate` of a 401. @default true */
  security?: boolean | {
    /** The `WWW-Authenticate` of a 401 that has none. @default 'Bearer' */
    challenge?: string | undefined
  } | undefined
  /** Whether the errors of databases are known, and what their constraints become. @default true */
  database?: boolean | DatabaseOptions | undefined
  /** Whether the failure of an outbound call is a 502 or a 504. @default true */
  upstream?: boolean | undefined
  /** `false` keeps a status, a text and headers only of an error that was made to be sent. @default true */
  trustStatus?: boolean | undefined
  /** Error classes to list in the catalogue, beside those that routes declare. */
  errors?: readonly ErrorClass[] | undefined
  /** Serves the catalogue at `url`, as JSON and as a page. */
  catalog?: {
    /** The path of the route, such as `/errors`. */
    url: string
  } | undefined
  /** What start-up does about mistakes in the messages. @default 'warn' */
  checkMessages?: 'warn' | 'throw' | false | undefined
  /** Warns once of each code that a route sends but does not document, and of errors sent by hand. @default false */
  warnUndeclared?: boolean | undefined
  /** Adds stacks to every reply. Never for production. @default false */
  debug?: boolean | undefined
}

export interface CatalogEntry extends Guidance {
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

// Of HTTP/1 or HTTP/2, and with any type provider
type AnyRequest = Pick<FastifyRequest, 'id' | 'method' | 'originalUrl' | 'is404'>
type AnyReply = Pick<FastifyReply, 'sent' | 'statusCode' | 'elapsedTime'>

/** `app.codedErrors` */
export interface CodedErrors {
  /** Handles, logs and post-processes an error that has no reply, as in a queue or on a WebSocket. */
  handle (error: unknown, options?: { locale?: string | undefined, request?: AnyRequest | undefined }): HttpError
  /** Returns the value as the validator left it, or throws its violations. */
  validate<Schema extends object> (schema: Schema, value: unknown): OutputOf<Schema>
  /** Sends the 404 or 405 answer, for an app with a not-found handler of its own. */
  notFound<Reply extends AnyReply> (request: AnyRequest, reply: Reply): Reply
  /** Lists every known code, sorted. */
  catalog (options?: { locale?: string | undefined }): CatalogEntry[]
}
