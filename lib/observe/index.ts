// Who hears of a handled error: the log, the diagnostics channel and the post-processors.
import { channel } from 'node:diagnostics_channel'
import type { FastifyBaseLogger } from 'fastify'
import type { HttpError } from '../../types'
import type { Scene } from '../../types/internal'
import { notify } from '../guard/callbacks'
import type { Settings } from '../options'

/** The name of the `node:diagnostics_channel` on which each `HttpError` is published. */
export const errorChannelName = 'fastify-coded-errors.error'

const errorChannel = channel(errorChannelName)

export type Observe = (httpError: HttpError, suspect: boolean, logger: FastifyBaseLogger, scene: Scene) => void

export function createObserve ({ log, postProcessors }: Settings): Observe {
  return (httpError, suspect, logger, scene) => {
    if (log === true) logError(httpError, suspect, logger)
    else if (log !== false) notify('the log function', log, httpError, scene)
    if (errorChannel.hasSubscribers) errorChannel.publish(httpError)
    for (const postProcessor of postProcessors) notify('a post-processor', postProcessor, httpError, scene)
  }
}

/** Neither messages nor arguments are logged: they repeat what the client sent. */
function logError ({ status, errors, fingerprint, originalError }: HttpError, suspect: boolean, logger: FastifyBaseLogger): void {
  const codes = errors.map(({ code }) => code)
  const level = status >= 500 ? 'error' : suspect ? 'warn' : 'info'
  const line = level === 'info' ? { status, codes, fingerprint } : { status, codes, fingerprint, err: originalError }
  logSafely(logger, level, line, `request failed: ${codes[0]}`)
}

export function logFault (logger: FastifyBaseLogger, source: string, fault: unknown): void {
  logSafely(logger, 'error', { err: fault }, `fastify-coded-errors: ${source} failed while an error was handled`)
}

function logSafely (logger: FastifyBaseLogger, level: 'info' | 'warn' | 'error', line: object, message: string): void {
  try {
    // logger[level] would be a slow lookup.
    if (level === 'error') logger.error(line, message)
    else if (level === 'warn') logger.warn(line, message)
    else logger.info(line, message)
  } catch {
    // What was thrown cannot be serialised. If this fails too, the logger is broken and there is nobody left to tell.
    try { logger[level]({ ...line, err: '[unserializable]' }, message) } catch {}
  }
}
