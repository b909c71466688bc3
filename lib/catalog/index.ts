// The catalogue: every code that the app can give, from which the help page, OpenAPI and the message check follow.
import type { FastifyInstance, RouteOptions } from 'fastify'
import type { CatalogEntry } from '../../types'
import type { Localiser } from '../messages'
import type { Settings } from '../options'
import { builtInCodes, classCodes, knownBuiltIn, optionCodes, settleCodes, type Known } from './code-info'
import { schemaCodes } from './schema-codes'

export interface Catalog {
  settings: Settings
  localiser: Localiser
  addRoute (route: RouteOptions, scope: FastifyInstance): void
  /** The codes that the app has named itself. */
  appCodes (): Known[]
  routeCodes (route: RouteOptions, scope: FastifyInstance): Known[]
  messageOf (known: Known, locale: string): string
  list (locale: string): CatalogEntry[]
}

/** How the OpenAPI entry point finds the catalogue of `app.codedErrors`, and the scope of a route. */
export const catalogs = new WeakMap<object, Catalog>()
export const scopes = new WeakMap<RouteOptions, FastifyInstance>()

export function createCatalog (settings: Settings, localiser: Localiser): Catalog {
  const fromOptions = optionCodes(settings)
  const routes: RouteOptions[] = []
  let cached: { app?: Known[], all?: Known[] } = {}

  const declaredBy = ({ config, method, url }: RouteOptions): Known[] => classCodes(config?.errors ?? [], `config.errors of ${String(method)} ${url}`)

  function appCodes (): Known[] {
    // Fastify adds a HEAD route with the very same schema for each GET.
    const distinct = new Map(routes.map((route) => [route.schema, scopes.get(route)!]))
    return (cached.app ??= settleCodes([
      ...fromOptions,
      ...routes.flatMap(declaredBy),
      ...[...distinct].flatMap(([schema, scope]) => schemaCodes(schema, scope, settings, true))
    ], settings))
  }

  function allCodes (): Known[] {
    const ofKeywords = routes.flatMap((route) => schemaCodes(route.schema, scopes.get(route)!, settings)).filter(({ code, open }) => open === true && code.startsWith('validation.'))
    const byCode = new Map([...settleCodes([...ofKeywords, ...builtInCodes(settings)], settings), ...appCodes()].map((known) => [known.code, known]))
    return [...byCode.values()].sort((a, b) => a.code < b.code ? -1 : 1)
  }

  function messageOf ({ code, formerCode, template, builtIn, status }: Known, locale: string): string {
    return localiser.template({ code, formerCode, template, builtIn, args: {} }, status, locale).replace(/\{\{-?\s*([^{},\s]+)[^{}]*\}\}/g, '{$1}')
  }

  return {
    settings,
    localiser,
    appCodes,
    messageOf,
    addRoute (route, scope) {
      // A bad list is refused at once, while the stack still shows the route.
      declaredBy(route)
      scopes.set(route, scope)
      routes.push(route)
      cached = {}
    },
    routeCodes: (route, scope) => settleCodes([...declaredBy(route), ...schemaCodes(route.schema, scope, settings), knownBuiltIn('unknown_error', settings)], settings),
    list: (locale) => (cached.all ??= allCodes())
      .map((known) => ({ code: known.code, status: known.status, arguments: [...known.args], message: messageOf(known, locale) }))
  }
}
