// A client that leaves before it has its reply.
import type { ErrorContext, ReplyDraft, Thrown } from '../../../../types/internal'
import { isObject } from '../../../unknown'
import { coded, type Row } from '../../rows'

const abortCodes = ['ERR_CANCELED', 'ERR_STREAM_PREMATURE_CLOSE', 'FST_MP_PREMATURE_CLOSE', 'ECONNRESET']

export const abortRows: Row[] = [
  { name: 'AbortError', handle },
  ...abortCodes.map((code) => ({ code, handle }))
]

/** Whether an error is what an abort makes: of a signal, of a stream, or of the request's own body. */
export function isAbort (error: unknown): boolean {
  if (!isObject(error)) return false
  if (error.code === 'ECONNRESET') return error.message === 'aborted'
  return error.name === 'AbortError' || abortCodes.includes(error.code as string)
}

function handle (error: Thrown, { request }: ErrorContext): ReplyDraft | undefined {
  const hasLeft = request?.raw.socket?.destroyed === true
  return hasLeft && isAbort(error) ? coded('web.client_closed') : undefined
}
