// Violations that do not come from a request: `codedErrors.validate`, and a validator's error that a handler threw.
import type { Thrown } from '../../types/internal'
import { VALIDATION_FAILED } from '../errors/codes'
import type { Settings } from '../options'
import { translateThrown } from './adapters'
import { createCollector, type Collector } from './collector'
import { findViolations, NOT_AWAITED, runValidator, type Refusal, type Validator } from './validator'

export const kViolations = Symbol.for('fastify-coded-errors.violations')

export type CompiledSchema = Omit<Refusal, 'failure'> & { readonly validate: Validator }

/** Returns the value as the validator left it, or throws an error that carries its violations. */
export function validateValue (compiled: CompiledSchema, value: unknown, settings: Settings['validation']): unknown {
  const holder = { value }
  const failure = runValidator(compiled.validate, holder, 'value')
  if (failure === undefined) return holder.value
  if (failure === NOT_AWAITED) {
    throw new TypeError('codedErrors.validate is synchronous, and cannot run an async schema')
  }

  const collector = createCollector(settings)
  const { findings, input } = findViolations({ ...compiled, failure }, { data: value }, settings.maxViolations)
  collector.addFindings(findings, input)
  const faults = collector.entries.map(({ code, field }) => field === undefined ? code : `${code} at ${field}`)
  const error = new Error(`The value is not valid: ${faults.join(', ')}`)
  Object.assign(error, { code: VALIDATION_FAILED, statusCode: settings.status })
  throw Object.defineProperty(error, kViolations, { value: collector })
}

/** What was parsed may be the server's own data, so none of it is repeated. */
export function thrownViolations (error: Thrown, settings: Settings['validation']): Collector | undefined {
  const findings = translateThrown(error)
  if (findings === undefined) return undefined
  const collector = createCollector(settings)
  collector.addFindings(findings, { data: undefined })
  return collector
}
