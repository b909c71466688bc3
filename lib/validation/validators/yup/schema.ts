// Yup's schemas, and the rule that each of its tests stands for.
import type { Args } from '../../../../types'
import { attempt, isObject } from '../../../unknown'
import { LABEL, type Schema } from '../../schema/keywords'
import { MAX_LEVELS, valueAt } from '../../schema/path'
import { UNREADABLE } from '../../schema/secrets'
import { exactSizeRule, objectSchema, sizeRule, toKeywords, type BrokenRule } from '../adapter'

interface YupTest {
  readonly OPTIONS: { name?: string, params?: Args, message?: unknown, test: (...given: unknown[]) => unknown }
}

interface YupReference {
  readonly __isYupRef: true
  readonly isSibling: boolean
  readonly path: string
  readonly map?: unknown
}

export interface YupSchema {
  readonly type: string
  readonly spec: { meta?: Schema, label?: string, optional?: boolean, types?: YupSchema[] }
  readonly tests?: YupTest[]
  readonly internalTests?: Record<string, YupTest | undefined>
  readonly conditions?: Array<{ refs: Array<{ isContext: boolean }> }>
  readonly fields?: Record<string, YupSchema>
  readonly innerType?: YupSchema
  readonly _whitelist?: Set<unknown>
  resolve (options: { value: unknown, parent?: unknown }): YupSchema
  cast (data: unknown, options: object): unknown
  validate (data: unknown, options: object): Promise<unknown>
  _validate (
    data: unknown,
    options: object,
    panic: (error: unknown, value: unknown) => void,
    next: (errors: unknown[], value: unknown) => void
  ): void
}

const samples: Record<string, unknown> = { string: '', array: [], number: 0, date: new Date(0) }
const leafTypes = ['string', 'number', 'boolean', 'date', 'mixed']
const formats: Record<string, string> = {
  email: 'email', url: 'uri', uuid: 'uuid', datetime: 'date-time', datetime_offset: 'date-time'
}

export function isYupSchema (schema: unknown): schema is YupSchema {
  return isObject(schema) && schema.__isYupSchema__ === true
}

/** A test of the app's may have the name of one of Yup's, but it lacks that one's parameters. */
export function yupRule (type: string | undefined, params: Args): BrokenRule | undefined {
  const { value, regex, more, less } = params
  switch (type) {
    case 'optionality': return ['required']
    case 'nullable': return ['type']
    case 'required': return value === '' ? ['minLength', { limit: 1 }] : requiredRule(value)
    case 'typeError': return typeRule(params)
    case 'integer':
      return typeof value === 'number' && !Number.isInteger(value) ? ['type', { type: 'integer' }] : undefined
    case 'oneOf': return Array.isArray(params.resolved)
      ? ['enum', { allowedValues: params.resolved.filter((one) => one !== undefined) }]
      : undefined
    case 'notOneOf': return ['not']
    case 'is-value': return ['enum', { allowedValues: [value === 'true'] }]
    case 'length':
      return params.length === undefined || !isSized(value) ? undefined : exactSizeRule(value, params.length)
    case 'min': return more === undefined ? boundRule('min', params) : ['exclusiveMinimum', { limit: more }]
    case 'max': return less === undefined ? boundRule('max', params) : ['exclusiveMaximum', { limit: less }]
  }
  // No one example has every precision.
  if (type === 'datetime_precision') return ['format', { format: 'date-time', example: '' }]
  if (type !== undefined && Object.hasOwn(formats, type)) return ['format', { format: formats[type] }]
  return regex instanceof RegExp ? ['pattern', { pattern: regex.source }] : undefined
}

const isSized = (value: unknown): boolean => typeof value === 'string' || Array.isArray(value)

function requiredRule (value: unknown): BrokenRule | undefined {
  return value === undefined || value === null ? ['required'] : undefined
}

/** A tuple of another length has the wrong type. */
function typeRule ({ type, value, spec }: Args): BrokenRule {
  if (type !== 'tuple') return type === 'mixed' ? ['custom'] : ['type', { type }]
  return Array.isArray(value)
    ? exactSizeRule(value, (spec as YupSchema['spec']).types!.length)
    : ['type', { type: 'array' }]
}

function boundRule (side: 'min' | 'max', { value, [side]: limit }: Args): BrokenRule | undefined {
  if (limit === undefined) return undefined
  if (isSized(value)) return sizeRule(side, value, limit)
  const isDate = value instanceof Date && !isObject(limit)
  return [`${side}imum`, { limit: isDate ? new Date(limit as string) : limit }]
}

/** A schema and those inside it, as far as they are there before any data. */
function partsOfYup (root: YupSchema): YupSchema[] {
  const parts = new Set([root])
  for (const { fields = {}, innerType, spec } of parts) {
    for (const part of [...Object.values(fields), innerType, spec?.types].flat()) if (isYupSchema(part)) parts.add(part)
  }
  return [...parts]
}

function dependsOnData ({ type, conditions = [] }: YupSchema): boolean {
  return type === 'lazy' || conditions.length > 0
}

type YupClass = new () => Record<string, (...given: unknown[]) => YupSchema>

// The methods that take a sentence, with what they need beside it
const bare = 'required defined nonNullable email url uuid trim lowercase uppercase positive negative integer isTrue'
const calls: Array<[method: string, given?: unknown]> = [
  ...`${bare} exact noUnknown`.split(' ').map((method): [string] => [method]),
  ['oneOf', [0]], ['notOneOf', [1]], ['min', 0], ['max', 0], ['length', 0], ['lessThan', 0], ['moreThan', 0],
  ['matches', /./], ['datetime', { precision: 1 }], ['test', () => true]
]

/** For each schema, the classes of its parts, with their sentences once they are needed. */
const classesByRoot = new WeakMap<YupSchema, Map<YupClass, unknown[] | undefined>>()

/** Whether Yup says this by itself, in the locale that it is set to. */
export function isYupsSentence (message: string, params: Args, root: YupSchema): boolean {
  const classes = classesByRoot.get(root) ?? new Map<YupClass, undefined>()
  const label = params.label || params.path || 'this'
  return [...classes].some(([Class, known = sentencesOf(Class)]) => {
    classes.set(Class, known as never)
    return known.some((own) => {
      if (typeof own === 'function') return attempt(() => own({ ...params, path: label })) === message
      const pieces = String(own).replaceAll(/\$\{\s*path\s*\}/g, () => String(label)).split(/\$\{\s*\w+\s*\}/)
      if (pieces.length === 1) return message === pieces[0]
      return message.startsWith(pieces[0]!) && message.endsWith(pieces.at(-1)!) &&
        pieces.every((one) => message.includes(one))
    })
  })
}

function sentencesOf (Class: YupClass): unknown[] {
  const made = calls.map(([method, ...given]) => attempt(() => new Class()[method]!(...given)))
  const tests = made.flatMap((schema) => [...schema?.tests ?? [], ...Object.values(schema?.internalTests ?? {})])
  return [...new Set(tests.flatMap((test) => test?.OPTIONS.message ?? []))]
}

export function describeYup (root: YupSchema): Schema {
  classesByRoot.set(root, new Map())
  return describe(root, root)
}

/** A `when` or a `lazy` is followed with the data at hand. */
export function describeYupFor (root: YupSchema, data: unknown, cast: unknown): Schema | undefined {
  if (!partsOfYup(root).some(dependsOnData)) return undefined
  const value = cast ?? attempt(() => root.cast(data, { assert: false })) ?? data
  return describe(root, root, { value, parent: undefined, level: 0 })
}

interface AtValue {
  readonly value: unknown
  readonly parent: unknown
  readonly level: number
}

function describe (given: YupSchema, root: YupSchema, at?: AtValue): Schema {
  if (!isYupSchema(given)) return { const: dataReference(given) }
  if (at === undefined && given.type === 'lazy') return UNREADABLE
  const readsContext = given.conditions?.some(({ refs }) => refs.some(({ isContext }) => isContext))
  if (at !== undefined && (at.level > MAX_LEVELS || readsContext)) {
    return { ...describe(given, root), ...UNREADABLE }
  }
  // Nothing can be wrong inside what was not sent, and a lazy schema may hold itself.
  const isThere = at !== undefined && (at.value !== undefined || given.type !== 'lazy')
  if (at !== undefined && !isThere) return {}

  const part = at === undefined ? given : given.resolve(at)
  const { type, spec, tests = [], fields, innerType } = part
  const classes = classesByRoot.get(root)!
  classes.set(part.constructor as YupClass, classes.get(part.constructor as YupClass))
  const inner = (one: YupSchema, key: string | number): Schema => {
    if (at === undefined || !isYupSchema(one) || !partsOfYup(one).some(dependsOnData)) return describe(one, root)
    return describe(one, root, { value: valueAt(at.value, [key]), parent: at.value, level: at.level + 1 })
  }

  const schema: Schema = ['string', 'number', 'boolean', 'array', 'object'].includes(type) ? { type } : {}
  // The absence of a value is a rule of the object around it.
  for (const { OPTIONS: { name, params = {} } } of tests.filter((test) => test.OPTIONS.name !== 'required')) {
    const reference = Object.values(params).find(isYupReference)
    const rule = yupRule(name, { ...params, value: name === 'integer' ? 0.5 : samples[type] }) ?? ['custom']
    Object.assign(schema, reference === undefined ? toKeywords(rule) : { [rule[0]]: dataReference(reference) })
  }
  const references = [...part._whitelist ?? []].filter(isYupReference)
  if (references.length > 0) schema.enum = references.map(dataReference)
  if (spec.label !== undefined) schema[LABEL] = spec.label
  if (fields !== undefined) {
    Object.assign(schema, objectSchema(fields, inner, (field) => field.spec?.optional === false))
  }
  if (type === 'tuple') schema.items = spec.types!.map(inner)
  if (innerType !== undefined) {
    const differs = Array.isArray(at?.value) && partsOfYup(innerType).some(dependsOnData)
    schema.items = differs
      ? (at.value as unknown[]).map((_, index) => inner(innerType, index))
      : describe(innerType, root)
  }
  const isRead = leafTypes.includes(type) || type === 'tuple' || (type === 'object' && fields !== undefined) ||
    (type === 'array' && 'innerType' in part)
  return { ...schema, ...spec.meta, ...((!isRead || dependsOnData(part)) && UNREADABLE) }
}

function isYupReference (value: unknown): value is YupReference {
  return isObject(value) && value.__isYupRef === true
}

/** As AJV writes a limit that is taken from another value. One that ends in `#` names none. */
function dataReference (reference: unknown): Schema {
  const { isSibling, path, map } = reference as YupReference
  return { $data: isSibling && map === undefined ? `1/${path.split(/[.[\]]+/).filter(Boolean).join('/')}` : '0#' }
}
