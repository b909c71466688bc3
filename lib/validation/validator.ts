// One validator and one value: runs the one, and finds the violations of the other, whoever made the validator.
import type { ErrorObject } from 'ajv'
import { isThenable } from '../guard/callbacks'
import { isObject } from '../guard/is-object'
import { createGraph, rootNode, type SchemaNode } from '../schema/graph'
import { jsonSchemaOf, translateFailure } from './adapters'
import { ajvErrorsIn } from './adapters/ajv'
import { lastError, withAppsWording, type ReportedError } from './adapters/ajv-errors'
import { ajvSchemaOf, type AjvSchema } from './ajv/plugin'
import { sentDataOf } from './ajv/sent-data'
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
  /** What it was compiled from. These are asked only of a validator that the second pass cannot stand in for. */
  schema (): unknown
  sharedSchemas (): Record<string, unknown>
}

/** Stands for the verdict of an async validator. */
export const NOT_AWAITED = Symbol('not awaited')

// An app starts without its many modules.
let secondPassModule: typeof import('./second-pass') | undefined

const roots = new WeakMap<Validator, SchemaNode | undefined>()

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
    const input = { data, root: ajvSchema.root, part, multipart }
    return { findings: secondPass(ajvSchema, errors, input, limit), input }
  }
  const input = { data: given.data, root: rootOf(refusal), part, multipart }
  if (failure === NOT_AWAITED) return { findings: { violations: [], partial: false }, input }
  return { findings: translateFailure(failure, { ...input, schema: validate && refusal.schema() }), input }
}

function secondPass (
  schema: AjvSchema,
  errors: readonly ReportedError[],
  input: ValidatedInput,
  limit: number
): Findings {
  secondPassModule ??= require('./second-pass') as typeof import('./second-pass')
  const { walkSchema } = secondPassModule
  // With allErrors off, the last error is the one that made the verdict.
  const refusal = lastError(errors) as ErrorObject | undefined
  // Twice the room, because one code on one field counts once.
  const { violations, partial, explained } = walkSchema(schema, input.data, refusal, 2 * (limit + 1))
  const isComplete = explained || violations.length > limit
  const all = isComplete ? violations : [...violations, ...translateFailure(errors, input).violations]
  return { violations: withAppsWording(all, errors), partial }
}

function rootOf ({ validate, schema, sharedSchemas }: Refusal): SchemaNode | undefined {
  if (validate === undefined) return undefined
  if (!roots.has(validate)) {
    // AJV's copy has the names of headers in lower case.
    const jsonSchema = jsonSchemaOf(validate.schemaEnv === undefined ? schema() : validate.schema)
    roots.set(validate, jsonSchema === undefined ? undefined : readSchema(jsonSchema, sharedSchemas()))
  }
  return roots.get(validate)
}

/** `shared` is what Fastify's `getSchemas()` gives. */
export function readSchema (schema: unknown, shared: Record<string, unknown>): SchemaNode {
  const get = (key: string): unknown => Object.hasOwn(shared, key) ? shared[key] : undefined
  return rootNode(createGraph({ keys: () => Object.keys(shared), get }), schema)
}
