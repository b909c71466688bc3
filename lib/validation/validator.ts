// One validator and one value: runs the one, and collects the violations of the other, whoever made the validator.
import type Ajv from 'ajv'
import type { ErrorObject } from 'ajv'
import type { Thrown } from '../../types/internal'
import { isObject } from '../guard/is-object'
import { applyWording, lastOf, withoutWording } from './adapters/ajv-errors'
import { ajvBehind } from './ajv-plugin'
import { collect, type Collector } from './collector'
import { deepestOf, fromReported, MAX_REPORTED, type Reported } from './adapters/ajv'
import { rootNode, type SchemaNode } from '../schema/graph'
import { readTypeBoxSentences } from './adapters/typebox'
import type { Subject, Violation } from './violation'
import { findViolations } from './second-pass'
import { fromIssues, fromZodList, isZodList, type Issue } from './adapters/zod'

export interface Validator {
  (data: unknown, context?: object): unknown
  errors?: Reported[] | null
  schema?: unknown
  /** Only AJV's validators have this. */
  schemaEnv?: object
  $async?: boolean
}

/** Where a validator came from. It is asked once for each validator. */
export interface Origin {
  schema (): unknown
  sharedSchemas (): Record<string, unknown>
  compile (schema: object): unknown
}

/** What a failed validator gave: a list of errors, or an error. It is `'unknown'` for one that would have to be awaited. */
export type Failure = Reported[] | Thrown | 'unknown'

const known = new WeakMap<Validator, { root?: SchemaNode, ajv?: Ajv }>()

/** Calls a validator as Fastify does. */
export function runValidator (validate: Validator, holder: Record<string, unknown>, key: string): Failure | undefined {
  if (validate.$async === true) return 'unknown'
  const data = holder[key] ?? null
  const result = validate.schemaEnv === undefined ? validate(data) : validate(data, { parentData: holder, parentDataProperty: key })
  if (result === false) return validate.errors ?? undefined
  if (!isObject(result)) return undefined
  if (typeof result.then === 'function') {
    result.then(undefined, () => {})
    return 'unknown'
  }
  if (result.error) return result.error as Failure
  if ('value' in result) holder[key] = result.value
  return undefined
}

export function collectFailure (collector: Collector, failure: Failure, data: unknown, validate: Validator | undefined, origin: Origin, subject: Subject): void {
  const { root, ajv } = validate === undefined ? {} : describe(validate, origin)
  const all = failure === 'unknown' ? [] : listOf(failure)
  const errors = all !== undefined && all.length > MAX_REPORTED ? [...all.slice(0, MAX_REPORTED - 1), deepestOf(all)] : all
  let violations: Violation[]

  if (errors === undefined) {
    violations = fromError(failure as Thrown, data)
  } else if (root !== undefined && ajv !== undefined) {
    // With allErrors off, the last error is the one that made the verdict.
    const first = lastOf(all!) as ErrorObject | undefined
    // Twice the room, because one code on one field counts once.
    const findings = findViolations(root, ajv, data, first, 2 * (collector.limit + 1))
    violations = findings.explained || findings.violations.length > collector.limit ? findings.violations : [...findings.violations, ...fromList(errors, root, data)]
    collector.truncated ||= findings.partial
  } else {
    violations = errors.length === 0 ? [] : fromList(errors, root, data)
    collector.truncated ||= errors !== all
  }

  if (errors !== undefined) applyWording(violations, errors)
  const rooted = { part: subject.part, multipart: subject.multipart, root }
  for (const violation of violations) collect(collector, violation, rooted)
}

function describe (validate: Validator, origin: Origin): { root?: SchemaNode, ajv?: Ajv } {
  let description = known.get(validate)
  if (description === undefined) {
    const ajv = validate.schemaEnv && ajvBehind(origin.compile)
    // AJV's copy has the names of headers in lower case.
    const schema = validate.schemaEnv === undefined ? origin.schema() : validate.schema
    const root = isJsonSchema(schema) ? rootNode(schema, sharedBy(origin.sharedSchemas(), ajv)) : undefined
    known.set(validate, description = { root, ajv })
  }
  return description
}

/** A function of its own, so that what is kept for a validator does not hold on to a request. */
function sharedBy (schemas: Record<string, unknown>, ajv: Ajv | undefined): (ref: string) => unknown[] {
  return (ref) => {
    // An AJV of the app's may know a schema under a key that is not its $id.
    const added = ajv?.schemas[ref]?.schema
    return isObject(added) ? [{ ...added, $id: ref }] : Object.values(schemas)
  }
}

/** The schemas of Zod, Joi and the like are objects with methods. */
export function isJsonSchema (schema: unknown): boolean {
  return typeof schema === 'boolean' || (isObject(schema) && !['parse', 'validate', '~run'].some((method) => typeof schema[method] === 'function'))
}

function listOf (failure: Reported[] | Thrown): Reported[] | undefined {
  if (Array.isArray(failure)) return failure.length > 0 && failure.every(isObject) ? failure : undefined
  // An $async schema rejects with an error that holds the list.
  return failure.ajv === true ? listOf(failure.errors as Reported[]) : undefined
}

function fromList (errors: Reported[], root: SchemaNode | undefined, data: unknown): Violation[] {
  if (isZodList(errors)) return fromZodList(errors, data)
  const readable = errors[0]!.keyword === undefined ? readTypeBoxSentences(errors, data) : withoutWording(errors).slice(0, MAX_REPORTED)
  return fromReported(readable.length > 0 ? readable : errors, root, data)
}

function fromError (error: Thrown, data: unknown): Violation[] {
  if (Array.isArray(error.issues)) return fromIssues(error.issues as Issue[], { data })
  // A plain Error is the app's own. The text of a library's, such as Joi's, may quote a secret.
  const text = error.name === 'Error' && typeof error.message === 'string' ? error.message : undefined
  return [{ keyword: 'custom', path: [], params: {}, value: data, nodes: [], text }]
}
