// The libraries whose errors are made to be sent: Boom, http-errors, @fastify/error, NestJS and better-auth.
import type { Thrown } from '../../types/internal'
import { isErrorStatus } from '../codes'
import { isObject } from '../unknown'
import { hasLibraryCode } from './internal'
import { statusOf } from './members'
import { isUpstream } from './upstream'

/** An error with which an app says what to send. */
export interface SentError {
  readonly status: number
  readonly code?: string
  /** In place of its `message` and its `headers`. */
  readonly text?: string
  readonly headers?: unknown
  /** Set where the library was given an error in the place of a string. The text is then that error's. */
  readonly wrapped?: Thrown
}

export function asSent (error: Thrown): SentError | undefined {
  if (error.isBoom === true) return fromBoom(error)
  const status = statusOf(error)
  if (status === undefined) return undefined

  if (typeof error.expose === 'boolean') return fromHttpErrors(error, status)
  if (typeof error.getStatus === 'function' && typeof error.getResponse === 'function') return fromNest(error, status)
  const { name, code } = error
  const isBetterAuths = name === 'APIError' && 'errorStack' in error && 'body' in error
  if (isBetterAuths) return { status }
  const isAppsClass = name === 'FastifyError' && typeof code === 'string' && code !== '' && !hasLibraryCode(error)
  return isAppsClass ? { status, code } : undefined
}

/** http-errors keeps `expose` on its classes, and adds it to an error only where it is given one. */
function fromHttpErrors (error: Thrown, status: number): SentError | undefined {
  if (!Object.hasOwn(error, 'expose')) return { status }
  // createError(404, error) keeps a status that the error had before.
  const hadStatus = Object.keys(error).find((key) => /^(status|statusCode|expose)$/.test(key)) !== 'expose'
  return hadStatus && isUpstream(error) ? undefined : { status, wrapped: error }
}

/** Only an error that `boomify` was given lacks `typeof`. */
function fromBoom (error: Thrown): SentError | undefined {
  const { statusCode: status, headers = {} } = (error.output ?? {}) as Thrown
  return isErrorStatus(status) ? { status, headers, wrapped: 'typeof' in error ? undefined : error } : undefined
}

/** Without a text in its response, the message of an `HttpException` is only the name of its class. */
function fromNest ({ response, errorCode }: Thrown, status: number): SentError {
  const texts = [isObject(response) ? response.message : response].flat().filter((text) => typeof text === 'string')
  const code = typeof errorCode === 'string' && errorCode !== '' ? errorCode : undefined
  const isError = isObject(response) && (response instanceof Error || 'stack' in response || isUpstream(response))
  return { status, code, text: texts.join('; '), wrapped: isError ? response as Thrown : undefined }
}
