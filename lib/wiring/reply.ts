// Puts an answer on a reply, whatever state the abandoned success has left that in.
import type { FastifyReply } from 'fastify'
import { checkHeader } from '../http/headers'
import { logFault } from '../observe/index'
import type { Answer, Pipeline } from '../pipeline'
import { peekHeaders, type Headers } from './internals'

const kAnswer = Symbol('fastify-coded-errors.answer')

type Sending = FastifyReply & { [kAnswer]?: Answer }

// These describe the representation that is no longer sent. CORS and security headers, cookies and Retry-After stay.
const stale: ReadonlySet<string> = new Set([
  'content-type', 'content-length', 'content-encoding', 'content-disposition', 'content-range', 'content-location',
  'content-digest', 'content-md5', 'repr-digest', 'digest', 'transfer-encoding', 'accept-ranges', 'location', 'etag',
  'last-modified', 'expires', 'age', 'cache-control', 'cdn-cache-control', 'surrogate-control'
])

const isStale = (name: string, value: unknown): boolean => stale.has(name) && value !== 'no-store'
const asItIs = (body: string): string => body

export function sendError (pipeline: Pipeline, error: unknown, reply: Sending): void {
  const { request, raw, log: logger } = reply
  if (reply[kAnswer] !== undefined) return rescue(reply, error)

  const headers = peekHeaders(reply)
  const occasion = { request, logger, replyStatus: raw.statusCode, retryAfter: headers['retry-after'], challenge: headers['www-authenticate'] }
  if (raw.headersSent) {
    if (pipeline.handle(error, occasion).status < 500) logFault(logger, 'a reply whose headers were already sent', error)
    return abort(reply)
  }

  const answer = pipeline.answer(error, occasion)
  dropHeaders(reply, headers, isStale)
  setHeaders(reply, answer, headers)
  reply[kAnswer] = answer
  const { send } = reply
  reply.send = sendAgain
  try {
    // A string passes a route's response schema untouched, but not a serializer that was set for the success.
    send.call(reply.serializer(asItIs), answer.body)
  } catch (fault) {
    rescue(reply, fault)
  }
}

function setHeaders (reply: FastifyReply, { status, headers, contentType, locale, vary }: Answer, before: Headers): void {
  // A writeHead() that failed leaves its 'OK' behind.
  if (reply.request.raw.httpVersionMajor === 1 && reply.raw.statusMessage) reply.raw.statusMessage = ''
  reply.code(status).type(contentType).header('content-language', locale)
  for (const name in headers) {
    if (name === 'vary') addVary(reply, String(headers[name]))
    else if (name !== 'upgrade' || reply.request.raw.httpVersionMajor === 1) reply.header(name, headers[name])
  }
  if (vary === undefined) return
  if (before.vary === undefined && headers.vary === undefined) reply.header('vary', vary)
  else addVary(reply, vary)
}

export function addVary (reply: FastifyReply, names: string): void {
  const before = reply.getHeader('vary')
  if (before === undefined) {
    reply.header('vary', names)
    return
  }
  const all = `${String(before)},${names}`.split(',').map((name) => name.trim()).filter(Boolean)
  const distinct = all.filter((name, index) => all.findIndex((other) => other.toLowerCase() === name.toLowerCase()) === index)
  reply.header('vary', all.includes('*') ? '*' : distinct.join(', '))
}

function dropHeaders (reply: FastifyReply, headers: Headers, isUnwanted: (name: string, value: unknown) => boolean): void {
  for (const name in headers) {
    try {
      checkHeader(name, headers[name])
      if (isUnwanted(name, headers[name])) reply.removeHeader(name)
    } catch (fault) {
      logFault(reply.log, 'a header of the reply', fault)
      reply.removeHeader(name)
    }
  }
}

/**
 * Stands in for `send` once the answer is on its way. If an onSend hook fails on it, Fastify clears the content type
 * and calls the next error handler, which would send the hook's raw message through the same hook.
 */
function sendAgain (this: Sending, payload?: unknown): FastifyReply {
  if (this.getHeader('content-type') !== this[kAnswer]!.contentType) rescue(this, payload)
  // An async handler that sent its error without returning the reply leaves nothing to add.
  else if (payload !== undefined) (Object.getPrototypeOf(this) as FastifyReply).send.call(this, payload)
  return this
}

/** Writes the answer past the hooks. */
function rescue (reply: Sending, fault: unknown): void {
  logFault(reply.log, 'sending the reply', fault)
  if (reply.sent) return
  if (reply.raw.headersSent) return abort(reply)

  const answer = reply[kAnswer]!
  const headers = reply.getHeaders()
  dropHeaders(reply, headers, (name, value) => name === 'trailer' || isStale(name, value))
  setHeaders(reply, { ...answer, headers: Object.fromEntries(Object.entries(answer.headers).filter(([name]) => name !== 'set-cookie')) }, headers)
  reply.header('content-length', Buffer.byteLength(answer.body)).hijack()
  reply.raw.writeHead(answer.status, reply.getHeaders() as Record<string, string>).end(answer.body)
}

/** With an error, or an HTTP/2 client would take the half of the body for the whole. */
function abort (reply: FastifyReply): void {
  reply.hijack()
  reply.raw.destroy(new Error('the reply failed after its headers were sent'))
}
