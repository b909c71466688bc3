// The error that Fastify makes of a failed verdict, and whether the app has worded it.
import type { Thrown } from '../../../types/internal'
import { setStackDepth } from '../../stack'
import type { ReportedError } from '../validators/ajv/errors'

/** The text of Fastify's default formatter. Its stack would only show Fastify, and costs more than the whole reply. */
export function formatWithoutStack (errors: readonly ReportedError[], part: string): Error {
  let text = ''
  for (const { instancePath, message } of Array.isArray(errors) ? errors : []) {
    if (text !== '') text += ', '
    text += `${part}${instancePath || ''} ${message}`
  }
  // With a depth of 0, V8 would still set out to walk the stack.
  const depth = setStackDepth(undefined)
  const error = new Error(text)
  setStackDepth(depth)
  error.stack = `Error: ${text}`
  return error
}

/** Fastify's default formatter starts with the part and the first error, so any other text is the app's. */
export function formattersText ({ message, validation, validationContext }: Thrown): string | undefined {
  if (!Array.isArray(validation) || typeof message !== 'string' || message === '') return undefined
  const { instancePath, message: first } = (validation[0] ?? {}) as ReportedError
  return message.startsWith(`${validationContext}${instancePath || ''} ${first}`) ? undefined : message
}
