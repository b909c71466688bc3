// Asking AJV itself about a value.
import type { ErrorObject, ValidateFunction } from 'ajv'
import { facetsOf, perNode, type SchemaNode } from '../../../schema/graph'
import { hasOwnKeyword, rulesIn } from '../../../schema/keywords'
import { subschemaValidator } from '../compile'
import { copyOf } from '../copy'
import { lastError } from '../errors'
import { rootValue, type Visit, type Walk } from './walk'

/** Where a value is, as AJV tells it to a validator. */
interface DataContext {
  readonly instancePath: string
  readonly [part: string]: unknown
}

// AJV compiles nothing for a schema that is only a reference.
const behindReference = perNode((node): SchemaNode => {
  return facetsOf(node).find(({ schema }) => {
    return schema.$ref === undefined || rulesIn(schema).length > 0 || hasOwnKeyword(schema)
  }) ?? node
})

// Each node belongs to one AJV instance.
const compiled = new WeakMap<SchemaNode, ValidateFunction | undefined>()

/** It is never asked for a branch, where AJV ignores defaults: the schema around a branch has its verdict already. */
function validatorOf (visit: Visit, walk: Walk): ValidateFunction | undefined {
  // AJV could not be told which schemas have claimed the dynamic anchors.
  if (walk.dynamicAnchors !== undefined) return undefined
  const node = behindReference(visit.node)
  if (!compiled.has(node)) compiled.set(node, subschemaValidator(node, walk.ajv))
  return compiled.get(node)
}

/** Gives AJV's error, or nothing where AJV cannot be asked. AJV gets a copy, unless `given` is one already. */
export function askAjv (visit: Visit, walk: Walk, given?: unknown): 'valid' | ErrorObject | undefined {
  const validate = validatorOf(visit, walk)
  if (validate === undefined) return undefined
  const { ref, node } = visit
  const value = given ?? copyOf(ref.value, walk.extentOf(node))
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

// Without a context, each call would make its own.
const NO_CONTEXT = { instancePath: '', dynamicAnchors: {} }

/** The one way in which the second pass calls a validator. AJV would keep the errors, and a client's data in them. */
export function errorsOf (
  validate: ValidateFunction,
  value: unknown,
  context: DataContext = NO_CONTEXT
): ErrorObject[] | undefined {
  if (validate(value, context as unknown as Parameters<ValidateFunction>[1])) return undefined
  const errors = validate.errors!
  validate.errors = null
  return errors
}
