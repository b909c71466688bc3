// Which built-in text says a violation best, and how that text shows the rule's arguments.
import type { Args } from '../../types'
import { cut, MAX_TEXT } from '../client-text'
import { ANY_RULE, isBuiltInCode } from '../codes'
import { nearMiss } from '../typos'
import { createAllowance, type Allowance } from './near-misses'
import type { FieldSchemas } from './schema/field'
import type { Rule } from './schema/rules'
import { declaredTypes } from './schema/shape'
import type { Cleared } from './secrets'
import type { ValidatedInput } from './violation'

export interface Wording {
  /** Best first. */
  readonly keys: readonly string[]
  /** What the built-in text shows in place of an argument. */
  readonly shown?: Readonly<Args>
}

const VAGUE: Wording = { keys: [ANY_RULE] }
const REPEATED: Wording = { keys: ['validation.type_mismatch/repeated', ANY_RULE] }

const MAX_ENUM_TEXT = 200
const MAX_EXAMPLES = 5
const MAX_VARIANTS = 100

const plainWordings = new Map<string, Map<string | undefined, Wording>>()

export function createWording (input: ValidatedInput): (violation: Cleared, rule: Rule, info: FieldSchemas) => Wording {
  const mayCompare = createAllowance()

  return (violation, rule, info) => {
    const { code } = rule
    const { args, params, value, source: { keyword, alternatives } } = violation
    if (params === undefined) return VAGUE
    if (isRepeated(violation, info, input)) return REPEATED
    if (Array.isArray(args.allowed) && code === 'validation.enum') return enumWording(args.allowed, value, mayCompare)
    if (params.limit instanceof Date && rule.limit === 'value') return dateWording(code, String(args.value))
    if (violation.comparedWith !== undefined) return plainWording(code, undefined)
    if (alternatives === undefined) return plainWording(code, rule.variant?.(params))
    const excludeEachOther = keyword === 'not' && alternatives[0]!.length > 1
    return plainWording(code, excludeEachOther ? 'together' : 'alternatives')
  }
}

/** A query parameter that was given twice arrives as a list. */
function isRepeated (
  { source: { keyword, path }, value }: Cleared,
  { reach }: FieldSchemas,
  { part }: ValidatedInput
): boolean {
  const isList = part === 'query' && path.length === 1 && Array.isArray(value) && value.length > 1
  if (!isList || !['type', 'enum', 'const', 'anyOf'].includes(keyword)) return false
  return !reach.some(({ schema }) => declaredTypes(schema).includes('array'))
}

/** Remembered, because a key that was just put together is slow to look up. */
function plainWording (code: string, variant: string | undefined): Wording {
  const byVariant = plainWordings.get(code) ?? new Map<string | undefined, Wording>()
  const known = byVariant.get(variant)
  if (known !== undefined) return known
  const wording = { keys: variant === undefined ? [code, ANY_RULE] : [`${code}/${variant}`, code, ANY_RULE] }
  if (isBuiltInCode(code) && byVariant.size < MAX_VARIANTS) plainWordings.set(code, byVariant.set(variant, wording))
  return wording
}

/** A bound that is a date reads as that of `formatMinimum` does. */
function dateWording (code: string, date: string): Wording {
  const keys = [code.replace('.', '.format_'), code, ANY_RULE]
  return { keys, shown: { limit: date.replace('T00:00:00.000Z', '') } }
}

function enumWording (allowed: unknown[], sent: unknown, mayCompare: Allowance): Wording {
  let length = 0
  const isLong = allowed.some((member) => (length += spell(member, sent).length + 2) > MAX_ENUM_TEXT)
  const shown = isLong
    ? nearestMembers(mayCompare(allowed.length) ? allowed : allowed.slice(0, MAX_EXAMPLES), sent)
    : allowed
  const { keys } = plainWording('validation.enum', shown.length < allowed.length ? 'long' : undefined)
  return { keys, shown: { allowed: shown.map((member) => cut(spell(member, sent), MAX_TEXT)) } }
}

/** A text is quoted where it would vanish, run into its neighbours, or look just like what was sent. */
function spell (member: unknown, sent: unknown): string {
  if (typeof member !== 'string') return JSON.stringify(member)
  const looksLikeSent = typeof sent !== 'string' && typeof sent !== 'object' && String(sent) === member
  const isReadable = !/^$|^\s|\s$|,|\p{Cc}|^\p{Cf}+$/u.test(member)
  return isReadable && !looksLikeSent ? member : JSON.stringify(member)
}

/** A near miss, then those that hold what was sent, then those that start as it does. */
function nearestMembers (allowed: unknown[], sent: unknown): unknown[] {
  const text = typeof sent === 'object' ? '' : cut(String(sent), MAX_TEXT).toLowerCase()
  const miss = nearMiss(sent, allowed)
  function nearness (member: unknown): number {
    if (member === miss) return 3 * MAX_TEXT
    if (typeof member === 'number' && typeof sent === 'number') return -Math.abs(member - sent)
    const other = String(member).toLowerCase()
    let shared = 0
    while (shared < text.length && other[shared] === text[shared]) shared++
    return other.includes(text) ? MAX_TEXT + shared : shared
  }

  const ranked: Array<{ member: unknown, score: number }> = []
  for (const member of allowed) {
    const score = nearness(member)
    if (ranked.length === MAX_EXAMPLES && score <= ranked.at(-1)!.score) continue
    ranked.splice(ranked.findLastIndex((other) => other.score >= score) + 1, 0, { member, score })
    ranked.splice(MAX_EXAMPLES)
  }
  let length = 0
  const fits = (member: unknown): boolean => (length += spell(member, sent).length) <= MAX_ENUM_TEXT * 0.75
  const nearest = ranked.map(({ member }) => member)
  return nearest.filter((member, index) => fits(member) || index === 0)
}
