// Which built-in text says a violation best, and how that text shows the rule's arguments.
import type { Args } from '../../../types'
import type { Choice, Wording } from '../../../types/internal'
import { cut, JSON_MEDIA, MAX_TEXT } from '../../client-text'
import { ANY_RULE, isBuiltInCode } from '../../codes'
import { nearMiss } from '../../typos'
import { isObject, jsonCopy } from '../../unknown'
import { fieldAt, type FieldSchemas } from '../schema/field'
import { MAX_LEVELS, type Path } from '../schema/path'
import { ruleOf, typesIn } from '../schema/rules'
import { declaredTypes } from '../schema/shape'
import { isRefusedProperty, type BrokenKeyword, type ValidatedInput } from '../schema/violation'
import type { Cleared } from './gate'
import { createAllowance, type Allowance } from './near-misses'

const VAGUE: Wording = { keys: [ANY_RULE] }
const REPEATED: Wording = { keys: ['validation.type_mismatch/repeated', ANY_RULE] }

const MAX_ENUM_TEXT = 200
const MAX_EXAMPLES = 5
const MAX_VARIANTS = 100

// What each validator takes, unless its adapter has another example
const examples = new Map<unknown, string>(Object.entries({
  date: '2030-12-31',
  time: '14:30:00Z',
  'date-time': '2030-12-31T14:30:00Z',
  'iso-time': '14:30:00',
  'iso-date-time': '2030-12-31T14:30:00',
  duration: 'P1DT12H'
}))
const nouns: unknown[] = ['email', 'uri', 'date', 'time', 'date-time', 'uuid', 'hostname', 'ipv4', 'ipv6']

// Each has its name under `types/`. The name of a class, say, means nothing to a client.
const namedTypes = 'string number integer boolean array object null date file bigint set map binary'.split(' ')
const isNamedType = (type: string): boolean => namedTypes.includes(type)

const plainWordings = new Map<string, Map<string | undefined, Wording>>()
const enumWordings = new WeakMap<object, Wording>()

export function createWording (input: ValidatedInput): (violation: Cleared, field: FieldSchemas) => Wording {
  const mayCompare = createAllowance()

  /** A short list of the schema's own is spelled once, unless a member looks just like what was sent. */
  function ofEnum ({ params, value, comparedWith }: Cleared, allowed: unknown[]): Wording {
    const members = params!.allowedValues
    const isFixed = input.hasFixedRules === true && comparedWith === undefined && isObject(members) &&
      (typeof value === 'string' || isObject(value) || !allowed.includes(String(value)))
    const known = isFixed ? enumWordings.get(members) : undefined
    const wording = known ?? enumWording(allowed, value, mayCompare)
    const isWhole = wording.choices?.length === allowed.length
    if (isFixed && known === undefined && isWhole && !isLong(allowed)) enumWordings.set(members, wording)
    return wording
  }

  function ofRule (violation: Cleared, field: FieldSchemas): Wording {
    const { args, params, value, comparedWith, source } = violation
    const { code, variant, limit } = ruleOf(source.keyword)
    if (comparedWith?.length === 1 && comparedWith[0] !== undefined) return comparingWording(violation)
    if (params === undefined) return VAGUE
    if (params.sentAs !== undefined) return contentTypeWording(code, params.sentAs)
    if (isRepeated(violation, field, input)) return REPEATED
    if (source.alternatives !== undefined) return namingWording(source)
    if (code === 'validation.enum' && Array.isArray(args.allowed)) return ofEnum(violation, args.allowed)
    if (source.keyword === 'anyOf') return unionWording(params, value, hasUnion(source.path, input))
    if (source.keyword === 'type') return typeWording(violation, mayCompare)
    if (params.limit instanceof Date && limit === 'value') return dateWording(code, String(args.value))
    const isExact = params.isExact === true || (args.min !== undefined && args.min === args.max)
    if (isExact && !code.endsWith('properties')) return plainWording(code, 'exact')
    return withDetail(plainWording(code, comparedWith === undefined ? variant?.(params) : undefined), violation)
  }

  return (violation, field) => {
    const wording = ofRule(violation, field)
    const { nearMiss, besides, value } = violation
    if (besides !== undefined && besides.length <= MAX_EXAMPLES) {
      const choices = [...wording.choices ?? [], ...toChoices(besides, value)]
      return wording.choices === undefined ? { ...wording, choices, hint: 'also' } : { ...wording, choices }
    }
    // The text has named the one value already.
    if (nearMiss === undefined || (wording.choices?.length === 1 && wording.keys[0] === 'validation.enum')) {
      return wording
    }
    const { misspelt } = nearMiss
    return { ...wording, hint: misspelt === undefined ? 'suggestion' : 'misspelt', shown: { misspelt } }
  }
}

function withDetail (wording: Wording, { source: { keyword }, params = {}, offered }: Cleared): Wording {
  const { keys } = wording
  if (keyword === 'uniqueItems' && typeof params.i === 'number' && typeof params.j === 'number') {
    const [first, second] = [params.i + 1, params.j + 1].sort((a, b) => a - b)
    return { keys, hint: 'rows', shown: { first, second } }
  }
  const usual = keyword === 'format' ? params.example ?? examples.get(params.format) : undefined
  const example = offered?.find((one) => String(one).length <= MAX_TEXT) ?? usual
  return example && !keys[0]!.endsWith('/not_blank') ? { keys, hint: 'example', shown: { example } } : wording
}

function contentTypeWording (code: string, type: unknown): Wording {
  return { keys: ['web.unsupported_media_type/instead', code, ANY_RULE], shown: { type, types: [JSON_MEDIA] } }
}

function typeWording ({ source, params, value, offered }: Cleared, mayCompare: Allowance): Wording {
  const { code, variant } = ruleOf(source.keyword)
  const wording = plainWording(code, variant!(params!))
  if (offered !== undefined) {
    const ofEnum = enumWording([...offered], value, mayCompare)
    return { ...ofEnum, keys: [...ofEnum.keys.slice(0, -1), ...wording.keys] }
  }
  if (params!.type === 'date') return { keys: ['validation.format/date', ...wording.keys] }
  return typesIn(params!).every(isNamedType) ? wording : VAGUE
}

/** A default that breaks its own schema is reported as a union is. */
function hasUnion (path: Path, { root, hasFixedRules }: ValidatedInput): boolean {
  const fields = [fieldAt(root, [])]
  for (const segment of path.slice(0, MAX_LEVELS)) fields.push(fields.at(-1)!.below(segment))
  return hasFixedRules !== true || fields.some(({ reach }) => reach.some(({ schema }) => schema.anyOf ?? schema.oneOf))
}

/** The other field is named even where its value is hidden. */
function comparingWording ({ source: { keyword }, params }: Cleared): Wording {
  const { code, limit } = ruleOf(keyword)
  if (code === 'validation.enum' || keyword === 'not') return { keys: [`${code}/other`, ANY_RULE] }
  if (params?.limit instanceof Date && limit === 'value') return dateWording(code, params.limit.toJSON())
  return params !== undefined || /imum$/.test(keyword) ? plainWording(code, undefined) : VAGUE
}

/** For a violation that names properties. */
function namingWording (violation: Cleared['source']): Wording {
  const { keyword, alternatives, conflict } = violation
  const { code } = ruleOf(keyword)
  if (isRefusedProperty(violation)) return { keys: ['validation.false_schema/with', code, ANY_RULE] }
  if (conflict === undefined) return plainWording(code, 'alternatives')
  const ofPresence = alternatives![0]!.length > 1 ? 'together' : 'alternatives'
  return { keys: [`validation.not/${conflict === 'values' ? conflict : ofPresence}`, code, ANY_RULE] }
}

/** A long list of literals is called by its type. */
function unionWording ({ expected, types, literals, choices: rules }: Args, sent: unknown, isUnion: boolean): Wording {
  const listed = Array.isArray(literals) && !isLong(literals) ? toChoices(literals, sent) : undefined
  const kinds = (listed === undefined ? expected : types) as string[] | undefined
  const choices = kinds?.map((kind) => ({ kind })) ?? ruleChoices(rules as BrokenKeyword[] | undefined)
  if (choices === undefined || kinds?.every(isNamedType) === false) {
    return isUnion ? plainWording('validation.no_match', undefined) : VAGUE
  }
  return { keys: plainWording('validation.no_match', 'types').keys, choices: [...choices, ...listed ?? []] }
}

function ruleChoices (rules: BrokenKeyword[] | undefined): Choice[] | undefined {
  const hasWords = ({ keyword, params }: BrokenKeyword): boolean =>
    keyword === 'format' ? nouns.includes(params.format) : typeof params.limit === 'number'
  if (rules === undefined || !rules.every(hasWords)) return undefined
  return rules.map(({ keyword, params }) => ({ kind: String(params.format ?? keyword), value: params.limit }))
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
  // One text says an exact size, whichever of its bounds is broken.
  const stem = variant === 'exact' ? code.replace('.max_', '.min_') : code
  const wording = { keys: variant === undefined ? [code, ANY_RULE] : [`${stem}/${variant}`, code, ANY_RULE] }
  if (isBuiltInCode(code) && byVariant.size < MAX_VARIANTS) plainWordings.set(code, byVariant.set(variant, wording))
  return wording
}

/** A bound that is a date reads as that of `formatMinimum` does. */
function dateWording (code: string, date: string): Wording {
  const keys = [code.replace('.', '.format_'), code, ANY_RULE]
  return { keys, shown: { limit: date.replace('T00:00:00.000Z', '') } }
}

function enumWording (allowed: unknown[], sent: unknown, mayCompare: Allowance): Wording {
  if (allowed.length === 0) return VAGUE
  if (allowed.length === 1 && allowed[0] === true) {
    return { ...plainWording('validation.enum', 'checked'), choices: toChoices(allowed, sent) }
  }
  const searched = (): unknown[] => mayCompare(allowed.length) ? allowed : allowed.slice(0, MAX_EXAMPLES)
  const shown = isLong(allowed) ? nearestMembers(searched(), sent) : allowed
  const { keys } = plainWording('validation.enum', shown.length < allowed.length ? 'long' : undefined)
  return { keys, choices: toChoices(shown, sent) }
}

function isLong (literals: readonly unknown[]): boolean {
  const exceeds = (spelling: (literal: unknown) => string): boolean => {
    let length = 0
    return literals.some((literal) => (length += spelling(literal).length + 2) > MAX_ENUM_TEXT)
  }
  // Most long lists are so even without their quotes, and those are slow to work out.
  return exceeds((literal) => isObject(literal) ? '' : String(literal)) || exceeds((literal) => spell(literal, []))
}

function toChoices (literals: readonly unknown[], sent: unknown): Choice[] {
  const lookAlikes = [sent, ...literals].filter((one) => typeof one !== 'string' && !isObject(one)).map(String)
  return literals.map((literal) => ({ literal, text: cut(spell(literal, lookAlikes), MAX_TEXT) }))
}

/** A text is quoted where it would vanish, run into its neighbours, or look just like a value of another type. */
function spell (literal: unknown, lookAlikes: string[]): string {
  if (typeof literal !== 'string') return JSON.stringify(jsonCopy(literal))
  const isReadable = !/^$|^\s|\s$|,|\p{Cc}|^\p{Cf}+$/u.test(literal)
  return isReadable && !lookAlikes.includes(literal) ? literal : JSON.stringify(literal)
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
  const fits = (member: unknown): boolean => (length += spell(member, []).length) <= MAX_ENUM_TEXT * 0.75
  const nearest = ranked.map(({ member }) => member)
  return nearest.filter((member, index) => fits(member) || index === 0)
}
