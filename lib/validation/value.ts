// Violations that do not come from a request: `codedErrors.validate`, and a thrown ZodError.
import type { Thrown } from '../../types/internal'
import { VALIDATION_FAILED } from '../errors/codes'
import { collect, createCollector, type Collector } from './collector'
import { collectFailure, runValidator, type Origin, type Validator } from './validator'
import { fromIssues, type Issue } from './adapters/zod'

export const kViolations = Symbol.for('fastify-coded-errors.violations')

/** Returns the value as the validator left it, or throws an error that carries its violations. */
export function validateValue (validate: Validator, value: unknown, origin: Origin, limit: number, statusCode: number): unknown {
  const holder = { value }
  const failure = runValidator(validate, holder, 'value')
  if (failure === undefined) return holder.value
  if (failure === 'unknown') throw new TypeError('codedErrors.validate is synchronous, and cannot run an async schema')

  const collector = createCollector(limit)
  collectFailure(collector, failure, holder.value, validate, origin, {})
  const summary = collector.entries.map(({ code, field }) => field === undefined ? code : `${code} at ${field}`).join(', ')
  const error = Object.assign(new Error(`The value is not valid: ${summary}`), { code: VALIDATION_FAILED, statusCode })
  throw Object.defineProperty(error, kViolations, { value: collector })
}

export function zodErrorViolations (error: Thrown, limit: number): Collector {
  const collector = createCollector(limit)
  for (const violation of fromIssues(error.issues as Issue[])) collect(collector, violation, {})
  return collector
}
