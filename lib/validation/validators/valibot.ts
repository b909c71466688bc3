// Valibot: a ValiError, or its issues.
import { attempt, isObject } from '../../unknown'
import type { Schema } from '../schema/keywords'
import type { Path } from '../schema/path'
import { UNREADABLE } from '../schema/secrets'
import { explainBranches, withUnionsText } from '../schema/unions/reported'
import { appsText, type Violation } from '../schema/violation'
import {
  CUSTOM, describeParts, exactSizeRule, issuesIn, listOf, objectSchema, readEach, sizeRule, toKeywords, toPath,
  violationAt, type Adapter, type AdapterInput, type BrokenRule
} from './adapter'
import { explainInSchema } from './schemas'
import { isFromVendor } from './standard'

interface ValibotIssue {
  readonly kind: string
  readonly type: string
  readonly input: unknown
  readonly expected: string | null
  readonly received: string
  readonly message: string
  readonly lang?: string
  readonly requirement?: unknown
  readonly path?: ReadonlyArray<{ key: unknown, origin: string, input: unknown }>
  readonly issues?: readonly ValibotIssue[]
}

/** A schema, or an action in its pipe. */
interface ValibotSchema {
  readonly kind: string
  readonly type: string
  readonly message?: unknown
  readonly title?: string
  readonly examples?: unknown[]
  readonly rest?: ValibotSchema
  readonly getter?: () => ValibotSchema
  readonly pipe?: readonly ValibotSchema[]
  readonly requirement?: unknown
  readonly metadata?: Schema
  readonly entries?: Record<string, ValibotSchema>
  readonly item?: ValibotSchema
  readonly items?: readonly ValibotSchema[]
  readonly value?: ValibotSchema
  readonly wrapped?: ValibotSchema
  readonly options?: readonly unknown[]
  readonly literal?: unknown
}

const formats: Record<string, string> = {
  email: 'email',
  rfc_email: 'email',
  url: 'uri',
  uuid: 'uuid',
  ipv4: 'ipv4',
  ipv6: 'ipv6',
  base64: 'byte',
  iso_date: 'date',
  iso_date_time: 'date-time',
  iso_date_time_second: 'date-time',
  iso_timestamp: 'date-time',
  iso_time: 'time',
  iso_time_second: 'time'
}
// Its forms of a time are not those of JSON Schema.
const examples: Record<string, string> = {
  iso_date_time: '2030-12-31T14:30',
  iso_date_time_second: '2030-12-31T14:30:00',
  iso_time: '14:30',
  iso_time_second: '14:30:00'
}
const thresholds: Record<string, string> = {
  min_value: 'minimum', max_value: 'maximum', gt_value: 'exclusiveMinimum', lt_value: 'exclusiveMaximum'
}
const leafTypes =
  /^(any|bigint|blob|custom|date|file|function|instance|nan|never|promise|symbol|undefined|unknown|void)$/
const words: Record<string, unknown> = { true: true, false: false, null: null }

// The texts that the app has put on the parts of each schema
const messages = new WeakMap<object, unknown[]>()

export const valibotAdapter: Adapter<ValibotIssue> = {
  isSchema: (schema) => schema.kind === 'schema' && (isFromVendor('valibot', schema) || 'expects' in schema),
  isThrown: ({ name }) => name === 'ValiError',
  dataOf: ({ issues }) => (issues as ValibotIssue[] | undefined)?.[0]?.path?.[0]?.input,
  issuesOf: (failure) =>
    listOf(issuesIn(failure), (first) => 'kind' in first && 'type' in first && 'received' in first),
  translate: readEach((issue, input) => fromIssue(issue, [], input), pathOf),

  describe (root: ValibotSchema) {
    const found: unknown[] = []
    messages.set(root, found)
    return describeParts(root, (schema, inner) => {
      found.push(...[schema, ...schema.pipe ?? []].map(({ message }) => message).filter(Boolean))
      return describe(schema, inner)
    })
  }
}

function pathOf ({ path }: ValibotIssue): Path {
  return toPath(path?.map(({ key }) => key))
}

/** In a language that the app has chosen, Valibot's own sentence could be any. Otherwise it has one form. */
function isAppsText (issue: ValibotIssue, { schema }: AdapterInput): boolean {
  const { message, expected, received, lang } = issue
  const ending = expected ? `: Expected ${expected} but received ${received}` : `: Received ${received}`
  if (message.startsWith('Invalid ') && message.endsWith(ending)) return false
  if (lang === undefined || issue.type.startsWith('raw_')) return true
  const own = isObject(schema) ? messages.get(schema) : undefined
  return own?.some((one) => (typeof one === 'function' ? attempt(() => one(issue)) : one) === message) === true
}

/** `above` is the path of the union that the issue is inside. */
function fromIssue (issue: ValibotIssue, above: Path, input: AdapterInput): Violation[] {
  const path = [...above, ...pathOf(issue)]
  const text = isAppsText(issue, input) ? appsText(issue.message) : undefined
  const at = (rule: BrokenRule, names = path): Violation => ({ ...violationAt(names, rule, input, issue.input), text })

  if (issue.expected === 'never' && issue.type === 'strict_object') return [at(['additionalProperties'])]
  if (issue.expected === 'never' && issue.type === 'strict_tuple') {
    return [at(['maxItems', { limit: path.at(-1) }], path.slice(0, -1))]
  }
  if (issue.kind === 'schema' && issue.input === undefined && path.length > 0) return [at(['required'])]
  const whole = at(issue.kind === 'schema' ? schemaRule(issue) : actionRule(issue, issue.input))
  const isOfName = issue.path?.at(-1)?.origin === 'key'
  if (isOfName) return [{ ...at(['propertyNames', { propertyName: path.at(-1) }]), nameRule: whole }]
  if (issue.type !== 'union') return [whole]

  // The issues of all branches are in one list. Without the schema, only those about the whole value tell them apart.
  const union = at(['anyOf'])
  const inner = (issue.issues ?? []).map((one) => fromIssue(one, path, input))
  const areOfWhole = inner.flat().every((one) => one.path.length === path.length)
  const hasTypes = (issue.issues ?? []).every(({ kind }) => kind === 'schema')
  const explained = areOfWhole && (hasTypes || input.root === undefined)
    ? explainBranches(union, inner)
    : explainInSchema(union, inner.flat(), input)
  return withUnionsText(union, explained)
}

function schemaRule ({ type, expected }: ValibotIssue): BrokenRule {
  const isListed = ['picklist', 'literal', 'enum', 'variant'].includes(type) && expected !== 'Object'
  if (isListed) return ['enum', { allowedValues: parseValues(expected!) }]
  if (type === 'never') return ['false schema']
  // It was null, and the schema inside tells what was wanted.
  if (type.startsWith('non_')) return ['type']
  return /^\w+$/.test(expected ?? '') && type !== 'custom' && type !== 'intersect'
    ? ['type', { type: expected!.toLowerCase() }]
    : CUSTOM
}

/** An issue has the allowed values only as a text: `("a" | (1 | 2))`. */
function parseValues (expected: string): unknown[] {
  const found = Array.from(expected.matchAll(/\(*(?:"(.*?)"|([^\s()]+))\)*(?: \| |$)/gs), ([, text, word]) => {
    if (word === undefined) return [text]
    if (word === 'undefined' || word === 'never') return []
    if (Object.hasOwn(words, word)) return [words[word]]
    return [/^-?\d+$/.test(word) && !Number.isSafeInteger(Number(word)) ? BigInt(word) : Number(word)]
  })
  return found.flat()
}

function actionRule (
  { type, requirement, received }: Pick<ValibotSchema, 'type' | 'requirement'> & { received?: string },
  value: unknown
): BrokenRule {
  if (Object.hasOwn(formats, type)) return ['format', { format: formats[type], example: examples[type] }]
  if (Object.hasOwn(thresholds, type)) return [thresholds[type]!, { limit: requirement }]
  // The size of a file is in bytes.
  if (type.endsWith('size') && !(value instanceof Set || value instanceof Map || Array.isArray(value))) return CUSTOM
  const side = /^(min|max)_(length|entries|size|graphemes|code_points)$/.exec(type)?.[1]
  if (side !== undefined) return sizeRule(side as 'min' | 'max', value, requirement)
  switch (type) {
    case 'length': case 'entries': case 'size': return exactSizeRule(value, requirement)
    case 'graphemes': case 'code_points':
      return [Number(received) < Number(requirement) ? 'minLength' : 'maxLength', { limit: requirement, isExact: true }]
    case 'non_empty': return sizeRule('min', value, 1)
    case 'empty': return sizeRule('max', value, 0)
    case 'not_value': case 'not_values': return ['not']
    case 'integer': return ['type', { type: 'integer' }]
    case 'safe_integer': return Number.isInteger(value) ? CUSTOM : ['type', { type: 'integer' }]
    case 'multiple_of': return ['multipleOf', { multipleOf: requirement }]
    case 'regex': return ['pattern', { pattern: (requirement as RegExp).source }]
    case 'value': return ['enum', { allowedValues: [requirement] }]
    case 'values': return ['enum', { allowedValues: requirement }]
  }
  return requirement instanceof RegExp ? ['format', { format: type }] : CUSTOM
}

function describe (schema: ValibotSchema, inner: (schema: ValibotSchema) => Schema): Schema {
  const [first, ...actions] = schema.pipe ?? []
  const described = { ...(first === undefined ? describeType(schema, inner) : inner(first)) }
  const sample = described.type === 'string' ? '' : []
  for (const action of actions) {
    if (action.kind === 'schema') described.allOf = [...(described.allOf as Schema[] | undefined) ?? [], inner(action)]
    else if (action.type === 'title') described.title = action.title
    else if (action.type === 'examples') described.examples = action.examples
    else if (action.kind === 'metadata') Object.assign(described, action.metadata)
    else if (action.kind === 'validation') Object.assign(described, toKeywords(actionRule(action, sample)))
  }
  return described
}

function describeType (schema: ValibotSchema, inner: (schema: ValibotSchema) => Schema): Schema {
  const { type, entries, item, items, value, wrapped, options, literal, getter } = schema
  const rest = type.startsWith('strict_') ? false : schema.rest && inner(schema.rest)
  if (wrapped !== undefined) return inner(wrapped)
  if (entries !== undefined) {
    const isRequired = (entry: ValibotSchema): boolean => !/^(exact_)?optional|^nullish/.test(entry.type)
    return { ...objectSchema(entries, inner, isRequired), additionalProperties: rest }
  }
  switch (type) {
    case 'array': return { type, items: inner(item!) }
    case 'record': return { type: 'object', additionalProperties: inner(value!) }
    case 'map': case 'set': return { additionalProperties: inner(value!) }
    case 'literal': return { const: literal }
    case 'picklist': case 'enum': return { enum: options }
    case 'union': case 'variant': return { anyOf: (options as ValibotSchema[]).map(inner) }
    case 'intersect': return { allOf: (options as ValibotSchema[]).map(inner) }
    case 'string': case 'number': case 'boolean': case 'null': return { type }
    // One that asks for the value may give another schema for each.
    case 'lazy': return getter!.length === 0 ? inner(getter!()) : UNREADABLE
  }
  if (items !== undefined) return { type: 'array', items: items.map(inner), additionalItems: rest }
  return leafTypes.test(type) ? {} : UNREADABLE
}
