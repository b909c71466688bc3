import { MAX_PATH } from '../http/client-text'
import type { SchemaNode } from './graph'
import type { Segment } from './shape'

export const REDACTED = '[redacted]'

const secretName = /pass(word|wd|phrase|code)|pwd|secret|token|(api|access|private)[-_ .]?key|credential|authorization|cookie|session[-_]?id|^(x-auth.*|pass|pin|otp|cv[cv]|jwt)$/i
// token_type or maxTokenCount say something about a secret without being one.
const aboutSecret = /(type|kind|mode|format|count|length)$/i

export function isSecretName (segment: Segment): boolean {
  return typeof segment === 'string' && (segment.length > MAX_PATH || (secretName.test(segment) && !aboutSecret.test(segment)))
}

export function isSecretSchema ({ schema }: SchemaNode): boolean {
  return schema.writeOnly === true || schema.format === 'password'
}
