// The libraries whose errors are made to be sent: Boom, http-errors, @fastify/error and NestJS.
import type { Thrown } from '../../../types/internal'
import { isErrorStatus } from '../../codes'
import { isObject } from '../../unknown'
import { hasLibraryCode } from './internal'
import { isUpstream } from './upstream'

/** An error with which an app says what to send. */
export interface SentError {
  readonly status: number
  readonly code?: string
  /** In place of its `message` and its `headers`. */
  readonly text?: string
  readonly headers?: unknown
  /** Set where the library was given an error that existed already, whose text may be another's. */
  readonly wraps: boolean
}

export function asSent (error: Thrown): SentError | undefined {
  if (error.isBoom === true) return fromBoom(error)
  const status = isErrorStatus(error.statusCode) ? error.statusCode : error.status
  if (!isErrorStatus(status)) return undefined

  if (typeof error.expose === 'boolean') return fromHttpErrors(error, status)
  if (typeof error.getStatus === 'function' && typeof error.getResponse === 'function') return fromNest(error, status)
  const { name, code } = error
  const isAppsClass = name === 'FastifyError' && typeof code === 'string' && code !== '' && !hasLibraryCode(error)
  return isAppsClass ? { status, code, wraps: false } : undefined
}

/** It keeps `expose` on its classes, and adds it to an error only where it is given one that exists already. */
function fromHttpErrors (error: Thrown, status: number): SentError | undefined {
  if (!Object.hasOwn(error, 'expose')) return { status, wraps: false }
  // Such an error keeps a status that it had before, whichever the app asks for.
  const hadStatus = Object.keys(error).find((key) => /^(status|statusCode|expose)$/.test(key)) !== 'expose'
  return hadStatus && isUpstream(error) ? undefined : { status, wraps: true }
}

/** Only what `boomify` was given lacks `typeof`. */
function fromBoom (error: Thrown): SentError | undefined {
  const { statusCode: status, headers } = (error.output ?? {}) as Thrown
  return isErrorStatus(status) ? { status, headers, wraps: !('typeof' in error) } : undefined
}

/** Without a text in its response, the message of an `HttpException` is only the name of its class. */
function fromNest ({ response, errorCode }: Thrown, status: number): SentError {
  const texts = [isObject(response) ? response.message : response].flat().filter((text) => typeof text === 'string')
  const code = typeof errorCode === 'string' && errorCode !== '' ? errorCode : undefined
  return { status, code, text: texts.join('; '), wraps: false }
}
