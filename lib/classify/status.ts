// An error that is known by its status alone: which code it gets, and whether its text and headers are sent.
import { STATUS_CODES } from 'node:http'
import type { ErrorContext, ReplyDraft, Thrown } from '../../types/internal'
import { httpCode } from '../codes'
import type { Settings } from '../options'
import { verbatim } from '../template'
import { causesOf } from './causes'
import { mayBeStamped, type StatusClaim } from './claim'
import { attemptsIn } from './packages/auth/plugins'
import { hasLibraryCode, isSystem } from './packages/internal'
import { isUpstream } from './packages/upstream'
import { isRateLimitText } from './packages/web/plugins'
import { coded, messageOf, retryArgs } from './rows'

interface ClaimedError {
  readonly error: Thrown
  readonly context: ErrorContext
  readonly claim: StatusClaim
  readonly outranked: ReplyDraft | undefined
}

const crashes: unknown[] = ['TypeError', 'RangeError', 'ReferenceError', 'SyntaxError']

export function fromStatus (claimed: ClaimedError, { security, trustStatus }: Settings): ReplyDraft | undefined {
  const { error, context, claim } = claimed
  const { status, giver, sent } = claim
  // Fastify's way to say that the app misused it
  if (status === 500 && hasLibraryCode(error)) return undefined
  const isOutage = mayBeStamped(claim) && [error, ...attemptsIn(error), ...causesOf(error)].some(isSystem)
  if (isOutage && security) return coded('security.internal_error')

  const isAppsOwn = (sent?.wraps === false || !isUpstream(error)) && (trustStatus || giver !== 'reply')
  const template = verbatim(isAppsOwn && status < 500 ? textForClient(claimed) : undefined)
  const headers = sent?.headers ?? (isAppsOwn ? error.headers : undefined)
  const code = sent?.code ?? codeOfStatus(status, security)
  const args = code === 'web.too_many_requests' ? retryArgs(headers, context) : {}
  return { status, headers, entries: [{ code, args, template }], suspect: crashes.includes(error.name) }
}

function codeOfStatus (status: number, security: boolean): string {
  if (status === 429) return 'web.too_many_requests'
  if (security && status === 401) return 'security.auth_required'
  return security && status === 403 ? 'security.access_denied' : httpCode(status)
}

function textForClient ({ error, claim, outranked }: ClaimedError): string | undefined {
  const { status, giver, sent } = claim
  const isForeign = outranked?.suspect === true || hasLibraryCode(error) || isSystem(error)
  if (error.expose === false || mayBeStamped(claim) || isForeign) return undefined
  // A status that only the reply has may have been meant for something else than what was thrown after it.
  if (giver === 'reply' && looksAccidental(error)) return undefined

  const text = sent?.text ?? messageOf(error)
  const phrases = [STATUS_CODES[status], httpCode(status).slice('http.'.length)]
  const isStock = phrases.some((phrase) => letters(phrase) === letters(text)) || isRateLimitText(text)
  return isStock ? undefined : text
}

function looksAccidental (error: Thrown): boolean {
  const hasDetails = error.code !== undefined || error.cause !== undefined || 'query' in error || 'sql' in error
  return hasDetails || crashes.includes(error.name)
}

function letters (text = ''): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')
}
