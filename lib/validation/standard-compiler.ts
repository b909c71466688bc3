import type { StandardSchema } from '../../types'
import { SetupError } from '../setup-error'
import { isThenable } from '../unknown'
import { isStandardSchema, type StandardResult } from './libraries/standard'
import { validateWithYup } from './libraries/yup'

const ASYNC = 'an async schema cannot validate here, as its output would come too late; run it in a hook or a handler'

/**
 * A validator compiler for any Standard Schema: Zod, Valibot, ArkType, Joi, Yup and more. The handler gets the
 * schema's output.
 *
 * @example
 * app.setValidatorCompiler(standardValidatorCompiler)
 */
export function standardValidatorCompiler (
  { schema }: { schema: unknown }
): (data: unknown) => { value?: unknown, error?: never[] } {
  if (!isStandardSchema(schema)) {
    throw new SetupError("standardValidatorCompiler: the schema has no '~standard', and so is no Standard Schema")
  }
  // Only Valibot tells in advance.
  if ('async' in schema && schema.async === true) throw new SetupError(ASYNC)

  return (data) => {
    const result = run(schema, data)
    if (isThenable(result)) {
      result.then(undefined, () => {})
      throw new TypeError(`fastify-coded-errors: ${ASYNC}`)
    }
    // Fastify's type for these is AJV's, but it takes any list.
    return result.issues ? { error: [...result.issues] as never[] } : { value: result.value }
  }
}

function run (schema: StandardSchema, data: unknown): StandardResult | PromiseLike<unknown> {
  const { vendor } = schema['~standard']
  // Yup's standard interface answers with a promise even where nothing is async.
  return vendor === 'yup'
    ? validateWithYup(schema as never, data)
    : schema['~standard'].validate(data) as StandardResult
}
