import type { FastifyRequest } from 'fastify'
import type {
  Args, DebugInfo, ErrorEntry, ErrorHeaders, ErrorsBody, ErrorsBodyEntry, ErrorsPluginOptions, Guidance, HttpError
} from '../../types'
import type { TitleSubject } from '../../types/internal'

export type Exposure = NonNullable<ErrorsPluginOptions['exposeArguments']>

type PublicMembers = Pick<HttpError, 'status' | 'errors' | 'headers' | 'locale' | 'truncated' | 'fingerprint' | 'debug'>

/** What an `HttpError` knows, but must not show when it is stringified or spread. */
export interface PrivateMembers {
  readonly request?: FastifyRequest
  readonly originalError?: unknown
  readonly refinedError?: unknown
  readonly exposure: Exposure
  /** The language that each entry's message is in. */
  readonly entryLocales: readonly string[]
  /** What the title of the first entry is found by. */
  readonly titled: TitleSubject
  /** What the option `extend` has given. */
  readonly members?: Args
}

const entryMembers: ReadonlySet<string> = new Set(['code', 'message', 'field', 'in', 'arguments'])
export const errorsMembers: ReadonlySet<string> = new Set(['errors', 'truncated', 'fingerprint', 'debug'])

/** The one implementation of `HttpError`. */
export class HandledError implements HttpError {
  // Declared only, since V8 defines a field more slowly than it assigns one.
  declare readonly status: number
  declare readonly errors: ErrorEntry[]
  declare readonly headers: ErrorHeaders
  declare readonly locale: string
  declare readonly truncated: boolean
  declare readonly fingerprint: string | undefined
  declare readonly debug: DebugInfo | undefined
  readonly #hidden: PrivateMembers

  constructor (shown: PublicMembers, hidden: PrivateMembers) {
    this.status = shown.status
    this.errors = shown.errors
    this.headers = shown.headers
    this.locale = shown.locale
    this.truncated = shown.truncated
    this.fingerprint = shown.fingerprint
    this.debug = shown.debug
    this.#hidden = hidden
  }

  static hiddenOf (httpError: HttpError): PrivateMembers {
    return (httpError as HandledError).#hidden
  }

  get request (): FastifyRequest | undefined { return this.#hidden.request }
  get originalError (): unknown { return this.#hidden.originalError }
  get refinedError (): unknown { return this.#hidden.refinedError }

  withFingerprint (fingerprint: string | undefined): HandledError {
    if (fingerprint === undefined) return this
    const { status, errors, headers, locale, truncated, debug } = this
    return new HandledError({ status, errors, headers, locale, truncated, fingerprint, debug }, this.#hidden)
  }

  withMembers (members: Args): HandledError {
    return new HandledError(this, { ...this.#hidden, members })
  }

  get showsArguments (): boolean { return this.#hidden.exposure !== 'never' }

  /** With only the first of its entries, or with less in them. */
  cutTo (errors: ErrorEntry[]): HandledError {
    const { status, headers, locale, fingerprint, debug } = this
    const hidden = { ...this.#hidden, entryLocales: this.#hidden.entryLocales.slice(0, errors.length) }
    return new HandledError({ status, errors, headers, locale, truncated: true, fingerprint, debug }, hidden)
  }

  toJSON (): ErrorsBody {
    const errors = this.errors.map((entry) => {
      const item: ErrorsBodyEntry = { code: entry.code, message: entry.message }
      if (entry.field !== undefined) item.field = entry.field
      if (entry.in !== undefined) item.in = entry.in
      if (isExposed(entry.args, this.#hidden.exposure)) item.arguments = entry.args
      return withExtensions(item, entry, entryMembers)
    })
    return withTrailers({ errors }, this, errorsMembers)
  }
}

export function contentLanguage (httpError: HttpError): string {
  const { entryLocales } = HandledError.hiddenOf(httpError)
  const first = entryLocales[0]!
  return entryLocales.every((locale) => locale === first) ? first : [...new Set(entryLocales)].join(', ')
}

export function isExposed (args: Args, exposure: Exposure): boolean {
  if (exposure === 'non-empty') return Object.keys(args).length > 0
  return exposure === 'always'
}

/** Adds the members with which an entry ends. `standard` names those that an extension may not replace. */
export function withExtensions<Item extends object> (
  item: Item & Guidance,
  { retryable, doc_url: docUrl, extensions }: ErrorEntry,
  standard: ReadonlySet<string>
): Item {
  const whole = withOwn(item, extensions, standard)
  if (retryable !== undefined) whole.retryable = retryable
  if (docUrl !== undefined) whole.doc_url = docUrl
  return whole
}

/** Adds the members with which every built-in body ends. */
export function withTrailers<Body extends object> (
  body: Body & Omit<ErrorsBody, 'errors'>,
  httpError: HttpError,
  standard: ReadonlySet<string>
): Body {
  if (httpError.truncated) body.truncated = true
  if (httpError.fingerprint !== undefined) body.fingerprint = httpError.fingerprint
  if (httpError.debug !== undefined) body.debug = httpError.debug
  return withOwn(body, HandledError.hiddenOf(httpError).members, standard)
}

function withOwn<Item extends object> (item: Item, own: Args | undefined, standard: ReadonlySet<string>): Item {
  for (const name in own) {
    const isFree = !standard.has(name) && !Object.hasOwn(item, name) && name !== '__proto__'
    if (isFree) (item as Args)[name] = own[name]
  }
  return item
}
