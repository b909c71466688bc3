// The validator compiler for Standard Schemas, synchronous or not.
import type { StandardSchema } from '../../../types'
import { SetupError } from '../../setup-error'
import { isThenable } from '../../unknown'
import { runnerOf, type Runner } from './runners'
import { isStandardSchema, type StandardResult } from './standard'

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
export function standardValidatorCompiler (route: { schema: unknown, httpPart?: string }): (data: unknown) => Answer {
  const { schema, httpPart } = route
  if (!isStandardSchema(schema)) {
    throw new SetupError("standardValidatorCompiler: the schema has no '~standard', and so is no Standard Schema")
  }
  let runner: Runner | undefined

  function validate (data: unknown, given?: object): Answer | Promise<Answer> {
    runner ??= runnerOf(schema as StandardSchema)
    // Fastify's early releases give no place, and neither does `request.validateInput`, which has no part.
    const isAwaited = given !== CANNOT_WAIT && (given ?? httpPart) !== undefined
    const atOnce = isAwaited ? undefined : runner.runAtOnce(data)
    if (atOnce === undefined && given === CANNOT_WAIT) return Promise.resolve({})
    const result = atOnce ?? runner.run(data)
    if (isThenable(result)) return awaited(result, given as DataPlace | undefined)
    // Fastify's type for these is AJV's, but it takes any list.
    return result.issues ? { error: [...result.issues] as never[] } : { value: result.value }
  }

  return Object.assign(validate, { schemaEnv: true }) as (data: unknown) => Answer
}

/** Fastify takes only a rejection for a failure, and only its early releases take the value from the result. */
function awaited (pending: PromiseLike<StandardResult>, place: DataPlace | undefined): Promise<Answer> {
  return Promise.resolve(pending).then(({ issues, value }) => {
    // eslint-disable-next-line no-throw-literal
    if (issues) throw [...issues]
    if (place !== undefined) place.parentData[place.parentDataProperty] = value
    return { value }
  }, asCrash)
}

/** As Fastify marks what a validator throws. It would let a request pass whose rule rejects with nothing. */
function asCrash (cause: unknown): never {
  const isUsable = cause instanceof Error && Object.isExtensible(cause)
  const error = isUsable ? cause : new Error('a rule of the schema has rejected', { cause })
  throw Object.defineProperty(error, 'statusCode', { value: 500, writable: true, configurable: true })
}
