// The code and the arguments that each keyword gives.
import type { Args, RequestPart } from '../../types'
import type { BuiltInCode } from '../errors/codes'
import type { SchemaNode } from './graph'

export interface Rule<Code extends string = string> {
  code: Code
  /** Other keywords that name this rule in an `errorCode` map. */
  aliases?: string[]
  /** The rule's own arguments, sorted by name, from the validator's parameters. */
  args (params: Args, nodes: SchemaNode[]): Args
  /** The argument that is the broken limit, and so the `count` of a template. */
  limit?: string
  /** Set where the arguments are just the validator's parameters. */
  generic?: boolean
  /** A built-in text that says it better than the code's own. */
  variant? (args: Args): unknown
}

const none = (): Args => ({})

function bound (code: BuiltInCode, limit: 'min' | 'max', subject: string): Rule<BuiltInCode> {
  const other = limit === 'min' ? `max${subject}` : `min${subject}`
  return {
    code,
    limit,
    args (params, nodes) {
      const declared = nodes.find(({ schema }) => typeof schema[other] === 'number')?.schema[other]
      if (declared === undefined) return limit === 'min' ? { min: params.limit } : { max: params.limit }
      return limit === 'min' ? { max: declared, min: params.limit } : { max: params.limit, min: declared }
    }
  }
}

function threshold (code: BuiltInCode, param = 'limit'): Rule<BuiltInCode> {
  return { code, limit: 'value', args: (params) => ({ value: params[param] }) }
}

const rules: Record<string, Rule<BuiltInCode>> = {
  required: { code: 'validation.required', args: none },
  dependencies: { code: 'validation.required', aliases: ['required'], args: none },
  type: {
    code: 'validation.type_mismatch',
    args ({ type }) {
      const types = String(type).split(',')
      return { expected: types.length === 1 ? types[0] : types }
    },
    variant: ({ expected }) => [expected].flat().filter((type, _, all) => type !== 'null' || all.length === 1).join()
  },
  minLength: bound('validation.min_length', 'min', 'Length'),
  maxLength: bound('validation.max_length', 'max', 'Length'),
  minItems: bound('validation.min_items', 'min', 'Items'),
  maxItems: bound('validation.max_items', 'max', 'Items'),
  minProperties: bound('validation.min_properties', 'min', 'Properties'),
  maxProperties: bound('validation.max_properties', 'max', 'Properties'),
  minimum: threshold('validation.minimum'),
  maximum: threshold('validation.maximum'),
  exclusiveMinimum: threshold('validation.exclusive_minimum'),
  exclusiveMaximum: threshold('validation.exclusive_maximum'),
  multipleOf: threshold('validation.multiple_of', 'multipleOf'),
  pattern: { code: 'validation.pattern', args: ({ pattern }) => ({ pattern }), variant: ({ pattern }) => pattern === '\\S' && 'not_blank' },
  format: { code: 'validation.format', args: ({ format }) => ({ format }), variant: ({ format }) => format === 'url' ? 'uri' : format },
  enum: { code: 'validation.enum', aliases: ['const', 'anyOf', 'oneOf'], args: ({ allowedValues }) => ({ allowed: allowedValues }) },
  const: { code: 'validation.enum', aliases: ['enum'], args: ({ allowedValue }) => ({ allowed: [allowedValue] }) },
  additionalProperties: { code: 'validation.unknown_property', args: none },
  anyOf: { code: 'validation.no_match', aliases: ['oneOf'], args: none },
  oneOf: { code: 'validation.ambiguous', args: none },
  additionalItems: { code: 'validation.additional_items', limit: 'limit', args: ({ limit }) => ({ limit }) }
}

export function ruleOf (keyword: string): Rule {
  if (Object.hasOwn(rules, keyword)) return rules[keyword]!
  const name = keyword.replace(/([a-z\d])([A-Z])/g, '$1_$2').replace(/\W+/g, '_').toLowerCase()
  return { code: `validation.${name}`, generic: true, args: (params) => Object.fromEntries(Object.keys(params).sort().map((key) => [key, params[key]])) }
}

const missingCodes: Record<RequestPart, BuiltInCode | undefined> = {
  path: 'web.missing_parameter',
  query: 'web.missing_parameter',
  header: 'web.missing_header',
  cookie: 'web.missing_cookie',
  body: undefined
}

/** The code of an absent value where it is not `validation.required`. */
export function missingCode (part: RequestPart | undefined, isFormPart: boolean): BuiltInCode | undefined {
  return isFormPart ? 'web.missing_part' : part && missingCodes[part]
}

export function codeKeywordOf ({ schema }: SchemaNode): unknown {
  return schema.errorCode ?? schema['x-error-code']
}

/** The first `errorCode` among the nodes that covers the keyword. */
export function appCode (nodes: SchemaNode[], keyword: string): string | undefined {
  for (const node of nodes) {
    const given = codeKeywordOf(node) as string | Record<string, unknown> | undefined
    if (given === undefined) continue
    const code = typeof given === 'string'
      ? given
      : [keyword, ...(ruleOf(keyword).aliases ?? []), 'default'].map((key) => given[key]).find((found) => typeof found === 'string')
    if (code !== undefined) return code as string
  }
  return undefined
}
