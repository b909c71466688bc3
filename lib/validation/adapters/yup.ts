// Yup: its ValidationError, or the errors inside that.
import type { Args } from '../../../types'
import { isObject } from '../../guard/is-object'
import type { Schema } from '../../schema/keywords'
import type { Segment } from '../../schema/path'
import type { Violation } from '../violation'
import {
  exactSizeRule, listOf, MAX_ISSUES, sizeRule, toKeywords, unlessQuoting, violationAt,
  type Adapter, type AdapterInput, type BrokenRule
} from './adapter'
import { isBareFailureOf, type StandardResult } from './standard'

interface YupError {
  readonly type?: string
  readonly path?: string
  readonly message: string
  readonly params?: Args
}

interface YupSchema {
  validateSync (data: unknown, options: object): unknown
  describe (): YupDescription
}

interface YupDescription {
  readonly type: string
  readonly optional?: boolean
  readonly meta?: Schema
  readonly tests?: Array<{ name?: string, params?: Args }>
  readonly fields?: Record<string, YupDescription>
  readonly innerType?: YupDescription | YupDescription[]
}

// How Yup's own sentences go on after the label
const ownSentence = new RegExp(` (${[
  'is invalid$', 'must be defined$', 'cannot be null$', 'is a required field$', 'must (not )?be one of the following',
  'must be a `', 'must match the (following|configured)', 'must be (exactly|at least|at most) \\d+ characters$',
  'must be a valid (email|URL|UUID|ISO date-time)', 'must be a (trimmed|lowercase|upper case) string$',
  'must be (greater|less) than (or equal to )?\\S+$', 'must be (a (positive|negative) number|an integer)$',
  'field must (be|have) ', 'field has unspecified keys', 'object contains unknown properties', 'must have \\d+ items$',
  'tuple value has too '
].join('|')})`)
const samples: Record<string, unknown> = { string: '', array: [], number: 0, date: new Date(0) }
const formats: Record<string, string> = { email: 'email', url: 'uri', uuid: 'uuid', datetime: 'date-time' }

export const yupAdapter: Adapter<YupError> = {
  vendor: 'yup',
  isThrown: isYupError,
  describe: (schema) => describe((schema as unknown as YupSchema).describe()),
  issuesOf (failure, input) {
    const errors = errorsOf(failure)
    return errors === undefined && isBareFailureOf('yup', failure, input) ? askAgain(input!) : errors
  },
  translate: (errors, input) => errors.flatMap((error) => fromError(error, input))
}

/** The standard result of a schema, but at once and with Yup's own errors as its issues. */
export function validateWithYup (schema: unknown, data: unknown): StandardResult {
  try {
    return { value: (schema as YupSchema).validateSync(data, { abortEarly: false, disableStackTrace: true }) }
  } catch (error) {
    const issues = errorsOf(error)
    if (issues === undefined) throw error
    return { issues } as StandardResult
  }
}

function isYupError (error: Record<PropertyKey, unknown>): boolean {
  return error.name === 'ValidationError' && Array.isArray(error.inner) && Array.isArray(error.errors)
}

function errorsOf (failure: unknown): readonly YupError[] | undefined {
  if (!isObject(failure) || !isYupError(failure)) return listOf(failure, isYupError)
  return listOf(failure.inner, isYupError) ?? [failure as unknown as YupError]
}

/** Yup's standard issues have only a sentence and a path, so the schema is asked for its own errors. */
function askAgain ({ schema, data }: AdapterInput): readonly YupError[] | undefined {
  try {
    return validateWithYup(schema, data).issues as YupError[] | undefined
  } catch {
    // It has an async test.
    return undefined
  }
}

function fromError ({ type, path = '', message, params = {} }: YupError, input: AdapterInput): Violation[] {
  const names = parsePath(path)
  const text = ownSentence.test(message) ? undefined : unlessQuoting(message, params.originalValue)
  const at = (rule: BrokenRule, where = names): Violation => ({ ...violationAt(where, rule, input), text })
  if (type !== 'noUnknown' && type !== 'exact') return [at(ruleOf(type, params))]

  // The error has the unknown keys only as one text.
  const listed = String(params.unknown ?? params.properties)
  const keys = listed.split(', ', MAX_ISSUES + 1)
  const areKeys = keys.every((key) => Object.hasOwn(Object(params.value), key))
  return areKeys ? keys.map((key) => at(['additionalProperties'], [...names, key])) : [at(['custom'])]
}

/** `items[2].qty`, or `map["a.b"]` */
function parsePath (path: string): Segment[] {
  return Array.from(path.matchAll(/\[(\d+)\]|\["(.*?)"\]|([^.[]+)/g), ([, index, quoted, name]) => {
    return index === undefined ? quoted ?? name! : Number(index)
  })
}

function ruleOf (type: string | undefined, params: Args): BrokenRule {
  const { value, regex, more, less } = params
  switch (type) {
    case 'optionality': return ['required']
    case 'nullable': return ['type']
    case 'required': return value === '' ? ['minLength', { limit: 1 }] : ['required']
    case 'typeError': return ['type', { type: params.type === 'tuple' ? 'array' : params.type }]
    case 'integer': return ['type', { type: 'integer' }]
    case 'oneOf': return ['enum', { allowedValues: params.resolved }]
    case 'notOneOf': return ['not']
    case 'length': return exactSizeRule(value, params.length)
    case 'min': return more === undefined ? boundRule('min', params) : ['exclusiveMinimum', { limit: more }]
    case 'max': return less === undefined ? boundRule('max', params) : ['exclusiveMaximum', { limit: less }]
  }
  if (type !== undefined && Object.hasOwn(formats, type)) return ['format', { format: formats[type] }]
  return regex instanceof RegExp ? ['pattern', { pattern: regex.source }] : ['custom']
}

function boundRule (side: 'min' | 'max', { value, [side]: limit }: Args): BrokenRule {
  if (typeof value === 'string' || Array.isArray(value)) return sizeRule(side, value, limit)
  return [`${side}imum`, { limit: value instanceof Date ? new Date(limit as string) : limit }]
}

function describe ({ type, meta, tests = [], fields, innerType }: YupDescription): Schema {
  const schema: Schema = ['string', 'number', 'boolean', 'array', 'object'].includes(type) ? { type } : {}
  // The absence of a value is a rule of the object around it.
  for (const { name, params } of tests.filter((test) => test.name !== 'required')) {
    Object.assign(schema, toKeywords(ruleOf(name, { ...params, value: samples[type] })))
  }
  if (fields !== undefined) {
    const names = Object.keys(fields)
    schema.properties = Object.fromEntries(names.map((name) => [name, describe(fields[name]!)]))
    schema.required = names.filter((name) => fields[name]!.optional === false)
  }
  if (innerType !== undefined) schema.items = Array.isArray(innerType) ? innerType.map(describe) : describe(innerType)
  return { ...schema, ...meta }
}
