// Joi's schemas, from 17 on, and the rule that each of its types of error stands for.
import type { Args } from '../../../../types'
import { isObject } from '../../../unknown'
import { LABEL, type Schema } from '../../schema/keywords'
import type { Path } from '../../schema/path'
import { UNREADABLE } from '../../schema/secrets'
import { CUSTOM, exactSizeRule, objectSchema, sizeRule, toKeywords, type BrokenRule } from '../adapter'

export interface JoiSchema {
  readonly $_root: Record<string, () => JoiSchema> & { _types: Set<string> }
  readonly $_terms?: { keys?: Array<{ key: string, schema: JoiSchema }> | null, items?: JoiSchema[] }
  readonly _flags?: { error?: unknown }
  readonly _definition: { messages: Record<string, { render (...given: unknown[]): string }> }
  validate (data: unknown, options: object): { error?: unknown, value?: unknown }
  validateAsync (data: unknown, options: object): Promise<unknown>
  error (replace: (reports: unknown[]) => unknown): JoiSchema
  describe (): JoiDescription
}

export interface JoiReference {
  readonly type?: string
  readonly path: Path
  readonly ancestor: number | 'root'
  readonly adjust?: unknown
  readonly map?: unknown
}

interface JoiCondition {
  readonly schema?: JoiDescription
  readonly then?: JoiDescription
  readonly otherwise?: JoiDescription
  readonly concat?: JoiDescription
  readonly switch?: JoiCondition[]
}

interface JoiDescription {
  readonly type: string
  readonly flags?: { presence?: string, only?: boolean, label?: string, unknown?: boolean, match?: string }
  readonly allow?: unknown[]
  readonly metas?: unknown[]
  readonly examples?: unknown[]
  readonly rules?: Array<{ name: string, args?: Args }>
  readonly keys?: Record<string, JoiDescription>
  readonly patterns?: Array<{ rule: JoiDescription }>
  readonly items?: JoiDescription[]
  readonly ordered?: JoiDescription[]
  readonly matches?: JoiCondition[]
  readonly whens?: JoiCondition[]
}

const jsonTypes = ['string', 'number', 'boolean', 'array', 'object']
const otherTypes = ['any', 'alternatives', 'binary', 'date', 'function', 'symbol']
const samples: Record<string, unknown> = { string: '', array: [], object: {} }
const formats: Record<string, string> = {
  guid: 'uuid', isoDate: 'date-time', isoDuration: 'duration', base64: 'byte'
}
const thresholds: Record<string, string> = {
  min: 'minimum', max: 'maximum', greater: 'exclusiveMinimum', less: 'exclusiveMaximum'
}
const stringFormats = new RegExp(`^(${[
  'alphanum', 'base64', 'creditCard', 'dataUri', 'domain', 'email', 'guid', 'hex(Align)?', 'hostname', 'ip(Version)?',
  'iso(Date|Duration)', '(lower|upper)case', 'normalize', 'token', 'trim', 'uri(CustomScheme|RelativeOnly)?'
].join('|')})$`)

export function isJoiSchema (schema: unknown): schema is JoiSchema {
  return isObject(schema) && Symbol.for('@hapi/joi/schema') in schema
}

/** A reference or an expression, of a schema or of its description. */
export function isReference (value: unknown): boolean {
  return isObject(value) && (typeof value.resolve === 'function' || 'ref' in value || 'template' in value)
}

export function joiRule (type: string, context: Args): BrokenRule {
  const [kind, name] = type.split('.') as [string, string]
  const { limit, value } = context
  switch (type) {
    case 'any.required': case 'array.sparse': return ['required']
    case 'any.only': return ['enum', { allowedValues: context.valids }]
    case 'any.invalid': case 'array.excludes': return ['not']
    case 'any.unknown': return ['false schema']
    case 'object.unknown': return ['additionalProperties']
    case 'string.empty': return ['minLength', { limit: 1 }]
    case 'number.integer': return ['type', { type: 'integer' }]
    case 'number.multiple': return ['multipleOf', { multipleOf: context.multiple ?? context.base }]
    case 'number.positive': return ['exclusiveMinimum', { limit: 0 }]
    case 'number.negative': return ['exclusiveMaximum', { limit: 0 }]
    case 'date.format': return ['format', { format: context.format === 'iso' ? 'date-time' : context.format }]
    case 'array.orderedLength': return ['maxItems', { limit }]
    case 'array.hasKnown': case 'array.hasUnknown': return ['contains', { minContains: 1 }]
    case 'alternatives.one': return ['oneOf']
    case 'alternatives.all': return ['anyOf']
    case 'string.pattern': case 'string.pattern.base': case 'string.pattern.name':
      return ['pattern', { pattern: String(context.regex).replace(/^\/|\/\w*$/g, '') }]
  }
  if (name === 'base') return ['type', { type: kind }]
  if (kind === 'string' && stringFormats.test(name)) return ['format', { format: formats[name] ?? name }]
  // A limit with an encoding counts bytes.
  if (Object.hasOwn(samples, kind) && context.encoding === undefined) {
    if (name === 'min' || name === 'max') return sizeRule(name, samples[kind], limit)
    if (name === 'length') return exactSizeRule(value, limit)
  }
  if ((kind !== 'number' && kind !== 'date') || !Object.hasOwn(thresholds, name)) return CUSTOM
  return [thresholds[name]!, { limit: kind === 'date' ? toDate(limit) : limit }]
}

function toDate (limit: unknown): unknown {
  const date = limit === 'now' ? new Date() : new Date(limit as string)
  return Number.isNaN(date.getTime()) ? limit : date
}

/** The field whose schema has given this error to `error()`. Inside a list, that is the list. */
export function placeOfError ({ _flags, $_terms: terms }: JoiSchema, error: Error): Path | undefined {
  if (_flags?.error === error || terms?.items?.some((item) => placeOfError(item, error))) return []
  for (const { key, schema } of terms?.keys ?? []) {
    const inside = placeOfError(schema, error)
    if (inside !== undefined) return [key, ...inside]
  }
  return undefined
}

export function describeJoi (schema: JoiSchema): Schema {
  const description = schema.describe()
  const json = JSON.stringify(description, (_key, value) => typeof value === 'bigint' ? null : value)
  // A link leads to some part of the same schema, and so may a type of an extension or of a later Joi.
  return describe(description, /"writeOnly":true|"format":"password"/.test(json) ? UNREADABLE : {})
}

function describe (description: JoiDescription, linked: Schema): Schema {
  const {
    type, flags = {}, allow = [], metas = [], rules = [], keys, patterns, items, ordered, matches = []
  } = description
  const inner = (part: JoiDescription): Schema => describe(part, linked)
  const anyOf = (parts: JoiDescription[]): Schema => parts.length === 1 ? inner(parts[0]!) : { anyOf: parts.map(inner) }
  const schema: Schema = jsonTypes.includes(type) ? { type } : { ...(!otherTypes.includes(type) && linked) }
  for (const { name, args = {} } of rules) {
    const limit = isReference(args.limit) ? dataReference(args.limit) : args.limit
    Object.assign(schema, toKeywords(joiRule(`${type}.${name}`, { ...args, limit, value: samples[type] })))
  }
  if (flags.only === true) schema.enum = allow.filter((value) => !isObject(value))
  if (allow.some(isReference)) schema.const = dataReference(allow.find(isReference))
  if (description.examples !== undefined) schema.examples = description.examples
  if (flags.label !== undefined) schema[LABEL] = flags.label
  if (keys !== undefined) {
    Object.assign(schema, objectSchema(keys, inner, (key) => key.flags?.presence === 'required'))
    if (flags.unknown !== true) schema.additionalProperties = false
  }
  if (patterns !== undefined) schema.additionalProperties = anyOf(patterns.map(({ rule }) => rule))
  if (ordered !== undefined) schema.items = ordered.map(inner)
  if (items !== undefined) schema[ordered === undefined ? 'items' : 'additionalItems'] = anyOf(items)
  if (matches.length > 0 && matches.every((match) => match.schema)) {
    schema[flags.match === 'all' ? 'allOf' : 'anyOf'] = matches.map((match) => inner(match.schema!))
  }

  // Any of these may hold, which is what `then` says.
  const conditional = [...description.whens ?? [], ...schema.anyOf === undefined ? matches : []].flatMap(outcomesOf)
  if (conditional.length > 0) schema.then = { allOf: conditional.map(inner) }
  return Object.assign(schema, ...metas.filter(isObject))
}

function outcomesOf ({ schema, then, otherwise, concat, switch: cases = [] }: JoiCondition): JoiDescription[] {
  return [schema, then, otherwise, concat, ...cases.flatMap(outcomesOf)].filter((part) => part !== undefined)
}

/** As AJV writes a limit that is taken from another value. One that ends in `#` names none. */
function dataReference (described: unknown): Schema {
  const { path, ancestor = 1, type } = (described as { ref?: Partial<JoiReference> }).ref ?? {}
  const isPlain = path !== undefined && type === undefined
  return { $data: isPlain ? `${ancestor === 'root' ? '' : ancestor}/${path.join('/')}` : '0#' }
}
