// How the app's callbacks are called on the error path, which must not fail.
import type { ErrorContext } from '../types/internal'
import { logFault } from './logging'

export function isThenable (value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function'
}

/** Refuses a promise where an answer is needed at once, without leaving its rejection unhandled. */
export function settle<Value> (value: Value): Value {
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
    return settle(callback(input))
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
