// Adds the error responses to a document, around the app's own `transformObject`.
import type { FastifyInstance, RouteOptions } from 'fastify'
import { SetupError } from '../../setup-error'
import type { Schema } from '../../validation/schema/keywords'
import { catalogs, scopes } from '../index'
import { createComponents, type Components } from './components'
import { renameKeyword } from './keyword'
import { operationsOf, type PlacedOperation } from './operations'
import { allowBoth, ownErrorKeys, type Responses } from './own-responses'
import { responsesOf, type RouteResponses } from './responses'

/** Our responses, and the error statuses that the route describes itself. */
interface Clash extends PlacedOperation {
  readonly ours: RouteResponses
  readonly ownKeys: string[]
}

export interface DocumentOptions {
  readonly app: FastifyInstance
  readonly routes: readonly RouteOptions[]
  readonly sharesComponents: boolean
  transformObject (document: Schema): unknown
}

/** @fastify/swagger copies this from a route's schema to its operation. Its value is an index into `routes`. */
export const MARKER = 'x-coded-errors'

export function completeDocument (given: Schema, options: DocumentOptions): unknown {
  const components = createComponents()
  const clashes = addResponses(given, options, components)
  // A schema provider fills in the very objects that it left in the document, so no copy is made before this.
  const transformed = options.transformObject(given)
  mergeClashes(clashes, transformed)

  // The document shares objects with the app's live schemas.
  const document: Schema = JSON.parse(JSON.stringify(transformed))
  if (options.sharesComponents) components.moveIn(document)
  renameKeyword(document)
  return document
}

function addResponses (document: Schema, { app, routes }: DocumentOptions, components: Components): Clash[] {
  const dialect = String(document.openapi).startsWith('3.0') ? '3.0' : '3.1'
  const marked = operationsOf(document).filter(({ operation }) => operation[MARKER] !== undefined)

  const all = marked.map((placed) => {
    const route = routes[placed.operation[MARKER] as number]!
    const scope = scopes.get(route) ?? app
    const catalog = catalogs.get(scope.codedErrors)
    if (catalog === undefined) {
      throw new SetupError(`withErrors: the plugin is not registered for ${String(route.method)} ${route.url}`)
    }
    const isOutermost = catalog === catalogs.get(app.codedErrors)
    const ours = responsesOf(route, scope, { catalog, isOutermost, dialect, components, logger: app.log })
    return { ...placed, ours, ownKeys: ownErrorKeys(placed.operation.responses as Responses) }
  })

  for (const { operation, ours, ownKeys } of all) {
    delete operation[MARKER]
    const added = Object.entries(ours.listed).filter(([status]) => !ownKeys.includes(status))
    Object.assign(operation.responses as Responses, Object.fromEntries(added))
  }
  return all.filter(({ ownKeys }) => ownKeys.length > 0)
}

/** The app's transform may have copied an operation, or moved it to another path. */
function mergeClashes (clashes: Clash[], transformed: unknown): void {
  const byPlace = new Map(operationsOf(transformed).map(({ path, method, operation }) => [method + path, operation]))
  const shared = (transformed as { components?: { responses?: Responses } } | undefined)?.components?.responses ?? {}
  const merged = new Set<Responses>()
  for (const { path, method, operation, ours, ownKeys } of clashes) {
    const responses = (byPlace.get(method + path) ?? operation).responses as Responses
    if (merged.has(responses)) continue
    merged.add(responses)
    allowBoth(responses, ownKeys, ours, shared)
  }
}
