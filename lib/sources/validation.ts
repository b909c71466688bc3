// A request that broke its schema, a value that broke `codedErrors.validate`, and a thrown ZodError.
import type { Outcome, Scene, Thrown } from '../../types/internal'
import { isErrorStatus } from '../errors/statuses'
import type { Settings } from '../options'
import type { Collector } from '../validation/collector'
import { NO_BODY, requestViolations } from '../validation/request'
import { kViolations, zodErrorViolations } from '../validation/value'
import { coded } from '../handlers/rows'
import type { Row } from '../handlers/table'

export function validationRows ({ status, maxViolations, cookies }: Settings['validation']): Row[] {
  function fromRequest (error: Thrown, scene: Scene): Outcome | undefined {
    const found = requestViolations(error, scene, maxViolations, cookies)
    if (found === undefined) return undefined
    if (found === 'crashed') return coded('unknown_error')
    if (found.drafts.length === 1 && found.drafts[0]!.code === NO_BODY) return coded(NO_BODY)
    // A schemaErrorFormatter may have chosen a status.
    const chosen = Array.isArray(error.validation) && error.statusCode !== 400 ? error.statusCode : undefined
    return toOutcome(found, isErrorStatus(chosen) ? chosen : status)
  }

  function fromValue (error: Thrown): Outcome | undefined {
    if (error[kViolations] !== undefined) return toOutcome(error[kViolations] as Collector, status)
    return isZodError(error) ? { ...toOutcome(zodErrorViolations(error, maxViolations), status), suspect: true } : undefined
  }

  function handle (error: Thrown, scene: Scene): Outcome | undefined {
    // The app's own reply broke its schema: whatever the error looks like, the client is not at fault.
    if (error.serialization !== undefined) return coded('unknown_error')
    return (typeof error.validationContext === 'string' ? fromRequest(error, scene) : undefined) ?? fromValue(error)
  }

  return [{ handle }]
}

function toOutcome ({ drafts, truncated }: Collector, status: number): Outcome {
  return { status, drafts, truncated }
}

function isZodError ({ name, issues }: Thrown): boolean {
  return (name === 'ZodError' || name === '$ZodError') && Array.isArray(issues) && issues.length > 0
}
