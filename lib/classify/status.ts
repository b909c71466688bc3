// An error that is known by its status alone: which code it gets, and whether its text and headers are sent.
import { STATUS_CODES } from 'node:http'
import type { ErrorContext, ReplyDraft, Thrown } from '../../types/internal'
import type { Settings } from '../options'
import { httpCode } from '../statuses'
import { causesOf } from './causes'
import type { StatusClaim } from './claim'
import { coded, messageOf, retryArgs, type Sources } from './rows'

interface ClaimedError {
  readonly error: Thrown
  readonly claim: StatusClaim
  /** What a source made of it, which the status has outranked. */
  readonly reading: ReplyDraft | undefined
}

const crashes: unknown[] = ['TypeError', 'RangeError', 'ReferenceError', 'SyntaxError']

export function fromStatus (
  claimed: ClaimedError,
  context: ErrorContext,
  sources: Sources,
  { security, trustStatus }: Settings
): ReplyDraft | undefined {
  const { error, claim: { status, kind, isOnError, sent } } = claimed
  // Fastify's way to say that the app misused it
  if (status === 500 && sources.isLibrarys(error)) return undefined
  if (kind === 'stamped' && security && isOutage(error, sources)) return coded('security.internal_error')

  const isUpstream = sent?.wraps !== false && sources.isUpstream(error)
  const isAppsOwn = !isUpstream && (trustStatus || isOnError)
  const text = isAppsOwn && status < 500 ? appsText(claimed, sources) : undefined
  const headers = sent?.headers ?? (isAppsOwn ? error.headers : undefined)
  const code = sent?.code ?? codeOfStatus(status, security)
  const args = code === 'web.too_many_requests' ? retryArgs(headers, context) : {}
  return { status, headers, entries: [{ code, args, text }], suspect: crashes.includes(error.name) }
}

function isOutage (error: Thrown, sources: Sources): boolean {
  return [error, ...sources.attemptsIn(error), ...causesOf(error)].some(sources.isSystem)
}

function codeOfStatus (status: number, security: boolean): string {
  if (status === 429) return 'web.too_many_requests'
  if (security && status === 401) return 'security.auth_required'
  return security && status === 403 ? 'security.access_denied' : httpCode(status)
}

function appsText ({ error, claim, reading }: ClaimedError, sources: Sources): string | undefined {
  const { status, kind, isOnError, sent } = claim
  const isForeign = reading?.suspect === true || sources.isLibrarys(error) || sources.isSystem(error)
  if (error.expose === false || kind === 'stamped' || isForeign) return undefined
  // A status that only the reply has may have been meant for something else than what was thrown after it.
  if (!isOnError && looksAccidental(error)) return undefined

  const text = sent?.text ?? messageOf(error)
  const phrases = [STATUS_CODES[status], httpCode(status).slice('http.'.length)]
  const isStock = phrases.some((phrase) => letters(phrase) === letters(text)) || sources.isStockText(text)
  return isStock ? undefined : text
}

function looksAccidental (error: Thrown): boolean {
  const hasDetails = error.code !== undefined || error.cause !== undefined || 'query' in error || 'sql' in error
  return hasDetails || crashes.includes(error.name)
}

function letters (text = ''): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')
}
