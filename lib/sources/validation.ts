// A request that broke its schema, a value that broke `codedErrors.validate`, and a thrown ZodError.
import type { ReplyDraft, ErrorContext, Thrown } from '../../types/internal'
import { isErrorStatus } from '../errors/statuses'
import type { Settings } from '../options'
import type { Collector } from '../validation/collector'
import { NO_BODY, requestViolations } from '../validation/request'
import { kViolations, zodErrorViolations } from '../validation/value'
import { coded, type Row } from '../handlers/rows'

export function validationRows ({ status, maxViolations, cookies }: Settings['validation']): Row[] {
  function fromRequest (error: Thrown, context: ErrorContext): ReplyDraft | undefined {
    const found = requestViolations(error, context, maxViolations, cookies)
    if (found === undefined) return undefined
    if (found === 'crashed') return coded('unknown_error')
    if (found.entries.length === 1 && found.entries[0]!.code === NO_BODY) return coded(NO_BODY)
    // A schemaErrorFormatter may have chosen a status.
    const chosen = Array.isArray(error.validation) && error.statusCode !== 400 ? error.statusCode : undefined
    return toOutcome(found, isErrorStatus(chosen) ? chosen : status)
  }

  function fromValue (error: Thrown): ReplyDraft | undefined {
    if (error[kViolations] !== undefined) return toOutcome(error[kViolations] as Collector, status)
    return isZodError(error) ? { ...toOutcome(zodErrorViolations(error, maxViolations), status), suspect: true } : undefined
  }

  function handle (error: Thrown, context: ErrorContext): ReplyDraft | undefined {
    // The app's own reply broke its schema: whatever the error looks like, the client is not at fault.
    if (error.serialization !== undefined) return coded('unknown_error')
    return (typeof error.validationContext === 'string' ? fromRequest(error, context) : undefined) ?? fromValue(error)
  }

  return [{ handle }]
}

function toOutcome ({ entries, truncated }: Collector, status: number): ReplyDraft {
  return { status, entries, truncated }
}

function isZodError ({ name, issues }: Thrown): boolean {
  return (name === 'ZodError' || name === '$ZodError') && Array.isArray(issues) && issues.length > 0
}
