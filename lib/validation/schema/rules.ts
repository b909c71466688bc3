// The code and the arguments that each keyword gives.
import type { Args, RequestPart } from '../../../types'
import type { ListedCode } from '../../codes'
import { isObject } from '../../unknown'
import type { SchemaNode } from './graph'
import { FALSE_SCHEMA } from './keywords'

export interface Rule<Code extends string = string> {
  readonly code: Code
  /** Other keywords that name this rule in an `errorCode` map. */
  readonly aliases?: readonly string[]
  /** The rule's own arguments, sorted by name, from the validator's parameters. */
  args (params: Readonly<Args>, nodes: readonly SchemaNode[]): Args
  /** The argument that is the broken limit, and so the `count` of a template. */
  readonly limit?: string
  /** Set where the arguments are just the validator's parameters. */
  readonly generic?: boolean
  /** Names a built-in text that says it better than the code's own. */
  variant? (params: Readonly<Args>): string | undefined
}

const none = (): Args => ({})

function bound (code: ListedCode, limit: 'min' | 'max', subject: string): Rule<ListedCode> {
  const opposite = limit === 'min' ? `max${subject}` : `min${subject}`
  return {
    code,
    limit,
    args (params, nodes) {
      const other = nodes.find(({ schema }) => typeof schema[opposite] === 'number')?.schema[opposite]
      if (other === undefined) return limit === 'min' ? { min: params.limit } : { max: params.limit }
      return limit === 'min' ? { max: other, min: params.limit } : { max: params.limit, min: other }
    }
  }
}

function threshold (code: ListedCode, param = 'limit'): Rule<ListedCode> {
  return { code, limit: 'value', args: (params) => ({ value: params[param] }) }
}

function tooManyItems (code: ListedCode): Rule<ListedCode> {
  return { code, limit: 'limit', args: ({ limit }) => ({ limit }) }
}

/** AJV gives several types as a list or as one text. */
export function typesIn ({ type }: Readonly<Args>): string[] {
  return Array.isArray(type) ? type.slice() : String(type).split(',')
}

const rules: Record<string, Rule<ListedCode>> = {
  required: { code: 'validation.required', args: none },
  dependencies: { code: 'validation.required', aliases: ['dependentRequired', 'required'], args: none },
  dependentRequired: { code: 'validation.required', aliases: ['dependencies', 'required'], args: none },
  type: {
    code: 'validation.type_mismatch',
    args (params) {
      const types = typesIn(params)
      return { expected: types.length === 1 ? types[0] : types }
    },
    variant: (params) => typesIn(params).filter((type) => type !== 'null').join() || 'null'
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
  pattern: {
    code: 'validation.pattern',
    args: ({ pattern }) => ({ pattern }),
    variant: ({ pattern }) => pattern === '\\S' ? 'not_blank' : undefined
  },
  format: {
    code: 'validation.format',
    args: ({ format }) => ({ format }),
    variant: ({ format }) => format === 'url' ? 'uri' : String(format)
  },
  enum: {
    code: 'validation.enum',
    aliases: ['const', 'anyOf', 'oneOf'],
    args: ({ allowedValues }) => ({ allowed: allowedValues })
  },
  const: { code: 'validation.enum', aliases: ['enum'], args: ({ allowedValue }) => ({ allowed: [allowedValue] }) },
  additionalProperties: { code: 'validation.unknown_property', aliases: ['unevaluatedProperties'], args: none },
  unevaluatedProperties: { code: 'validation.unknown_property', aliases: ['additionalProperties'], args: none },
  anyOf: {
    code: 'validation.no_match',
    aliases: ['oneOf'],
    args: ({ expected, literals }) =>
      expected === undefined ? {} : { expected, ...(literals !== undefined && { literals }) }
  },
  oneOf: { code: 'validation.ambiguous', args: none },
  contains: {
    code: 'validation.contains',
    aliases: ['minContains', 'maxContains'],
    args: ({ minContains, maxContains }) => maxContains === undefined ? { minContains } : { maxContains, minContains },
    variant ({ minContains, maxContains }) {
      if (maxContains !== undefined) return 'range'
      return minContains === 1 ? undefined : 'min'
    }
  },
  additionalItems: tooManyItems('validation.additional_items'),
  items: tooManyItems('validation.items'),
  unevaluatedItems: tooManyItems('validation.unevaluated_items')
}

const rulesByKeyword = new Map<string, Rule>(Object.entries(rules))
for (const keyword of ['not', 'uniqueItems', 'propertyNames', FALSE_SCHEMA]) {
  rulesByKeyword.set(keyword, genericRule(keyword))
}

export function ruleOf (keyword: string): Rule {
  return rulesByKeyword.get(keyword) ?? genericRule(keyword)
}

function genericRule (keyword: string): Rule {
  const name = keyword.replace(/([a-z\d])([A-Z])/g, '$1_$2').replace(/\W+/g, '_').toLowerCase()
  return { code: `validation.${name}`, generic: true, args: sortedByName }
}

function sortedByName (params: Readonly<Args>): Args {
  return Object.fromEntries(Object.keys(params).sort().map((key) => [key, params[key]]))
}

const missingCodes: Record<RequestPart, ListedCode | undefined> = {
  path: 'web.missing_parameter',
  query: 'web.missing_parameter',
  header: 'web.missing_header',
  cookie: 'web.missing_cookie',
  body: undefined
}

/** The code of an absent value where it is not `validation.required`. */
export function missingCode (part: RequestPart | undefined, isFormPart: boolean): ListedCode | undefined {
  return isFormPart ? 'web.missing_part' : part && missingCodes[part]
}

export function codeKeywordOf ({ schema }: Pick<SchemaNode, 'schema'>): unknown {
  return schema.errorCode ?? schema['x-error-code']
}

/** The first `errorCode` among the nodes that covers the keyword. */
export function appCode (nodes: readonly SchemaNode[], keyword: string): string | undefined {
  for (const node of nodes) {
    const code = codeFor(codeKeywordOf(node), keyword)
    if (code !== undefined) return code
  }
  return undefined
}

/** The code that the value of an `errorCode` has for a keyword. */
export function codeFor (errorCode: unknown, keyword: string): string | undefined {
  if (!isObject(errorCode)) return typeof errorCode === 'string' && errorCode !== '' ? errorCode : undefined
  const keys = [keyword, ...(ruleOf(keyword).aliases ?? []), 'default']
  return keys.map((key) => errorCode[key]).find((code) => typeof code === 'string')
}
