import type { Args } from '../../types'
import { codes, type BuiltInCode, type CodeDeclaration } from './codes'
import { defineClass, pascalCase, type DefinedError } from './define-error'

function builtIn<A extends Args = Record<never, never>> (code: BuiltInCode): DefinedError<A> {
  const declaration: CodeDeclaration = codes[code]
  const name = pascalCase(code.slice(code.indexOf('.') + 1))
  return defineClass(name, { code, status: declaration.status }, declaration)
}

type Missing = { name: string, expected?: string }
/** `retry_after` is in seconds, and is also sent as `Retry-After`. */
type Retryable = { retry_after?: number }

/**
 * A class for each `web.*` code that an app would throw.
 *
 * @example
 * throw new WebErrors.MissingPart({ name: 'avatar' })
 */
export const WebErrors = Object.freeze({
  NoHandler: builtIn<{ path: string }>('web.no_handler'),
  MethodNotAllowed: builtIn<{ method: string, allowed: string[] }>('web.method_not_allowed'),
  InvalidOrMissingBody: builtIn('web.invalid_or_missing_body'),
  UnsupportedMediaType: builtIn<{ type: string, types?: string[] }>('web.unsupported_media_type'),
  NotAcceptable: builtIn<{ types: string[] }>('web.not_acceptable'),
  MissingParameter: builtIn<Missing>('web.missing_parameter'),
  MissingHeader: builtIn<Missing>('web.missing_header'),
  MissingCookie: builtIn<Missing>('web.missing_cookie'),
  MissingMatrixVariable: builtIn<Missing>('web.missing_matrix_variable'),
  MissingPart: builtIn<{ name: string }>('web.missing_part'),
  MultipartExpected: builtIn('web.multipart_expected'),
  MaxRequestSize: builtIn<{ max_size?: number }>('web.max_request_size'),
  BadUrl: builtIn('web.bad_url'),
  UriTooLong: builtIn('web.uri_too_long'),
  MalformedRequest: builtIn('web.malformed_request'),
  RequestTimeout: builtIn('web.request_timeout'),
  HeadersTooLarge: builtIn('web.headers_too_large'),
  ClientClosed: builtIn('web.client_closed'),
  TooManyRequests: builtIn<Retryable>('web.too_many_requests'),
  Unavailable: builtIn<Retryable>('web.unavailable'),
  Timeout: builtIn<Retryable>('web.timeout')
})

/**
 * A class for each `security.*` code.
 *
 * @example
 * throw new SecurityErrors.AccessDenied()
 */
export const SecurityErrors = Object.freeze({
  AuthRequired: builtIn('security.auth_required'),
  InvalidToken: builtIn('security.invalid_token'),
  TokenExpired: builtIn('security.token_expired'),
  AccessDenied: builtIn('security.access_denied'),
  Csrf: builtIn('security.csrf'),
  BadCredentials: builtIn('security.bad_credentials'),
  AccountExpired: builtIn('security.account_expired'),
  UserLocked: builtIn('security.user_locked'),
  UserDisabled: builtIn('security.user_disabled'),
  InternalError: builtIn('security.internal_error')
})
