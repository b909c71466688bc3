// Violations that do not come from a request: `codedErrors.validate`, and a validator's error that a handler threw.
import type { Thrown } from '../../types/internal'
import { VALIDATION_FAILED } from '../codes'
import type { Settings } from '../options'
import { createCollector, type Collector } from './collector'
import { writeBack } from './copy'
import { translateThrown } from './libraries'
import { copyFor, findViolations, NOT_AWAITED, runValidator, type Refusal, type Validator } from './validator'
import type { Findings, ValidatedInput } from './violation'

export const kViolations = Symbol.for('fastify-coded-errors.violations')

/** What an error has under `kViolations`. */
export type CarriedViolations = (settings: Settings['validation']) => Collector

export type CompiledSchema = Omit<Refusal, 'failure'> & { readonly validate: Validator }

/** Returns the value as the validator made it, or leaves it as it was and throws its violations. */
export function validateValue (compiled: CompiledSchema, value: unknown, settings: Settings['validation']): unknown {
  const copy = copyFor(compiled, value)
  const holder = { value: copy }
  const failure = runValidator(compiled.validate, holder, 'value')
  if (failure === undefined) return holder.value === copy ? writeBack(value, copy) : holder.value
  if (failure === NOT_AWAITED) {
    throw new TypeError('codedErrors.validate is synchronous, and cannot run an async schema')
  }

  const collector = createCollector(settings)
  const { findings, input } = findViolations({ ...compiled, failure }, { data: value }, settings.maxViolations)
  collector.addFindings(findings, input)
  const faults = collector.entries.map(({ code, field }) => field === undefined ? code : `${code} at ${field}`)
  const error = new Error(`The value is not valid: ${faults.join(', ')}`)
  Object.assign(error, { code: VALIDATION_FAILED, statusCode: settings.status })
  const carried: CarriedViolations = () => collector
  throw Object.defineProperty(error, kViolations, { value: carried })
}

/** For what another framework has found wrong with a request, before the plugin's options are known. */
export function findingsError (findings: Findings): Error {
  const error = Object.assign(new Error('The request is not valid'), { code: VALIDATION_FAILED })
  const carried: CarriedViolations = (settings) => collect(findings, { data: undefined }, settings)
  return Object.defineProperty(error, kViolations, { value: carried })
}

export function thrownViolations (error: Thrown, settings: Settings['validation']): Collector | undefined {
  const thrown = translateThrown(error)
  return thrown && collect(thrown.findings, thrown.input, settings)
}

function collect (findings: Findings, input: ValidatedInput, settings: Settings['validation']): Collector {
  const collector = createCollector(settings)
  collector.addFindings(findings, input)
  return collector
}
