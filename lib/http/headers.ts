// The headers that belong to an error.
import { validateHeaderName, validateHeaderValue } from 'node:http'
import type { ErrorHeaders } from '../../types'
import type { Outcome, Scene } from '../../types/internal'
import { isObject } from '../errors/causes'

// These describe the body or the connection, which are not the error's to choose.
const reserved = /^(content-(type|length|encoding|language)|transfer-encoding|trailer|connection|keep-alive|proxy-connection|te|http2-settings)$/

/** Throws where Node would refuse to send the header. */
export function checkHeader (name: string, value: unknown): void {
  validateHeaderName(name)
  for (const item of Array.isArray(value) ? value : [value]) validateHeaderValue(name, item)
}

export function headersOf ({ headers: given }: Outcome, scene: Scene): ErrorHeaders {
  const headers: ErrorHeaders = {}
  if (!isObject(given) || Array.isArray(given)) return headers
  for (const key of Object.keys(given)) {
    try {
      const name = key.toLowerCase()
      const value = given[key]
      if (value === undefined || value === null || reserved.test(name) || name === '__proto__') continue
      const items = [value].flat()
      if (items.some((item) => typeof item !== 'string' && typeof item !== 'number')) throw new TypeError('a header must be a text or a number')
      checkHeader(name, items)
      headers[name] = Array.isArray(value) ? items.map(String) : value as string | number
    } catch (fault) {
      scene.fault('a header of the error', fault)
    }
  }
  return headers
}

/** Adds the header that a built-in code implies, whichever source raised it. */
export function addImpliedHeader (headers: ErrorHeaders, code: string, args: Record<string, unknown>, scene: Scene): void {
  if (code === 'web.method_not_allowed' && Array.isArray(args.allowed)) {
    headers.allow ??= args.allowed.filter((method) => /^[\w-]+$/.test(method)).join(', ')
  } else if (scene.retryAfter === undefined) {
    const seconds = retrySeconds(code, args)
    if (typeof seconds === 'number' && seconds >= 0 && Number.isFinite(seconds)) headers['retry-after'] ??= Math.ceil(seconds)
  }
}

function retrySeconds (code: string, { retry_after: given }: Record<string, unknown>): unknown {
  if (code === 'data.conflict') return 1
  if (code === 'data.unavailable') return 5
  return given !== undefined && code.startsWith('web.') ? given : undefined
}
