// Runs a library's schema. Its standard interface would run an async rule twice, or drop what the library knows.
import type { StandardSchema } from '../../../types'
import { isObject, isThenable } from '../../unknown'
import { cutShort, type Members } from './adapter'
import { awaitJoi, validateWithJoi } from './joi'
import { isJoiSchema } from './joi/schema'
import type { StandardResult } from './standard'
import { awaitYup, validateWithYup } from './yup'
import { isYupSchema } from './yup/schema'
import { guardRejections, isSurelySync } from './zod/async'

export interface Runner {
  /** For a caller that can wait. It is the library's async call, unless the schema is known to be synchronous. */
  run (data: unknown): StandardResult | PromiseLike<StandardResult>
  /** For one that cannot. It gives nothing where a rule turns out to be async. */
  runAtOnce (data: unknown): StandardResult | undefined
}

interface ZodMethods extends Members {
  safeParse (data: unknown): ZodResult
  safeParseAsync (data: unknown): Promise<ZodResult>
}

type ZodResult = { data?: unknown, error?: StandardResult }

// Joi and Yup take 10 to 30 µs and a kilobyte or two for each error, so in a larger value they stop at the first.
const MAX_VALUES = 1000

const fromZod = ({ data, error }: ZodResult): StandardResult => ({ value: data, issues: error?.issues })

export function runnerOf (schema: StandardSchema): Runner {
  const standard = schema['~standard']
  if (standard.vendor === 'zod' && 'safeParseAsync' in schema) return zodRunner(schema as unknown as ZodMethods)
  if (isYupSchema(schema)) return boundedRunner(schema, awaitYup, validateWithYup)
  if (isJoiSchema(schema)) return boundedRunner(schema, awaitJoi, validateWithJoi)

  const run = (data: unknown): ReturnType<Runner['run']> => standard.validate(data) as StandardResult
  return {
    run,
    runAtOnce (data) {
      // Valibot says so itself.
      const result = 'async' in schema && schema.async === true ? undefined : run(data)
      if (!isThenable(result)) return result
      result.then(undefined, () => {})
      return undefined
    }
  }
}

function zodRunner (schema: ZodMethods): Runner {
  const parse = (data: unknown): StandardResult => fromZod(schema.safeParse(data))
  if (isSurelySync(schema)) return { run: parse, runAtOnce: parse }
  guardRejections(schema)
  return {
    run: (data) => schema.safeParseAsync(data).then(fromZod),
    runAtOnce (data) {
      try {
        return parse(data)
      } catch (error) {
        if (/\bsynchronous parse/i.test(String(error))) return undefined
        throw error
      }
    }
  }
}

function boundedRunner<Schema> (
  schema: Schema,
  run: (schema: Schema, data: unknown, abortEarly: boolean) => Promise<StandardResult>,
  runAtOnce: (schema: Schema, data: unknown, abortEarly: boolean) => StandardResult | undefined
): Runner {
  const toFirst: Runner = {
    run: (data) => run(schema, data, true).then(asCutShort),
    runAtOnce (data) {
      const result = runAtOnce(schema, data, true)
      return result && asCutShort(result)
    }
  }
  // Both libraries spread their errors into a call, and 1,000 rows that each lack 200 keys overflow the stack.
  function orToFirst<Result> (error: unknown, again: () => Result): Result {
    if (error instanceof RangeError && error.message.includes('call stack')) return again()
    throw error
  }
  return {
    run (data) {
      if (isLarge(data)) return toFirst.run(data)
      return run(schema, data, false).catch((error) => orToFirst(error, () => toFirst.run(data)))
    },
    runAtOnce (data) {
      try {
        return isLarge(data) ? toFirst.runAtOnce(data) : runAtOnce(schema, data, false)
      } catch (error) {
        return orToFirst(error, () => toFirst.runAtOnce(data))
      }
    }
  }
}

function asCutShort (result: StandardResult): StandardResult {
  if (result.issues !== undefined) cutShort.add(result.issues[0]!)
  return result
}

function isLarge (data: unknown): boolean {
  const containers = new Set([data])
  let count = 0
  for (const container of containers) {
    if (!isObject(container) || ArrayBuffer.isView(container)) continue
    const members = Array.isArray(container) ? container : Object.values(container)
    count += members.length
    if (count > MAX_VALUES) return true
    for (const member of members) if (isObject(member)) containers.add(member)
  }
  return false
}
