// Any other error that carries a status: http-errors, Boom, @fastify/error, or one that the app stamped.
import { STATUS_CODES } from 'node:http'
import type { ReplyDraft, ErrorContext, Thrown } from '../../types/internal'
import { causesOf } from '../errors/causes'
import { httpCode, isErrorStatus } from '../errors/statuses'
import { coded, messageOf, retryArgs } from './rows'

const libraryCodes = /^(FST_|FAST_JWT_|UND_ERR_|ECONNRESET$)/
const rateLimitText = 'Rate limit exceeded, retry in '
const crashes: unknown[] = ['TypeError', 'RangeError', 'ReferenceError', 'SyntaxError']

export function ownStatus (error: Thrown): number | undefined {
  const { statusCode, status } = error
  if (isErrorStatus(statusCode)) return statusCode
  if (isErrorStatus(status)) return status
  const boom = boomOutput(error)?.statusCode
  return isErrorStatus(boom) ? boom : undefined
}

/** Auth plugins stamp these statuses on whatever their callback threw, so on a plain error they say little. */
export function isStamped (error: Thrown, status: number | undefined): boolean {
  return (status === 401 || status === 403 || status === 407) && !isDeliberate(error)
}

export function fromStatus (error: Thrown, status: number, context: ErrorContext, { security, upstream }: { security: boolean, upstream: boolean }): ReplyDraft | undefined {
  // Fastify's way to say that the app misused it
  if (status === 500 && isLibraryError(error)) return undefined
  const stamped = isStamped(error, status)
  if (stamped && security && [error, ...causesOf(error)].some(isSystemError)) return coded('security.internal_error')

  const text = status < 500 && !stamped && !upstream ? appsText(error, status) : undefined
  const headers = upstream ? undefined : boomOutput(error)?.headers ?? error.headers
  const code = isAppsFastifyError(error) ? error.code as string : codeOfStatus(status, security)
  const args = code === 'web.too_many_requests' ? retryArgs(headers, context) : {}
  return { status, headers, entries: [{ code, args, text }], suspect: crashes.includes(error.name) }
}

function codeOfStatus (status: number, security: boolean): string {
  if (status === 429) return 'web.too_many_requests'
  if (security && status === 401) return 'security.auth_required'
  return security && status === 403 ? 'security.access_denied' : httpCode(status)
}

function appsText (error: Thrown, status: number): string | undefined {
  if (error.expose === false || isLibraryError(error) || isSystemError(error)) return undefined
  // A status that only the reply has may have been meant for something else than what was thrown after it.
  const accidental = crashes.includes(error.name) || error.code !== undefined || error.cause !== undefined || 'query' in error || 'sql' in error
  if (accidental && ownStatus(error) === undefined) return undefined

  const message = messageOf(error)
  const isDefault = [STATUS_CODES[status], httpCode(status).slice('http.'.length)].some((phrase) => letters(phrase) === letters(message))
  return isDefault || message.startsWith(rateLimitText) ? undefined : message
}

function letters (text = ''): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')
}

function boomOutput (error: Thrown): Thrown | undefined {
  return error.isBoom === true ? error.output as Thrown | undefined : undefined
}

function isDeliberate (error: Thrown): boolean {
  return typeof error.expose === 'boolean' || error.isBoom === true || isAppsFastifyError(error)
}

function isAppsFastifyError (error: Thrown): boolean {
  return error.name === 'FastifyError' && typeof error.code === 'string' && error.code !== '' && !isLibraryError(error)
}

function isLibraryError ({ code }: Thrown): boolean {
  return typeof code === 'string' && libraryCodes.test(code)
}

/** An error of the operating system or of a database server, whose text names paths, hosts or tables. */
function isSystemError (error: Thrown): boolean {
  return error.syscall !== undefined || error.sqlState !== undefined || error.routine !== undefined ||
    (typeof error.code === 'string' && /^(ECONN|ETIMEDOUT$|SQLITE_)/.test(error.code))
}
