// The errors that come before there is a route: on the socket, in the router, and during shutdown.
import { STATUS_CODES } from 'node:http'
import type { Duplex } from 'node:stream'
import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { WebErrors } from '../errors/built-in'
import type { Pipeline, RenderedReply } from '../pipeline'
import type { Internals } from './internals'

// A marker that survives the spread, and that Fastify keeps with its options.
const kServerOptions = Symbol.for('fastify-coded-errors.serverOptions')

export interface ServerOptions {
  readonly return503OnClosing: false
  // Loose enough for any kind of server.
  readonly frameworkErrors: (error: FastifyError, request: unknown, reply: unknown) => void
}

/**
 * Routes the errors that only Fastify's constructor can reach: a bad URL, an over-long parameter, and shutdown.
 *
 * @example
 * const app = Fastify({ ...serverOptions, logger: true })
 */
export const serverOptions: ServerOptions = Object.freeze({
  [kServerOptions]: true,
  return503OnClosing: false,
  frameworkErrors
} as ServerOptions)

/** reply.send(error) would not reach the error handler from here. */
function frameworkErrors (error: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  // A handler that the app set after the plugin may return its body, or throw.
  const send = (payload: unknown): unknown => payload === undefined || reply.send(payload)
  new Promise((resolve) => resolve(request.server.errorHandler(error, request, reply))).then(send, send)
}

export function wireServer (app: FastifyInstance, pipeline: Pipeline, internals: Internals | undefined): void {
  // A clientErrorHandler of the app's stays in charge.
  if (app.server.listeners('clientError').some(({ name }) => name === 'bound defaultClientErrorHandler')) {
    app.server.prependListener('clientError', (cause: NodeJS.ErrnoException, socket: Duplex) => {
      // Node's own test for a reply that is on its way, into which nothing else may be written
      const replying = (socket as { _httpMessage?: { headersSent: boolean } })._httpMessage?.headersSent === true
      if (cause.code === 'ECONNRESET' || !socket.writable) return
      if (!replying) socket.write(toHttp(pipeline.render(socketError(cause), { logger: app.log })))
      // Fastify's listener comes next, and leaves a destroyed socket alone.
      socket.destroy()
    })
  }

  if (internals?.options[kServerOptions] === true) {
    let closing = false
    app.addHook('preClose', (done) => {
      closing = true
      done()
    })
    app.addHook('onRequest', (_request, _reply, done) => closing ? done(new WebErrors.Unavailable()) : done())
  }
}

/** The parser's error is not kept as the cause: it holds the raw bytes of the request, credentials included. */
function socketError ({ code }: NodeJS.ErrnoException): Error {
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT') return new WebErrors.RequestTimeout()
  return code === 'HPE_HEADER_OVERFLOW' ? new WebErrors.HeadersTooLarge() : new WebErrors.MalformedRequest()
}

function toHttp ({ status, headers, contentType, locale, body }: RenderedReply): Buffer {
  const all = {
    ...headers,
    'content-type': contentType,
    'content-language': locale,
    'content-length': Buffer.byteLength(body),
    connection: 'close'
  }
  const lines = Object.entries(all).flatMap(([name, value]) => [value].flat().map((item) => `${name}: ${item}\r\n`))
  const head = `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}\r\n${lines.join('')}\r\n`
  return Buffer.concat([Buffer.from(head, 'latin1'), Buffer.from(body)])
}
