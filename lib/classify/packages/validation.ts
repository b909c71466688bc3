// A request that broke its schema, a value that broke `codedErrors.validate`, and a validator's error that was thrown.
import type { ErrorContext, ReplyDraft, Thrown } from '../../../types/internal'
import type { Settings } from '../../options'
import { requestViolations } from '../../validation/violations/request'
import { thrownViolations } from '../../validation/violations/service'
import { coded, when, type Row } from '../rows'

/** The first row takes only a validator's list of errors, which no other source needs to see. */
export function validationRows (settings: Settings['validation']): [Row, Row] {
  function handle (error: Thrown, context: ErrorContext): ReplyDraft | undefined {
    // The app's own reply broke its schema: whatever the error looks like, the client is not at fault.
    if (error.serialization !== undefined) return coded('unknown_error')
    const isOfRequest = typeof error.validationContext === 'string'
    const ofRequest = isOfRequest ? requestViolations(error, context, settings) : undefined
    return ofRequest ?? thrownViolations(error, context.request, settings)
  }

  return [{ handle: when(isVerdict, handle) }, { handle }]
}

function isVerdict ({ code, validation }: Thrown): boolean {
  return code === 'FST_ERR_VALIDATION' && Array.isArray(validation)
}
