import { createHash, randomUUID } from 'node:crypto'
import type { HttpError } from '../../types'
import type { ErrorContext } from '../../types/internal'
import { ask } from '../callbacks'
import type { Settings } from '../options'

type FingerprintProvider = (httpError: HttpError) => string

export type Fingerprint = (httpError: HttpError, context: ErrorContext) => string | undefined

// W3C Trace Context: version ff and ids of all zeros are invalid, and only a later version may have more fields.
const version = /(?!ff)(?:00-(?=.{52}$)|(?!00)[\da-f]{2}-)/
const ids = /(?!0{32})([\da-f]{32})-(?!0{16})[\da-f]{16}-[\da-f]{2}(?:-.*)?/
const traceparent = new RegExp(`^${version.source}${ids.source}$`)

let salt: string | undefined
let serial = 0

function requestId ({ request }: HttpError): string {
  return request === undefined ? randomUUID() : String(request.id)
}

function traceId (httpError: HttpError): string {
  const header = String(httpError.request?.headers.traceparent)
  return traceparent.exec(header)?.[1] ?? requestId(httpError)
}

/** The salt and the serial number keep it unique within one millisecond, across processes too. */
function md5 ({ refinedError }: HttpError): string {
  salt ??= randomUUID()
  const className = (refinedError as object | undefined)?.constructor?.name
  return createHash('md5').update(`${className} ${Date.now()} ${salt} ${serial++}`).digest('hex')
}

const providers: Record<Extract<Settings['fingerprint'], string>, FingerprintProvider> = {
  uuid: () => randomUUID(),
  md5,
  'request-id': requestId,
  'trace-id': traceId
}

export function createFingerprint ({ fingerprint }: Settings): Fingerprint {
  if (fingerprint === false) return () => undefined
  const chosen = fingerprint === true ? 'uuid' : fingerprint
  const provider = typeof chosen === 'function' ? chosen : providers[chosen]
  return (httpError, context) => {
    const value: unknown = ask('the fingerprint', provider, httpError, context)
    return typeof value === 'string' || typeof value === 'number' ? String(value) : randomUUID()
  }
}
