// Keeps the data that a validator was given, for as long as anyone but AJV has the errors that it gave.
import type { ErrorObject, ValidateFunction } from 'ajv'
import { isObject } from '../../../unknown'

interface SentData {
  readonly data: unknown
}

// A WeakMap or a WeakRef would carry each copy through a minor collection, which makes all later copies dearer.
const kSentData = Symbol('fastify-coded-errors.sentData')

function attach (errors: object, value: SentData): void {
  Reflect.defineProperty(errors, kSentData, { value, configurable: true })
}

/** Wraps a validator so that it copies its data first. In all else the wrapper is that validator. */
export function keepingSentData (validate: ValidateFunction, copy: (data: unknown) => unknown): ValidateFunction {
  const isAsync = '$async' in validate
  // AJV holds its own list until the next call, so the data hangs on a second one, which the caller takes at once.
  let handedOut: ErrorObject[] | undefined
  const letGo = (): void => { handedOut = undefined }

  function copyIfPossible (data: unknown): SentData | undefined {
    try {
      return { data: copy(data) }
    } catch {
      // A getter has thrown. Whether that matters is for the validator to find.
      return undefined
    }
  }

  function validateAndKeep (this: unknown, data: unknown, context: Parameters<ValidateFunction>[1]): unknown {
    const sent = copyIfPossible(data)
    let result: unknown
    handedOut = undefined
    try {
      result = validate.call(this, data, context)
    } catch (error) {
      if (sent !== undefined && isObject(error)) attach(error, sent)
      throw error
    }
    if (sent === undefined) return result
    if (result === false) {
      handedOut = [...validate.errors!]
      attach(handedOut, sent)
      queueMicrotask(letGo)
    }
    if (!isAsync) return result
    return (result as Promise<unknown>).catch((error: unknown) => {
      if (isObject(error) && isObject(error.errors)) attach(error.errors, sent)
      throw error
    })
  }

  // `schema`, `schemaEnv` and the rest are inherited. AJV sets `errors` on its own function.
  Object.setPrototypeOf(validateAndKeep, validate)
  return Object.defineProperty(validateAndKeep, 'errors', {
    get: () => handedOut ?? validate.errors,
    set (errors) {
      handedOut = undefined
      validate.errors = errors
    }
  }) as unknown as ValidateFunction
}

/** The data before the validation that gave or threw these errors, if it was kept. */
export function sentDataOf (errors: object): SentData | undefined {
  return Reflect.get(errors, kSentData)
}
