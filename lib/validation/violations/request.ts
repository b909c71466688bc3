// The violations of a whole request. Fastify stops at the first part that fails, so the rest are validated here.
import type { FastifyRequest } from 'fastify'
import type { ErrorContext, ReplyDraft, Thrown, Verdict } from '../../../types/internal'
import { logFault } from '../../callbacks'
import { mediaTypeOf } from '../../client-text'
import { isErrorStatus, NO_BODY } from '../../codes'
import type { Settings } from '../../options'
import { isObject } from '../../unknown'
import { MAX_LEVELS } from '../schema/path'
import { appsText, plainViolation, type Examination, type Violation } from '../schema/violation'
import { pathOfError, type ReportedError } from '../validators/ajv/errors'
import { sentDataOf } from '../validators/ajv/sent-data'
import { copyFor, examine, runValidator, type CompiledSchema } from '../validators/examine'
import { createCollector } from './collector'
import { noBody } from './entry'
import { warnOfFalseRefusals } from './false-refusals'
import { compiledFor, parts, partsAfter, type Part } from './parts'
import { blamingContentType } from './plain-text'
import { formattersText } from './schema-error-formatter'

type ValidationSettings = Settings['validation']

/** Gives nothing where the error turns out to be no verdict at all. */
export function requestViolations (
  error: Thrown,
  context: ErrorContext,
  settings: ValidationSettings
): ReplyDraft | undefined {
  const { request } = context
  const failed = parts.find(({ schemaKey }) => schemaKey === error.validationContext)
  if (failed === undefined) return undefined
  if (!isObject(error.validation) && error.ajv !== true && !isTooDeep(error, failed, request)) {
    if (error.statusCode !== 400 && error.statusCode !== 500) return undefined
    // Fastify gives a 400 to whatever an async validator rejects with.
    const hasCrashed = error.statusCode === 500 || compiledFor(failed, request).validate?.$async === true
    if (hasCrashed) return { status: 500, entries: [{ code: 'unknown_error', args: {} }] }
  }

  const collector = createCollector(settings)
  const later = partsAfter(failed, settings.cookies)
  for (const part of parts) {
    const isPending = later.includes(part) && !collector.full
    if (part === failed) collector.add(withFormattersText(examinePart(part, error, context, settings), error))
    else if (isPending) collector.add(examinePart(part, undefined, context, settings))
  }
  const { entries, truncated, crash } = collector
  if (entries.length === 1 && entries[0]!.code === NO_BODY) {
    return { status: 400, entries: [noBody()] }
  }
  // A schemaErrorFormatter may have chosen a status.
  const chosen = Array.isArray(error.validation) && error.statusCode !== 400 ? error.statusCode : undefined
  return { status: isErrorStatus(chosen) ? chosen : settings.status, entries, truncated, crash }
}

/** `error` is given for the part that Fastify has refused, and so there is something wrong with that in any case. */
function examinePart (
  part: Part,
  error: Thrown | undefined,
  { request, logger, laterVerdicts }: ErrorContext,
  { maxViolations }: ValidationSettings
): Examination {
  const data = (request as Thrown | undefined)?.[part.requestKey]
  const only = (keyword: string | undefined, value?: unknown): Examination => {
    const violations = keyword === undefined ? [] : [plainViolation(keyword, value)]
    return { violations, partial: false, input: { data: value, part: part.in } }
  }
  try {
    if (isTooDeep(error, part, request)) return only('tooDeep', data)
    const compiled = compiledFor(part, request)
    const verdict = laterVerdicts?.get(part.in) ?? verdictOn(data, compiled, error)
    if (verdict.state === 'crashed') throw verdict.fault
    if (verdict.state === 'passed') return only(undefined)
    const failure = verdict.state === 'failed' ? verdict.failure : undefined
    const isBody = part.in === 'body' && request !== undefined
    if (isBody && data === undefined) return only(failure === undefined ? undefined : NO_BODY)
    const type = isBody ? mediaTypeOf(request.headers['content-type']) : undefined
    const multipart = type === 'multipart/form-data'
    const found = examine(compiled, failure, { data, part: part.in, multipart }, maxViolations)
    if (request !== undefined) warnOfFalseRefusals(found, request)
    if (found.violations.length > 0) return type === 'text/plain' ? blamingContentType(found) : found
    if (error === undefined) return found
  } catch (fault) {
    if (isTooDeep(fault, part, request)) return only('tooDeep', data)
    logFault(logger, 'a validator', fault)
  }
  return only(error && 'custom')
}

function verdictOn (data: unknown, compiled: CompiledSchema, error: Thrown | undefined): Verdict {
  if (error !== undefined) return { state: 'failed', failure: isObject(error.validation) ? error.validation : error }
  if (compiled.validate === undefined) return { state: 'passed' }
  // On a copy, since the handler may still read the request.
  return runValidator(compiled.validate, { data: copyFor(compiled, data) }, 'data')
}

/** The text of the app's `schemaErrorFormatter` is about the first error that it was given. */
function withFormattersText (found: Examination, error: Thrown): Examination {
  const text = appsText(formattersText(error))
  if (text === undefined) return found
  const target = violationFor(error.validation as ReportedError[], found.violations)
  return { ...found, violations: found.violations.map((one) => one === target ? { ...one, text } : one) }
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
  let level = [sentDataOf(error)?.data ?? request?.body]
  for (let depth = 0; depth < MAX_LEVELS && level.length > 0; depth++) {
    level = [...new Set(level.flatMap((value) => Object.values(value ?? {}).filter(isObject)))]
  }
  return level.length > 0
}
