// Yup: its ValidationError, or the errors inside that.
import type { Args } from '../../../../types'
import { attempt, isObject } from '../../../unknown'
import { valueAt, type Path, type Segment } from '../../schema/path'
import { appsText, type Violation } from '../../schema/violation'
import {
  CUSTOM, listOf, MAX_ISSUES, readEach, violationAt, type Adapter, type AdapterInput, type BrokenRule, type Members
} from '../adapter'
import { standardAdapter, type StandardResult } from '../standard'
import { describeYup, describeYupFor, isYupSchema, isYupsSentence, yupRule, type YupSchema } from './schema'

interface YupError {
  readonly type?: string
  readonly path?: string
  readonly message: string
  readonly params?: Args
}

// A schema keeps the sentences that Yup had when it was made. These are those before any setLocale(), after the label.
const firstSentences = new RegExp(`^ (${[
  'is invalid$', 'must be defined$', 'cannot be null$', 'is a required field$', 'must (not )?be one of the following',
  'must be a `', 'must match the (following|configured)', 'must be (exactly|at least|at most) \\S+ characters$',
  'must be a valid (email|URL|UUID)$', 'must be a valid ISO date-time',
  'must be (greater|less) than (or equal to )?\\S+$', 'must be (a (positive|negative) number|an integer)$',
  'field must (be|have) ', 'field has unspecified keys', 'object contains unknown properties', 'must have \\S+ items$',
  'tuple value has too ', 'must be a (trimmed|lowercase|upper case) string$'
].join('|')})`)
// What Yup adds to the parameters of every test
const usualParams = ['value', 'originalValue', 'label', 'path', 'spec', 'disableStackTrace']

export const yupAdapter: Adapter<YupError> = {
  isSchema: isYupSchema,
  describe: describeYup,
  describeFor: (schema, data, failure) => describeYupFor(schema, data, castValues.get(Object(failure)[0])),
  isThrown: isYupError,
  dataOf: ({ value, inner }) => (inner as unknown[]).length > 0 ? value : undefined,
  translate: readEach(fromError, ({ path }) => parsePath(path, undefined)),

  issuesOf (failure, input) {
    const errors = errorsOf(failure)
    const { schema, data } = input
    if (errors !== undefined || !isYupSchema(schema) || !standardAdapter.issuesOf(failure, input)) return errors
    // Yup's standard issues have only a sentence and a path, so the schema is asked for its own errors.
    return attempt(() => validateWithYup(schema, data, false)?.issues as YupError[])
  }
}

/**
 * The standard result of a schema, with Yup's own errors as its issues. There is none if a test has to wait.
 * `validateSync` would drop that test's promise.
 */
export function validateWithYup (schema: YupSchema, data: unknown, abortEarly: boolean): StandardResult | undefined {
  let finish: (() => StandardResult) | undefined
  start(schema, data, abortEarly, (given) => { finish = given })
  return finish?.()
}

export function awaitYup (schema: YupSchema, data: unknown, abortEarly: boolean): Promise<StandardResult> {
  // `validate` goes on testing behind its first error, and makes another for each of 300,000 rows.
  if (abortEarly && typeof schema._validate === 'function') {
    return new Promise<() => StandardResult>((resolve) => start(schema, data, true, resolve)).then((finish) => finish())
  }
  const pending = schema.validate(data, { abortEarly, disableStackTrace: true })
  return pending.then((value) => ({ value }), (error) => resultOf(error, error?.value))
}

const STOP = new Error('Yup has found its first error')

/** The private call behind both of Yup's public ones. It reports through callbacks. */
function start (
  schema: YupSchema,
  data: unknown,
  abortEarly: boolean,
  done: (finish: () => StandardResult) => void
): void {
  let mayStop = abortEarly
  function panic (error: unknown, value: unknown): void {
    done(() => resultOf(error, value))
    if (mayStop) throw STOP
  }
  try {
    schema.resolve({ value: data })._validate(data, { abortEarly, disableStackTrace: true }, panic, (inner, value) => {
      done(() => inner.length === 0 ? { value } : resultOf(inner, value))
    })
  } catch (error) {
    if (error !== STOP) throw error
  }
  mayStop = false
}

// By the first issue: the value as Yup has cast it. To cast it again would run the app's transforms twice.
const castValues = new WeakMap<object, unknown>()

function resultOf (failure: unknown, value: unknown): StandardResult {
  const issues = errorsOf(failure)
  if (issues === undefined) throw failure
  castValues.set(issues[0]!, value)
  return { issues } as StandardResult
}

function isYupError (error: Members): boolean {
  return error.name === 'ValidationError' && Array.isArray(error.inner) && Array.isArray(error.errors)
}

function errorsOf (failure: unknown): readonly YupError[] | undefined {
  // An error that a test has made may hold others.
  if (Array.isArray(failure)) return listOf(failure, isYupError) && failure.flatMap((error) => errorsOf(error) ?? [])
  if (!isObject(failure) || !isYupError(failure)) return undefined
  return listOf(failure.inner, isYupError) ?? [failure as unknown as YupError]
}

function fromError (error: YupError, input: AdapterInput): Violation[] {
  const { type, params = {} } = error
  const path = parsePath(error.path, input.data)
  const text = isAppsText(error, input) ? appsText(error.message) : undefined
  const at = (rule: BrokenRule, where = path): Violation =>
    ({ ...violationAt(where, rule, input, params.originalValue), text })

  if ((type === 'noUnknown' || type === 'exact') && (params.unknown ?? params.properties) !== undefined) {
    // The error has the unknown keys only as one text.
    const keys = String(params.unknown ?? params.properties).split(', ', MAX_ISSUES + 1)
    const areKeys = keys.every((key) => Object.hasOwn(Object(params.value), key))
    return areKeys ? keys.map((key) => at(['additionalProperties'], [...path, key])) : [at(CUSTOM)]
  }
  const own = Object.fromEntries(Object.entries(params).filter(([name]) => !usualParams.includes(name)))
  const rule = yupRule(type, params) ?? ['custom', own]
  return [{ ...at(rule), comparedWith: input.schema === undefined ? guessCompared(error, path, input) : undefined }]
}

/** An error has the value of a reference in the place of the reference, and without the schema little tells. */
function guessCompared (
  { type, params = {} }: YupError,
  path: Path,
  { data }: AdapterInput
): Violation['comparedWith'] {
  if (type === 'oneOf') return String(params.values).includes('Ref(') ? [undefined] : undefined
  const limits = Object.entries(params).filter(([name]) => !usualParams.includes(name)).map(([, limit]) => limit)
  const siblings = Object.entries(Object(valueAt(data, path.slice(0, -1)))).filter(([name]) => name !== path.at(-1))
  return siblings.some(([, value]) => limits.includes(value)) ? [undefined] : undefined
}

function isAppsText ({ message, params, type }: YupError, { schema }: AdapterInput): boolean {
  // The app has made the error itself.
  if (params === undefined) return true
  const label = String(params.label || params.path || 'this')
  if (message.startsWith(label) && firstSentences.test(message.slice(label.length))) return false
  // Without a schema to ask, a sentence that names its field may be of any locale.
  if (!isYupSchema(schema)) return yupRule(type, params) === undefined || !message.includes(label)
  return !isYupsSentence(message, params, schema)
}

/** `items[2].qty`, or `map["a.b"]`. Other brackets belong to a key, and so does an index that the data has as one. */
function parsePath (path: string | undefined, data: unknown): Segment[] {
  const segments: Segment[] = []
  const pieces = (path ?? '').matchAll(/\[(\d+)\]|\["(.*?)"\]|((?:[^.[]|\[(?!\d+\]|"))+)/g)
  for (const [whole, index, quoted, name] of pieces) {
    const joined = [...segments.slice(0, -1), `${segments.at(-1)}${whole}`]
    if (index !== undefined && valueAt(data, joined) !== undefined) segments.splice(0, Infinity, ...joined)
    else segments.push(index === undefined ? quoted ?? name! : Number(index))
  }
  return segments
}
