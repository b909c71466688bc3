// Violations that do not come from a request: `codedErrors.validate`, and a validator's error that a handler threw.
import type { FastifyRequest } from 'fastify'
import type { ReplyDraft, Thrown } from '../../../types/internal'
import { VALIDATION_FAILED } from '../../codes'
import type { Settings } from '../../options'
import type { Examination, ViolationList } from '../schema/violation'
import { translateThrown } from '../validators'
import { writeBack } from '../validators/ajv/copy'
import { copyFor, examine, runValidator, type CompiledSchema } from '../validators/examine'
import { createCollector } from './collector'
import { sentIn } from './keys'

const kViolations = Symbol.for('fastify-coded-errors.violations')

type ServiceSettings = Settings['validation']

/** What an error has under `kViolations`. */
type CarriedViolations = (settings: ServiceSettings) => Pick<ReplyDraft, 'entries' | 'truncated' | 'crash'>

/** Returns the value as the validator made it, or leaves it as it was and throws its violations. */
export function validateValue (compiled: CompiledSchema, value: unknown, settings: ServiceSettings): unknown {
  const copy = copyFor(compiled, value)
  const holder = { value: copy }
  const verdict = runValidator(compiled.validate!, holder, 'value')
  if (verdict.state === 'passed') return holder.value === copy ? writeBack(value, copy) : holder.value
  if (verdict.state === 'crashed') throw verdict.fault
  if (verdict.state === 'pending') {
    throw new TypeError('codedErrors.validate is synchronous, and cannot run an async schema')
  }

  const draft = collect(examine(compiled, verdict.failure, { data: value }, settings.maxViolations), settings)
  const names = draft.entries.map(({ code, field }) => field === undefined ? code : `${code} at ${field}`)
  const error = carrying(`The value is not valid: ${names.join(', ')}`, () => draft)
  throw Object.assign(error, { statusCode: settings.status })
}

/** For what another framework has found wrong with a request, before the plugin's options are known. */
export function violationsError (list: ViolationList, data?: unknown): Error {
  return carrying('The request is not valid', (settings) => collect({ ...list, input: { data } }, settings))
}

function carrying (message: string, value: CarriedViolations): Error {
  return Object.defineProperty(Object.assign(new Error(message), { code: VALIDATION_FAILED }), kViolations, { value })
}

export function thrownViolations (
  error: Thrown,
  request: FastifyRequest | undefined,
  settings: ServiceSettings
): ReplyDraft | undefined {
  const carried = (error[kViolations] as CarriedViolations | undefined)?.(settings)
  if (carried !== undefined) return { ...carried, status: settings.status }
  const thrown = translateThrown(error)
  if (thrown === undefined) return undefined
  return { ...collect({ ...thrown, input: { ...thrown.input, wasSent: sentIn(request) } }, settings), suspect: true }
}

function collect (found: Examination, settings: ServiceSettings): ReplyDraft {
  const collector = createCollector(settings)
  collector.add(found)
  const { entries, truncated, crash } = collector
  return { status: settings.status, entries, truncated, crash }
}
