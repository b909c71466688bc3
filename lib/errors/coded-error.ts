import type { Args, ErrorHeaders, RequestPart } from '../../types'
import { setStackDepth } from '../stack'
import { kCoded, kFirstMessage } from '../thrown/coded'
import { checkMapping, checkObject } from './mapping'

/** What any one throw may add. */
export interface ThrowOptions {
  /** The error that led to this one. It is for the log. */
  cause?: unknown
  /** The field of the request that the error is about. */
  field?: string | undefined
  /** The part of the request that the field is in. In the body, a problem also has its `pointer`. */
  in?: RequestPart | undefined
  /** Headers of the reply. */
  headers?: ErrorHeaders | undefined
  /** Extra members of the entry. They never replace a standard one. */
  extensions?: Record<string, unknown> | undefined
}

export interface CodedErrorOptions<A extends Args = Args> extends ThrowOptions {
  /** @default 400 */
  status?: number | undefined
  /** The values that fill a text of the message files, and that `exposeArguments` sends. */
  args?: A | undefined
  /** The text to use when no message file has one. It is sent as it is, and has no placeholders. */
  message?: string | undefined
  /** Whether the same request may succeed later. By default the status decides. */
  retryable?: boolean | undefined
  /** Whether to capture a stack. By default only a 5xx does. */
  stack?: boolean | undefined
}

/**
 * An error with a stable code.
 *
 * @example
 * throw new CodedError('order.closed', { status: 409, args: { id: 7 } })
 */
export class CodedError<A extends Args = Args> extends Error {
  declare readonly code: string
  declare readonly status: number
  declare readonly statusCode: number
  declare readonly args: A
  declare readonly field?: string
  declare readonly in?: RequestPart
  declare readonly retryable?: boolean
  declare readonly headers?: ErrorHeaders
  declare readonly extensions?: Record<string, unknown>

  constructor (code: string, options: CodedErrorOptions<A> = {}) {
    checkObject('CodedError', 'the options, such as { status, message },', options)
    const { status = 400, message, cause, stack = status >= 500 } = options
    checkMapping('CodedError', code, status, message)

    const depth = stack ? undefined : setStackDepth(0)
    super(message ?? code, cause === undefined ? undefined : { cause })
    if (depth !== undefined) setStackDepth(depth)

    if (!Object.hasOwn(new.target.prototype, 'name')) this.name = new.target.name
    this.code = code
    this.status = status
    this.statusCode = status
    this.args = options.args ?? ({} as A)
    if (message !== undefined) Object.defineProperty(this, kFirstMessage, { value: message })
    if (options.field !== undefined) this.field = options.field
    if (options.in !== undefined) this.in = options.in
    if (options.retryable !== undefined) this.retryable = options.retryable
    if (options.headers !== undefined) this.headers = options.headers
    if (options.extensions !== undefined) this.extensions = options.extensions
  }
}

Object.defineProperties(CodedError.prototype, {
  [kCoded]: { value: true },
  name: { value: 'CodedError', writable: true, configurable: true }
})
