// The reply to an error that is known by its status alone.
import type { ErrorContext, ReplyDraft, Thrown } from '../../types/internal'
import { httpCode } from '../codes'
import type { Settings } from '../options'
import { causesOf } from '../thrown/causes'
import { grantByStatus, mayBeStamped, type StatusClaim } from '../thrown/gate'
import { hasLibraryCode, isSystem } from '../thrown/internal'
import { attemptsIn } from './packages/auth/plugins'
import { coded, retryArgs } from './rows'

interface ClaimedError {
  readonly error: Thrown
  readonly claim: StatusClaim
  /** What a package's row made of the error, though the status went first. */
  readonly reading: ReplyDraft | undefined
}

export function fromStatus (
  { error, claim, reading }: ClaimedError,
  context: ErrorContext,
  { security, trustStatus }: Settings
): ReplyDraft | undefined {
  const { status, giver } = claim
  // Fastify's way to say that the app misused it
  if (status === 500 && hasLibraryCode(error)) return undefined
  const isOutage = mayBeStamped(claim) && [error, ...attemptsIn(error), ...causesOf(error)].some(isSystem)
  if (isOutage && security) return coded('security.internal_error')

  const grant = trustStatus || giver !== 'reply' ? grantByStatus(error, claim, reading) : {}
  const { template, headers, code = codeOfStatus(status, security), isForeign } = grant
  const args = code === 'web.too_many_requests' ? retryArgs(headers, context) : {}
  return { status, headers, entries: [{ code, args, template }], suspect: isForeign }
}

function codeOfStatus (status: number, security: boolean): string {
  if (status === 429) return 'web.too_many_requests'
  if (security && status === 401) return 'security.auth_required'
  return security && status === 403 ? 'security.access_denied' : httpCode(status)
}
