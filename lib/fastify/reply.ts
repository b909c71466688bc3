// Sends an error, whatever state the abandoned success has left the reply in.
import type { FastifyReply } from 'fastify'
import { logFault } from '../callbacks'
import { isAbort } from '../classify/packages/web/abort'
import type { Pipeline, RenderedReply } from '../pipeline'
import { peekHeaders } from './internals'
import { replaceHeaders } from './reply-headers'
import { wasCutOff } from './socket'

const kRendered = Symbol('fastify-coded-errors.rendered')

type ErrorReply = FastifyReply & { [kRendered]?: RenderedReply }

const asItIs = (body: string): string => body

/** Gives what it has sent, unless the reply was on its way already. */
export function sendError (pipeline: Pipeline, error: unknown, reply: ErrorReply): RenderedReply | undefined {
  const { request, raw, log: logger } = reply
  if (reply[kRendered] !== undefined) {
    rescue(reply, error)
    return undefined
  }

  const replyHeaders = peekHeaders(reply)
  const isSecondEvent = wasCutOff(request.raw.socket) && isAbort(error)
  const context = { request, logger, replyStatus: raw.statusCode, replyHeaders, isSecondEvent }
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
  try {
    // A string passes a route's response schema untouched, but not a serializer that was set for the success.
    reply.serializer(asItIs)
    send.call(reply, rendered.body)
  } catch (fault) {
    rescue(reply, fault)
  }
  return rendered
}

/**
 * Stands in for `send` once the error is on its way. If an onSend hook fails on it, Fastify clears the content type
 * and calls the next error handler, which would send the hook's raw message through the same hook.
 */
function sendAgain (this: ErrorReply, payload?: unknown): FastifyReply {
  const type = this.getHeader('content-type')
  // A hook that is still at work may have set a type too, but that brings no second payload.
  const hookHasFailed = type === undefined || (type !== this[kRendered]!.contentType && payload !== undefined)
  if (hookHasFailed) rescue(this, payload)
  // An async handler that sent its error without returning the reply leaves nothing to add.
  else if (payload !== undefined) (Object.getPrototypeOf(this) as FastifyReply).send.call(this, payload)
  return this
}

/** Writes the reply past the hooks. */
function rescue (reply: ErrorReply, fault: unknown): void {
  logFault(reply.log, 'sending the reply', fault)
  if (reply.sent) return
  if (reply.raw.headersSent) return abort(reply)

  const rendered = reply[kRendered]!
  // The cookies are on the reply already, and would be added a second time.
  const { 'set-cookie': cookies, ...headers } = rendered.headers
  reply.removeHeader('trailer')
  replaceHeaders(reply, { ...rendered, headers }, reply.getHeaders())
  reply.header('content-length', Buffer.byteLength(rendered.body)).hijack()
  reply.raw.writeHead(rendered.status, reply.getHeaders() as Record<string, string>).end(rendered.body)
}

/** With an error, or an HTTP/2 client would take the half of the body for the whole. */
function abort (reply: FastifyReply): void {
  reply.hijack()
  reply.raw.destroy(new Error('the reply failed after its headers were sent'))
}
