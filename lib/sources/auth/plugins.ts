// @fastify/basic-auth, bearer-auth and csrf-protection, and CASL. Passport's errors only carry a status.
import { byCode, byName, coded, type Row } from '../../handlers/rows'

export const authPluginRows: Row[] = [
  ...byCode({
    // In proxy mode it is a 407, which keeps its status.
    FST_BASIC_AUTH_MISSING_OR_BAD_AUTHORIZATION_HEADER: (error) => error.statusCode === 401 ? coded('security.auth_required') : undefined,
    FST_BEARER_AUTH_MISSING_AUTHORIZATION_HEADER: 'security.auth_required',
    FST_BEARER_AUTH_INVALID_AUTHORIZATION_HEADER: 'security.invalid_token',
    FST_CSRF_MISSING_SECRET: 'security.csrf',
    FST_CSRF_INVALID_TOKEN: 'security.csrf'
  }),
  ...byName({
    // http-errors has a class of the same name.
    ForbiddenError: (error) => 'ability' in error ? coded('security.access_denied') : undefined
  })
]
