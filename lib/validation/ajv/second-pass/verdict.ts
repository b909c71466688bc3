// Asking AJV itself about one value.
import type { ErrorObject, ValidateFunction } from 'ajv'
import { lastError } from '../../libraries/ajv-errors'
import { locate, splitPointer } from '../../schema/path'
import { plainViolation } from '../../violation'
import { reportInside, rootValue, type Visit, type Walk } from './walk'

/** Gives the validator of a schema, which is compiled when it is first needed. */
export interface HasValidator {
  validator (): ValidateFunction | undefined
}

/** AJV is given a copy. `undefined` is for no verdict. */
export function askAjv ({ ref, node }: Visit, walk: Walk, plan: HasValidator): 'valid' | ErrorObject | undefined {
  // AJV could not be told which schemas have claimed the dynamic anchors.
  const validate = walk.dynamicAnchors === undefined ? plan.validator() : undefined
  if (validate === undefined) return undefined
  const value = walk.copy(ref.value, node)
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

/**
 * For a value that is sound as it was sent, and that AJV refuses after its own changes. Its error may blame one of
 * those, so it is kept only for the rules that say nothing of a single value.
 */
export function reportRefusal (visit: Visit, walk: Walk, { keyword, instancePath, params }: ErrorObject): false {
  const names = splitPointer(instancePath)
  const isTrueAsSent = ['uniqueItems', 'unevaluatedItems', 'unevaluatedProperties'].includes(keyword) ||
    (keyword === 'oneOf' && Array.isArray(params.passingSchemas))
  if (keyword === 'unevaluatedProperties') names.push(params.unevaluatedProperty)

  let found = locate(visit.ref.value, names)
  const wasSent = found.value !== undefined
  if (isTrueAsSent && wasSent) return reportInside(visit, walk, { keyword, params, nodes: [], ...found })
  while (found.value === undefined && found.path.length > 0) found = locate(visit.ref.value, found.path.slice(0, -1))
  return reportInside(visit, walk, { ...plainViolation('anyOf', found.value), path: found.path })
}
