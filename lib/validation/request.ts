// The violations of a whole request. Fastify stops at the first part that fails, so the rest are validated here.
import type { FastifyRequest } from 'fastify'
import type { ErrorContext, Thrown } from '../../types/internal'
import { logFault } from '../logging'
import type { Settings } from '../options'
import { isObject } from '../unknown'
import { createCollector, type Collector } from './collector'
import { pathOfError, type ReportedError } from './libraries/ajv-errors'
import { NO_BODY, parts, schemaOf, validatorOf, type Part } from './parts'
import { formattersText } from './schema-error-formatter'
import { MAX_LEVELS } from './schema/path'
import { copyFor, findViolations, NOT_AWAITED, runValidator, type Refusal } from './validator'
import { appsText, plainViolation, type Findings, type ValidatedInput, type Violation } from './violation'

type ValidationSettings = Settings['validation']

/** What is wrong with one part. `'absent'` is for a body that was not sent at all. */
type PartResult = { findings: Findings, input: ValidatedInput } | 'absent' | undefined

const formData = /^\s*multipart\/form-data\s*(;|$)/i

/** Returns `'crashed'` where the validator threw, and nothing where the error turns out to be no verdict at all. */
export function requestViolations (
  error: Thrown,
  context: ErrorContext,
  settings: ValidationSettings
): Collector | 'crashed' | undefined {
  const { request } = context
  const failed = parts.find(({ schemaKey }) => schemaKey === error.validationContext)
  if (failed === undefined) return undefined
  const kind = kindOf(error, failed, request)
  if (kind !== 'verdict') return kind

  const collector = createCollector(settings)
  for (const part of parts) {
    const isPending = part.turn > failed.turn && (part.in !== 'cookie' || settings.cookies) && !collector.full
    if (part !== failed && !isPending) continue
    const result = guarded(part, context, () => {
      return part === failed ? explainFailed(error, part, request, settings) : validatePending(part, request, settings)
    })
    const shown = part === failed ? withFormattersText(result ?? only('custom', part), error) : result
    if (shown === 'absent') collector.add({ code: NO_BODY, args: {}, in: 'body' }, [])
    else if (shown !== undefined) collector.addFindings(shown.findings, shown.input)
  }
  return collector
}

function kindOf (error: Thrown, part: Part, request: FastifyRequest | undefined): 'verdict' | 'crashed' | undefined {
  if (isObject(error.validation) || error.ajv === true || isTooDeep(error, part, request)) return 'verdict'
  if (error.statusCode === 500) return 'crashed'
  if (error.statusCode !== 400) return undefined
  // Fastify gives a 400 to whatever an async validator rejects with.
  const isAsync = request !== undefined && validatorOf(request, part)?.$async === true
  return isAsync ? 'crashed' : 'verdict'
}

function guarded (part: Part, { request, logger }: ErrorContext, examine: () => PartResult): PartResult {
  try {
    return examine()
  } catch (fault) {
    if (isTooDeep(fault, part, request)) return only('tooDeep', part, request!.body)
    logFault(logger, 'a validator', fault)
    return undefined
  }
}

function explainFailed (
  error: Thrown,
  part: Part,
  request: FastifyRequest | undefined,
  settings: ValidationSettings
): PartResult {
  if (isTooDeep(error, part, request)) return only('tooDeep', part, request!.body)
  const data = (request as Thrown | undefined)?.[part.requestKey]
  const failure = isObject(error.validation) ? error.validation : error
  const result = explain({ failure, data }, part, request, settings)
  return typeof result === 'object' && result.findings.violations.length === 0 ? undefined : result
}

function validatePending (part: Part, request: FastifyRequest | undefined, settings: ValidationSettings): PartResult {
  const validate = request && validatorOf(request, part)
  if (validate === undefined) return undefined
  const data = (request as unknown as Thrown)[part.requestKey]
  // On a copy, since the handler may still read the request.
  const failure = runValidator(validate, { data: copyFor(compiledFor(part, request), data) }, 'data')
  return failure === undefined ? undefined : explain({ failure, data }, part, request, settings)
}

function explain (
  { failure, data }: { failure: unknown, data: unknown },
  part: Part,
  request: FastifyRequest | undefined,
  settings: ValidationSettings
): PartResult {
  const isBody = part.in === 'body' && request !== undefined
  if (isBody && data === undefined) return failure === NOT_AWAITED ? undefined : 'absent'
  const refusal = { ...compiledFor(part, request), failure }
  const multipart = isBody && formData.test(request.headers['content-type'] ?? '')
  return findViolations(refusal, { data, part: part.in, multipart }, settings.maxViolations)
}

function compiledFor (part: Part, request: FastifyRequest | undefined): Omit<Refusal, 'failure'> {
  const validate = request && validatorOf(request, part)
  return { validate, schema: () => schemaOf(request!, part), scope: request?.server }
}

function only (keyword: string, part: Part, data?: unknown): PartResult {
  return { findings: { violations: [plainViolation(keyword, data)], partial: false }, input: { data, part: part.in } }
}

/** The text of the app's `schemaErrorFormatter` is about the first error that it was given. */
function withFormattersText (result: PartResult, error: Thrown): PartResult {
  const text = appsText(formattersText(error))
  if (text === undefined || typeof result !== 'object') return result
  const { violations, partial } = result.findings
  const target = violationFor(error.validation as ReportedError[], violations)
  const worded = violations.map((violation) => violation === target ? { ...violation, text } : violation)
  return { input: result.input, findings: { violations: worded, partial } }
}

function violationFor (errors: ReportedError[], violations: readonly Violation[]): Violation | undefined {
  const [first] = errors
  if (typeof first?.instancePath !== 'string' || violations.length === 1) return violations[0]
  const isAt = (error: ReportedError) =>
    ({ path }: Violation): boolean => path.join('/') === pathOfError(error).join('/')
  const there = violations.filter(isAt(first))
  // The first error may be of a branch that was not meant. The last is then that of its union.
  return there.find(({ keyword }) => keyword === first.keyword) ?? there[0] ?? violations.find(isAt(errors.at(-1)!))
}

/** A validator that recurses without end overflows on any body, and that is not the client's doing. */
function isTooDeep (error: unknown, part: Part, request: FastifyRequest | undefined): boolean {
  const isOverflow = error instanceof RangeError && error.message.includes('call stack')
  if (!isOverflow || part.in !== 'body') return false
  // Coercion can wrap a value in lists without end, so the body may be deeper than the one that was sent.
  const { 'content-length': length, 'content-encoding': encoding } = request?.headers ?? {}
  if (encoding === undefined && Number(length) < 2 * MAX_LEVELS) return false
  let level = [request?.body]
  for (let depth = 0; depth < MAX_LEVELS && level.length > 0; depth++) {
    level = [...new Set(level.flatMap((value) => Object.values(value ?? {}).filter(isObject)))]
  }
  return level.length > 0
}
