// The errors of outbound HTTP clients and SDKs.
import type { Thrown } from '../../types/internal'
import { isObject } from '../unknown'
import { isPlainObject, messageOf } from './members'
import { originOf } from './origin'

const timeouts = /^(ETIMEDOUT|ECONNABORTED|UND_ERR_\w+_TIMEOUT|FST_REPLY_FROM_\w*TIMEOUT)$/
// undici's other codes report how the app misused it.
const clientCodes =
  /^(FST_REPLY_FROM_|slack_webapi_|UND_ERR_(\w+_TIMEOUT|SOCKET|HEADERS_OVERFLOW|RES|REQ_RETRY|PRX_|BPL_))/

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

export function isTimeout (error: Thrown): boolean {
  const { name, code, config, detail } = error
  if (isGrpcs(error)) return code === DEADLINE_EXCEEDED
  if (isStainlessOutage(error)) return messageOf(error).includes('timed out')
  if (error.type === 'StripeConnectionError') return isObject(detail) && detail.code === 'ETIMEDOUT'
  if (name === 'TimeoutError' || (typeof code === 'string' && timeouts.test(code))) return true
  // axios reports only that it was cancelled.
  const reason = (config as { signal?: AbortSignal } | undefined)?.signal?.reason as Thrown | undefined
  return code === 'ERR_CANCELED' && reason?.name === 'TimeoutError'
}

export function isUpstream (error: Thrown): boolean {
  const { name, code } = error
  const hasClientCode = typeof code === 'string' && clientCodes.test(code)
  return hasClientCode || byName.get(name)?.(error) === true || isMarked(error) || holdsReply(error)
}

function isMarked (error: Thrown): boolean {
  const isGots = isObject(error.options) && 'timings' in error
  const isSupabases = error.__isAuthError === true || error.__isStorageError === true
  const isElasticsearchs = isObject(error.meta) && 'meta' in error.meta && 'statusCode' in error.meta
  const isAws = isObject(error.$metadata)
  const isOutage = error.type === 'StripeConnectionError' || isStainlessOutage(error) ||
    (isGrpcs(error) && [UNAVAILABLE, DEADLINE_EXCEEDED].includes(error.code as number))
  return error.isAxiosError === true || isGots || isSupabases || isElasticsearchs || isAws || isOutage
}

function isGrpcs ({ code, details, metadata }: Thrown): boolean {
  return typeof code === 'number' && typeof details === 'string' && isObject(metadata)
}

/** The SDKs of OpenAI, Anthropic and Groq have the members of a reply even where none came. */
function isStainlessOutage (error: Thrown): boolean {
  const isEmpty = (name: string): boolean => name in error && error[name] === undefined
  return isEmpty('status') && isEmpty('headers') && isEmpty('error') && !messageOf(error).includes('aborted')
}

/** Bun's error has the URL as its `path`. */
function isOfBunsFetch ({ code, path, errno }: Thrown): boolean {
  return typeof code === 'string' && errno !== undefined && typeof path === 'string' && /^https?:\/\//.test(path)
}

/** The status of the upstream's reply, where an error keeps it apart from `statusCode`. */
export function upstreamStatusOf ({ status, response, rawResponse }: Thrown): unknown {
  const reply = (response ?? rawResponse ?? {}) as Thrown
  return reply.statusCode ?? reply.status ?? status
}

/** A status, with another piece of the reply that it came in. */
function holdsReply (error: Thrown): boolean {
  if (typeof (error.statusCode ?? error.status ?? upstreamStatusOf(error)) !== 'number') return false
  const { response, rawResponse, request, responseHeaders, responseBody, headers, statusText, statusMessage } = error
  if ([response, rawResponse, request, responseHeaders].some(isObject) || responseBody !== undefined) return true
  // Stripe and OpenAI keep no response, but its headers and the id of the request.
  const hasRequestId = 'requestId' in error || 'requestID' in error || 'request_id' in error
  if (isObject(headers) && (hasRequestId || typeof headers.get === 'function')) return true
  // A class of the app's may have a status text too, but not with a body or headers beside it.
  const hasPhrase = typeof (statusText ?? statusMessage) === 'string'
  if (hasPhrase && ((headers ?? error.body ?? error.data) !== undefined || originOf(error) !== 'app')) return true
  return sdkMarks.some((isOfSdk) => isOfSdk(error))
}

// These SDKs keep no piece of the reply under a common name.
const sdkMarks = Object.values<(error: Thrown) => boolean>({
  algolia: ({ stackTrace }) => Array.isArray(stackTrace) && isObject(stackTrace[0]?.host),
  clerk: ({ clerkError }) => clerkError === true,
  dockerode: (error) => 'json' in error && 'reason' in error,
  mailgun: ({ type }) => type === 'MailgunAPIError',
  postmark: (error) => typeof error.code === 'number' &&
    [error.constructor, Object.getPrototypeOf(error.constructor ?? {})].some((one) => one?.name === 'PostmarkError'),
  razorpay: (error) => isObject(error.error) && error.message === undefined && isPlainObject(error),
  resend: (error) => isPlainObject(error) && /^[a-z]+(_[a-z]+)+$/.test(String(error.name)),
  twilio: (error) => ('moreInfo' in error && 'details' in error) || /^\[HTTP \d+\] Failed/.test(messageOf(error)),
  workos: (error) => 'requestID' in error && String(error.name).endsWith('Exception')
})

function isFetchRequest (request: unknown): boolean {
  return isObject(request) && request[Symbol.toStringTag] === 'Request'
}

function hasContext (error: Thrown): boolean {
  return 'context' in error
}
