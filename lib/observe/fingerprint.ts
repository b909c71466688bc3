import { createHash, randomUUID } from 'node:crypto'
import type { HttpError } from '../../types'
import type { Scene } from '../../types/internal'
import { ask } from '../guard/callbacks'
import type { Settings } from '../options'

type Provider = (httpError: HttpError) => string

// Version ff and ids of all zeros are invalid, and only a later version may have more fields.
const traceparent = /^(?!ff)(?:00-(?=.{52}$)|(?!00)[\da-f]{2}-)(?!0{32})([\da-f]{32})-(?!0{16})[\da-f]{16}-[\da-f]{2}(?:-.*)?$/

let salt: string | undefined
let serial = 0

const requestId: Provider = ({ request }) => request === undefined ? randomUUID() : String(request.id)

const providers: Record<Extract<Settings['fingerprint'], string>, Provider> = {
  uuid: () => randomUUID(),
  // The salt and the serial number keep it unique within one millisecond, across processes too.
  md5 ({ refinedError }) {
    salt ??= randomUUID()
    return createHash('md5').update(`${(refinedError as object | undefined)?.constructor?.name} ${Date.now()} ${salt} ${serial++}`).digest('hex')
  },
  'request-id': requestId,
  'trace-id': (httpError) => traceparent.exec(String(httpError.request?.headers.traceparent))?.[1] ?? requestId(httpError)
}

export function createFingerprint ({ fingerprint }: Settings): (httpError: HttpError, scene: Scene) => string | undefined {
  if (fingerprint === false) return () => undefined
  const provider = typeof fingerprint === 'function' ? fingerprint : providers[fingerprint === true ? 'uuid' : fingerprint]
  return (httpError, scene) => {
    const value: unknown = ask('the fingerprint', provider, httpError, scene)
    return typeof value === 'string' || typeof value === 'number' ? String(value) : randomUUID()
  }
}
