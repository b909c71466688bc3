// The violations of a validator that the second pass cannot stand in for, from the errors that it reported.
import { isObject } from '../../guard/is-object'
import type { Schema } from '../../schema/keywords'
import { plainViolation, type Findings } from '../violation'
import { MAX_ISSUES, type Adapter, type AdapterInput } from './adapter'
import { ajvAdapter } from './ajv'
import { arkTypeAdapter } from './arktype'
import { joiAdapter } from './joi'
import { withSchemas } from './schemas'
import { isStandardSchema, standardAdapter, standardJsonSchema } from './standard'
import { typeBoxAdapter } from './typebox'
import { valibotAdapter } from './valibot'
import { yupAdapter } from './yup'
import { zodAdapter } from './zod'

// The more general a shape, the later it is tried.
const adapters: readonly Adapter[] = [
  zodAdapter, valibotAdapter, arkTypeAdapter, joiAdapter, yupAdapter, standardAdapter, typeBoxAdapter, ajvAdapter
]

const descriptions = new WeakMap<object, Schema | undefined>()

export function translateFailure (failure: unknown, input: AdapterInput): Findings {
  for (const adapter of adapters) {
    const issues = adapter.issuesOf(failure, input)
    if (issues !== undefined) return translate(adapter, issues, input)
  }
  // A plain Error is the app's own. The text of any other may quote a secret.
  const isAppsOwn = isObject(failure) && failure.name === 'Error' && typeof failure.message === 'string'
  const text = isAppsOwn ? failure.message as string : undefined
  return { violations: [{ ...plainViolation('custom', input.data), text }], partial: false }
}

export function translateThrown (error: Record<PropertyKey, unknown>): Findings | undefined {
  const adapter = adapters.find(({ isThrown }) => isThrown?.(error))
  const issues = adapter?.issuesOf(error)
  return issues && translate(adapter!, issues, { data: undefined, isDataUnknown: true })
}

function translate (adapter: Adapter, issues: readonly unknown[], input: AdapterInput): Findings {
  const all = adapter.translate(issues.slice(0, MAX_ISSUES), input)
  const violations = all.slice(0, MAX_ISSUES).map((violation) => withSchemas(violation, input))
  return { violations, partial: issues.length > MAX_ISSUES || all.length > MAX_ISSUES }
}

/** The schemas of Zod, Joi and the like are objects with methods. */
export function isJsonSchema (schema: unknown): boolean {
  if (!isObject(schema)) return typeof schema === 'boolean'
  return !isStandardSchema(schema) && !['parse', 'validate'].some((method) => typeof schema[method] === 'function')
}

/** A schema of any validator as JSON Schema, as far as it can be read. */
export function jsonSchemaOf (schema: unknown): unknown {
  if (!isStandardSchema(schema)) return isJsonSchema(schema) ? schema : undefined
  if (!descriptions.has(schema)) {
    const adapter = adapters.find(({ vendor }) => vendor === schema['~standard'].vendor)
    try {
      descriptions.set(schema, adapter?.describe?.(schema as never) ?? standardJsonSchema(schema))
    } catch {
      // The library has no JSON Schema for it. Its violations then go without own codes.
      descriptions.set(schema, undefined)
    }
  }
  return descriptions.get(schema)
}
