// The built-in codes, each declared once.

/** What a code declares of its arguments. */
export interface DeclaredArguments {
  /** In the order of their positions. */
  readonly args: readonly string[]
  /** Those that are there only where they are known. */
  readonly optional?: readonly string[]
  /** A JSON Schema for each argument whose type is known. */
  readonly types?: Readonly<Record<string, unknown>>
}

export interface CodeDeclaration<Status extends number = number> extends DeclaredArguments {
  readonly status: Status
  /** Set where the same request may succeed later. */
  readonly retryable?: true
}

type ViolationDeclaration = CodeDeclaration<400>

const plain = <Status extends number>(status: Status): CodeDeclaration<Status> => ({ status, args: [] })
const passing = <Status extends number>(status: Status): CodeDeclaration<Status> =>
  ({ status, args: [], retryable: true })
const withWait = <Status extends number>(status: Status): CodeDeclaration<Status> =>
  ({ status, args: ['retry_after'], optional: ['retry_after'], retryable: true })
const violation = (...own: string[]): ViolationDeclaration => ({ status: 400, args: [...own, 'invalid', 'property'] })
const withLast = ({ status, args }: ViolationDeclaration, ...names: string[]): ViolationDeclaration =>
  ({ status, args: [...args, ...names], optional: names })
const suggesting = (declaration: ViolationDeclaration): ViolationDeclaration => withLast(declaration, 'suggestion')
const missing = suggesting({ status: 400, args: ['name', 'expected'] })
const formatBound = violation('comparison', 'limit')
const lowerBound: CodeDeclaration = { ...violation('max', 'min'), optional: ['max'] }
const upperBound: CodeDeclaration = { ...violation('max', 'min'), optional: ['min'] }

/** Every built-in code but the `http.*` family. */
export const codes = {
  unknown_error: plain(500),

  'validation.required': suggesting(violation()),
  'validation.type_mismatch': violation('expected'),
  'validation.min_length': lowerBound,
  'validation.max_length': upperBound,
  'validation.min_items': lowerBound,
  'validation.max_items': upperBound,
  'validation.min_properties': lowerBound,
  'validation.max_properties': upperBound,
  'validation.minimum': violation('value'),
  'validation.maximum': violation('value'),
  'validation.exclusive_minimum': violation('value'),
  'validation.exclusive_maximum': violation('value'),
  'validation.multiple_of': violation('value'),
  'validation.pattern': violation('pattern'),
  'validation.format': violation('format'),
  'validation.format_minimum': formatBound,
  'validation.format_maximum': formatBound,
  'validation.format_exclusive_minimum': formatBound,
  'validation.format_exclusive_maximum': formatBound,
  'validation.enum': suggesting(violation('allowed')),
  'validation.unknown_property': suggesting(violation()),
  'validation.no_match': withLast(violation(), 'expected', 'literals', 'suggestion'),
  'validation.ambiguous': violation(),
  'validation.too_deep': violation(),
  'validation.unique_items': violation('i', 'j'),
  'validation.contains': violation('minContains'),
  'validation.additional_items': violation('limit'),
  'validation.items': violation('limit'),
  'validation.unevaluated_items': violation('limit'),
  'validation.property_names':
    withLast(violation('propertyName'), 'allowed', 'format', 'max', 'min', 'pattern', 'suggestion'),
  'validation.not': violation(),
  'validation.false_schema': violation(),
  'validation.custom': violation(),

  'web.no_handler': { status: 404, args: ['path'] },
  'web.method_not_allowed': { status: 405, args: ['method', 'allowed'] },
  'web.invalid_or_missing_body': plain(400),
  'web.unsupported_media_type': { status: 415, args: ['type', 'types'], optional: ['types'] },
  'web.not_acceptable': { status: 406, args: ['types'] },
  'web.missing_parameter': missing,
  'web.missing_header': missing,
  'web.missing_cookie': missing,
  'web.missing_matrix_variable': missing,
  'web.missing_part': suggesting({ status: 400, args: ['name'] }),
  'web.multipart_expected': plain(400),
  'web.max_request_size': { status: 413, args: ['max_size'], optional: ['max_size'] },
  'web.bad_url': plain(400),
  'web.uri_too_long': plain(414),
  'web.malformed_request': plain(400),
  'web.request_timeout': passing(408),
  'web.headers_too_large': plain(431),
  'web.client_closed': plain(499),
  'web.too_many_requests': withWait(429),
  'web.unavailable': withWait(503),
  'web.timeout': withWait(503),

  'security.auth_required': plain(401),
  'security.invalid_token': plain(401),
  'security.token_expired': plain(401),
  'security.access_denied': plain(403),
  'security.csrf': plain(403),
  'security.bad_credentials': plain(400),
  'security.account_expired': plain(400),
  'security.user_locked': plain(400),
  'security.user_disabled': plain(400),
  'security.internal_error': passing(500),

  'data.duplicate_key': plain(409),
  'data.reference_violation': plain(409),
  'data.integrity_violation': plain(400),
  'data.not_found': plain(404),
  'data.conflict': passing(503),
  'data.unavailable': passing(503),

  'upstream.failed': passing(502),
  'upstream.timeout': passing(504)
} as const satisfies Record<string, CodeDeclaration>

export type ListedCode = keyof typeof codes

/** The codes that head a problem of several entries. */
export const VALIDATION_FAILED = 'validation.failed'
export const MULTIPLE_ERRORS = 'multiple_errors'

export const NO_BODY = 'web.invalid_or_missing_body'

export const requestParts = ['path', 'query', 'header', 'cookie', 'body'] as const

/** The key of the built-in text for a rule that has none of its own. */
export const ANY_RULE = 'validation.invalid'

export function isBuiltInCode (code: string): code is ListedCode {
  return Object.hasOwn(codes, code)
}

export function isViolationCode (code: string): boolean {
  return code.startsWith('validation.') || code.startsWith('web.missing_')
}

// Not taken from node:http: its phrases may change with a release of Node, and a code must not.
const reasons = {
  400: 'bad_request',
  401: 'unauthorized',
  402: 'payment_required',
  403: 'forbidden',
  404: 'not_found',
  405: 'method_not_allowed',
  406: 'not_acceptable',
  407: 'proxy_authentication_required',
  408: 'request_timeout',
  409: 'conflict',
  410: 'gone',
  411: 'length_required',
  412: 'precondition_failed',
  413: 'payload_too_large',
  414: 'uri_too_long',
  415: 'unsupported_media_type',
  416: 'range_not_satisfiable',
  417: 'expectation_failed',
  418: 'im_a_teapot',
  421: 'misdirected_request',
  422: 'unprocessable_entity',
  423: 'locked',
  424: 'failed_dependency',
  425: 'too_early',
  426: 'upgrade_required',
  428: 'precondition_required',
  429: 'too_many_requests',
  431: 'request_header_fields_too_large',
  451: 'unavailable_for_legal_reasons',
  500: 'internal_server_error',
  501: 'not_implemented',
  502: 'bad_gateway',
  503: 'service_unavailable',
  504: 'gateway_timeout',
  505: 'http_version_not_supported',
  506: 'variant_also_negotiates',
  507: 'insufficient_storage',
  508: 'loop_detected',
  509: 'bandwidth_limit_exceeded',
  510: 'not_extended',
  511: 'network_authentication_required'
} as const

/** Every code that the plugin has of its own. */
export type BuiltInCode =
  | ListedCode | typeof VALIDATION_FAILED | typeof MULTIPLE_ERRORS
  | `http.${typeof reasons[keyof typeof reasons] | 'client_error' | 'server_error'}`

export function isErrorStatus (value: unknown): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 400 && value <= 599
}

/** The `http.*` code of a status. Its built-in text is the status phrase. */
export function httpCode (status: number): string {
  return `http.${reasons[status as keyof typeof reasons] ?? (status < 500 ? 'client_error' : 'server_error')}`
}

/** Each `http.*` code with its status; 499 and 599 stand for all the statuses that have no phrase. */
export const httpCodes: ReadonlyMap<string, number> = new Map(
  [...Object.keys(reasons).map(Number), 499, 599].map((status) => [httpCode(status), status])
)
