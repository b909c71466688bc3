// The headers that belong to an error.
import { validateHeaderName, validateHeaderValue } from 'node:http'
import type { Args, ErrorHeaders } from '../../types'
import type { ErrorContext } from '../../types/internal'
import { logFault } from '../callbacks'
import { isObject } from '../unknown'

// These describe the body or the connection, which are not the error's to choose.
const reserved: ReadonlySet<string> = new Set([
  'content-type', 'content-length', 'content-encoding', 'content-language', 'transfer-encoding', 'trailer',
  'connection', 'keep-alive', 'proxy-connection', 'te', 'http2-settings', '__proto__'
])

/** Throws where Node would refuse to send the header. */
export function checkHeader (name: string, value: unknown): void {
  validateHeaderName(name)
  for (const item of Array.isArray(value) ? value : [value]) validateHeaderValue(name, item)
}

/** Those of an error's headers that can be sent. Any other is logged. */
export function safeHeaders (given: unknown, context: ErrorContext): ErrorHeaders {
  const headers: ErrorHeaders = {}
  if (!isObject(given) || Array.isArray(given)) return headers
  for (const key of Object.keys(given)) {
    try {
      const name = key.toLowerCase()
      const value = given[key] ?? undefined
      if (value !== undefined && !reserved.has(name)) headers[name] = headerValue(name, value)
    } catch (fault) {
      logFault(context.logger, 'a header of the error', fault)
    }
  }
  return headers
}

function headerValue (name: string, value: unknown): ErrorHeaders[string] {
  const items = [value].flat()
  const isPrintable = items.every((item) => typeof item === 'string' || typeof item === 'number')
  if (!isPrintable) throw new TypeError('a header must be a text or a number')
  checkHeader(name, items)
  return Array.isArray(value) ? items.map(String) : value as string | number
}

/** A copy that an observer cannot reach. */
export function copyHeaders (headers: ErrorHeaders): ErrorHeaders {
  const copy: ErrorHeaders = {}
  for (const name in headers) {
    const value = headers[name]!
    copy[name] = Array.isArray(value) ? [...value] : value
  }
  return copy
}

/** Adds the header that a built-in code implies, whichever source raised it. */
export function addImpliedHeader (headers: ErrorHeaders, code: string, args: Args, context: ErrorContext): void {
  if (code === 'web.method_not_allowed' && Array.isArray(args.allowed)) {
    headers.allow ??= args.allowed.filter((method) => /^[\w-]+$/.test(method)).join(', ')
    return
  }
  const seconds = retrySeconds(code, args)
  const isDelay = typeof seconds === 'number' && seconds >= 0 && Number.isFinite(seconds)
  if (isDelay && context.replyHeaders?.['retry-after'] === undefined) headers['retry-after'] ??= Math.ceil(seconds)
}

function retrySeconds (code: string, { retry_after: given }: Args): unknown {
  if (code === 'data.conflict') return 1
  if (code === 'data.unavailable') return 5
  return given !== undefined && code.startsWith('web.') ? given : undefined
}
