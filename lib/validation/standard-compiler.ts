// The validator compiler for Standard Schemas, synchronous or not.
import type { StandardSchema } from '../../types'
import { SetupError } from '../setup-error'
import { isThenable } from '../unknown'
import { runnerOf, type Runner } from './libraries/runners'
import { isStandardSchema, type StandardResult } from './libraries/standard'

/** What Fastify tells a validator that has a `schemaEnv`: where the data is, so that it can be replaced. */
interface DataPlace {
  readonly parentData: Record<string, unknown>
  readonly parentDataProperty: string
}

type Answer = { value?: unknown, error?: never[] }

/** In the place of a `DataPlace`, for a caller that cannot wait. An async schema then gives an empty promise. */
export const CANNOT_WAIT = {}

/**
 * A validator compiler for any Standard Schema: Zod, Valibot, ArkType, Joi, Yup and more. The handler gets the
 * schema's output. The schema may have async rules.
 *
 * @example
 * app.setValidatorCompiler(standardValidatorCompiler)
 */
export function standardValidatorCompiler ({ schema }: { schema: unknown }): (data: unknown) => Answer {
  if (!isStandardSchema(schema)) {
    throw new SetupError("standardValidatorCompiler: the schema has no '~standard', and so is no Standard Schema")
  }
  let runner: Runner | undefined

  function validate (data: unknown, given?: object): Answer | Promise<Answer> {
    runner ??= runnerOf(schema as StandardSchema)
    const place = given === CANNOT_WAIT ? undefined : given as DataPlace | undefined
    // Until a schema has shown itself to be synchronous, a request waits for it, so that no rule has to run twice.
    const result = runner.isAsync() || (place !== undefined && !runner.isSync()) ? undefined : runner.run(data)
    if (result !== undefined && !isThenable(result)) {
      // Fastify's type for these is AJV's, but it takes any list.
      return result.issues ? { error: [...result.issues] as never[] } : { value: result.value }
    }
    if (given === CANNOT_WAIT && result === undefined) return Promise.resolve({})
    return awaited(result ?? runner.runAsync(data), place)
  }

  return Object.assign(validate, { schemaEnv: true }) as (data: unknown) => Answer
}

/** Fastify takes only a rejection for a failure, and only its early releases take the value from the result. */
async function awaited (pending: PromiseLike<unknown>, place: DataPlace | undefined): Promise<Answer> {
  const { issues, value } = await (pending.then(undefined, asCrash) as Promise<StandardResult>)
  // eslint-disable-next-line prefer-promise-reject-errors
  if (issues) return Promise.reject([...issues])
  if (place !== undefined) place.parentData[place.parentDataProperty] = value
  return { value }
}

/** As Fastify marks what a validator throws. It would let a request pass whose rule rejects with nothing. */
function asCrash (cause: unknown): never {
  const isUsable = cause instanceof Error && Object.isExtensible(cause)
  const error = isUsable ? cause : new Error('a rule of the schema has rejected', { cause })
  throw Object.defineProperty(error, 'statusCode', { value: 500, writable: true, configurable: true })
}
