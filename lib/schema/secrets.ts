import { MAX_PATH } from '../http/client-text'
import type { SchemaNode } from './graph'
import type { Segment } from './path'

export const REDACTED = '[redacted]'

const secretWord = /pass(word|wd|phrase|code)|pwd|secret|token|credential|authorization|cookie/i
const secretPair = /(api|access|private)[-_ .]?key|session[-_]?id/i
const secretWhole = /^(x-auth.*|pass|pin|otp|cv[cv]|jwt)$/i
// token_type or maxTokenCount say something about a secret without being one.
const aboutSecret = /(type|kind|mode|format|count|length)$/i

export function isSecretName (segment: Segment): boolean {
  if (typeof segment !== 'string') return false
  if (segment.length > MAX_PATH) return true
  const soundsSecret = secretWord.test(segment) || secretPair.test(segment) || secretWhole.test(segment)
  return soundsSecret && !aboutSecret.test(segment)
}

export function isSecretSchema ({ schema }: SchemaNode): boolean {
  return schema.writeOnly === true || schema.format === 'password'
}
