import { codes, type CodeDeclaration, type ListedCode } from '../codes'
import { defineClass, pascalCase, type DefinedError } from './define-error'

type Missing = { name: string, expected?: string | undefined }
/** `retry_after` is in seconds, and is also sent as `Retry-After`. */
type Retryable = { retry_after?: number | undefined }

interface ArgsByCode {
  'web.no_handler': { path: string }
  'web.method_not_allowed': { method: string, allowed: string[] }
  'web.unsupported_media_type': { type: string, types?: string[] | undefined }
  'web.not_acceptable': { types: string[] }
  'web.missing_parameter': Missing
  'web.missing_header': Missing
  'web.missing_cookie': Missing
  'web.missing_matrix_variable': Missing
  'web.missing_part': { name: string }
  'web.max_request_size': { max_size?: number | undefined }
  'web.too_many_requests': Retryable
  'web.unavailable': Retryable
  'web.timeout': Retryable
}

type ArgsOf<Code> = Code extends keyof ArgsByCode ? ArgsByCode[Code] : Record<never, never>
type StatusOf<Code extends ListedCode> = typeof codes[Code]['status']

function builtIn<Code extends ListedCode> (code: Code): DefinedError<ArgsOf<Code>, Code, StatusOf<Code>> {
  const declaration: CodeDeclaration = codes[code]
  const name = pascalCase(code.slice(code.indexOf('.') + 1))
  return defineClass(name, { code, status: declaration.status }, declaration) as never
}

/**
 * A class for each `web.*` code that an app would throw.
 *
 * @example
 * throw new WebErrors.MissingPart({ name: 'avatar' })
 */
export const WebErrors = Object.freeze({
  NoHandler: builtIn('web.no_handler'),
  MethodNotAllowed: builtIn('web.method_not_allowed'),
  InvalidOrMissingBody: builtIn('web.invalid_or_missing_body'),
  UnsupportedMediaType: builtIn('web.unsupported_media_type'),
  NotAcceptable: builtIn('web.not_acceptable'),
  MissingParameter: builtIn('web.missing_parameter'),
  MissingHeader: builtIn('web.missing_header'),
  MissingCookie: builtIn('web.missing_cookie'),
  MissingMatrixVariable: builtIn('web.missing_matrix_variable'),
  MissingPart: builtIn('web.missing_part'),
  MultipartExpected: builtIn('web.multipart_expected'),
  MaxRequestSize: builtIn('web.max_request_size'),
  BadUrl: builtIn('web.bad_url'),
  UriTooLong: builtIn('web.uri_too_long'),
  MalformedRequest: builtIn('web.malformed_request'),
  RequestTimeout: builtIn('web.request_timeout'),
  HeadersTooLarge: builtIn('web.headers_too_large'),
  ClientClosed: builtIn('web.client_closed'),
  TooManyRequests: builtIn('web.too_many_requests'),
  Unavailable: builtIn('web.unavailable'),
  Timeout: builtIn('web.timeout')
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
