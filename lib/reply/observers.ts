// Who hears of a handled error: the log, the diagnostics channel and the post-processors.
import { channel } from 'node:diagnostics_channel'
import type { HttpError, LogLevel } from '../../types'
import type { ErrorContext } from '../../types/internal'
import { logSafely, notify } from '../callbacks'
import type { Settings } from '../options'

/** The name of the `node:diagnostics_channel` on which each `HttpError` is published. */
export const errorChannelName = 'fastify-coded-errors.error'

const errorChannel = channel(errorChannelName)

type Observe = (httpError: HttpError, suspect: boolean, context: ErrorContext) => void

export function createObserve ({ log, logLevels, postProcessors }: Settings): Observe {
  const levels = new Map(Object.entries(logLevels))

  function chosenLevel (codes: string[], status: number): LogLevel | undefined {
    if (levels.size === 0) return undefined
    return codes.map((code) => levels.get(code)).find(Boolean) ?? levels.get(String(status))
  }

  // Neither messages nor arguments are logged: they repeat what the client sent.
  const writeLine: Observe = ({ status, errors, fingerprint, originalError: err }, suspect, { logger }) => {
    const codes = errors.map(({ code }) => code)
    const usual = usualLevel(status, suspect)
    const line = usual === 'info' ? { status, codes, fingerprint } : { status, codes, fingerprint, err }
    logSafely(logger, chosenLevel(codes, status) ?? usual, line, `request failed: ${codes[0]}`)
  }

  return (httpError, suspect, context) => {
    if (context.isSecondEvent === true) return
    if (log === true) writeLine(httpError, suspect, context)
    if (typeof log === 'function') notify('the log function', log, httpError, context)
    if (errorChannel.hasSubscribers) errorChannel.publish(httpError)
    for (const postProcessor of postProcessors) notify('a post-processor', postProcessor, httpError, context)
  }
}

function usualLevel (status: number, suspect: boolean): LogLevel {
  if (status >= 500) return 'error'
  return suspect ? 'warn' : 'info'
}
