// @fastify/under-pressure, compress, accepts-serializer and rate-limit.
import type { ErrorContext, Thrown } from '../../../../types/internal'
import { cut, MAX_TEXT } from '../../../client-text'
import { isRateLimitText } from '../../../thrown/gate'
import { messageOf } from '../../../thrown/members'
import { byCode, byName, coded, retryArgs, type Row } from '../../rows'

const ALLOWED = 'Allowed: '

export const webPluginRows: Row[] = [
  ...byCode({
    FST_UNDER_PRESSURE: (error, context) => coded('web.unavailable', retryArgs(error.headers, context)),
    FST_CP_ERR_INVALID_CONTENT: 'web.invalid_or_missing_body',
    FST_CP_ERR_INVALID_CONTENT_ENCODING: (_error, { request }) => {
      const args = { type: cut(String(request?.headers['content-encoding']), MAX_TEXT) }
      // The other texts would call the encoding a content type.
      const code = 'web.unsupported_media_type'
      return { status: 415, entries: [{ code, args, builtInKeys: [code] }] }
    }
  }),
  ...byName({
    Error: (error, { replyStatus }) => replyStatus === 406 && messageOf(error).startsWith(ALLOWED)
      ? coded('web.not_acceptable', { types: mediaTypes(messageOf(error).slice(ALLOWED.length)) })
      : undefined
  })
]

/** accepts-serializer lists regular expressions. Those that spell one media type are shown as that type. */
function mediaTypes (list: string): string[] {
  return list.split(',')
    .map((item) => item.replace(/^\/\^?|\$?\/[a-z]?$/g, '').replace(/\\(?=[/.+-])/g, ''))
    .filter((item) => /^[\w.+-]+\/[\w.+-]+$/.test(item))
}

/** The error has no code, and a builder of the app's gives it any text. The limiter sets `Retry-After` first. */
export function isRateLimit (error: Thrown, { replyHeaders }: ErrorContext): boolean {
  const isRefusal = error.statusCode === 429 || error.statusCode === 403
  return isRefusal && (replyHeaders?.['retry-after'] !== undefined || isRateLimitText(messageOf(error)))
}
