// The catalogue: every code that the app can give, from which the help page, OpenAPI and the message check follow.
import type { FastifyInstance } from 'fastify'
import type { CatalogEntry } from '../../types'
import type { LocalText } from '../../types/internal'
import type { Translator } from '../messages/translator'
import type { Settings } from '../options'
import { guidanceFor } from '../reply/guidance'
import { grantHandled } from '../thrown/gate'
import { builtInCodes, mergeCodes, optionCodes, type CodeInfo } from './code-info'
import { configCodes, scopeCodes, type DeclaringRoute } from './declared'
import { descriptionOf } from './description'
import { impliedCodes } from './implied'
import { ownSchemaCodes } from './own-codes'
import { partSchemasOf, type PartSchema } from './part-schemas'
import { keywordCodes, schemaCodes } from './schema-codes'

export interface Catalog {
  readonly settings: Settings
  readonly translator: Translator
  /** A scope inside may have the plugin again, with other options. */
  serves (scope: FastifyInstance): boolean
  addScope (scope: FastifyInstance): void
  addRoute (route: DeclaringRoute, scope: FastifyInstance): void
  /** Once all is declared. It throws where a scope names an unknown error. */
  checkScopes (): void
  /** Those of all the routes. */
  schemas (): PartSchema[]
  /** The `config.labels` of all the routes. */
  forms (): string[]
  /** The codes that the app has named itself. */
  appCodes (): CodeInfo[]
  /** Sorted, and each code once. */
  allCodes (): CodeInfo[]
  routeCodes (route: DeclaringRoute, scope: FastifyInstance): CodeInfo[]
  templateOf (info: CodeInfo, locale: string): LocalText
  list (locale: string): CatalogEntry[]
}

/** How the OpenAPI entry point finds the catalogue of `app.codedErrors`, and the scope of a route. */
export const catalogs = new WeakMap<object, Catalog>()
export const scopes = new WeakMap<DeclaringRoute, FastifyInstance>()

export function createCatalog (settings: Settings, translator: Translator, answersBadUrls: boolean): Catalog {
  const fromOptions = optionCodes(settings)
  const routes: DeclaringRoute[] = []
  const ownScopes: FastifyInstance[] = []
  let cached: { schemas?: PartSchema[], app?: CodeInfo[], all?: CodeInfo[] } = {}

  function findScopeCodes (): CodeInfo[] {
    return ownScopes.filter(catalog.serves).flatMap((scope) => scopeCodes(scope, settings))
  }

  function allSchemas (): PartSchema[] {
    // Fastify adds a HEAD route with the very same schema for each GET.
    const distinct = new Map(routes.map((route) => [route.schema, scopes.get(route)!]))
    return [...distinct].flatMap(([schema, scope]) => partSchemasOf(schema, scope, settings))
  }

  function findAppCodes (): CodeInfo[] {
    const ofSchemas = ownSchemaCodes(catalog.schemas())
    const ofRoutes = routes.flatMap((route) => configCodes(route, settings))
    return mergeCodes([...fromOptions, ...ofRoutes, ...findScopeCodes(), ...ofSchemas], settings)
  }

  function findAllCodes (): CodeInfo[] {
    const ofKeywords = keywordCodes(catalog.schemas())
    const all = [...mergeCodes([...ofKeywords, ...builtInCodes(settings)], settings), ...catalog.appCodes()]
    const byCode = new Map(all.map((info) => [info.code, info]))
    return [...byCode.values()].sort((a, b) => a.code < b.code ? -1 : 1)
  }

  function templateOf (info: CodeInfo, locale: string): LocalText {
    const { code, formerCode, mappingKey, builtInKeys, status } = info
    const template = grantHandled({ message: info.template }, true)
    const found = translator.template({ code, formerCode, mappingKey, template, builtInKeys, args: {} }, status, locale)
    // {{allowed, list}} is shown as {allowed}.
    return { ...found, text: found.text.replace(/\{\{-?\s*([^{},\s]+)[^{}]*\}\}/g, '{$1}') }
  }

  function toEntry (info: CodeInfo, locale: string): CatalogEntry {
    const { code, status, args } = info
    const entry = { code, status, arguments: [...args], message: templateOf(info, locale).text }
    const description = descriptionOf(info, locale, translator)
    return { ...entry, ...(description && { description: description.text }), ...guidanceFor(info, status, settings) }
  }

  const catalog: Catalog = {
    settings,
    translator,
    templateOf,
    schemas: () => (cached.schemas ??= allSchemas()),
    forms: () => [...new Set(routes.map(({ config }) => config?.labels).filter((form) => typeof form === 'string'))],
    appCodes: () => (cached.app ??= findAppCodes()),
    allCodes: () => (cached.all ??= findAllCodes()),
    list: (locale) => catalog.allCodes().map((info) => toEntry(info, locale)),
    serves: (scope) => catalogs.get(scope.codedErrors) === catalog,
    addScope (scope) {
      ownScopes.push(scope)
      cached = {}
    },
    checkScopes () {
      findScopeCodes()
      cached = {}
    },
    addRoute (route, scope) {
      // A bad list is refused at once, while the stack still shows the route.
      configCodes(route, settings)
      scopes.set(route, scope)
      routes.push(route)
      cached = {}
    },
    routeCodes (route, scope) {
      const implied = [
        ...schemaCodes(route.schema, scope, settings), ...impliedCodes(route, scope, settings, answersBadUrls)
      ]
      const declared = [...configCodes(route, settings), ...scopeCodes(scope, settings)]
      return mergeCodes([...declared, ...implied.map((info) => ({ ...info, isImplied: true }))], settings)
    }
  }
  return catalog
}
