// One validator and one value: runs the one, and finds the violations of the other, whoever made the validator.
import type { ErrorObject } from 'ajv'
import type { FastifyInstance } from 'fastify'
import type { Verdict } from '../../../types/internal'
import { isObject, isThenable } from '../../unknown'
import { createGraph, rootNode, type SchemaGraph, type SchemaNode } from '../schema/graph'
import { isSamePath } from '../schema/path'
import { noMatch, pickRule } from '../schema/unions/advice'
import { isVague, type Examination, type ValidatedInput, type Violation } from '../schema/violation'
import type { Members } from './adapter'
import { ajvErrorsIn } from './ajv/adapter'
import { copyOf, EVERYTHING } from './ajv/copy'
import { lastError, withAppsWording, type ReportedError } from './ajv/errors'
import { ajvSchemaOf } from './ajv/plugin'
import { walkSchema } from './ajv/second-pass'
import type { AjvSchema } from './ajv/second-pass/walk'
import { sentDataOf } from './ajv/sent-data'
import { CANNOT_WAIT } from './standard-compiler'
import { isJsonSchema, jsonSchemaOf, translateFailure } from './index'

export interface Validator {
  (data: unknown, context?: object): unknown
  errors?: ReportedError[] | null
  schema?: unknown
  /** AJV's validators have an object here, and those of `standardValidatorCompiler` have `true`. */
  schemaEnv?: object | true
  $async?: boolean
}

/** A validator, with what it was compiled from. */
export interface CompiledSchema {
  readonly validate: Validator | undefined
  /** This is asked only of a validator that the second pass cannot stand in for. */
  schema (): unknown
  readonly scope: SchemaScope | undefined
}

type SchemaScope = Pick<FastifyInstance, 'getSchema' | 'getSchemas'>

const PASSED: Verdict = { state: 'passed' }
const PENDING: Verdict = { state: 'pending' }

const graphs = new WeakMap<SchemaScope, SchemaGraph>()

/** Calls a validator as Fastify does, for a caller that cannot wait. */
export function runValidator (validate: Validator, holder: Members, key: string): Verdict {
  if (validate.$async === true) return PENDING
  const verdict = call(validate, holder, key, validate.schemaEnv === true ? CANNOT_WAIT : placeIn(holder, key))
  return isThenable(verdict) ? PENDING : verdict
}

/** The same for one that can. The promise never rejects. */
export function awaitValidator (validate: Validator, holder: Members, key: string): Verdict | Promise<Verdict> {
  return call(validate, holder, key, placeIn(holder, key))
}

const placeIn = (parentData: Members, parentDataProperty: string): object => ({ parentData, parentDataProperty })

function call (validate: Validator, holder: Members, key: string, place: object): Verdict | Promise<Verdict> {
  const data = holder[key] ?? null
  let result: unknown
  try {
    result = validate.schemaEnv === undefined ? validate(data) : validate(data, place)
  } catch (fault) {
    return { state: 'crashed', fault }
  }
  if (isThenable(result)) return Promise.resolve(result).then(() => PASSED, (reason) => rejected(validate, reason))
  const failure = result === false ? validate.errors : isObject(result) && result.error
  if (failure) return { state: 'failed', failure }
  if (isObject(result) && 'value' in result) holder[key] = result.value
  return PASSED
}

/** An async validator rejects with its errors, and also with what a rule has thrown. */
function rejected ({ schemaEnv }: Validator, reason: unknown): Verdict {
  const isOfLibrary = schemaEnv === undefined && isObject(reason) && reason.name !== 'Error'
  const isVerdict = isOfLibrary || ajvErrorsIn(reason) !== undefined
  return isVerdict ? { state: 'failed', failure: reason } : { state: 'crashed', fault: reason }
}

/** A copy of a value for a validator to change. A library of schemas makes its output anew. */
export function copyFor ({ validate, schema }: CompiledSchema, value: unknown): unknown {
  const ajvSchema = ajvSchemaOf(validate!)
  if (ajvSchema !== undefined) return copyOf(value, ajvSchema.extentOf(ajvSchema.root()))
  return isJsonSchema(schema()) ? copyOf(value, EVERYTHING) : value
}

/** `given.data` is the value as the validator left it. Without a failure, only the second pass can find anything. */
export function examine (
  compiled: CompiledSchema,
  failure: unknown,
  given: ValidatedInput,
  limit: number
): Examination {
  const { validate } = compiled
  const { part, multipart } = given
  const ajvSchema = validate && ajvSchemaOf(validate)
  const errors = failure === undefined ? [] : ajvErrorsIn(failure)

  if (ajvSchema !== undefined && errors !== undefined) {
    const { data } = sentDataOf(errors) ?? given
    const input = { data, root: ajvSchema.root(), part, multipart, hasFixedRules: true }
    return secondPass(ajvSchema, errors, input, limit)
  }
  if (failure === undefined) return { violations: [], partial: true, input: given }
  const input = { data: given.data, root: describedRoot(compiled, given.data, failure), part, multipart }
  return { ...translateFailure(failure, { ...input, schema: validate && compiled.schema() }), input }
}

function secondPass (
  schema: AjvSchema,
  errors: readonly ReportedError[],
  input: ValidatedInput,
  limit: number
): Examination {
  // With allErrors off, the last error is the one that made the verdict.
  const refusal = lastError(errors) as ErrorObject | undefined
  const { violations, partial, explained, isOutOfSteps } = walkSchema(schema, input.data, refusal, limit + 1)
  const isComplete = explained || violations.length > limit
  // The errors before the last are of branches, and to choose among those is the work that has run out.
  const rest = isComplete ? [] : translateFailure(isOutOfSteps ? [refusal] : errors, input).violations
  const all = [...violations, ...rest]
  const falseRefusals = all.filter(({ causedBy }) => causedBy !== undefined)
  return { violations: withAppsWording(worthTelling(all), errors), partial, input, falseRefusals }
}

/** Beside exact violations, one has no vague twin, and a null is not called ambiguous for what coercion made of it. */
function worthTelling (all: readonly Violation[]): readonly Violation[] {
  const exact = all.filter((one) => !isVague(one) && one.causedBy === undefined)
  if (exact.length === all.length || exact.length === 0) return all
  const isCoercedNull = ({ keyword, causedBy, value }: Violation): boolean =>
    keyword === 'oneOf' && causedBy !== undefined && value === null
  return all
    .map((one) => isCoercedNull(one) ? { ...one, ...pickRule(noMatch(null)) } : one)
    .filter((one) => !isVague(one) || !exact.some(({ path }) => isSamePath(one.path, path)))
}

function describedRoot (compiled: CompiledSchema, data: unknown, failure: unknown): SchemaNode | undefined {
  const { validate, schema, scope } = compiled
  if (validate === undefined) return undefined
  // AJV's copy has the names of headers in lower case.
  const jsonSchema = jsonSchemaOf(isObject(validate.schemaEnv) ? validate.schema : schema(), { data, failure })
  return jsonSchema === undefined ? undefined : readSchema(jsonSchema, scope!)
}

/** A schema with the shared ones of its scope, each of which is read once. */
export function readSchema (schema: unknown, scope: SchemaScope): SchemaNode {
  const graph = graphs.get(scope) ?? createGraph({
    keys: () => Object.keys(scope.getSchemas()),
    get: (key) => key in Object.prototype ? undefined : scope.getSchema(key)
  })
  graphs.set(scope, graph)
  return rootNode(graph, schema)
}
