// Asking AJV itself about a value.
import type { ErrorObject, ValidateFunction } from 'ajv'
import { lastError } from '../../libraries/ajv-errors'
import { facetsOf, type SchemaNode } from '../../schema/graph'
import { rulesIn } from '../../schema/keywords'
import { subschemaValidator } from '../compile'
import { change, rootValue, type Visit, type Walk } from './walk'

/** `undefined` is for none. */
type AjvVerdict = 'valid' | ErrorObject | undefined

// Each node belongs to one AJV instance.
const validators = new WeakMap<SchemaNode, ValidateFunction | undefined>()

function validatorOf (node: SchemaNode, { ajv, dynamicAnchors }: Walk): ValidateFunction | undefined {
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

/**
 * Gives a way to ask about the items of a list, several times faster than they are visited. A copy takes the place of
 * the list, and has each sound item as AJV has left it.
 */
export function askAboutItems ({ ref }: Visit, walk: Walk, node: SchemaNode): (index: number) => AjvVerdict {
  // AJV compiles nothing for a schema that is only a reference.
  const item = facetsOf(node).find(({ schema }) => schema.$ref === undefined || rulesIn(schema).length > 0) ?? node
  const validate = validatorOf(item, walk)
  if (validate === undefined) return () => undefined
  const sent = ref.value as unknown[]
  const list = sent.slice()
  change(walk, ref.holder, ref.key, list)
  ref.value = list
  const rootData = rootValue(ref)
  const context = { instancePath: '', parentData: list, parentDataProperty: 0, rootData, dynamicAnchors: {} }

  return (index) => {
    context.parentDataProperty = index
    list[index] = walk.copy(sent[index], item)
    const verdict = verdictOf(validate, list[index], context)
    if (verdict !== 'valid') list[index] = sent[index]
    return verdict
  }
}

function verdictOf (validate: ValidateFunction, value: unknown, context: object): AjvVerdict {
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
