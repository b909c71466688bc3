// @fastify/under-pressure, compress and accepts-serializer. Plugins whose errors only carry a status need no row.
import { cut, MAX_TEXT } from '../../http/client-text'
import { byCode, byName, coded, messageOf, retryArgs, type Row } from '../../handlers/rows'

const ALLOWED = 'Allowed: '

export const webPluginRows: Row[] = [
  ...byCode({
    FST_UNDER_PRESSURE: (error, context) => coded('web.unavailable', retryArgs(error.headers, context)),
    FST_CP_ERR_INVALID_CONTENT: 'web.invalid_or_missing_body',
    FST_CP_ERR_INVALID_CONTENT_ENCODING: (_error, { request }) =>
      coded('web.unsupported_media_type', { type: cut(String(request?.headers['content-encoding']), MAX_TEXT) })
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
