// Sends an error, whatever state the abandoned success has left the reply in.
import { Stream, type Readable } from 'node:stream'
import type { FastifyReply } from 'fastify'
import { logFault, logSafely } from '../callbacks'
import { isAbort } from '../classify/packages/web/abort'
import type { Pipeline, RenderedReply } from '../pipeline'
import { statusOf } from '../thrown/members'
import { attempt, isObject } from '../unknown'
import type { LaterVerdicts } from '../validation/violations/later-parts'
import { divertErrors, isWithNextHandler, peekHeaders, wasTraced } from './internals'
import { replaceHeaders } from './reply-headers'
import { wasCutOff } from './socket'

const kRendered = Symbol('fastify-coded-errors.rendered')

type ErrorReply = FastifyReply & { [kRendered]?: RenderedReply }

const asItIs = (body: string): string => body

/** Gives what it has sent, unless the reply was on its way already. */
export function sendError (
  pipeline: Pipeline,
  error: unknown,
  reply: ErrorReply,
  laterVerdicts?: LaterVerdicts
): RenderedReply | undefined {
  const { request, raw, log: logger } = reply
  if (reply[kRendered] !== undefined) {
    rescue(reply, error)
    return undefined
  }

  const replyHeaders = peekHeaders(reply)
  const isSecondEvent = wasCutOff(request.raw.socket) && isAbort(error)
  const replyStatus = appsStatusOf(reply, error)
  const context = { request, logger, replyStatus, replyHeaders, isSecondEvent, laterVerdicts }
  if (raw.headersSent) {
    const { status } = pipeline.handle(error, context)
    if (status < 500 && !isAbort(error)) logFault(logger, 'a reply whose headers were already sent', error)
    abort(reply)
    return undefined
  }

  const rendered = pipeline.render(error, context)
  replaceHeaders(reply, rendered, replyHeaders)
  reply[kRendered] = rendered
  const { send } = reply
  reply.send = sendAgain
  if (!request.is404) divertErrors(reply, rescue)
  try {
    // A string passes a route's response schema untouched, but not a serializer that was set for the success.
    reply.serializer(asItIs)
    send.call(reply, rendered.body)
  } catch (fault) {
    rescue(reply, fault)
  }
  return rendered
}

export function wasRendered (reply: ErrorReply): boolean {
  return reply[kRendered] !== undefined
}

/** Keeps the reply for its first error while that waits for something. At a timeout, it goes on without. */
export function holdReply<Value> (reply: FastifyReply, pending: Promise<Value>, goOn: (value?: Value) => void): void {
  const { send } = reply
  function release (value?: Value): void {
    if (reply.send !== hold) return
    reply.send = send
    goOn(value)
  }
  function hold (payload?: unknown): FastifyReply {
    if (isTimeout(payload)) release()
    else if (payload !== undefined) dropSecond(reply, payload)
    return reply
  }
  reply.send = hold
  pending.then(release).catch((fault) => logFault(reply.log, 'sending the reply', fault))
}

/**
 * The status that the app has set on the reply. For a tracer, Fastify sets one by itself before any error handler runs:
 * the error's own, or else 500.
 */
function appsStatusOf (reply: FastifyReply, error: unknown): number | undefined {
  const { raw: { statusCode }, server } = reply
  if (statusCode < 400 || statusCode === 500) return undefined
  const mayBeFastifys = wasTraced(reply, error) && isObject(error) && attempt(() => statusOf(error)) === statusCode
  // @fastify/auth and @fastify/passport set the 401 of a failed login on the reply.
  const isOfLogin = mayBeFastifys && statusCode === 401 &&
    (server.hasDecorator('auth') || error.name === 'AuthenticationError')
  return mayBeFastifys && !isOfLogin ? undefined : statusCode
}

/** Stands in for `send` once the error is on its way through the onSend hooks. The first error wins. */
function sendAgain (this: ErrorReply, payload?: unknown): FastifyReply {
  // After a hook has failed, Fastify clears the type and calls the next error handler, which sends the hook's error.
  const hookHasFailed = isWithNextHandler(this) || !this.hasHeader('content-type')
  if (hookHasFailed || isTimeout(payload)) {
    rescue(this, payload)
  } else if (payload !== undefined || this.statusCode < 400) {
    // An async handler that has sent its error without returning the reply ends in neither of these.
    dropSecond(this, payload)
    const { status, contentType } = this[kRendered]!
    if (!this.raw.headersSent) this.code(status).type(contentType)
  }
  return this
}

/** At its `handlerTimeout`, Fastify gives up on all that is at work. */
function isTimeout (payload: unknown): boolean {
  return isObject(payload) && payload.code === 'FST_ERR_HANDLER_TIMEOUT'
}

function dropSecond ({ log }: FastifyReply, payload: unknown): void {
  if (payload instanceof Stream) (payload as Readable).on('error', () => {}).destroy?.()
  const text = "fastify-coded-errors: what came after an error was not sent; is a 'return' missing?"
  if (payload instanceof Error) logSafely(log, 'error', { err: payload }, text)
  else logSafely(log, 'warn', {}, text)
}

/** Writes the reply past the hooks. */
function rescue (reply: ErrorReply, fault: unknown): void {
  logFault(reply.log, 'sending the reply', fault)
  if (reply.sent || reply.raw.headersSent) return abort(reply)

  const rendered = reply[kRendered]!
  // Fastify's own error handler may have copied the headers of the hook's error.
  for (const name of [...Object.keys(Object(Object(fault).headers)), 'trailer']) reply.removeHeader(name)
  // The error's cookies would be added a second time.
  const { 'set-cookie': cookies, ...others } = rendered.headers
  const headers = reply.hasHeader('set-cookie') ? others : rendered.headers
  replaceHeaders(reply, { ...rendered, headers }, reply.getHeaders())
  reply.header('content-length', Buffer.byteLength(rendered.body)).hijack()
  reply.raw.writeHead(rendered.status, reply.getHeaders() as Record<string, string>).end(rendered.body)
  seal(reply)
}

/** With an error, or an HTTP/2 client would take the half of the body for the whole. */
function abort (reply: FastifyReply): void {
  if (!reply.sent) reply.hijack().raw.destroy(new Error('the reply failed after its headers were sent'))
  seal(reply)
}

/** Hooks may still be at work on a reply that is over. Where they write or fail, nobody would catch what is thrown. */
function seal (reply: FastifyReply): void {
  const { raw } = reply
  Object.assign(raw, { writeHead: () => raw, write: () => true, end: () => raw })
  divertErrors(reply, rescue)
}
