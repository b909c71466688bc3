// The status that an error or its reply has, and how much it counts against what a source makes of the error.
import type { ErrorContext, ReplyDraft, Thrown } from '../../types/internal'
import { isErrorStatus } from '../statuses'
import type { SentError, Sources } from './rows'

export interface StatusClaim {
  readonly status: number
  /**
   * - `deliberate`: the app gave it to the error.
   * - `stamped`: an auth plugin may have put it on whatever its callback threw.
   * - `incidental`: it is a package's or an upstream's own, or only the reply has it.
   */
  readonly kind: 'deliberate' | 'stamped' | 'incidental'
  readonly isOnError: boolean
  readonly coversCauses: boolean
  /** Set where the error was made to be sent. */
  readonly sent?: SentError
}

const authStatuses = [401, 403, 407]

export function claimOf (
  error: Thrown,
  context: ErrorContext,
  sources: Sources,
  trustStatus: boolean
): StatusClaim | undefined {
  const sent = sources.asSent(error)
  // Fastify hands on what a schemaErrorFormatter has made, and the validation row reads its status.
  const isOfValidation = error.validationContext !== undefined
  if (sent !== undefined) {
    const kind = isOfValidation ? 'incidental' : 'deliberate'
    return { status: sent.status, kind, isOnError: true, coversCauses: true, sent }
  }

  const own = isErrorStatus(error.statusCode) ? error.statusCode : error.status
  const isOnError = isErrorStatus(own) && (trustStatus || sources.isPluginsOwn(error, context))
  const status = isOnError ? own : context.replyStatus
  if (!isErrorStatus(status)) return undefined

  if (!isOnError || (!isOfValidation && sources.isUpstream(error))) {
    return { status, kind: authStatuses.includes(status) ? 'stamped' : 'incidental', isOnError, coversCauses: false }
  }
  if (authStatuses.includes(status)) return { status, kind: 'stamped', isOnError, coversCauses: false }
  const kind = isOfValidation || sources.isLibrarys(error) ? 'incidental' : 'deliberate'
  return { status, kind, isOnError, coversCauses: true }
}

/** The reading of a source, if it holds against a status. */
export function overrules (reading: ReplyDraft, { status, kind, isOnError }: StatusClaim): ReplyDraft | undefined {
  if (kind === 'incidental') return reading
  if (kind === 'deliberate') {
    const areViolations = status < 500 && reading.entries[0]!.violation !== undefined
    return reading.status === status || areViolations ? { ...reading, status } : undefined
  }
  if (reading.status >= 500) return reading
  // A lookup that failed inside an auth callback is a failed login: a 404 would tell which users exist.
  const isFailedLogin = reading.suspect === true
  // No plugin puts a 403 on the error itself.
  const isAppsRefusal = isOnError && status === 403 && reading.status === 401
  return isFailedLogin || isAppsRefusal ? undefined : reading
}
