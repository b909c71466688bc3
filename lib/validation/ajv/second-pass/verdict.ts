// Asking AJV itself about a value.
import type { ErrorObject, ValidateFunction } from 'ajv'
import { lastError } from '../../libraries/ajv-errors'
import type { SchemaNode } from '../../schema/graph'
import { subschemaValidator } from '../compile'
import { rootValue, type Visit, type Walk } from './walk'

/** `undefined` is for none. */
export type AjvVerdict = 'valid' | ErrorObject | undefined

// Each node belongs to one AJV instance.
const validators = new WeakMap<SchemaNode, ValidateFunction | undefined>()

export const hasValidator = (node: SchemaNode): boolean => validators.has(node)

export function validatorOf (node: SchemaNode, { ajv, dynamicAnchors }: Walk): ValidateFunction | undefined {
  // AJV could not be told which schemas have claimed the dynamic anchors.
  if (dynamicAnchors !== undefined) return undefined
  if (!validators.has(node)) validators.set(node, subschemaValidator(node, ajv))
  return validators.get(node)
}

/** AJV is given a copy, unless `given` is one already. */
export function askAjv ({ ref, node }: Visit, walk: Walk, given?: unknown): AjvVerdict {
  const validate = validatorOf(node, walk)
  if (validate === undefined) return undefined
  const value = given ?? walk.copy(ref.value, node)
  const { holder, key } = ref
  const before = holder[key]
  const rootData = ref.parent === undefined ? value : rootValue(ref)
  try {
    return verdictOf(validate, value, { instancePath: '', parentData: holder, parentDataProperty: key, rootData })
  } finally {
    if (holder[key] !== before) holder[key] = before
  }
}

export function verdictOf (validate: ValidateFunction, value: unknown, context: object): AjvVerdict {
  try {
    const errors = errorsOf(validate, value, context)
    return errors === undefined ? 'valid' : lastError(errors) as ErrorObject
  } catch (error) {
    // The value is too deep for the stack. The walk has a limit of its own.
    if (error instanceof RangeError) return undefined
    throw error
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
