// @fastify/multipart
import type { ReplyDraft, Thrown } from '../../../../types/internal'
import { cut, MAX_PATH } from '../../../client-text'
import { codes } from '../../../codes'
import { byCode, byMessage, type Row, type RowHandle } from '../../rows'

interface FilePart {
  readonly fieldname?: unknown
  readonly file?: { readonly truncated: boolean, readonly bytesRead: number }
}

const code = 'web.max_request_size'
const { status } = codes[code]

export const multipartRows: Row[] = [
  ...byCode({
    FST_REQ_FILE_TOO_LARGE: fileTooLarge,
    FST_FILES_LIMIT: tooMany('files'),
    FST_FIELDS_LIMIT: tooMany('parts'),
    FST_PARTS_LIMIT: tooMany('parts'),
    FST_INVALID_MULTIPART_CONTENT_TYPE: 'web.multipart_expected',
    FST_INVALID_JSON_FIELD_ERROR: 'web.invalid_or_missing_body',
    FST_PROTO_VIOLATION: 'web.invalid_or_missing_body',
    FST_MP_PREMATURE_CLOSE: 'web.invalid_or_missing_body'
  }),
  byMessage([
    'Multipart: Boundary not found',
    'Unexpected end of multipart data',
    'Part terminated early due to unexpected end of multipart data',
    'Preamble terminated early due to unexpected end of multipart data'
  ], 'web.invalid_or_missing_body')
]

/** The parser stops counting a file's bytes at the limit. */
function fileTooLarge (error: Thrown): ReplyDraft {
  const { fieldname, file } = (error.part ?? {}) as FilePart
  const args = file?.truncated === true ? { max_size: file.bytesRead } : {}
  if (typeof fieldname !== 'string') return { status, entries: [{ code, args }] }
  return { status, entries: [{ code, args, field: cut(fieldname, MAX_PATH), in: 'body' }] }
}

function tooMany (variant: string): RowHandle {
  return () => ({ status, entries: [{ code, args: {}, builtInKeys: [`${code}/${variant}`, code] }] })
}
