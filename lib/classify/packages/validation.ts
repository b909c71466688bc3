// A request that broke its schema, a value that broke `codedErrors.validate`, and a validator's error that was thrown.
import type { ErrorContext, ReplyDraft, Thrown } from '../../../types/internal'
import type { Settings } from '../../options'
import { isErrorStatus } from '../../statuses'
import type { Collector } from '../../validation/collector'
import { NO_BODY } from '../../validation/parts'
import { requestViolations } from '../../validation/request'
import { kViolations, thrownViolations, type CarriedViolations } from '../../validation/service'
import { coded, when, type Row } from '../rows'

/** The first row takes only a validator's list of errors, which no other source needs to see. */
export function validationRows (settings: Settings['validation']): [Row, Row] {
  function fromRequest (error: Thrown, context: ErrorContext): ReplyDraft | undefined {
    const found = requestViolations(error, context, settings)
    if (found === undefined) return undefined
    if (found === 'crashed') return coded('unknown_error')
    const lacksOnlyBody = found.entries.length === 1 && found.entries[0]!.code === NO_BODY
    if (lacksOnlyBody) return coded(NO_BODY)
    // A schemaErrorFormatter may have chosen a status.
    const chosen = Array.isArray(error.validation) && error.statusCode !== 400 ? error.statusCode : undefined
    return toDraft(found, isErrorStatus(chosen) ? chosen : settings.status)
  }

  function fromValue (error: Thrown): ReplyDraft | undefined {
    const carried = error[kViolations] as CarriedViolations | undefined
    if (carried !== undefined) return toDraft(carried(settings), settings.status)
    const thrown = thrownViolations(error, settings)
    return thrown && { ...toDraft(thrown, settings.status), suspect: true }
  }

  function handle (error: Thrown, context: ErrorContext): ReplyDraft | undefined {
    // The app's own reply broke its schema: whatever the error looks like, the client is not at fault.
    if (error.serialization !== undefined) return coded('unknown_error')
    const isOfRequest = typeof error.validationContext === 'string'
    return (isOfRequest ? fromRequest(error, context) : undefined) ?? fromValue(error)
  }

  return [{ handle: when(isVerdict, handle) }, { handle }]
}

function isVerdict ({ code, validation }: Thrown): boolean {
  return code === 'FST_ERR_VALIDATION' && Array.isArray(validation)
}

function toDraft ({ entries, truncated }: Collector, status: number): ReplyDraft {
  return { status, entries, truncated }
}
