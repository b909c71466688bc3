// How the app's callbacks and its logger are called on the error path, which must not fail.
import type { FastifyBaseLogger } from 'fastify'
import type { LogLevel } from '../types'
import type { ErrorContext } from '../types/internal'
import { isThenable } from './unknown'

/** Refuses a promise where an answer is needed at once, without leaving its rejection unhandled. */
export function requireSync<Value> (value: Value): Value {
  if (!isThenable(value)) return value
  value.then(undefined, () => {})
  throw new TypeError('it returned a promise, but must answer synchronously')
}

/** The answer of a callback, or `undefined` once its failure is logged. */
export function ask<Input, Value> (
  source: string,
  callback: (input: Input) => Value,
  input: Input,
  context: ErrorContext
): Value | undefined {
  try {
    return requireSync(callback(input))
  } catch (fault) {
    logFault(context.logger, source, fault)
    return undefined
  }
}

/** Calls an observer, which may be async and is not awaited. */
export function notify<Input> (
  source: string,
  observer: (input: Input) => unknown,
  input: Input,
  context: ErrorContext
): void {
  try {
    const result = observer(input)
    if (isThenable(result)) result.then(undefined, (fault) => logFault(context.logger, source, fault))
  } catch (fault) {
    logFault(context.logger, source, fault)
  }
}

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
