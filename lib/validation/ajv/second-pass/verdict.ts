// Asking AJV itself about one value.
import type { ErrorObject, ValidateFunction } from 'ajv'
import { lastError } from '../../libraries/ajv-errors'
import { rootValue, type Visit, type Walk } from './walk'

/** Gives the validator of a schema, which is compiled when it is first needed. */
export interface HasValidator {
  validator (): ValidateFunction | undefined
}

/** AJV is given a copy, unless `given` is one already. `undefined` is for no verdict. */
export function askAjv (
  { ref, node }: Visit,
  walk: Walk,
  plan: HasValidator,
  given?: unknown
): 'valid' | ErrorObject | undefined {
  // AJV could not be told which schemas have claimed the dynamic anchors.
  const validate = walk.dynamicAnchors === undefined ? plan.validator() : undefined
  if (validate === undefined) return undefined
  const value = given ?? walk.copy(ref.value, node)
  const { holder, key } = ref
  const before = holder[key]
  const rootData = ref.parent === undefined ? value : rootValue(ref)
  const context = { instancePath: '', parentData: holder, parentDataProperty: key, rootData }
  try {
    const errors = errorsOf(validate, value, context)
    return errors === undefined ? 'valid' : lastError(errors) as ErrorObject
  } catch (error) {
    // The value is too deep for the stack. The walk has a limit of its own.
    if (error instanceof RangeError) return undefined
    throw error
  } finally {
    if (holder[key] !== before) holder[key] = before
  }
}

// Without one, each call would make its own.
const NO_CONTEXT = { instancePath: '', dynamicAnchors: {} }

/** The one way in which the second pass calls a validator. That would keep its errors, and a client's data in them. */
export function errorsOf (
  validate: ValidateFunction,
  value: unknown,
  context: object = NO_CONTEXT
): ErrorObject[] | undefined {
  if (validate(value, context as Parameters<ValidateFunction>[1])) return undefined
  const errors = validate.errors!
  validate.errors = null
  return errors
}
