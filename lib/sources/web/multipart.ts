// @fastify/multipart
import { byCode, byName, coded, type Row } from '../../handlers/rows'

// The parser's errors have nothing but their text to be known by.
const unreadable: unknown[] = [
  'Multipart: Boundary not found',
  'Unexpected end of multipart data',
  'Part terminated early due to unexpected end of multipart data',
  'Preamble terminated early due to unexpected end of multipart data'
]

export const multipartRows: Row[] = [
  ...byCode({
    FST_REQ_FILE_TOO_LARGE: 'web.max_request_size',
    FST_FILES_LIMIT: 'web.max_request_size',
    FST_FIELDS_LIMIT: 'web.max_request_size',
    FST_PARTS_LIMIT: 'web.max_request_size',
    FST_INVALID_MULTIPART_CONTENT_TYPE: 'web.multipart_expected',
    FST_INVALID_JSON_FIELD_ERROR: 'web.invalid_or_missing_body',
    FST_PROTO_VIOLATION: 'web.invalid_or_missing_body',
    FST_MP_PREMATURE_CLOSE: 'web.invalid_or_missing_body'
  }),
  ...byName({
    Error: (error) => unreadable.includes(error.message) ? coded('web.invalid_or_missing_body') : undefined
  })
]
