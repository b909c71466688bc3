// Fastify's own reply, with the entries beside it.
import { STATUS_CODES } from 'node:http'
import type { HttpError } from '../../../types'
import { JSON_TYPE } from './errors'
import type { BuiltInFormat } from './format'

export const fastifyFormat: BuiltInFormat = () => ({
  contentType: JSON_TYPE,
  render: (httpError) => JSON.stringify(toFastifyBody(httpError))
})

export function toFastifyBody (httpError: HttpError): object {
  const { status, errors } = httpError
  const { code, message } = errors[0]!
  const standard = { statusCode: status, code, error: STATUS_CODES[status], message }
  // They come first, and no member of the app's replaces them.
  return { ...standard, ...httpError.toJSON(), ...standard }
}
