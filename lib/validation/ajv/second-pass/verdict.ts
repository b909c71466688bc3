// Asking AJV itself about a value.
import type { ErrorObject, ValidateFunction } from 'ajv'
import { copyOf } from '../../copy'
import { lastError } from '../../libraries/ajv-errors'
import { appliedBy, closure, facetsOf, perNode, targetOf, type SchemaNode } from '../../schema/graph'
import { hasOwnKeyword, rulesIn } from '../../schema/keywords'
import { branchValidator, compiledSize, isInlined, subschemaValidator } from '../compile'
import { rootValue, type Visit, type Walk } from './walk'

/** `undefined` is for none. */
export type AjvVerdict = 'valid' | ErrorObject | undefined

/** Where a value is, as AJV tells it to a validator. */
interface DataContext {
  readonly instancePath: string
  readonly [part: string]: unknown
}

/** The validator of a schema, compiled when it is first needed. Each node belongs to one AJV instance. */
interface Judge {
  readonly node: SchemaNode
  readonly isBranch: boolean
  compiled: { validate: ValidateFunction | undefined } | undefined
}

// A larger validator pays only where it serves the many parts of a large value.
const MAX_SCHEMAS_FOR_ONE_VALUE = 100

// AJV compiles nothing for a schema that is only a reference.
function behindReference (node: SchemaNode): SchemaNode {
  return facetsOf(node).find(({ schema }) => {
    return schema.$ref === undefined || rulesIn(schema).length > 0 || hasOwnKeyword(schema)
  }) ?? node
}

function hasInlinedDefault (node: SchemaNode): boolean {
  const inlined = closure([node], (one) => appliedBy(one).filter((to) => to !== targetOf(one) || isInlined(to)))
  return inlined.some(({ schema }) => schema.default !== undefined)
}

const createJudge = (node: SchemaNode, isBranch: boolean): Judge => ({ node, isBranch, compiled: undefined })

const plainJudge = perNode((node): Judge => {
  const target = behindReference(node)
  return target === node ? createJudge(node, false) : plainJudge(target)
})

// A branch ignores such defaults, where a validator of their own would not.
const branchJudge = perNode((node) => {
  return hasInlinedDefault(node) ? createJudge(behindReference(node), true) : plainJudge(node)
})

export const judgeOf = (node: SchemaNode, composite: boolean): Judge => composite ? branchJudge(node) : plainJudge(node)

export function validatorOf (judge: Judge, walk: Walk): ValidateFunction | undefined {
  // AJV could not be told which schemas have claimed the dynamic anchors.
  if (walk.dynamicAnchors !== undefined) return undefined
  judge.compiled ??= { validate: (judge.isBranch ? branchValidator : subschemaValidator)(judge.node, walk.ajv) }
  return judge.compiled.validate
}

/** A whole document has its validator already. */
function isWorthAsking (node: SchemaNode): boolean {
  return node.schema === node.document.schema || compiledSize(node) <= MAX_SCHEMAS_FOR_ONE_VALUE
}

/** AJV is given a copy, unless `given` is one already. */
export function askAjv ({ ref, node, composite }: Visit, walk: Walk, given?: unknown): AjvVerdict {
  const judge = judgeOf(node, composite)
  const validate = isWorthAsking(judge.node) ? validatorOf(judge, walk) : undefined
  if (validate === undefined) return undefined
  const value = given ?? copyOf(ref.value, walk.extentOf(node))
  const { holder, key } = ref
  const before = holder[key]
  const rootData = ref.parent === undefined ? value : rootValue(ref)
  try {
    return verdictOf(validate, value, { instancePath: '', parentData: holder, parentDataProperty: key, rootData })
  } finally {
    if (holder[key] !== before) holder[key] = before
  }
}

/** The path of a refusal starts at the value. */
export function verdictOf (validate: ValidateFunction, value: unknown, context: DataContext): AjvVerdict {
  try {
    const errors = errorsOf(validate, value, context)
    if (errors === undefined) return 'valid'
    const error = lastError(errors) as ErrorObject
    return { ...error, instancePath: error.instancePath.slice(context.instancePath.length) }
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
  context: DataContext = NO_CONTEXT
): ErrorObject[] | undefined {
  if (validate(value, context as unknown as Parameters<ValidateFunction>[1])) return undefined
  const errors = validate.errors!
  validate.errors = null
  return errors
}
