// Outbound HTTP clients and SDKs.
import type { ReplyDraft, Thrown } from '../../../types/internal'
import { isObject } from '../../unknown'
import { causesOf } from '../causes'
import { coded, messageOf } from '../rows'

const timeouts = /^(ETIMEDOUT|ECONNABORTED|UND_ERR_\w+_TIMEOUT|FST_REPLY_FROM_\w*TIMEOUT)$/
// undici's other codes report how the app misused it.
const clientCodes = /^(FST_REPLY_FROM_|UND_ERR_(\w+_TIMEOUT|SOCKET|HEADERS_OVERFLOW|RES|REQ_RETRY|PRX_|BPL_))/

const DEADLINE_EXCEEDED = 4
const UNAVAILABLE = 14

const byName = new Map<unknown, (error: Thrown) => boolean>(Object.entries({
  // @fastify/reply-from
  FastifyError: ({ code }) => code === 'ECONNRESET',
  // fetch and undici
  TypeError: (error) =>
    (error.cause !== undefined && /^(fetch failed|terminated)$/.test(messageOf(error))) || isOfBunsFetch(error),
  Error: isOfBunsFetch,
  HTTPParserError: () => true,
  // What AbortSignal.timeout() makes a call reject with, and ky's
  TimeoutError: (error) => error instanceof DOMException || isFetchRequest(error.request),
  // @google/genai gives the body of the reply as its text.
  ApiError: (error) => /^(got status: |\{"error":)/.test(messageOf(error)) || /@google.genai/.test(String(error.stack)),
  // Twilio
  TwilioServiceException: () => true,
  // Supabase
  PostgrestError: (error) => 'hint' in error,
  FunctionsHttpError: hasContext,
  FunctionsFetchError: hasContext,
  FunctionsRelayError: hasContext
} satisfies Record<string, (error: Thrown) => boolean>))

/** This is asked late, so that a handler of the app for the cause, such as `ECONNREFUSED`, goes first. */
export function fromUpstream (error: Thrown): ReplyDraft | undefined {
  if (!isUpstream(error)) return undefined
  return coded([error, ...causesOf(error)].some(isTimeout) ? 'upstream.timeout' : 'upstream.failed')
}

function isTimeout (error: Thrown): boolean {
  const { name, code, config, detail } = error
  if (isGrpcs(error)) return code === DEADLINE_EXCEEDED
  if (error.type === 'StripeConnectionError') return isObject(detail) && detail.code === 'ETIMEDOUT'
  if (name === 'TimeoutError' || (typeof code === 'string' && timeouts.test(code))) return true
  // axios reports only that it was cancelled.
  const reason = (config as { signal?: AbortSignal } | undefined)?.signal?.reason as Thrown | undefined
  return code === 'ERR_CANCELED' && reason?.name === 'TimeoutError'
}

export function isUpstream (error: Thrown): boolean {
  const { name, code } = error
  const hasClientCode = typeof code === 'string' && clientCodes.test(code)
  return hasClientCode || byName.get(name)?.(error) === true || isMarked(error) || hasUpstreamStatus(error)
}

function isMarked (error: Thrown): boolean {
  const isGots = isObject(error.options) && 'timings' in error
  const isSupabases = error.__isAuthError === true || error.__isStorageError === true
  const isElasticsearchs = isObject(error.meta) && 'meta' in error.meta && 'statusCode' in error.meta
  const isAws = isObject(error.$metadata)
  const isOutage = error.type === 'StripeConnectionError' ||
    (isGrpcs(error) && [UNAVAILABLE, DEADLINE_EXCEEDED].includes(error.code as number))
  return error.isAxiosError === true || isGots || isSupabases || isElasticsearchs || isAws || isOutage
}

function isGrpcs ({ code, details, metadata }: Thrown): boolean {
  return typeof code === 'number' && typeof details === 'string' && isObject(metadata)
}

/** It has the URL as its `path`. */
function isOfBunsFetch ({ code, path, errno }: Thrown): boolean {
  return typeof code === 'string' && errno !== undefined && typeof path === 'string' && /^https?:\/\//.test(path)
}

function hasUpstreamStatus (error: Thrown): boolean {
  const response = isObject(error.response) ? error.response : undefined
  const status = error.statusCode ?? error.status ?? response?.statusCode ?? response?.status
  if (typeof status !== 'number') return false
  // SDKs that keep no response, such as Stripe's and OpenAI's, keep its headers and the id of the request.
  const hasRequestId = 'requestId' in error || 'requestID' in error || 'request_id' in error
  const isTwilios = ('moreInfo' in error && 'details' in error) || /^\[HTTP \d+\] Failed/.test(messageOf(error))
  return response !== undefined || isObject(error.request) || (isObject(error.headers) && hasRequestId) || isTwilios
}

function isFetchRequest (request: unknown): boolean {
  return isObject(request) && request[Symbol.toStringTag] === 'Request'
}

function hasContext (error: Thrown): boolean {
  return 'context' in error
}
