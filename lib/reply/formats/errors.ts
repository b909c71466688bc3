import type { ErrorEntry, HttpError } from '../../../types'
import type { BuiltInFormat } from './format'

export const JSON_TYPE = 'application/json; charset=utf-8'

// eslint-disable-next-line no-control-regex
const needsEscape = /["\\\0-\x1f\ud800-\udfff]/

export const errorsFormat: BuiltInFormat = ({ exposeArguments, guidance, extend }) => ({
  contentType: JSON_TYPE,
  render (httpError) {
    const hasOnlyTexts = exposeArguments === 'never' && !guidance && !extend && isPlain(httpError)
    return hasOnlyTexts ? writePlain(httpError) : JSON.stringify(httpError.toJSON())
  }
})

function isPlain ({ errors, truncated, debug }: HttpError): boolean {
  return !truncated && debug === undefined && errors.every(({ extensions }) => extensions === undefined)
}

/** Writes the usual body faster than JSON.stringify does. A property test holds the two equal. */
function writePlain ({ errors, fingerprint }: HttpError): string {
  let body = '{"errors":[' + writeEntry(errors[0]!)
  for (let i = 1; i < errors.length; i++) body += ',' + writeEntry(errors[i]!)
  return body + (fingerprint === undefined ? ']}' : '],"fingerprint":"' + escapeJson(fingerprint) + '"}')
}

function writeEntry ({ code, message, field, in: part }: ErrorEntry): string {
  let entry = '{"code":"' + escapeJson(code) + '","message":"' + escapeJson(message)
  if (field !== undefined) entry += '","field":"' + escapeJson(field)
  if (part !== undefined) entry += '","in":"' + part
  return entry + '"}'
}

export function escapeJson (text: string): string {
  return needsEscape.test(text) ? JSON.stringify(text).slice(1, -1) : text
}
