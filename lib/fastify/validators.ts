// What the plugin adds to Fastify's validation. None of it changes a verdict.
import type Ajv from 'ajv'
import type { FastifyInstance } from 'fastify'
import type { CodedErrors } from '../../types'
import { warn, type Notice } from '../notices'
import type { Settings } from '../options'
import { isObject } from '../unknown'
import { ajvSchemaOf, equip, withoutKeeping } from '../validation/validators/ajv/plugin'
import type { CompiledSchema, Validator } from '../validation/validators/examine'
import { isStandardSchema } from '../validation/validators/standard'
import { standardValidatorCompiler } from '../validation/validators/standard-compiler'
import { formatWithoutStack } from '../validation/violations/schema-error-formatter'
import { validateValue } from '../validation/violations/service'
import { checkCookies } from './cookies'
import { readInternals, scopesIn, type BuildValidator, type Compiler, type Internals } from './internals'

const MAX_SCHEMAS_BY_JSON = 32

/** Gives `codedErrors.validate` for each scope. */
export function wireValidation (
  app: FastifyInstance,
  internals: Internals | undefined,
  { validation }: Settings
): (scope: FastifyInstance) => CodedErrors['validate'] {
  const built = new WeakSet<Compiler>()
  // Each scope with shared schemas has an AJV of its own.
  let hasTold = false
  function tellOnce (notice: Notice): void {
    if (!hasTold) warn(app.log, notice)
    hasTold = true
  }
  // @fastify/ajv-compiler makes and keeps an AJV for each plugin function that it has not seen.
  const plugin = (ajv: Ajv): void => equip(ajv, tellOnce)
  const build: BuildValidator | undefined = internals && ((schemas, options) => {
    // Up to 4.0.8, @fastify/ajv-compiler would take an AJV without the plugin from its pool, if the options were equal.
    const customOptions = { ...options.customOptions, codedErrors: true }
    const plugins = [...(options.plugins ?? []), plugin]
    const compiler = internals.buildValidator(schemas, { ...options, customOptions, plugins })
    built.add(compiler)
    return compiler
  })

  if (build === undefined) {
    const cure = 'pass ajv: { plugins: [ajvPlugin] } to Fastify()'
    warn(app.log, { code: 'VALIDATOR', text: `it cannot reach the validator of this version of Fastify: ${cure}` })
  } else {
    // A scope that came before the plugin has compiled nothing yet, but it may have a compiler of its own.
    const plain = scopesIn(app).filter((scope) => {
      return scope.validatorCompiler === undefined && readInternals(scope)?.buildValidator === internals!.buildValidator
    })
    // Not setValidatorCompiler, which would drop the app's AJV options and the lower-casing of header schemas.
    for (const scope of plain) scope.setSchemaController({ compilersFactory: { buildValidator: build as never } })
  }
  if (internals?.hasFormatter === false) app.setSchemaErrorFormatter(formatWithoutStack)
  if (validation.cookies) app.addHook('preHandler', checkCookies)

  /** Fastify builds a scope's compiler only for a route with a schema. Until then it shows that of an outer scope. */
  function compilerOf (scope: FastifyInstance): Compiler {
    const shown = scope.validatorCompiler as Compiler | undefined
    return shown === undefined || built.has(shown) ? build!(scope.getSchemas(), internals!.options.ajv) : shown
  }

  return (scope) => {
    const compiledOf = rememberCompiled((schema) => {
      return { validate: withoutKeeping(() => compile(schema, () => compilerOf(scope))), schema: () => schema, scope }
    })
    return (schema, value) => {
      const isSchema = (typeof schema === 'object' && schema !== null) || isStandardSchema(schema)
      if (!isSchema) throw new TypeError('codedErrors.validate: the first argument must be a schema')
      return validateValue(compiledOf(schema), value, validation) as never
    }
  }
}

/** A schema that is written in place is a new object at each call, so the last few are also known by their JSON. */
function rememberCompiled (compileSchema: (schema: object) => CompiledSchema): (schema: object) => CompiledSchema {
  const byIdentity = new WeakMap<object, CompiledSchema>()
  const byJson = new Map<string | undefined, CompiledSchema>()
  return (schema) => {
    const known = byIdentity.get(schema)
    if (known !== undefined) return known
    const json = isStandardSchema(schema) ? undefined : exactJson(schema)
    const compiled = byJson.get(json) ?? compileSchema(schema)
    // Another compiler may read what JSON leaves out, such as TypeBox's symbols.
    if (json !== undefined && ajvSchemaOf(compiled.validate!) !== undefined) byJson.set(json, compiled)
    if (byJson.size > MAX_SCHEMAS_BY_JSON) byJson.delete(byJson.keys().next().value)
    byIdentity.set(schema, compiled)
    return compiled
  }
}

/** There is none for a schema with a function, a date or the like in it. */
function exactJson (schema: object): string | undefined {
  try {
    return JSON.stringify(schema, function (this: Record<string, unknown>, key, value) {
      const given = this[key]
      const isPlain = isObject(given)
        ? Array.isArray(given) || given.constructor === Object
        : typeof given !== 'function'
      if (!isPlain || (typeof given === 'number' && !Number.isFinite(given))) throw new TypeError('it is no JSON')
      return value
    })
  } catch {
    return undefined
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
