// The codes that the plugin itself can send on a route, beside those of its schemas.
import type { FastifyInstance } from 'fastify'
import { NO_BODY } from '../codes'
import type { Settings } from '../options'
import { builtInCode, type CodeInfo } from './code-info'
import type { DeclaringRoute } from './declared'
import { declaresMultipart } from './part-schemas'

/** The scopes whose OpenAPI document has a `security` for all its routes. */
export const securedScopes = new WeakSet<object>()

const bodyless = ['GET', 'HEAD', 'TRACE']

export function impliedCodes (
  route: DeclaringRoute,
  scope: FastifyInstance,
  settings: Settings,
  answersBadUrls: boolean
): CodeInfo[] {
  const { url, schema, method } = route
  const { handlerTimeout, config } = route as { handlerTimeout?: number, config?: { rateLimit?: unknown } }
  const { security } = (schema ?? {}) as { security?: unknown[] }
  // Fastify parses a body whether or not the route has a schema for it.
  const takesBody = [method].flat().some((one) => !bodyless.includes(one))
  const readsParts = declaresMultipart(schema) ?? (schema?.body === undefined && scope.hasRequestDecorator('parts'))
  const ofLogin = ['security.auth_required', 'security.invalid_token', 'security.token_expired']

  const rows: Array<[applies: unknown, codes: string[]]> = [
    [
      security === undefined ? isSecured(scope) : security.length > 0,
      settings.security ? ofLogin : ['http.unauthorized']
    ],
    [takesBody, [NO_BODY, 'web.max_request_size', 'web.unsupported_media_type']],
    [takesBody && readsParts, ['web.multipart_expected']],
    [answersBadUrls && /[:*]/.test(url), ['web.bad_url']],
    [answersBadUrls && url.includes(':'), ['web.uri_too_long']],
    [config?.rateLimit, ['web.too_many_requests']],
    [handlerTimeout, ['web.timeout']],
    [true, ['unknown_error']]
  ]
  return rows.flatMap(([applies, codes]) => applies ? codes.map((code) => builtInCode(code, settings)) : [])
}

function isSecured (scope: object | null): boolean {
  return scope !== null && (securedScopes.has(scope) || isSecured(Object.getPrototypeOf(scope)))
}
