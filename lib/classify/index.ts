// The handle stage: a thrown value in, a status and entries out.
import type { ErrorContext, ReplyDraft, Thrown } from '../../types/internal'
import { logFault } from '../logging'
import type { Settings } from '../options'
import { isObject } from '../unknown'
import { aggregateRows } from './aggregate'
import { causesOf } from './causes'
import { claimOf, overrules, type StatusClaim } from './claim'
import { codedRows } from './coded'
import { appRows, runHandle } from './handlers'
import { mappedRows, withMapping } from './mapped'
import { createOverride } from './overrides'
import { coded, type Sources } from './rows'
import { fromStatus } from './status'
import { compileTable } from './table'

export type HandleError = (error: unknown, context: ErrorContext) => ReplyDraft

export function createHandle (settings: Settings, sources: Sources): HandleError {
  const override = createOverride(settings)
  const unknown = override(coded('unknown_error'))
  const byApp = compileTable([
    ...appRows(settings.handlers),
    ...codedRows,
    ...aggregateRows(handle, settings, sources)
  ])
  const bySource = compileTable(sources.rows)
  const byBundle = compileTable(mappedRows(settings.mappings))

  /** The order of precedence, as docs/errors.md gives it. */
  function decide (error: Thrown, context: ErrorContext): ReplyDraft | undefined {
    const appsWord = byApp(error, context) ?? firstOf(sources.attemptsIn(error), (attempt) => byApp(attempt, context))
    if (appsWord !== undefined) return appsWord

    const claim = claimOf(error, context, sources, settings.trustStatus)
    const mapped = settings.mappings.size === 0 ? undefined : byBundle(error, context)
    const reading = mapped === undefined ? read(error, claim, context) : bySource(error, context)
    if (claim === undefined) return reading ?? mapped

    const known = (reading && overrules(reading, claim)) ?? mapped
    if (known !== undefined) return known
    const byStatus = fromStatus({ error, claim, reading }, context, sources, settings)
    return byStatus && withMapping(byStatus, error, settings.mappings)
  }

  /** What the sources make of an error, or else of what it wraps. */
  function read (error: Thrown, claim: StatusClaim | undefined, context: ErrorContext): ReplyDraft | undefined {
    const direct = bySource(error, context)
    // Whoever gave the error its status has already judged the cause.
    if (direct !== undefined || claim?.coversCauses === true) return direct
    const causes = [...sources.attemptsIn(error), ...causesOf(error)]
    if (causes.length === 0) return sources.fromWrapper(error)
    const fromCause = (cause: Thrown): ReplyDraft | undefined =>
      byApp(cause, context, true) ?? bySource(cause, context, true) ?? byBundle(cause, context)
    return firstOf(causes, fromCause) ?? firstOf([error, ...causes], sources.fromWrapper)
  }

  function fromFallback (error: unknown, context: ErrorContext): ReplyDraft | undefined {
    const draft = settings.fallback && runHandle(settings.fallback, error, context)
    return draft && { ...draft, suspect: true }
  }

  function handle (error: unknown, context: ErrorContext): ReplyDraft {
    let draft: ReplyDraft | undefined
    try {
      draft = isObject(error) ? decide(error, context) : byApp(error, context)
    } catch (fault) {
      logFault(context.logger, 'reading the error', fault)
    }
    try {
      draft ??= fromFallback(error, context)
    } catch (fault) {
      logFault(context.logger, 'the fallback', fault)
    }
    return draft === undefined ? unknown : override(draft)
  }

  return handle
}

function firstOf (
  errors: readonly Thrown[],
  read: (error: Thrown) => ReplyDraft | undefined
): ReplyDraft | undefined {
  for (const error of errors) {
    const draft = read(error)
    if (draft !== undefined) return draft
  }
  return undefined
}
