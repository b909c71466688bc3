// The handle stage: a thrown value in, a status and entries out.
import type { ReplyDraft, ErrorContext, Thrown } from '../../types/internal'
import { causesOf } from '../errors/causes'
import { isObject } from '../guard/is-object'
import { logFault } from '../guard/logging'
import { isErrorStatus } from '../errors/statuses'
import type { Settings } from '../options'
import { aggregateRows } from './aggregate'
import { appRows, runHandle } from './app'
import { codedRows } from './coded'
import { createOverride } from './overrides'
import { coded, type Sources } from './rows'
import { fromStatus, isStamped, ownStatus } from './status'
import { compileTable } from './table'

export type HandleError = (error: unknown, context: ErrorContext) => ReplyDraft

export function createHandle (settings: Settings, sources: Sources): HandleError {
  const override = createOverride(settings)
  const unknown = override(coded('unknown_error'))
  const table = compileTable([
    ...appRows(settings.handlers),
    ...codedRows,
    ...aggregateRows(resolve, settings.validation.maxViolations),
    ...sources.rows
  ])

  function late (error: Thrown, context: ErrorContext): ReplyDraft | undefined {
    try {
      return sources.fromWrapper(error, context)
    } catch (fault) {
      logFault(context.logger, 'a handler', fault)
      return undefined
    }
  }

  function fromCauses (error: Thrown, context: ErrorContext): ReplyDraft | undefined {
    const causes = causesOf(error)
    if (causes.length === 0) return late(error, context)
    let outcome: ReplyDraft | undefined
    for (const cause of causes) outcome ??= table(cause, context, true)
    outcome ??= late(error, context)
    for (const cause of causes) outcome ??= late(cause, context)
    return outcome
  }

  function fromObject (error: Thrown, context: ErrorContext): ReplyDraft | undefined {
    const own = ownStatus(error)
    const status = own ?? (isErrorStatus(context.replyStatus) ? context.replyStatus : undefined)
    const stamped = status !== undefined && isStamped(error, status)
    const outcome = table(error, context) ?? (own === undefined || stamped || sources.isUpstream(error) ? fromCauses(error, context) : undefined)

    // A lookup that failed inside an auth callback is a failed login: a 404 would tell which users exist.
    const failedLogin = stamped && outcome?.suspect === true && outcome.status < 500
    if (outcome !== undefined && !failedLogin) return outcome
    return status === undefined ? undefined : fromStatus(error, status, context, { security: settings.security, upstream: sources.isUpstream(error) })
  }

  function fromFallback (error: unknown, context: ErrorContext): ReplyDraft | undefined {
    const outcome = settings.fallback && runHandle(settings.fallback, error, context)
    return outcome && { ...outcome, suspect: true }
  }

  function resolve (error: unknown, context: ErrorContext): ReplyDraft {
    let outcome: ReplyDraft | undefined
    try {
      outcome = isObject(error) ? fromObject(error, context) : table(error, context)
    } catch (fault) {
      logFault(context.logger, 'reading the error', fault)
    }
    try {
      outcome ??= fromFallback(error, context)
    } catch (fault) {
      logFault(context.logger, 'the fallback', fault)
    }
    return outcome === undefined ? unknown : override(outcome)
  }

  return resolve
}
