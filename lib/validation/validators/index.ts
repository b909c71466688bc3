// The violations of a validator that the second pass cannot stand in for, from the errors that it reported.
import { isAppsOwn } from '../../thrown/gate'
import { attempt, isObject } from '../../unknown'
import type { Schema } from '../schema/keywords'
import { UNREADABLE } from '../schema/secrets'
import { appsText, plainViolation, type Examination, type ViolationList } from '../schema/violation'
import { cutShort, MAX_ISSUES, type Adapter, type AdapterInput, type Members } from './adapter'
import { ajvAdapter } from './ajv/adapter'
import { arkTypeAdapter } from './arktype'
import { joiAdapter } from './joi'
import { withSchemas } from './schemas'
import { isStandardSchema, standardAdapter } from './standard'
import { typeBoxAdapter } from './typebox'
import { typeBox1Adapter } from './typebox1'
import { valibotAdapter } from './valibot'
import { yupAdapter } from './yup'
import { zodAdapter } from './zod'
import { zod3Adapter } from './zod/zod3'

// The more general a shape, the later it is tried.
const adapters: readonly Adapter[] = [
  zod3Adapter, zodAdapter, valibotAdapter, arkTypeAdapter, joiAdapter, yupAdapter, standardAdapter, typeBoxAdapter,
  typeBox1Adapter, ajvAdapter
]

const descriptions = new WeakMap<object, Schema | undefined>()

export function translateFailure (failure: unknown, input: AdapterInput): ViolationList {
  for (const adapter of adapters) {
    const issues = adapter.issuesOf(failure, input)
    if (issues !== undefined) return translate(adapter, issues, input)
  }
  // The text of an error of another class than Error may quote a secret.
  const text = isObject(failure) && failure.name === 'Error' ? appsText(failure.message) : undefined
  const crashes = isObject(failure) && 'stack' in failure ? foreignAmong([failure]) : []
  return { violations: [{ ...plainViolation('custom', input.data), text }], partial: false, crashes }
}

export function translateThrown (error: Members): Examination | undefined {
  const adapter = adapters.find(({ isThrown }) => isThrown?.(error))
  if (adapter === undefined) return undefined
  const input = { data: adapter.dataOf?.(error), isThrown: true }
  const issues = adapter.issuesOf(error, input)
  return issues && { ...translate(adapter, issues, input), input }
}

function translate (adapter: Adapter, issues: readonly unknown[], input: AdapterInput): ViolationList {
  const all = adapter.translate(issues.slice(0, MAX_ISSUES), input)
  const violations = all.slice(0, MAX_ISSUES).map((violation) => withSchemas(violation, input))
  const isCutShort = cutShort.has(issues[0] as object) || adapter.isCutShort?.(issues) === true
  const partial = issues.length > MAX_ISSUES || all.length > MAX_ISSUES || isCutShort
  return { violations, partial, crashes: foreignAmong(adapter.thrownIn?.(issues.slice(0, MAX_ISSUES)) ?? []) }
}

function foreignAmong (thrown: unknown[]): unknown[] {
  return thrown.filter((error) => !isObject(error) || !isAppsOwn(error))
}

/** The schemas of Zod, Joi and the like are objects with methods. */
export function isJsonSchema (schema: unknown): boolean {
  if (!isObject(schema)) return typeof schema === 'boolean'
  return !isStandardSchema(schema) && !['parse', 'validate'].some((method) => typeof schema[method] === 'function')
}

function adapterFor (schema: unknown): Adapter | undefined {
  const canHaveMembers = isObject(schema) || typeof schema === 'function'
  return canHaveMembers ? adapters.find(({ isSchema }) => isSchema?.(schema as Members)) : undefined
}

/** A schema of any validator as JSON Schema, as far as it can be read. `refused` has the data, if there is some. */
export function jsonSchemaOf (schema: unknown, refused?: { data: unknown, failure: unknown }): unknown {
  if (isJsonSchema(schema)) return schema
  const adapter = adapterFor(schema)
  if (adapter === undefined) return undefined
  if (!descriptions.has(schema as object)) {
    // Where its library fails to describe it, it may have a secret anywhere.
    descriptions.set(schema as object, attempt(() => adapter.describe!(schema as never) ?? {}) ?? UNREADABLE)
  }
  return (refused && attempt(() => adapter.describeFor?.(schema as never, refused.data, refused.failure))) ??
    descriptions.get(schema as object)
}
