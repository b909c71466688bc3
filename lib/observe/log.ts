// The one log line of a handled error.
import type { FastifyBaseLogger } from 'fastify'
import type { HttpError } from '../../types'
import { logSafely, type LogLevel } from '../guard/logging'

/** Neither messages nor arguments are logged: they repeat what the client sent. */
export function logError (httpError: HttpError, suspect: boolean, logger: FastifyBaseLogger): void {
  const { status, errors, fingerprint, originalError } = httpError
  const codes = errors.map(({ code }) => code)
  const level = levelOf(status, suspect)
  const line = level === 'info' ? { status, codes, fingerprint } : { status, codes, fingerprint, err: originalError }
  logSafely(logger, level, line, `request failed: ${codes[0]}`)
}

function levelOf (status: number, suspect: boolean): LogLevel {
  if (status >= 500) return 'error'
  return suspect ? 'warn' : 'info'
}
