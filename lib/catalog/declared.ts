// The errors that an app declares for a route or a scope.
import type { FastifyInstance, RouteOptions } from 'fastify'
import type { ErrorClass, Offering } from '../../types'
import { overrideOf } from '../classify/overrides'
import type { BuiltInCode } from '../codes'
import type { Settings } from '../options'
import { SetupError } from '../setup-error'
import { suggestion } from '../typos'
import { builtInCodes, classCode, optionCodes, type CodeInfo } from './code-info'

export type DeclaringRoute = Pick<RouteOptions, 'config' | 'method' | 'url' | 'schema'>

const byScope = new WeakMap<object, unknown[]>()
const nameableBySettings = new WeakMap<Settings, CodeInfo[]>()

/**
 * Declares errors for every route of a scope and of the scopes inside it, such as those that its hooks raise.
 *
 * @example
 * declareErrors(app, [WebErrors.TooManyRequests, 'payment.declined'])
 */
export function declareErrors (
  scope: Pick<FastifyInstance, 'prefix'>,
  errors: ReadonlyArray<ErrorClass | Offering<BuiltInCode>>
): void {
  if (typeof scope?.prefix !== 'string') throw new SetupError('declareErrors: the scope must be a Fastify instance')
  byScope.set(scope, [...(byScope.get(scope) ?? []), errors])
}

/** Each scope inherits from the one around it. */
export function scopeCodes (scope: object | null, settings: Settings): CodeInfo[] {
  if (scope === null) return []
  const own = byScope.get(scope)?.flatMap((errors) => declaredCodes(errors, 'declareErrors', settings)) ?? []
  return [...own, ...scopeCodes(Object.getPrototypeOf(scope), settings)]
}

export function configCodes ({ config, method, url }: DeclaringRoute, settings: Settings): CodeInfo[] {
  const errors = config?.errors ?? []
  return declaredCodes(errors, `config.errors of ${String(method)} ${url}`, settings)
}

function declaredCodes (errors: unknown, where: string, settings: Settings): CodeInfo[] {
  if (!Array.isArray(errors)) throw new SetupError(`${where} must be a list of error classes or codes`)
  return errors.flatMap((item, index) => {
    const place = `${where}: item ${index}`
    return typeof item === 'string' ? namedCodes(item, place, settings) : classCode(item, place)
  })
}

function namedCodes (name: string, place: string, settings: Settings): CodeInfo[] {
  const known = nameableBySettings.get(settings) ?? [...optionCodes(settings), ...builtInCodes(settings)]
  nameableBySettings.set(settings, known)
  const found = known.filter(({ code }) => code === name || overrideOf({ code }, settings).code === name)
  if (found.length > 0) return found
  const forms = 'a class from defineError() or with @ErrorMapping, a built-in code, or a code that an option fixes'
  const hint = suggestion(name, known.map(({ code }) => code))
  throw new SetupError(`${place} must be ${forms}, and '${name}' is none${hint}`)
}
