// Who hears of a handled error: the log, the diagnostics channel and the post-processors.
import { channel } from 'node:diagnostics_channel'
import type { HttpError } from '../../types'
import type { ErrorContext, ReplyDraft } from '../../types/internal'
import { notify } from '../callbacks'
import type { Settings } from '../options'
import { createLogLine, type IsQuiet, type WriteLine } from './log-line'

/** The name of the `node:diagnostics_channel` on which each `HttpError` is published. */
export const errorChannelName = 'fastify-coded-errors.error'

const errorChannel = channel(errorChannelName)

export interface Observers {
  /** Whether any of them reads more than the log line does. */
  needError (): boolean
  observe (httpError: HttpError, draft: ReplyDraft, context: ErrorContext): void
  /** In place of that, where none of them does. */
  log: WriteLine
}

export function createObservers (settings: Settings, isQuiet: IsQuiet): Observers {
  const { log, postProcessors } = settings
  const needError = (): boolean => typeof log === 'function' || postProcessors.length > 0 || errorChannel.hasSubscribers
  const writeLine = log === true ? createLogLine(settings, isQuiet, needError) : undefined

  return {
    needError,
    log (logged, draft, context) {
      if (context.isSecondEvent !== true) writeLine?.(logged, draft, context)
    },
    observe (httpError, draft, context) {
      if (context.isSecondEvent === true) return
      writeLine?.(httpError, draft, context)
      if (typeof log === 'function') notify('the log function', log, httpError, context)
      if (errorChannel.hasSubscribers) errorChannel.publish(httpError)
      for (const postProcessor of postProcessors) notify('a post-processor', postProcessor, httpError, context)
    }
  }
}
