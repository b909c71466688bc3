import type { FastifyRequest } from 'fastify'
import type { Args, DebugInfo, ErrorEntry, ErrorHeaders, ErrorsBody, ErrorsBodyEntry, ErrorsPluginOptions, HttpError } from '../../types'

export type Exposure = NonNullable<ErrorsPluginOptions['exposeArguments']>

export interface Origin {
  request: FastifyRequest | undefined
  originalError: unknown
  refinedError: unknown
}

const entryMembers: ReadonlySet<string> = new Set(['code', 'message', 'field', 'in', 'arguments'])

/** The one implementation of `HttpError`. The origin is behind getters, so that a spread copy leaks nothing either. */
export class HandledError implements HttpError {
  truncated = false
  fingerprint: string | undefined
  debug: DebugInfo | undefined
  readonly #origin: Origin
  readonly #exposure: Exposure

  constructor (readonly status: number, readonly errors: ErrorEntry[], readonly headers: ErrorHeaders, readonly locale: string, origin: Origin, exposure: Exposure) {
    this.#origin = origin
    this.#exposure = exposure
  }

  get request (): FastifyRequest | undefined { return this.#origin.request }
  get originalError (): unknown { return this.#origin.originalError }
  get refinedError (): unknown { return this.#origin.refinedError }

  toJSON (): ErrorsBody {
    const errors = this.errors.map((entry) => {
      const item: ErrorsBodyEntry = { code: entry.code, message: entry.message }
      if (entry.field !== undefined) item.field = entry.field
      if (entry.in !== undefined) item.in = entry.in
      if (isExposed(entry.args, this.#exposure)) item.arguments = entry.args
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
