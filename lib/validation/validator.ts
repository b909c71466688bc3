// One validator and one value: runs the one, and finds the violations of the other, whoever made the validator.
import type { ErrorObject } from 'ajv'
import type { FastifyInstance } from 'fastify'
import { isThenable } from '../callbacks'
import { isObject } from '../unknown'
import { ajvSchemaOf, type AjvSchema } from './ajv/plugin'
import { sentDataOf } from './ajv/sent-data'
import { copyOf, EVERYTHING } from './copy'
import { isJsonSchema, jsonSchemaOf, translateFailure } from './libraries'
import { ajvErrorsIn } from './libraries/ajv'
import { lastError, withAppsWording, type ReportedError } from './libraries/ajv-errors'
import { createGraph, rootNode, type SchemaGraph, type SchemaNode } from './schema/graph'
import type { Findings, ValidatedInput } from './violation'

export interface Validator {
  (data: unknown, context?: object): unknown
  errors?: ReportedError[] | null
  schema?: unknown
  /** Only AJV's validators have this. */
  schemaEnv?: object
  $async?: boolean
}

/** A validator that has refused a value. */
export interface Refusal {
  /** What it gave: a list of errors, an error, or `NOT_AWAITED`. */
  readonly failure: unknown
  readonly validate: Validator | undefined
  /** What it was compiled from. This is asked only of a validator that the second pass cannot stand in for. */
  schema (): unknown
  readonly scope: SchemaScope | undefined
}

export type SchemaScope = Pick<FastifyInstance, 'getSchema' | 'getSchemas'>

/** Stands for the verdict of an async validator. */
export const NOT_AWAITED = Symbol('not awaited')

// An app starts without its many modules.
let secondPassModule: typeof import('./ajv/second-pass') | undefined

const graphs = new WeakMap<SchemaScope, SchemaGraph>()

/** Calls a validator as Fastify does, and returns its failure. */
export function runValidator (validate: Validator, holder: Record<string, unknown>, key: string): unknown {
  if (validate.$async === true) return NOT_AWAITED
  const data = holder[key] ?? null
  const isAjv = validate.schemaEnv !== undefined
  const result = isAjv ? validate(data, { parentData: holder, parentDataProperty: key }) : validate(data)
  if (result === false) return validate.errors ?? undefined
  if (isThenable(result)) {
    result.then(undefined, () => {})
    return NOT_AWAITED
  }
  if (!isObject(result)) return undefined
  if (result.error) return result.error
  if ('value' in result) holder[key] = result.value
  return undefined
}

/** A copy of a value for a validator to change. A library of schemas makes its output anew. */
export function copyFor ({ validate, schema }: Omit<Refusal, 'failure'>, value: unknown): unknown {
  const ajvSchema = ajvSchemaOf(validate!)
  if (ajvSchema !== undefined) return ajvSchema.copy(value, ajvSchema.root)
  return isJsonSchema(schema()) ? copyOf(value, EVERYTHING) : value
}

/** `given.data` is the value as the validator left it. The input that comes back has it as it was sent, if known. */
export function findViolations (
  refusal: Refusal,
  given: ValidatedInput,
  limit: number
): { findings: Findings, input: ValidatedInput } {
  const { failure, validate } = refusal
  const { part, multipart } = given
  const ajvSchema = validate && ajvSchemaOf(validate)
  const errors = failure === NOT_AWAITED ? [] : ajvErrorsIn(failure)

  if (ajvSchema !== undefined && errors !== undefined) {
    const { data } = sentDataOf(errors) ?? given
    const input = { data, root: ajvSchema.root, part, multipart, hasFixedRules: true }
    return { findings: secondPass(ajvSchema, errors, input, limit), input }
  }
  const input = { data: given.data, root: rootOf(refusal, given.data), part, multipart }
  if (failure === NOT_AWAITED) return { findings: { violations: [], partial: false }, input }
  return { findings: translateFailure(failure, { ...input, schema: validate && refusal.schema() }), input }
}

function secondPass (
  schema: AjvSchema,
  errors: readonly ReportedError[],
  input: ValidatedInput,
  limit: number
): Findings {
  secondPassModule ??= require('./ajv/second-pass') as typeof import('./ajv/second-pass')
  const { walkSchema } = secondPassModule
  // With allErrors off, the last error is the one that made the verdict.
  const refusal = lastError(errors) as ErrorObject | undefined
  // Twice the room, because one code on one field counts once.
  const { violations, partial, explained, isOutOfSteps } = walkSchema(schema, input.data, refusal, 2 * (limit + 1))
  const isComplete = explained || violations.length > limit
  // The errors before the last are of branches, and to choose among those is the work that has run out.
  const rest = isComplete ? [] : translateFailure(isOutOfSteps ? [refusal] : errors, input).violations
  const all = [...violations, ...rest]
  return { violations: withAppsWording(all, errors), partial }
}

function rootOf ({ validate, schema, scope }: Refusal, data: unknown): SchemaNode | undefined {
  if (validate === undefined) return undefined
  // AJV's copy has the names of headers in lower case.
  const jsonSchema = jsonSchemaOf(validate.schemaEnv === undefined ? schema() : validate.schema, { data })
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
