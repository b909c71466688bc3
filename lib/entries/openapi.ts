// fastify-coded-errors/openapi
import type { FastifyInstance, RouteOptions } from 'fastify'
import { catalogs, scopes } from '../catalog'
import { responsesOf, type ResponseObject } from '../catalog/responses'
import { isObject } from '../guard/is-object'
import { SetupError } from '../errors/setup-error'
import { subschemas, type Schema } from '../schema/keywords'

export { ErrorsBodySchema, ProblemBodySchema } from '../catalog/body-schemas'

interface SwaggerOptions {
  openapi?: object
  transform?: (route: { schema?: object, url: string, route: RouteOptions }) => { schema?: object, url?: string }
  transformObject?: (document: { openapiObject: Schema }) => unknown
}

// @fastify/swagger copies this from a route's schema to its operation, where it is replaced by the responses.
const MARKER = 'x-coded-errors'

/**
 * Adds each route's errors to the options of `@fastify/swagger`. The app's own transforms keep running.
 *
 * @example
 * await app.register(swagger, withErrors(app, { openapi: { info: { title: 'Users', version: '1' } } }))
 */
export function withErrors<Options extends object = { openapi: Record<never, never> }> (
  app: Pick<FastifyInstance, 'codedErrors'>,
  options: Options
): Options {
  const { openapi, transform, transformObject } = options as SwaggerOptions
  if (!isObject(openapi)) {
    const limit = 'Swagger 2.0 and static documents are not supported'
    throw new SetupError(`withErrors: the options must have 'openapi'; ${limit}`)
  }
  let routes: RouteOptions[] = []

  const additions: SwaggerOptions = {
    transform (input) {
      const result = transform?.(input) ?? {}
      const schema = { ...(result.schema ?? input.schema), [MARKER]: routes.length }
      routes.push(input.route)
      return { ...result, schema }
    },
    transformObject ({ openapiObject }) {
      // A copy, because the document shares objects with the app's live schemas.
      const document: Schema = JSON.parse(JSON.stringify(openapiObject))
      for (const item of Object.values(document.paths as Record<string, Record<string, Schema>>)) {
        for (const operation of Object.values(item)) addResponses(operation, routes, app as FastifyInstance)
      }
      routes = []
      const result = transformObject === undefined ? document : transformObject({ openapiObject: document })
      return renameInDocument(JSON.parse(JSON.stringify(result)))
    }
  }
  return { ...options, ...additions }
}

function addResponses (operation: Schema, routes: RouteOptions[], app: FastifyInstance): void {
  const route = routes[operation[MARKER] as number]
  if (route === undefined) return
  delete operation[MARKER]
  const scope = scopes.get(route) ?? app
  const catalog = catalogs.get(scope.codedErrors)
  if (catalog === undefined) {
    throw new SetupError(`withErrors: the plugin is not registered for ${String(route.method)} ${route.url}`)
  }

  const responses = operation.responses as Record<string, ResponseObject>
  for (const [status, ours] of Object.entries(responsesOf(route, scope, catalog))) {
    responses[status] = merge(responses[status], ours)
  }
}

/** Where the route has a response of its own for a status, either can come. */
function merge (own: ResponseObject | undefined, ours: ResponseObject): ResponseObject {
  if (own === undefined || own.$ref !== undefined) return own ?? ours
  const content = { ...ours.content, ...own.content }
  for (const [type, { schema }] of Object.entries(own.content ?? {})) {
    const added = ours.content![type]
    if (added !== undefined) content[type] = { ...content[type], schema: { anyOf: [schema ?? {}, added.schema] } }
  }
  return { ...own, content }
}

/** OpenAPI 3.0 allows a keyword of ours only as an extension. */
function renameInDocument (value: unknown): unknown {
  if (!isObject(value)) return value
  for (const [key, member] of Object.entries(value)) {
    if (key === 'schema') renameInSchema(member)
    else if (key === 'schemas') Object.values(member as Schema).forEach(renameInSchema)
    else if (key !== 'example' && key !== 'examples') renameInDocument(member)
  }
  return value
}

function renameInSchema (schema: unknown): void {
  if (!isObject(schema)) return
  if (schema.errorCode !== undefined) schema['x-error-code'] = schema.errorCode
  delete schema.errorCode
  subschemas(schema).forEach(renameInSchema)
}
