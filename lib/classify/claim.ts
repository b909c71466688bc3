// How much the status of an error or of its reply counts against what is known of the error's package.
import type { ReplyDraft } from '../../types/internal'
import { mayBeStamped, type StatusClaim } from '../thrown/gate'

/** Whoever gave the error a deliberate status has already judged its cause. */
export function coversCauses (claim: StatusClaim | undefined): boolean {
  return (claim?.giver === 'app' || claim?.giver === 'fastify') && !mayBeStamped(claim)
}

/** What a row has made of an error, if that holds against the status. */
export function readingUnder (claim: StatusClaim | undefined, reading: ReplyDraft | undefined): ReplyDraft | undefined {
  if (claim === undefined || reading === undefined) return reading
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
