// What makes a value a secret: its name, or its schema.
import { MAX_PATH } from '../../client-text'
import { isObject } from '../../unknown'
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

// The headers whose values a client has to choose from
const negotiating = /^(content-type|accept(-.+)?|(.+-)?version)$/i
const plainWord = /^(?=.*[aeiouy])[a-z]{2,14}$/
// A currency, a country or a status; a language with its script and region; a part of a country
const standardCode = /^([a-zA-Z]{1,3}|\d{1,3}|[a-z]{2,3}([-_][A-Z][a-z]{3})?([-_]([A-Z]{2}|\d{3}))?|[A-Z]{2}-\w{1,3})$/

export function isSecretName (segment: Segment): boolean {
  if (typeof segment !== 'string') return false
  if (segment.length > MAX_PATH) return true
  const words = wordsOf(segment)
  const soundsSecret = secretStem.test(words) || secretStem.test(segment.toLowerCase()) ||
    secretPair.test(words) || secretWord.test(words)
  return soundsSecret && !aboutSecret.test(words)
}

/** Whether the values that a schema lists for a field may be told. A `const` can be the server's own credential. */
export function mayTellMembers (name: Segment | undefined, members: readonly unknown[], isHeader: boolean): boolean {
  if (isHeader) return negotiating.test(String(name))
  const mayBeCredential = typeof name === 'string' && /(key|code|signature)s?$/.test(wordsOf(name))
  return members.every((member) => {
    if (!isObject(member)) return !mayBeCredential || isPlainMember(member)
    return Object.entries(member).every(([key, inner]) => mayTellMembers(mayBeCredential ? name : key, [inner], false))
  })
}

function isPlainMember (member: unknown): boolean {
  const text = String(member)
  const words = wordsOf(text).split(' ')
  const areWords = /^[-a-z_. ]*$/i.test(text) && words.length <= 3 && words.every((word) => plainWord.test(word))
  return text === '' || areWords || standardCode.test(text)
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
