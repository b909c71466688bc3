// The status that an error or its reply has, and how much it counts against what is known of the error's package.
import type { ErrorContext, ReplyDraft, Thrown } from '../../types/internal'
import { isErrorStatus } from '../codes'
import { hasStatusFromPlugin } from './packages'
import { hasLibraryCode } from './packages/internal'
import { asSent, type SentError } from './packages/sent'
import { isUpstream } from './packages/upstream'

export interface StatusClaim {
  readonly status: number
  /** Who gave it: the app, Fastify or a package around it, an upstream's client, or whoever set it on the reply. */
  readonly giver: 'app' | 'fastify' | 'upstream' | 'reply'
  /** Set where the error was made to be sent. */
  readonly sent?: SentError
}

export function claimOf (error: Thrown, context: ErrorContext, trustStatus: boolean): StatusClaim | undefined {
  // Fastify hands on what a schemaErrorFormatter has made, and the validation row reads its status.
  const isOfValidation = error.validationContext !== undefined
  const sent = asSent(error)
  if (sent !== undefined) return { status: sent.status, giver: isOfValidation ? 'fastify' : 'app', sent }

  const status = isErrorStatus(error.statusCode) ? error.statusCode : error.status
  if (!isErrorStatus(status) || !(trustStatus || hasStatusFromPlugin(error, context))) {
    return isErrorStatus(context.replyStatus) ? { status: context.replyStatus, giver: 'reply' } : undefined
  }
  if (isOfValidation) return { status, giver: 'fastify' }
  if (isUpstream(error)) return { status, giver: 'upstream' }
  return { status, giver: hasLibraryCode(error) ? 'fastify' : 'app' }
}

/** An auth plugin puts such a status on whatever its callback threw. */
export function mayBeStamped ({ status, sent }: StatusClaim): boolean {
  return sent === undefined && (status === 401 || status === 403 || status === 407)
}

/** Whoever gave the error such a status has already judged its cause. */
export function coversCauses (claim: StatusClaim | undefined): boolean {
  return (claim?.giver === 'app' || claim?.giver === 'fastify') && !mayBeStamped(claim)
}

/** The reading, if it holds against the status. */
export function readingUnder (claim: StatusClaim, reading: ReplyDraft): ReplyDraft | undefined {
  const { status, giver } = claim
  if (mayBeStamped(claim)) {
    // A lookup that failed inside an auth callback is a failed login: a 404 would tell which users exist.
    const isFailedLogin = reading.status < 500 && reading.suspect === true
    // No plugin puts a 403 on the error itself.
    const isDeniedByApp = giver !== 'reply' && status === 403 && reading.status === 401
    return isFailedLogin || isDeniedByApp ? undefined : reading
  }
  if (giver !== 'app') return reading
  const areViolations = status < 500 && reading.entries[0]!.violation !== undefined
  return reading.status === status || areViolations ? { ...reading, status } : undefined
}
