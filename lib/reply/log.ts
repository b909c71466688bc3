// The one log line of a handled error.
import type { FastifyBaseLogger } from 'fastify'
import type { HttpError, LogLevel } from '../../types'
import { logSafely } from '../logging'
import type { Settings } from '../options'

export type LogError = (httpError: HttpError, suspect: boolean, logger: FastifyBaseLogger) => void

export function createLog ({ logLevels }: Settings): LogError {
  const levels = new Map(Object.entries(logLevels))

  function chosenLevel (codes: string[], status: number): LogLevel | undefined {
    if (levels.size === 0) return undefined
    return codes.map((code) => levels.get(code)).find(Boolean) ?? levels.get(String(status))
  }

  // Neither messages nor arguments are logged: they repeat what the client sent.
  return ({ status, errors, fingerprint, originalError: err }, suspect, logger) => {
    const codes = errors.map(({ code }) => code)
    const usual = usualLevel(status, suspect)
    const line = usual === 'info' ? { status, codes, fingerprint } : { status, codes, fingerprint, err }
    logSafely(logger, chosenLevel(codes, status) ?? usual, line, `request failed: ${codes[0]}`)
  }
}

function usualLevel (status: number, suspect: boolean): LogLevel {
  if (status >= 500) return 'error'
  return suspect ? 'warn' : 'info'
}
