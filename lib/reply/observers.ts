// Who hears of a handled error: the log, the diagnostics channel and the post-processors.
import { channel } from 'node:diagnostics_channel'
import type { HttpError, LogLevel } from '../../types'
import type { ErrorContext, ReplyDraft } from '../../types/internal'
import { logSafely, notify } from '../callbacks'
import type { Settings } from '../options'

/** The name of the `node:diagnostics_channel` on which each `HttpError` is published. */
export const errorChannelName = 'fastify-coded-errors.error'

const errorChannel = channel(errorChannelName)

/** What the log line is made of. */
type Logged = Pick<HttpError, 'status' | 'fingerprint' | 'originalError'> & { errors: ReadonlyArray<{ code: string }> }

export interface Observers {
  /** Whether any of them reads more than the log line does. */
  needError (): boolean
  observe (httpError: HttpError, draft: ReplyDraft, context: ErrorContext): void
  /** In place of that, where none of them does. */
  log (logged: Logged, draft: ReplyDraft, context: ErrorContext): void
}

export function createObservers ({ log, logLevels, postProcessors }: Settings): Observers {
  const levels = new Map(Object.entries(logLevels))

  function chosenLevel (codes: string[], status: number): LogLevel | undefined {
    if (levels.size === 0) return undefined
    return codes.map((code) => levels.get(code)).find(Boolean) ?? levels.get(String(status))
  }

  // Neither messages nor arguments are logged: they repeat what the client sent.
  const writeLine: Observers['log'] = ({ status, errors, fingerprint, originalError }, draft, context) => {
    if (log !== true || context.isSecondEvent === true) return
    const codes = errors.map(({ code }) => code)
    const usual = usualLevel(status, draft.suspect === true || draft.crash !== undefined)
    const err = status < 500 ? draft.crash ?? originalError : originalError
    const line = usual === 'info' ? { status, codes, fingerprint } : { status, codes, fingerprint, err }
    logSafely(context.logger, chosenLevel(codes, status) ?? usual, line, `request failed: ${codes[0]}`)
  }

  return {
    needError: () => typeof log === 'function' || postProcessors.length > 0 || errorChannel.hasSubscribers,
    log: writeLine,
    observe (httpError, draft, context) {
      if (context.isSecondEvent === true) return
      writeLine(httpError, draft, context)
      if (typeof log === 'function') notify('the log function', log, httpError, context)
      if (errorChannel.hasSubscribers) errorChannel.publish(httpError)
      for (const postProcessor of postProcessors) notify('a post-processor', postProcessor, httpError, context)
    }
  }
}

function usualLevel (status: number, suspect: boolean): LogLevel {
  if (status >= 500) return 'error'
  return suspect ? 'warn' : 'info'
}
