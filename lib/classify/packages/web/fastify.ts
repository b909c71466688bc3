// Fastify's own errors.
import type { FastifyRequest } from 'fastify'
import type { ErrorContext, ReplyDraft, Thrown } from '../../../../types/internal'
import { cut, JSON_MEDIA, MAX_TEXT, mediaTypeOf } from '../../../client-text'
import { NO_BODY } from '../../../codes'
import { byCode, coded, retryArgs, type Row } from '../../rows'

export const fastifyRows: Row[] = [
  ...byCode({
    FST_ERR_CTP_INVALID_JSON_BODY: () => unreadable('json'),
    FST_ERR_CTP_EMPTY_JSON_BODY: () => unreadable('empty'),
    FST_ERR_CTP_INVALID_CONTENT_LENGTH: 'web.invalid_or_missing_body',
    FST_ERR_ROUTE_MISSING_CONTENT_TYPE: 'web.invalid_or_missing_body',
    FST_ERR_CTP_BODY_TOO_LARGE: bodyTooLarge,
    FST_ERR_CTP_INVALID_MEDIA_TYPE: unsupportedMediaType,
    FST_ERR_HANDLER_TIMEOUT: (error, context) => coded('web.timeout', retryArgs(error.headers, context)),
    FST_ERR_BAD_URL: 'web.bad_url',
    FST_ERR_MAX_PARAM_LENGTH: 'web.uri_too_long',
    // The stream of the body broke.
    ECONNRESET: (error) => error.statusCode === 400 ? coded('web.invalid_or_missing_body') : undefined
  }),
  { name: 'SyntaxError', handle: fromParser }
]

/** Before 5.5, Fastify hands on the parser's own error, which quotes the body. */
function fromParser ({ statusCode }: Thrown, { request }: ErrorContext): ReplyDraft | undefined {
  if (statusCode !== 400 || request === undefined || request.body !== undefined) return undefined
  const { 'content-length': length, 'transfer-encoding': encoding, 'content-type': type } = request.headers
  const mayHaveBody = request.raw.httpVersionMajor > 1 || encoding !== undefined || Number(length) > 0
  const wasParsed = type !== undefined && mayHaveBody && request.method !== 'GET' && request.method !== 'HEAD'
  if (!wasParsed) return undefined
  return mediaTypeOf(type).endsWith('json') ? unreadable('json') : coded(NO_BODY)
}

function unreadable (variant: string): ReplyDraft {
  return { status: 400, entries: [{ code: NO_BODY, args: {}, builtInKeys: [`${NO_BODY}/${variant}`, NO_BODY] }] }
}

function bodyTooLarge (_error: Thrown, { request }: ErrorContext): ReplyDraft {
  const limit = request?.routeOptions.bodyLimit
  // A body within the route's limit has met the lower limit of its parser, which Fastify does not reveal.
  const known = limit !== undefined && !(Number(request!.headers['content-length']) <= limit)
  return coded('web.max_request_size', known ? { max_size: limit } : {})
}

function unsupportedMediaType (_error: Thrown, { request }: ErrorContext): ReplyDraft {
  const header = request?.headers['content-type']
  const type = header === undefined ? null : cut(mediaTypeOf(header), MAX_TEXT)
  const types = request && acceptedTypes(request, type)
  return coded('web.unsupported_media_type', types === undefined ? { type } : { type, types })
}

function acceptedTypes (request: FastifyRequest, sent: string | null): string[] | undefined {
  const schema = request.routeOptions.schema as { body?: { content?: object }, consumes?: string[] } | undefined
  if (schema?.body?.content !== undefined) return Object.keys(schema.body.content)
  const takesJson = schema?.body !== undefined && sent !== JSON_MEDIA && request.server.hasContentTypeParser(JSON_MEDIA)
  return schema?.consumes ?? (takesJson ? [JSON_MEDIA] : undefined)
}
