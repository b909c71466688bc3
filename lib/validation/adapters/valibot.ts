// Valibot: a ValiError, or its issues.
import { isObject } from '../../guard/is-object'
import type { Schema } from '../../schema/keywords'
import type { Violation } from '../violation'
import {
  exactSizeRule, explainBranches, listOf, sizeRule, toKeywords, toPath, unlessQuoting, violationAt,
  type Adapter, type AdapterInput, type BrokenRule
} from './adapter'

interface ValibotIssue {
  readonly kind: string
  readonly type: string
  readonly input: unknown
  readonly expected: string | null
  readonly message: string
  readonly lang?: string
  readonly requirement?: unknown
  readonly path?: ReadonlyArray<{ key: unknown, origin: string }>
  readonly issues?: readonly ValibotIssue[]
}

/** A schema, or an action in its pipe. */
interface ValibotSchema {
  readonly type: string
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

const ownSentence = /^Invalid [\w -]+: (Expected .* but r|R)eceived /s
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
  iso_timestamp: 'date-time',
  iso_time: 'time',
  iso_time_second: 'time'
}
const thresholds: Record<string, string> = {
  min_value: 'minimum', max_value: 'maximum', gt_value: 'exclusiveMinimum', lt_value: 'exclusiveMaximum'
}
const words: Record<string, unknown> = { true: true, false: false, null: null }

export const valibotAdapter: Adapter<ValibotIssue> = {
  vendor: 'valibot',
  isThrown: ({ name }) => name === 'ValiError',
  describe: (schema) => describe(schema as unknown as ValibotSchema),
  issuesOf (failure) {
    const issues = isObject(failure) && !Array.isArray(failure) ? failure.issues : failure
    return listOf(issues, (first) => 'kind' in first && 'type' in first && 'received' in first)
  },
  translate: (issues, input) => issues.flatMap((issue) => fromIssue(issue, input))
}

function fromIssue (issue: ValibotIssue, input: AdapterInput): Violation[] {
  const path = toPath(issue.path?.map(({ key }) => key))
  const isOwn = issue.lang !== undefined || ownSentence.test(issue.message)
  const text = isOwn ? undefined : unlessQuoting(issue.message, issue.input)
  const at = (rule: BrokenRule, names = path): Violation => ({ ...violationAt(names, rule, input), text })

  if (issue.expected === 'never' && issue.type === 'strict_object') return [at(['additionalProperties'])]
  if (issue.expected === 'never' && issue.type === 'strict_tuple') {
    return [at(['maxItems', { limit: path.at(-1) }], path.slice(0, -1))]
  }
  if (issue.kind === 'schema' && issue.input === undefined && path.length > 0) return [at(['required'])]
  if (issue.path?.at(-1)?.origin === 'key') return [at(['propertyNames', { propertyName: path.at(-1) }])]
  if (issue.type !== 'union') return [at(issue.kind === 'schema' ? schemaRule(issue) : actionRule(issue, issue.input))]

  // The issues of all branches are in one list, so only those about the whole value can be told apart.
  const inner = issue.issues ?? []
  const branches = inner.every((one) => one.path === undefined) ? inner : []
  const found = branches.map((one) => fromIssue({ ...one, path: issue.path }, input))
  return explainBranches(at(['anyOf']), found).map((violation) => ({ ...violation, text: text ?? violation.text }))
}

function schemaRule ({ type, expected }: ValibotIssue): BrokenRule {
  const isListed = ['picklist', 'literal', 'enum', 'variant'].includes(type) && expected !== 'Object'
  if (isListed) return ['enum', { allowedValues: parseValues(expected!) }]
  const isType = /^\w+$/.test(expected ?? '') && type !== 'custom' && type !== 'never'
  return isType ? ['type', { type: expected!.toLowerCase() }] : ['custom']
}

/** An issue has the allowed values only as a text: `("a" | 1)`. */
function parseValues (expected: string): unknown[] {
  const list = expected.replace(/^\((.*)\)$/s, '$1')
  return Array.from(list.matchAll(/(?:"(.*?)"|(\S+))(?: \| |$)/gs), ([, text, word]) => {
    if (word === undefined) return text
    if (Object.hasOwn(words, word)) return words[word]
    return /^-?\d+$/.test(word) ? BigInt(word) : Number(word)
  })
}

function actionRule ({ type, requirement }: Pick<ValibotSchema, 'type' | 'requirement'>, value: unknown): BrokenRule {
  if (Object.hasOwn(formats, type)) return ['format', { format: formats[type] }]
  if (Object.hasOwn(thresholds, type)) return [thresholds[type]!, { limit: requirement }]
  const side = /^(min|max)_(length|entries|size|graphemes)$/.exec(type)?.[1]
  if (side !== undefined) return sizeRule(side as 'min' | 'max', value, requirement)
  switch (type) {
    case 'length': case 'entries': case 'size': return exactSizeRule(value, requirement)
    case 'non_empty': return sizeRule('min', value, 1)
    case 'integer': case 'safe_integer': return ['type', { type: 'integer' }]
    case 'multiple_of': return ['multipleOf', { multipleOf: requirement }]
    case 'regex': return ['pattern', { pattern: (requirement as RegExp).source }]
    case 'value': return ['enum', { allowedValues: [requirement] }]
    case 'values': return ['enum', { allowedValues: requirement }]
  }
  return requirement instanceof RegExp ? ['format', { format: type }] : ['custom']
}

function describe (schema: ValibotSchema): Schema {
  const [first, ...actions] = schema.pipe ?? []
  const described = first === undefined ? describeType(schema) : describe(first)
  const sample = described.type === 'string' ? '' : []
  for (const action of actions) {
    const isRule = action.metadata === undefined
    Object.assign(described, isRule ? toKeywords(actionRule(action, sample)) : action.metadata)
  }
  return described
}

function describeType ({ type, entries, item, items, value, wrapped, options, literal }: ValibotSchema): Schema {
  if (wrapped !== undefined) return describe(wrapped)
  if (entries !== undefined) {
    const names = Object.keys(entries)
    const properties = Object.fromEntries(names.map((name) => [name, describe(entries[name]!)]))
    const required = names.filter((name) => !/optional|nullish/.test(entries[name]!.type))
    return { type: 'object', properties, required }
  }
  switch (type) {
    case 'array': return { type, items: describe(item!) }
    case 'record': return { type: 'object', additionalProperties: describe(value!) }
    case 'literal': return { const: literal }
    case 'picklist': case 'enum': return { enum: options }
    case 'union': case 'variant': return { anyOf: (options as ValibotSchema[]).map(describe) }
    case 'intersect': return { allOf: (options as ValibotSchema[]).map(describe) }
    case 'string': case 'number': case 'boolean': case 'null': return { type }
  }
  return items === undefined ? {} : { type: 'array', items: items.map(describe) }
}
