import { inspect } from 'node:util'
import { Errors, ValueErrorType, type ValueError } from '@sinclair/typebox/errors'
import { suggestion } from '../errors/setup-error'
import { optionsSchema } from './schema'

/** Says what is wrong with options that do not fit the schema. */
export function explain (options: unknown): string {
  const error = mostSpecific(Errors(optionsSchema, options).First()!)
  const segments = error.path.split('/').slice(1)
  const steps = segments.map((segment) => /^\d+$/.test(segment) ? `[${segment}]` : `.${segment}`)
  const name = steps.join('').slice(1)

  if (error.type === ValueErrorType.ObjectAdditionalProperties) {
    return `unknown option '${name}'${suggestion(segments.at(-1)!, Object.keys(error.schema.properties))}`
  }
  return `option '${name}' must be ${error.schema.description}, got ${inspect(error.value, { depth: 0 })}`
}

/** Looks inside a union, at the one branch that comes nearest to the value. */
function mostSpecific (error: ValueError): ValueError {
  const [nearest, next] = error.errors
    .map((branch) => [...branch])
    .filter((faults) => faults.every(({ path }) => path.length > error.path.length))
    .sort((a, b) => a.length - b.length)
  return nearest === undefined || nearest.length === next?.length ? error : mostSpecific(nearest[0]!)
}
