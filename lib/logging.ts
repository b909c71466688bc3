// Logging that cannot throw.
import type { FastifyBaseLogger } from 'fastify'
import type { LogLevel } from '../types'

/** Logs a failure on the error path itself. `source` names what failed. */
export function logFault (logger: FastifyBaseLogger, source: string, fault: unknown): void {
  logSafely(logger, 'error', { err: fault }, `fastify-coded-errors: ${source} failed while an error was handled`)
}

export function logSafely (logger: FastifyBaseLogger, level: LogLevel, line: object, message: string): void {
  try {
    logger[level](line, message)
  } catch {
    try {
      logger[level]({ ...line, err: '[unserializable]' }, message)
    } catch {
      // The logger itself is broken, and there is nobody left to tell.
    }
  }
}
