import type { RequestPart } from '../../types'
import { MAX_PATH } from '../text'
import { MAX_LEVELS } from './path'
import { reachOf, type Node } from './schema'
import { descend, type Segment } from './shape'

export const REDACTED = '[redacted]'

const secretName = /pass(word|wd|phrase|code)|pwd|secret|token|(api|access|private)[-_ .]?key|credential|authorization|cookie|session[-_]?id|^(x-auth.*|pass|pin|otp|cv[cv]|jwt)$/i
// token_type or maxTokenCount say something about a secret without being one.
const aboutSecret = /(type|kind|mode|format|count|length)$/i

/** Whether a value, or anything that it sits in, is a secret by its place, its name or its schema. */
export function isSecret (path: Segment[], part: RequestPart | undefined, root: Node | undefined): boolean {
  if (part === 'cookie' || path.length > MAX_LEVELS || path.some(isSecretName)) return true
  if (root === undefined) return false
  let nodes = reachOf(root)
  for (const segment of path) {
    if (nodes.some(isSecretSchema)) return true
    nodes = descend(nodes, segment, reachOf, true)
  }
  return nodes.some(isSecretSchema)
}

function isSecretName (segment: Segment): boolean {
  return typeof segment === 'string' && (segment.length > MAX_PATH || (secretName.test(segment) && !aboutSecret.test(segment)))
}

function isSecretSchema ({ schema }: Node): boolean {
  return schema.writeOnly === true || schema.format === 'password'
}
