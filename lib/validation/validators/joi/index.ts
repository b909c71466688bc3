// Joi: its ValidationError, or that error's details.
import type { Args } from '../../../../types'
import { attempt, isObject } from '../../../unknown'
import { valueAt, type Path } from '../../schema/path'
import { notAnyOf, pickRule } from '../../schema/unions/advice'
import { withUnionsText } from '../../schema/unions/reported'
import { appsText, type AppsText, type BrokenKeyword, type Violation } from '../../schema/violation'
import {
  CUSTOM, listOf, readEach, toPath, violationAt, type Adapter, type AdapterInput, type BrokenRule
} from '../adapter'
import { explainInSchema } from '../schemas'
import { standardAdapter, type StandardResult } from '../standard'
import {
  describeJoi, isJoiSchema, isReference, joiRule, placeOfError, type JoiReference, type JoiSchema
} from './schema'

interface JoiDetail {
  readonly type: string
  readonly path?: readonly unknown[]
  readonly message: string
  readonly context: Args
}

// An error that was thrown leads to no Joi that could be asked. Any of its own sentences has one of these.
const ownWords = new RegExp([
  'must (be|contain|only|have|not|match|pass)', 'is (required|not allowed|invalid because)', 'with value ',
  'contains? (a|an|\\W)', 'does not (match|contain)', 'matches more than one', 'failed ', 'missing required peer',
  'conflict with', 'cannot (be|rename)', 'threw an error', 'references ', 'exceeds maximum', 'is not defined'
].join('|'))
const typeNames = ['string', 'number', 'boolean', 'array', 'object', 'date', 'binary', 'function', 'symbol']

export const joiAdapter: Adapter<JoiDetail> = {
  isSchema: isJoiSchema,
  describe: describeJoi,
  isThrown: ({ isJoi }) => isJoi === true,
  dataOf: ({ _original }) => _original,
  translate: readEach(fromDetail, ({ path }) => toPath(path)),
  thrownIn,

  issuesOf (failure, input) {
    const details = detailsOf(failure)
    const { schema, data } = input
    if (details !== undefined || !isJoiSchema(schema)) return details
    // Joi's standard issues have only a sentence and a path, and what `error()` gives has not even that.
    const isBare = failure instanceof Error || standardAdapter.issuesOf(failure, input) !== undefined
    return isBare ? attempt(() => validateWithJoi(schema, data, false)?.issues as JoiDetail[]) : undefined
  }
}

function detailsOf (failure: unknown): readonly JoiDetail[] | undefined {
  const details = isObject(failure) && failure.isJoi === true ? failure.details : failure
  return listOf(details, (first) => typeof first.type === 'string' && isObject(first.context))
}

/** The standard result of a schema, with Joi's own details as its issues. There is none if it meets an external. */
export function validateWithJoi (schema: JoiSchema, data: unknown, abortEarly: boolean): StandardResult | undefined {
  try {
    const { value, error } = keepingAll(schema).validate(data, { abortEarly })
    return error === undefined ? { value } : { issues: detailsIn(error, schema) as StandardResult['issues'] }
  } catch (error) {
    if (String(error).includes('must use validateAsync()')) return undefined
    throw error
  }
}

export function awaitJoi (schema: JoiSchema, data: unknown, abortEarly: boolean): Promise<StandardResult> {
  return keepingAll(schema).validateAsync(data, { abortEarly }).then((value) => ({ value }), (error) => {
    // Anything else is what an external rule has thrown.
    const isOfSchema = detailsOf(error) !== undefined || error instanceof GatheredErrors || placeOfError(schema, error)
    if (!isOfSchema) throw error
    return { issues: detailsIn(error, schema) }
  })
}

class GatheredErrors extends AggregateError {}

const gathering = new WeakMap<JoiSchema, JoiSchema>()

/** One error that the app has given to `error()` would take the place of all. This gathers them in one. */
function keepingAll (schema: JoiSchema): JoiSchema {
  if (!gathering.has(schema)) {
    const gather = (reports: unknown[]): unknown => {
      return reports.some((report) => report instanceof Error) ? new GatheredErrors(reports) : reports
    }
    gathering.set(schema, schema._flags?.error === undefined ? schema.error(gather) : schema)
  }
  return gathering.get(schema)!
}

function detailsIn (error: unknown, schema: JoiSchema): readonly JoiDetail[] {
  return detailsOf(error) ?? (error instanceof GatheredErrors ? error.errors : [error]).map((report) => {
    if (!(report instanceof Error)) {
      return { type: report.code, path: report.path, message: String(report), context: report.local }
    }
    return { type: 'override', path: placeOfError(schema, report), message: report.message, context: { error: report } }
  })
}

function fromDetail (detail: JoiDetail, input: AdapterInput): Violation[] {
  const { type, context } = detail
  const path = toPath(detail.path?.filter((key) => !isObject(key)))
  const text = textOf(detail, input)
  const at = (rule: BrokenRule, names: Path = path): Violation =>
    ({ ...violationAt(names, rule, input, context.value), text })
  const each = (names: unknown): string[][] => (names as string[]).map((name) => [name])
  const peerPath = (name: unknown): Path => [...path, ...String(name).split('.')]

  switch (type) {
    case 'object.with': return [at(['dependencies'], peerPath(context.peer))]
    case 'object.and': return (context.missing as string[]).map((name) => at(['dependencies'], peerPath(name)))
    case 'object.missing': return [{ ...at(['anyOf']), alternatives: each(context.peers) }]
    case 'object.xor': case 'object.oxor': return [{ ...at(['oneOf']), alternatives: each(context.present) }]
    case 'object.without': return [{ ...at(['not']), ...together(context.main, context.peer) }]
    case 'object.nand':
      return [{ ...at(['not']), ...together(context.main, context.peers) }]
    case 'object.assert': return [at(CUSTOM, pathOfReference(context.subject, path) ?? path)]
    case 'array.unique': return [at(['uniqueItems', { i: context.pos, j: context.dupePos }], path.slice(0, -1))]
    case 'alternatives.types': return [{ ...at(['anyOf']), ...amongTypes(context.types as unknown[]) }]
    case 'alternatives.match': case 'alternatives.any': {
      const inner = innerDetails(detail)
      const union = at(['anyOf'])
      if (inner.length === 0) return [union]
      return withUnionsText(union, explainInSchema(union, inner.flatMap((one) => fromDetail(one, input)), input))
    }
  }

  const references = [context.limit, context.multiple, context.valids].flat().filter(isReference)
  if (references.length === 0) return [at(joiRule(type, context))]
  const comparedWith = references.map((reference) => pathOfReference(reference, path))
  const limit = comparedWith[0] && valueAt(input.data, comparedWith[0])
  const valids = (context.valids as unknown[] | undefined)?.filter((valid) => !isReference(valid))
  return [{ ...at(joiRule(type, { ...context, limit, multiple: limit, valids })), comparedWith }]
}

/** Those of the branches of `alternatives()`. */
function innerDetails ({ context }: JoiDetail): JoiDetail[] {
  const parts = (context.details ?? []) as Array<JoiDetail | { details: JoiDetail[] }>
  return parts.flatMap((part) => 'details' in part ? part.details : part).filter((one) => one.path)
}

/** Joi catches what `custom()`, a default or a failover throws. */
function thrownIn (details: readonly JoiDetail[]): unknown[] {
  return details.flatMap((detail) => detail.context.error ?? thrownIn(innerDetails(detail)))
}

function together (...names: unknown[]): Pick<Violation, 'alternatives' | 'conflict'> {
  return { alternatives: [names.flat().map(String)], conflict: 'presence' }
}

/** There is none for an expression, for the context, and for a value that the reference changes. */
function pathOfReference (reference: unknown, from: Path): Path | undefined {
  const { type, path, ancestor, adjust, map } = reference as JoiReference
  if (type !== 'value' || adjust || map) return undefined
  return [...(ancestor === 'root' ? [] : from.slice(0, from.length - ancestor)), ...path]
}

/** The list has the names of types, and the values that a branch lists. */
function amongTypes (types: unknown[]): BrokenKeyword {
  if (types.some(isReference)) return { keyword: 'anyOf', params: {} }
  const names = types.filter((type) => typeNames.includes(type as string)) as string[]
  const literals = types.filter((type) => !names.includes(type as string))
  return pickRule(notAnyOf([{ types: names, literals }], undefined))
}

function textOf (detail: JoiDetail, { schema }: AdapterInput): AppsText | undefined {
  const { type, message, context: { error } } = detail
  // The gate takes this text out again unless the app made the error.
  const thrown = error instanceof Error ? error.message : undefined
  if (type === 'override') return appsText(thrown)
  const isOwn = isJoiSchema(schema) ? isRenderedByJoi(detail, schema) : type !== 'custom' && ownWords.test(message)
  return appsText(isOwn || message === type ? (type === 'any.custom' && thrown) : message)
}

/** Compares with what Joi says by itself, whatever it has been told to put around labels, and whether to show them. */
function isRenderedByJoi ({ type, message, context, path = [] }: JoiDetail, { $_root: joi }: JoiSchema): boolean {
  const kind = type.split('.')[0]!
  const plain = joi._types.has(kind) ? joi[kind]!() : joi.any!()
  const template = plain._definition.messages[type]
  // A code of the app's has no sentence but the one that says so, or one of an extension's.
  if (template === undefined) return message.startsWith(`Error code "${type}"`)
  const preferences = { errors: { wrap: { label: '"', array: '[]' } }, dateFormat: 'iso' }
  const state = { path, ancestors: [] }
  const own = attempt(() => {
    return template.render(context.value, state, preferences, context, { messages: [plain._definition.messages] })
  })
  const letters = (text: unknown): string => String(text).replace(/&#?\w+;|[^\p{L}\p{N}]/gu, '')
  if (own === undefined) return true
  // The way in which a date is written is a setting too.
  const start = (text: string): string =>
    kind === 'date' ? letters(text).slice(0, letters(`${context.label} must be less than`).length) : letters(text)
  return [own, own.replace(`"${context.label}"`, '')].some((one) => start(one) === start(message))
}
