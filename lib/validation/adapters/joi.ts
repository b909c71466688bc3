// Joi: its ValidationError, or that error's details.
import type { Args } from '../../../types'
import { isObject } from '../../guard/is-object'
import type { Schema } from '../../schema/keywords'
import type { Violation } from '../violation'
import {
  exactSizeRule, listOf, sizeRule, toKeywords, toPath, unlessQuoting, violationAt,
  type Adapter, type AdapterInput, type BrokenRule
} from './adapter'
import { isBareFailureOf } from './standard'

interface JoiDetail {
  readonly type: string
  readonly path: readonly unknown[]
  readonly message: string
  readonly context: Args
}

interface JoiSchema {
  validate (data: unknown, options: object): { error?: unknown }
  describe (): JoiDescription
}

interface JoiDescription {
  readonly type: string
  readonly flags?: { presence?: string, only?: boolean }
  readonly allow?: unknown[]
  readonly metas?: unknown[]
  readonly rules?: Array<{ name: string, args?: Args }>
  readonly keys?: Record<string, JoiDescription>
  readonly items?: JoiDescription[]
  readonly matches?: Array<{ schema?: JoiDescription }>
}

// How Joi's own sentences go on after the label
const ownSentence = new RegExp(`^(${[
  'must (be|contain|only|have|not|match|pass)', 'is (required|not allowed)', 'length must be', 'with value ',
  'contains (a|an|\\[)', 'does not (match|contain)', 'matches more than one', 'failed ', 'missing required peer',
  'conflict with', 'cannot be', 'threw an error', 'position \\d'
].join('|')})`)
const jsonTypes = ['string', 'number', 'boolean', 'array', 'object']
const samples: Record<string, unknown> = { string: '', array: [], object: {} }
const formats: Record<string, string> = {
  guid: 'uuid', isoDate: 'date-time', isoDuration: 'duration', base64: 'byte'
}
const thresholds: Record<string, string> = {
  min: 'minimum', max: 'maximum', greater: 'exclusiveMinimum', less: 'exclusiveMaximum'
}

export const joiAdapter: Adapter<JoiDetail> = {
  vendor: 'joi',
  isThrown: ({ isJoi }) => isJoi === true,
  describe: (schema) => describe((schema as unknown as JoiSchema).describe()),
  issuesOf (failure, input) {
    const details = detailsOf(failure)
    return details === undefined && isBareFailureOf('joi', failure, input) ? askAgain(input!) : details
  },
  translate: (details, input) => details.flatMap((detail) => fromDetail(detail, input))
}

function detailsOf (failure: unknown): readonly JoiDetail[] | undefined {
  const details = isObject(failure) && failure.isJoi === true ? failure.details : failure
  return listOf(details, (first) => typeof first.type === 'string' && isObject(first.context))
}

/** Joi's standard issues have only a sentence and a path, so the schema is asked for its own error. */
function askAgain ({ schema, data }: AdapterInput): readonly JoiDetail[] | undefined {
  const run = (abortEarly: boolean): unknown => (schema as JoiSchema).validate(data, { abortEarly }).error
  try {
    return detailsOf(run(false))
  } catch {
    // Very many errors overflow Joi's stack.
    return detailsOf(run(true))
  }
}

function fromDetail (detail: JoiDetail, input: AdapterInput): Violation[] {
  const { type, context } = detail
  const path = toPath(detail.path)
  const text = appsText(detail)
  const at = (rule: BrokenRule, names = path): Violation => ({ ...violationAt(names, rule, input), text })
  const each = (names: unknown): string[][] => (names as string[]).map((name) => [name])

  switch (type) {
    case 'object.with': return [at(['dependencies'], [...path, String(context.peer)])]
    case 'object.and': return each(context.missing).map((name) => at(['dependencies'], [...path, ...name]))
    case 'object.missing': return [{ ...at(['anyOf']), alternatives: each(context.peers) }]
    case 'object.xor': case 'object.oxor': return [{ ...at(['oneOf']), alternatives: each(context.present) }]
    case 'object.without': return [{ ...at(['not']), alternatives: [[String(context.main), String(context.peer)]] }]
    case 'array.unique': return [at(['uniqueItems', { i: context.pos, j: context.dupePos }], path.slice(0, -1))]
  }
  return [at(ruleOf(type, context))]
}

function appsText ({ type, message, context }: JoiDetail): string | undefined {
  const { error, value } = context
  const label = context.mainWithLabel ?? context.label ?? ''
  const thrown = type === 'any.custom' && error instanceof Error && error.name === 'Error' ? error.message : undefined
  const afterLabel = message.replace(`"${label}" `, '')
  const rests = [afterLabel, message.startsWith(`${label} `) ? message.slice(`${label} `.length) : message]
  return unlessQuoting(rests.some((rest) => ownSentence.test(rest)) ? thrown : message, value)
}

function ruleOf (type: string, context: Args): BrokenRule {
  const [kind, name] = type.split('.') as [string, string]
  const { limit, value } = context
  switch (type) {
    case 'any.required': return ['required']
    case 'any.only': return ['enum', { allowedValues: context.valids }]
    case 'any.invalid': return ['not']
    case 'any.unknown': return ['false schema']
    case 'object.unknown': return ['additionalProperties']
    case 'string.empty': return ['minLength', { limit: 1 }]
    case 'number.integer': return ['type', { type: 'integer' }]
    case 'number.multiple': return ['multipleOf', { multipleOf: context.multiple ?? context.base }]
    case 'number.positive': return ['exclusiveMinimum', { limit: 0 }]
    case 'number.negative': return ['exclusiveMaximum', { limit: 0 }]
    case 'array.orderedLength': return ['maxItems', { limit }]
    case 'alternatives.one': return ['oneOf']
    case 'alternatives.types': return alternativesRule(context.types as unknown[])
  }
  if (kind === 'alternatives') return ['anyOf']
  if (name === 'base') return ['type', { type: kind }]
  if (name === 'pattern' && kind === 'string' && !type.includes('invert')) {
    return ['pattern', { pattern: String(context.regex).replace(/^\/|\/\w*$/g, '') }]
  }
  if (Object.hasOwn(samples, kind)) {
    if (name === 'min' || name === 'max') return sizeRule(name, samples[kind], limit)
    if (name === 'length') return exactSizeRule(value, limit)
  } else if (Object.hasOwn(thresholds, name)) {
    return [thresholds[name]!, { limit }]
  }
  return kind === 'string' ? ['format', { format: formats[name] ?? name }] : ['custom']
}

/** The list has the names of types, and the values that a branch lists. */
function alternativesRule (types: unknown[]): BrokenRule {
  const names = types.filter((type) => jsonTypes.includes(type as string))
  if (names.length === 0) return ['enum', { allowedValues: types }]
  return ['anyOf', names.length === types.length ? { expected: names } : {}]
}

function describe ({ type, flags, allow, metas = [], rules = [], keys, items, matches }: JoiDescription): Schema {
  const schema: Schema = jsonTypes.includes(type) ? { type } : {}
  for (const { name, args } of rules) {
    Object.assign(schema, toKeywords(ruleOf(`${type}.${name}`, { ...args, value: samples[type] })))
  }
  if (flags?.only === true) schema.enum = allow?.filter((value) => !isObject(value))
  if (keys !== undefined) {
    const names = Object.keys(keys)
    schema.properties = Object.fromEntries(names.map((name) => [name, describe(keys[name]!)]))
    schema.required = names.filter((name) => keys[name]!.flags?.presence === 'required')
  }
  if (items !== undefined) schema.items = items.length === 1 ? describe(items[0]!) : { anyOf: items.map(describe) }
  if (matches?.every((match) => match.schema)) schema.anyOf = matches.map((match) => describe(match.schema!))
  return Object.assign(schema, ...metas.filter(isObject))
}
