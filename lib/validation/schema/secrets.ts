// What makes a value a secret: its name, or its schema.
import { MAX_PATH } from '../../client-text'
import { leadingTo, referenceOf, targetOf, type SchemaNode } from './graph'
import type { Schema } from './keywords'
import type { Segment } from './path'
import { namesOf } from './shape'

export const REDACTED = '[redacted]'

/** Stands for a part of a library's schema that cannot be followed, and so may be a secret. */
export const UNREADABLE: Schema = Object.freeze({ writeOnly: true })

// These count inside a word too, as in 'newpassword'.
const secretStem = /pass ?(word|wd|phrase|code)|pwd|secret|token|credential|authorization|cookie/
const secretPair = /(api|access|private) ?key|session ?id|^x auth/
const secretWord = /\b(pass|pin|pincode|[ht]?otp|cv[cv]|jwt)s?\b/
// token_type or maxTokenCount say something about a secret without being one.
const aboutSecret = /(\b|token|secret|password)(type|kind|mode|format|count|length)$/

export function isSecretName (segment: Segment): boolean {
  if (typeof segment !== 'string') return false
  if (segment.length > MAX_PATH) return true
  const words = wordsOf(segment)
  const soundsSecret = secretStem.test(words) || secretStem.test(segment.toLowerCase()) ||
    secretPair.test(words) || secretWord.test(words)
  return soundsSecret && !aboutSecret.test(words)
}

/** `newOTPCode2` as `new otp code` */
function wordsOf (name: string): string {
  return name.replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|[^A-Za-z]+/g, ' ').trim().toLowerCase()
}

export function isSecretSchema (node: SchemaNode): boolean {
  const { schema } = node
  const leadsNowhere = typeof referenceOf(schema) === 'string' && targetOf(node) === undefined
  return schema.writeOnly === true || schema.format === 'password' || leadsNowhere
}

/** Whether a value of this schema may have a secret anywhere in it. */
export const holdsSecret = leadingTo((node) => isSecretSchema(node) || namesOf([node]).some(isSecretName))
