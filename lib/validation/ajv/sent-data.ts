// Keeps the data that a validator was given, for as long as the errors that it gave are around.
import type { ValidateFunction } from 'ajv'
import { isObject } from '../../guard/is-object'
import { copyOf } from '../copy'

const sentByErrors = new WeakMap<object, { readonly data: unknown }>()

/** The same validator in every respect, but that it copies its data first. */
export function keepingSentData (validate: ValidateFunction): ValidateFunction {
  const isAsync = '$async' in validate

  function validateAndKeep (this: unknown, data: unknown, context: Parameters<ValidateFunction>[1]): unknown {
    const copy = copyOf(data)
    const result: unknown = validate.call(this, data, context)
    if (result === false) sentByErrors.set(validate.errors!, { data: copy })
    if (!isAsync) return result
    return (result as Promise<unknown>).catch((error: unknown) => {
      if (isObject(error) && isObject(error.errors)) sentByErrors.set(error.errors, { data: copy })
      throw error
    })
  }

  // `schema`, `schemaEnv` and the rest are inherited. AJV sets `errors` on its own function.
  Object.setPrototypeOf(validateAndKeep, validate)
  return Object.defineProperty(validateAndKeep, 'errors', {
    get: () => validate.errors,
    set: (errors) => { validate.errors = errors }
  }) as unknown as ValidateFunction
}

/** The data before the validation that gave these errors, if it was kept. */
export function sentDataOf (errors: object): { readonly data: unknown } | undefined {
  return sentByErrors.get(errors)
}
