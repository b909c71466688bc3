// @fastify/basic-auth, bearer-auth, passport and csrf-protection, fastify-openapi-glue, and CASL.
import type { ErrorContext, Thrown } from '../../../../types/internal'
import { isObject } from '../../../unknown'
import { byCode, byName, when, type Row } from '../../rows'

const NO_ATTEMPTS: readonly Thrown[] = []

export const authPluginRows: Row[] = [
  ...byCode({
    // In proxy mode it is a 407, which keeps its status.
    FST_BASIC_AUTH_MISSING_OR_BAD_AUTHORIZATION_HEADER: when(isUnauthorized, 'security.auth_required'),
    FST_BEARER_AUTH_MISSING_AUTHORIZATION_HEADER: 'security.auth_required',
    FST_BEARER_AUTH_INVALID_AUTHORIZATION_HEADER: 'security.invalid_token',
    FST_CSRF_MISSING_SECRET: 'security.csrf',
    FST_CSRF_INVALID_TOKEN: 'security.csrf'
  }),
  ...byName({
    // http-errors has a class of the same name.
    ForbiddenError: when((error) => 'ability' in error, 'security.access_denied')
  })
]

function isUnauthorized ({ statusCode }: Thrown): boolean {
  return statusCode === 401
}

/** fastify-openapi-glue gathers what each of its security handlers threw. */
export function attemptsIn ({ name, errors }: Thrown): readonly Thrown[] {
  return name === 'Unauthorized' && Array.isArray(errors) ? errors.filter(isObject) : NO_ATTEMPTS
}

/** The errors of glue and of basic-auth, which have no code. Passport and @fastify/auth set the reply's status. */
export function isFailedLogin (error: Thrown, { request }: ErrorContext): boolean {
  if (attemptsIn(error).length > 0) return true
  if (request?.server.hasDecorator('basicAuth') !== true) return false
  const credentials = request.headers[error.statusCode === 407 ? 'proxy-authorization' : 'authorization']
  return (error.statusCode === 401 || error.statusCode === 407) && /^basic /i.test(credentials ?? '')
}
