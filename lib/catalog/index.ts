// The catalogue: every code that the app can give, from which the help page, OpenAPI and the message check follow.
import type { FastifyInstance, RouteOptions } from 'fastify'
import type { CatalogEntry } from '../../types'
import type { Translator } from '../messages'
import type { Settings } from '../options'
import { builtInCode, builtInCodes, classCodes, optionCodes, settleCodes, type CodeInfo } from './code-info'
import { ownSchemaCodes, schemaCodes } from './schema-codes'

export interface Catalog {
  readonly settings: Settings
  readonly translator: Translator
  addRoute (route: RouteOptions, scope: FastifyInstance): void
  /** The codes that the app has named itself. */
  appCodes (): CodeInfo[]
  routeCodes (route: RouteOptions, scope: FastifyInstance): CodeInfo[]
  messageOf (info: CodeInfo, locale: string): string
  list (locale: string): CatalogEntry[]
}

/** How the OpenAPI entry point finds the catalogue of `app.codedErrors`, and the scope of a route. */
export const catalogs = new WeakMap<object, Catalog>()
export const scopes = new WeakMap<RouteOptions, FastifyInstance>()

export function createCatalog (settings: Settings, translator: Translator): Catalog {
  const fromOptions = optionCodes(settings)
  const routes: RouteOptions[] = []
  let cached: { app?: CodeInfo[], all?: CodeInfo[] } = {}

  function findAppCodes (): CodeInfo[] {
    // Fastify adds a HEAD route with the very same schema for each GET.
    const distinct = new Map(routes.map((route) => [route.schema, scopes.get(route)!]))
    const ofSchemas = [...distinct].flatMap(([schema, scope]) => ownSchemaCodes(schema, scope, settings))
    return settleCodes([...fromOptions, ...routes.flatMap(declaredBy), ...ofSchemas], settings)
  }

  function appCodes (): CodeInfo[] {
    cached.app ??= findAppCodes()
    return cached.app
  }

  function findAllCodes (): CodeInfo[] {
    const ofSchemas = routes.flatMap((route) => schemaCodes(route.schema, scopes.get(route)!, settings))
    const ofKeywords = ofSchemas.filter(({ code, open }) => open === true && code.startsWith('validation.'))
    const all = [...settleCodes([...ofKeywords, ...builtInCodes(settings)], settings), ...appCodes()]
    const byCode = new Map(all.map((info) => [info.code, info]))
    return [...byCode.values()].sort((a, b) => a.code < b.code ? -1 : 1)
  }

  function messageOf ({ code, formerCode, template, builtInKeys, status }: CodeInfo, locale: string): string {
    const source = translator.template({ code, formerCode, template, builtInKeys, args: {} }, status, locale)
    // {{allowed, list}} is shown as {allowed}.
    return source.replace(/\{\{-?\s*([^{},\s]+)[^{}]*\}\}/g, '{$1}')
  }

  return {
    settings,
    translator,
    appCodes,
    messageOf,
    addRoute (route, scope) {
      // A bad list is refused at once, while the stack still shows the route.
      declaredBy(route)
      scopes.set(route, scope)
      routes.push(route)
      cached = {}
    },
    routeCodes (route, scope) {
      const ofSchemas = schemaCodes(route.schema, scope, settings)
      return settleCodes([...declaredBy(route), ...ofSchemas, builtInCode('unknown_error', settings)], settings)
    },
    list (locale) {
      cached.all ??= findAllCodes()
      return cached.all.map((info) => {
        return { code: info.code, status: info.status, arguments: [...info.args], message: messageOf(info, locale) }
      })
    }
  }
}

function declaredBy ({ config, method, url }: RouteOptions): CodeInfo[] {
  return classCodes(config?.errors ?? [], `config.errors of ${String(method)} ${url}`)
}
