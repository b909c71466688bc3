import type { FastifyRequest } from 'fastify'
import type { Args, DebugInfo, ErrorEntry, ErrorHeaders, ErrorsBody, ErrorsBodyEntry, ErrorsPluginOptions, HttpError } from '../../types'

export type Exposure = NonNullable<ErrorsPluginOptions['exposeArguments']>

export interface Origin {
  request: FastifyRequest | undefined
  originalError: unknown
  refinedError: unknown
  exposure: Exposure
}

const entryMembers: ReadonlySet<string> = new Set(['code', 'message', 'field', 'in', 'arguments'])

/** The one implementation of `HttpError`. The origin is behind getters, so that a spread copy leaks nothing either. */
export class HandledError implements HttpError {
  // Declared only, since V8 defines a field more slowly than it assigns one.
  declare readonly status: number
  declare readonly errors: ErrorEntry[]
  declare readonly headers: ErrorHeaders
  declare readonly locale: string
  declare truncated: boolean
  declare fingerprint: string | undefined
  declare debug: DebugInfo | undefined
  readonly #origin: Origin

  constructor (status: number, errors: ErrorEntry[], headers: ErrorHeaders, locale: string, origin: Origin) {
    this.status = status
    this.errors = errors
    this.headers = headers
    this.locale = locale
    this.truncated = false
    this.fingerprint = undefined
    this.debug = undefined
    this.#origin = origin
  }

  get request (): FastifyRequest | undefined { return this.#origin.request }
  get originalError (): unknown { return this.#origin.originalError }
  get refinedError (): unknown { return this.#origin.refinedError }

  toJSON (): ErrorsBody {
    const errors = this.errors.map((entry) => {
      const item: ErrorsBodyEntry = { code: entry.code, message: entry.message }
      if (entry.field !== undefined) item.field = entry.field
      if (entry.in !== undefined) item.in = entry.in
      if (isExposed(entry.args, this.#origin.exposure)) item.arguments = entry.args
      return withExtensions(item, entry, entryMembers)
    })
    return withTrailers({ errors }, this)
  }
}

export function isExposed (args: Args, exposure: Exposure): boolean {
  return exposure === 'always' || (exposure === 'non-empty' && Object.keys(args).length > 0)
}

export function withExtensions<Item extends object> (item: Item, { extensions }: ErrorEntry, standard: ReadonlySet<string>): Item {
  if (extensions === undefined) return item
  return { ...item, ...Object.fromEntries(Object.entries(extensions).filter(([name]) => !standard.has(name))) }
}

/** Adds the members with which every built-in body ends. */
export function withTrailers<Body extends object> (body: Body & Omit<ErrorsBody, 'errors'>, httpError: HttpError): Body {
  if (httpError.truncated) body.truncated = true
  if (httpError.fingerprint !== undefined) body.fingerprint = httpError.fingerprint
  if (httpError.debug !== undefined) body.debug = httpError.debug
  return body
}
