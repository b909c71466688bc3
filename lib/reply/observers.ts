// The observe stage. Who hears of a handled error: the log, the diagnostics channel and the post-processors.
import type { HttpError } from '../../types'
import type { ErrorContext } from '../../types/internal'
import { notify } from '../callbacks'
import type { Settings } from '../options'
import { publish } from './channel'
import { createLog } from './log'

export type Observe = (httpError: HttpError, suspect: boolean, context: ErrorContext) => void

export function createObserve (settings: Settings): Observe {
  const { log, postProcessors } = settings
  const logError = createLog(settings)
  return (httpError, suspect, context) => {
    if (context.isSecondEvent === true) return
    if (log === true) logError(httpError, suspect, context.logger)
    if (typeof log === 'function') notify('the log function', log, httpError, context)
    publish(httpError)
    for (const postProcessor of postProcessors) notify('a post-processor', postProcessor, httpError, context)
  }
}
