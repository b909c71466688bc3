// Turns the headers of an abandoned success into those of an error.
import type { FastifyReply, FastifyRequest } from 'fastify'
import { logFault } from '../callbacks'
import type { RenderedReply } from '../pipeline'
import { checkHeader } from '../reply/headers'
import { methodsAt } from './allowed-methods'

// These describe the representation that is no longer sent. CORS and security headers, cookies and Retry-After stay.
const stale: ReadonlySet<string> = new Set([
  'content-type', 'content-length', 'content-encoding', 'content-disposition', 'content-range', 'content-location',
  'content-digest', 'content-md5', 'repr-digest', 'digest', 'transfer-encoding', 'accept-ranges', 'location', 'etag',
  'last-modified', 'expires', 'age'
])
const cacheControls: ReadonlySet<string> = new Set(['cache-control', 'cdn-cache-control', 'surrogate-control'])
const directive = /(?:[^,"]|"[^"]*")+/g
const restrictive = /^(no-(store|cache|transform)|private|(must|proxy)-revalidate|(max-age|s-maxage)="?0+"?$)/i

/** `before` is what `reply.getHeaders()` gives. */
export function replaceHeaders (reply: FastifyReply, rendered: RenderedReply, before: Record<string, unknown>): void {
  const { status, headers, contentType, locale, vary } = rendered
  for (const name in before) {
    const isUnsatisfiedRange = status === 416 && name === 'content-range'
    const isStale = stale.has(name) && !isUnsatisfiedRange
    if (!canBeSent(name, before[name], reply) || isStale) removeHeader(reply, name)
    else if (cacheControls.has(name)) keepRestrictions(reply, name, String(before[name]))
  }

  const isHttp1 = reply.request.raw.httpVersionMajor === 1
  // A writeHead() that failed leaves its 'OK' behind.
  if (isHttp1 && reply.raw.statusMessage) reply.raw.statusMessage = ''
  reply.code(status).type(contentType).header('content-language', locale)
  for (const name in headers) {
    if (name === 'vary') addVary(reply, String(headers[name]))
    else if (name !== 'upgrade' || isHttp1) reply.header(name, headers[name])
  }
  if (vary !== undefined) addVary(reply, vary)
  if (status === 405 && !reply.hasHeader('allow')) reply.header('allow', otherMethods(reply.request))
}

/** What let the success be cached must not hold for the error, but what kept it private must. */
function keepRestrictions (reply: FastifyReply, name: string, value: string): void {
  const kept = value.match(directive)?.map((item) => item.trim()).filter((item) => restrictive.test(item)) ?? []
  if (kept.length === 0) removeHeader(reply, name)
  else reply.header(name, kept.join(', '))
}

/** Early releases of Fastify 5 leave a header on Node's own response. */
function removeHeader (reply: FastifyReply, name: string): void {
  reply.removeHeader(name)
  if (reply.raw.hasHeader(name)) reply.raw.removeHeader(name)
}

function otherMethods (request: FastifyRequest): string {
  const refused = request.method === 'GET' ? ['GET', 'HEAD'] : [request.method]
  return methodsAt(request).filter((method) => !refused.includes(method)).join(', ')
}

function canBeSent (name: string, value: unknown, reply: FastifyReply): boolean {
  try {
    checkHeader(name, value)
    return true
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
