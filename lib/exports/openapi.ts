// fastify-coded-errors/openapi
import type { FastifyInstance, RouteOptions } from 'fastify'
import { scopes } from '../catalog'
import { securedScopes } from '../catalog/implied'
import { completeDocument, MARKER } from '../catalog/openapi/document'
import { SetupError } from '../setup-error'
import { isObject } from '../unknown'
import type { Schema } from '../validation/schema/keywords'
import '../../types/augmentation'

export { ErrorsBodySchema, ProblemBodySchema } from '../catalog/openapi/body-schemas'

type Transform = (input: { schema?: object, url: string, route: RouteOptions }) => { schema?: object, url?: string }

interface SwaggerOptions {
  openapi?: object
  transform?: Transform
  transformObject?: (document: { openapiObject: Schema }) => unknown
}

/**
 * Adds each route's errors to the options of `@fastify/swagger`. The app's own transforms keep running.
 * With `components`, each distinct response and schema stands once in the document.
 *
 * @example
 * await app.register(swagger, withErrors(app, { openapi: { info: { title: 'Users', version: '1' } } }))
 */
export function withErrors<Options extends object = { openapi: Record<never, never> }> (
  app: Pick<FastifyInstance, 'codedErrors'>,
  options: Options,
  { components = false }: { components?: boolean | undefined } = {}
): Options {
  const { openapi, transform, transformObject } = options as SwaggerOptions
  if (!isObject(openapi)) {
    const limit = 'Swagger 2.0 and static documents are not supported'
    throw new SetupError(`withErrors: the options must have 'openapi'; ${limit}`)
  }
  const instance = app as FastifyInstance
  const routes: RouteOptions[] = []
  if (Array.isArray(openapi.security) && openapi.security.length > 0) securedScopes.add(app)

  function marking (appsTransform: Transform | undefined): Transform {
    return (input) => {
      const result = appsTransform?.(input) ?? {}
      const schema = { ...(result.schema ?? input.schema), [MARKER]: routes.push(input.route) - 1 }
      return { ...result, schema }
    }
  }

  instance.addHook?.('onRoute', function (route) {
    // The plugin may come after this route.
    scopes.set(route, this)
    // @fastify/swagger runs a route's own transform in place of the one in its options.
    const { swaggerTransform: own } = (route.config ?? {}) as { swaggerTransform?: Transform | false }
    if (own !== undefined) route.config = { ...route.config, swaggerTransform: marking(own || undefined) } as never
  })

  const additions: SwaggerOptions = {
    transform: marking(transform),
    transformObject: ({ openapiObject }) => completeDocument(openapiObject, {
      app: instance,
      routes: routes.splice(0),
      sharesComponents: components,
      transformObject: (document) => transformObject?.({ openapiObject: document }) ?? document
    })
  }
  return { ...options, ...additions }
}
