// Asking AJV itself about one value.
import type { ErrorObject, ValidateFunction } from 'ajv'
import { locate, splitPointer } from '../../schema/path'
import { lastError } from '../adapters/ajv-errors'
import { sentDataOf } from '../ajv/sent-data'
import { plainViolation } from '../violation'
import { reportInside, rootValue, type ValueRef, type Visit, type Walk } from './walk'

export type DataContext = Parameters<ValidateFunction>[1]

/** Gives the validator of a schema, which is compiled when it is first needed. */
export interface HasValidator {
  validator (): ValidateFunction | undefined
}

/** A value that passes keeps what AJV made of it, and one that fails is put back. `undefined` is for no verdict. */
export function askAjv ({ ref }: Visit, walk: Walk, plan: HasValidator): 'valid' | ErrorObject | undefined {
  // AJV could not be told which schemas have claimed the dynamic anchors.
  const validate = walk.dynamicAnchors === undefined ? plan.validator() : undefined
  const rootData = walk.ajv.opts.$data === true ? rootValue(ref) : ref.value
  const errors = validate && errorsOf(validate, ref, rootData)
  if (errors === undefined) return undefined

  const sent = errors.length === 0 ? undefined : sentDataOf(errors)
  if (sent !== undefined) ref.holder[ref.key] = sent.data
  ref.value = ref.holder[ref.key]
  return errors.length === 0 ? 'valid' : lastError(errors) as ErrorObject
}

const NO_ERRORS: ErrorObject[] = []

export function errorsOf (
  validate: ValidateFunction,
  { value, holder, key }: Pick<ValueRef, 'value' | 'holder' | 'key'>,
  rootData: unknown
): ErrorObject[] | undefined {
  try {
    const context = { instancePath: '', parentData: holder, parentDataProperty: key, rootData }
    return validate(value, context as DataContext) ? NO_ERRORS : validate.errors!
  } catch (error) {
    // The value is too deep for the stack. The walk has a limit of its own.
    if (error instanceof RangeError) return undefined
    throw error
  }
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
