// What the plugin adds to Fastify's validation. None of it changes a verdict.
import type { FastifyInstance, FastifyRequest } from 'fastify'
import type { CodedErrors } from '../../types'
import type { Settings } from '../options'
import { isStandardSchema } from '../validation/adapters/standard'
import { ajvPlugin } from '../validation/ajv/plugin'
import { formatWithoutStack } from '../validation/formatter'
import { cookieValidator } from '../validation/parts'
import { standardValidatorCompiler } from '../validation/standard-compiler'
import { NOT_AWAITED, runValidator, type Validator } from '../validation/validator'
import { validateValue, type CompiledSchema } from '../validation/value'
import type { BuildValidator, Compiler, Internals } from './internals'

export function wireValidation (
  app: FastifyInstance,
  internals: Internals | undefined,
  { validation }: Settings
): CodedErrors['validate'] {
  const build: BuildValidator | undefined = internals && ((schemas, options) => {
    return internals.buildValidator(schemas, { ...options, plugins: [...(options.plugins ?? []), ajvPlugin] })
  })

  if (build === undefined) {
    const cure = 'pass ajv: { plugins: [ajvPlugin] } to Fastify()'
    app.log.warn(`fastify-coded-errors cannot reach the validator of this version of Fastify: ${cure}`)
  } else if (app.validatorCompiler === undefined) {
    // Not setValidatorCompiler, which would drop the app's AJV options and the lower-casing of header schemas.
    app.setSchemaController({ compilersFactory: { buildValidator: build as never } })
  }
  if (internals?.hasFormatter === false) app.setSchemaErrorFormatter(formatWithoutStack)
  if (validation.cookies) app.addHook('preHandler', (request, _reply, done) => done(checkCookies(request)))

  // Fastify builds a scope's compiler only for a route with a schema.
  const appsCompiler = (): Compiler =>
    app.validatorCompiler as Compiler ?? build!(app.getSchemas(), internals!.options.ajv)
  const compiledSchemas = new WeakMap<object, CompiledSchema>()
  return (schema, value) => {
    const isSchema = (typeof schema === 'object' && schema !== null) || isStandardSchema(schema)
    if (!isSchema) throw new TypeError('codedErrors.validate: the first argument must be a schema')
    const compiled = compiledSchemas.get(schema) ??
      { validate: compile(schema, appsCompiler), schema: () => schema, sharedSchemas: () => app.getSchemas() }
    compiledSchemas.set(schema, compiled)
    return validateValue(compiled, value, validation) as never
  }
}

function compile (schema: object, appsCompiler: () => Compiler): Validator {
  const withAppsCompiler = (): Validator => appsCompiler()({ schema, httpPart: 'body' }) as Validator
  if (!isStandardSchema(schema)) return withAppsCompiler()
  // These two take their options from the compiler, so one that the app wrote for them goes first.
  if (['joi', 'yup'].includes(schema['~standard'].vendor)) {
    try {
      const validate = withAppsCompiler()
      if (validate.schemaEnv === undefined) return validate
    } catch {
      // It is for another kind of schema.
    }
  }
  return standardValidatorCompiler({ schema })
}

/** For a preHandler hook, so that cookies have their turn after the parts that Fastify validates. */
function checkCookies (request: FastifyRequest): Error | undefined {
  const validate = request.validationError === undefined ? cookieValidator(request) : undefined
  if (validate === undefined) return undefined
  const holder = request as unknown as Record<string, unknown>
  if (!holder.cookies) return new Error('validation.cookies needs @fastify/cookie to have parsed the cookies')

  const failure = runValidator(validate, holder, 'cookies')
  if (failure === undefined) return undefined
  if (failure === NOT_AWAITED) return new Error('validation.cookies cannot run an async schema')
  const error = failure instanceof Error
    ? failure
    : Object.assign(formatWithoutStack(failure as never, 'cookies'), { validation: failure })
  Object.assign(error, { statusCode: 400, code: 'FST_ERR_VALIDATION', validationContext: 'cookies' })
  if (!request.routeOptions.attachValidation) return error
  request.validationError = error as never
  return undefined
}
