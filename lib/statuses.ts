// Not taken from node:http: its phrases may change with a release of Node, and a code must not.
const reasons: Record<number, string> = {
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
}

export function isErrorStatus (value: unknown): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 400 && value <= 599
}

/** The `http.*` code of a status. Its built-in text is the status phrase. */
export function httpCode (status: number): string {
  return `http.${reasons[status] ?? (status < 500 ? 'client_error' : 'server_error')}`
}

/** Each `http.*` code with its status; 499 and 599 stand for all the statuses that have no phrase. */
export const httpCodes: ReadonlyMap<string, number> = new Map(
  [...Object.keys(reasons).map(Number), 499, 599].map((status) => [httpCode(status), status])
)
