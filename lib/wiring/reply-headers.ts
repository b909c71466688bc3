// Turns the headers of an abandoned success into those of an error.
import type { FastifyReply } from 'fastify'
import { logFault } from '../guard/logging'
import { checkHeader } from '../http/headers'
import type { RenderedReply } from '../pipeline'

// These describe the representation that is no longer sent. CORS and security headers, cookies and Retry-After stay.
const stale: ReadonlySet<string> = new Set([
  'content-type', 'content-length', 'content-encoding', 'content-disposition', 'content-range', 'content-location',
  'content-digest', 'content-md5', 'repr-digest', 'digest', 'transfer-encoding', 'accept-ranges', 'location', 'etag',
  'last-modified', 'expires', 'age', 'cache-control', 'cdn-cache-control', 'surrogate-control'
])

/** `before` is what `reply.getHeaders()` gives. */
export function replaceHeaders (reply: FastifyReply, rendered: RenderedReply, before: Record<string, unknown>): void {
  for (const name in before) {
    if (!staysOnError(name, before[name], reply)) reply.removeHeader(name)
  }

  const { status, headers, contentType, locale, vary } = rendered
  const isHttp1 = reply.request.raw.httpVersionMajor === 1
  // A writeHead() that failed leaves its 'OK' behind.
  if (isHttp1 && reply.raw.statusMessage) reply.raw.statusMessage = ''
  reply.code(status).type(contentType).header('content-language', locale)
  for (const name in headers) {
    if (name === 'vary') addVary(reply, String(headers[name]))
    else if (name !== 'upgrade' || isHttp1) reply.header(name, headers[name])
  }
  if (vary !== undefined) addVary(reply, vary)
}

function staysOnError (name: string, value: unknown, reply: FastifyReply): boolean {
  try {
    checkHeader(name, value)
    return !stale.has(name) || value === 'no-store'
  } catch (fault) {
    logFault(reply.log, 'a header of the reply', fault)
    return false
  }
}

export function addVary (reply: FastifyReply, names: string): void {
  const before = reply.getHeader('vary')
  reply.header('vary', before === undefined ? names : mergeVary(`${String(before)},${names}`))
}

function mergeVary (list: string): string {
  const byLowerCase = new Map<string, string>()
  for (const item of list.split(',')) {
    const name = item.trim()
    if (name !== '' && !byLowerCase.has(name.toLowerCase())) byLowerCase.set(name.toLowerCase(), name)
  }
  return byLowerCase.has('*') ? '*' : [...byLowerCase.values()].join(', ')
}
