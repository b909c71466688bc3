// Outbound HTTP clients and SDKs: fetch and undici, axios, got, @fastify/reply-from.
import type { ReplyDraft, Thrown } from '../../types/internal'
import { causesOf } from '../errors/causes'
import { isObject } from '../guard/is-object'
import { coded, messageOf } from '../handlers/rows'

const timeouts = /^(ETIMEDOUT|ECONNABORTED|UND_ERR_\w+_TIMEOUT|FST_REPLY_FROM_\w*TIMEOUT)$/
// undici's other codes report how the app misused it.
const clientCodes = /^(FST_REPLY_FROM_|UND_ERR_(\w+_TIMEOUT|SOCKET|HEADERS_OVERFLOW|RES))/

/** This is asked late, so that a handler of the app for the cause, such as `ECONNREFUSED`, goes first. */
export function fromUpstream (error: Thrown): ReplyDraft | undefined {
  if (!isUpstream(error)) return undefined
  const timedOut = [error, ...causesOf(error)].some(({ name, code }) => name === 'TimeoutError' || (typeof code === 'string' && timeouts.test(code)))
  return coded(timedOut ? 'upstream.timeout' : 'upstream.failed')
}

export function isUpstream (error: Thrown): boolean {
  const { name, code } = error
  return error.isAxiosError === true ||
    (typeof code === 'string' && clientCodes.test(code)) ||
    (name === 'FastifyError' && code === 'ECONNRESET') ||
    (name === 'TypeError' && error.cause !== undefined && /^(fetch failed|terminated)$/.test(messageOf(error))) ||
    // What AbortSignal.timeout() makes fetch reject with
    (name === 'TimeoutError' && error instanceof DOMException) ||
    // got
    (isObject(error.options) && 'timings' in error) ||
    hasUpstreamStatus(error)
}

function hasUpstreamStatus (error: Thrown): boolean {
  // The AWS SDK
  if (isObject(error.$metadata)) return true
  const response = isObject(error.response) ? error.response : undefined
  if (typeof (error.statusCode ?? error.status ?? response?.statusCode ?? response?.status) !== 'number') return false
  // SDKs that keep no response, such as Stripe's and OpenAI's, keep its headers and the id of the request.
  return response !== undefined || isObject(error.request) ||
    (isObject(error.headers) && ('requestId' in error || 'requestID' in error || 'request_id' in error))
}
