// What the plugin adds to Fastify's validation. None of it changes a verdict.
import type { FastifyInstance, FastifySchemaValidationError } from 'fastify'
import type { CodedErrors } from '../../types'
import type { Settings } from '../options'
import { ajvPlugin } from '../validation/ajv-plugin'
import { formatWithoutStack } from '../validation/formatter'
import { cookieValidator } from '../validation/request'
import { runValidator, type Validator } from '../validation/validator'
import { validateValue } from '../validation/value'
import type { BuildValidator, Compiler, Internals } from './internals'

export function wireValidation (app: FastifyInstance, internals: Internals | undefined, { validation }: Settings): CodedErrors['validate'] {
  const build: BuildValidator | undefined = internals && ((schemas, options) =>
    internals.buildValidator(schemas, { ...options, plugins: [...(options.plugins ?? []), ajvPlugin] }))

  if (build === undefined) {
    app.log.warn('fastify-coded-errors cannot reach the validator of this version of Fastify: pass ajv: { plugins: [ajvPlugin] } to Fastify()')
  } else if (app.validatorCompiler === undefined) {
    // Not setValidatorCompiler, which would drop the app's AJV options and the lower-casing of header schemas.
    app.setSchemaController({ compilersFactory: { buildValidator: build as never } })
  }
  if (internals?.hasFormatter === false) app.setSchemaErrorFormatter(formatWithoutStack)
  if (validation.cookies) enforceCookies(app)

  const validators = new WeakMap<object, Validator>()
  const compile = (schema: unknown): Validator => {
    // Fastify builds a scope's compiler only for a route with a schema.
    const compiler = app.validatorCompiler as Compiler | undefined ?? build!(app.getSchemas(), internals!.options.ajv)
    return compiler({ schema, httpPart: 'body' }) as Validator
  }
  return (schema, value) => {
    if (typeof schema !== 'object' || schema === null) throw new TypeError('codedErrors.validate: the first argument must be a schema')
    if (!validators.has(schema)) validators.set(schema, compile(schema))
    const origin = { schema: () => schema, sharedSchemas: () => app.getSchemas(), compile }
    return validateValue(validators.get(schema)!, value, origin, validation.maxViolations, validation.status) as never
  }
}

/** A preHandler hook, so that cookies have their turn after the parts that Fastify validates. */
function enforceCookies (app: FastifyInstance): void {
  app.addHook('preHandler', (request, _reply, done) => {
    const validate = request.validationError === undefined ? cookieValidator(request) : undefined
    if (validate === undefined) return done()
    const holder = request as unknown as Record<string, unknown>
    if (holder.cookies === undefined || holder.cookies === null) return done(new Error('validation.cookies needs @fastify/cookie to have parsed the cookies'))

    const failure = runValidator(validate, holder, 'cookies')
    if (failure === undefined) return done()
    if (failure === 'unknown') return done(new Error('validation.cookies cannot run an async schema'))
    const error = Array.isArray(failure)
      ? Object.assign(formatWithoutStack(failure as FastifySchemaValidationError[], 'cookies'), { validation: failure })
      : failure
    Object.assign(error, { statusCode: 400, code: 'FST_ERR_VALIDATION', validationContext: 'cookies' })
    if (!request.routeOptions.attachValidation) return done(error as Error)
    request.validationError = error as never
    done()
  })
}
