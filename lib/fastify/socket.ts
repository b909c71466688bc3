// The errors of Node's HTTP parser, which are answered on the socket.
import { STATUS_CODES } from 'node:http'
import type { Duplex } from 'node:stream'
import type { FastifyInstance } from 'fastify'
import { WebErrors } from '../errors/built-in'
import type { Pipeline, RenderedReply } from '../pipeline'
import { hasDefaultClientErrorHandler, responseOn, type Internals } from './internals'

const cutOff = new WeakSet<object>()

export function wireSocket (app: FastifyInstance, pipeline: Pipeline, internals: Internals | undefined): void {
  // A clientErrorHandler of the app's stays in charge.
  if (!hasDefaultClientErrorHandler(app, internals)) return

  app.server.prependListener('clientError', (cause: NodeJS.ErrnoException, socket: Duplex) => {
    if (cause.code === 'ECONNRESET' || !socket.writable) return
    const response = responseOn(socket)
    if (response?.headersSent !== true) {
      // That route is about to learn that its client has left, and reports it.
      const isSecondEvent = response !== undefined && cause.code === 'HPE_INVALID_EOF_STATE'
      if (!isSecondEvent) cutOff.add(socket)
      socket.write(toHttp(pipeline.render(socketError(cause), { logger: app.log, isSecondEvent })))
    }
    // Fastify's listener comes next, and leaves a destroyed socket alone.
    socket.destroy()
  })
}

/** Whether the plugin has answered on a socket and ended it, so that the request on it is aborted. */
export function wasCutOff (socket: object): boolean {
  return cutOff.has(socket)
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
