// The one gate between a violation and a reply: it decides which values and sentences may be shown.
import type { Args } from '../../../types'
import type { Granted, Template } from '../../../types/internal'
import { cut, MAX_TEXT } from '../../client-text'
import { verbatim } from '../../template'
import { isObject } from '../../unknown'
import { fieldAt, isComparedWithSecret, secretsIn, type FieldSchemas } from '../schema/field'
import type { SchemaNode } from '../schema/graph'
import { fieldOf, resolveDataPointer, type Path } from '../schema/path'
import { ruleOf } from '../schema/rules'
import { isSecretName, mayTellMembers, REDACTED } from '../schema/secrets'
import { declaredTypes, offeredBy } from '../schema/shape'
import type { ValidatedInput, Violation } from '../schema/violation'
import { echo, echoArgs, toJsonArgs } from './echo'
import { shownPath } from './keys'
import { createNearMissFinder, type NearMiss } from './near-misses'

declare const kCleared: unique symbol

/** What may be shown of a violation. An entry is made of nothing else, and only the gate can make one of these. */
export interface Cleared {
  readonly [kCleared]: true
  readonly source: Omit<Violation, 'params' | 'value' | 'text' | 'comparedWith' | 'besides' | 'nameRule'>
  /** The rule's own arguments. */
  readonly args: Args
  readonly invalid: unknown
  readonly template: Granted<Template> | undefined
  readonly nearMiss: NearMiss | undefined
  readonly comparedWith: Violation['comparedWith']
  /** These serve only a built-in text. They are absent where they are secret. */
  readonly params: Violation['params'] | undefined
  readonly value: unknown
  readonly besides: Violation['besides']
  /** From the schema: the members of an enum for a value of another type, or an example for one of another form. */
  readonly offered: readonly unknown[] | undefined
}

export type Gate = (violation: Violation, field: FieldSchemas, nodes: readonly SchemaNode[]) => Cleared

/** What the gate has found out about one violation. */
interface Secrecy {
  readonly violation: Violation
  readonly field: FieldSchemas
  readonly isSecret: boolean
  /** Its limit is another field's, and whether that may be shown. */
  readonly limit: 'own' | 'borrowed' | 'hidden'
}

// A request with more secrets than this is taken to be quoted by any text.
const MAX_SECRETS = 200
const MAX_APP_TEXT = 500
// One or two characters are in any sentence.
const MIN_QUOTED = 3
// These say what kind of value is wanted, and never repeat one.
const harmless: ReadonlySet<string> = new Set(['expected', 'format'])

/** Without `echoes`, no value of the client's is shown. */
export function createGate (input: ValidatedInput, echoes: boolean): Gate {
  const { root, data, part, isThrown = false } = input
  const mayRepeat = echoes && !isThrown
  const findNearMiss = createNearMissFinder(input)
  const crashTexts = quotable((input.crashes ?? []).map((crash) => isObject(crash) ? crash.message : crash))
  let secrets: string[] | 'too many' | undefined

  function quotesSecret (text: unknown, path: Path, alsoHidden: unknown[]): boolean {
    // The name of the field is in the reply anyway.
    const field = fieldOf(path).toLowerCase()
    if (printed(text).length < MIN_QUOTED || field.includes(printed(text))) return false
    if (secrets === undefined) {
      const found = part === 'cookie' ? leavesIn(data) : secretsIn(fieldAt(root, []), data, MAX_SECRETS)
      secrets = found === undefined || found.length > MAX_SECRETS ? 'too many' : quotable(found)
    }
    if (secrets === 'too many') return true
    if (secrets.length === 0 && alsoHidden.length === 0) return false
    const all = [...secrets, ...quotable(leavesIn(alsoHidden))].filter((secret) => !field.includes(secret))
    return quotes(text, all)
  }

  function mayList (members: readonly unknown[], path: Path, field: FieldSchemas): boolean {
    const name = path.findLast((segment) => typeof segment === 'string')
    return mayTellMembers(name, members, part === 'header') && !members.some((one) => hasSecretInside(one, field))
  }

  function isHidden (name: string, param: unknown, { violation, field, isSecret, limit }: Secrecy): boolean {
    // The values that a secret may have are secrets too.
    const isListed = name === 'allowed' || name === 'literals'
    if (isListed ? isSecret || limit !== 'own' : limit === 'hidden' && name !== 'comparison') return true
    if (isListed && Array.isArray(param) && !mayList(param, violation.path, field)) return true
    const { generic = false } = ruleOf(violation.keyword)
    if (!generic && limit === 'own' && (input.hasFixedRules === true || harmless.has(name))) return false

    // Code that has seen the data may have put any of it into a parameter.
    const { value, path } = violation
    return leavesIn(param).some((leaf) => {
      const mayBeValue = generic && ((isSecret && typeof leaf === 'string') || (!mayRepeat && leaf === value))
      return mayBeValue || quotesSecret(leaf, path, generic && isSecret ? [value] : [])
    })
  }

  return (violation, field, nodes) => {
    const { value, path, text } = violation
    const comparedWith = violation.comparedWith ?? comparedInSchema(violation, field)
    const shown = shownPath(path, input)
    // A text or a parameter of the rule may quote a key that is not shown.
    const hiddenKeys = shown === path ? [] : path.filter((key, level) => key !== shown[level])
    const isSecretField = hasSecretValue(violation, field, input) || (!isThrown && shown !== path) ||
      comparedWith?.some((other) => mayBeSecret(root, other)) === true
    const miss = isSecretField || isThrown || comparedWith !== undefined ? undefined : findNearMiss(violation)
    // The value under a misspelt name of a secret is that secret.
    const isSecret = isSecretField || miss?.secret === true
    const borrowed = isSecret || !mayRepeat || comparedWith?.includes(undefined) ? 'hidden' : 'borrowed'
    const secrecy: Secrecy = { violation, field, isSecret, limit: comparedWith === undefined ? 'own' : borrowed }

    const rule = ruleOf(violation.keyword)
    const given = rule.args(violation.params, nodes)
    const args = comparedWith !== undefined || rule.generic === true ? echoArgs(given) : toJsonArgs(given)
    const hidden: unknown[] = []
    for (const name in given) {
      if (!isHidden(name, given[name], secrecy) && !hiddenKeys.includes(given[name] as never)) continue
      hidden.push(given[name])
      args[name] = REDACTED
    }
    const isTextSafe = text !== undefined && !quotes(text, [...crashTexts, ...quotable(hiddenKeys)]) &&
      !quotesSecret(text, path, isSecret || !mayRepeat ? [value, hidden] : hidden)
    const offered = offeredBy(nodes, violation.keyword)
    const mayOffer = offered !== undefined && !isHidden('allowed', offered, {
      ...secrecy, isSecret: hasSecretValue({ ...violation, value: undefined }, field, input)
    })
    return {
      source: shown === path ? violation : { ...violation, path: shown },
      args,
      invalid: invalidOf(isThrown ? undefined : value, isSecret, echoes),
      template: isTextSafe ? verbatim(cut(text, MAX_APP_TEXT)) as Granted<Template> : undefined,
      nearMiss: isSecret || hidden.length > 0 ? undefined : miss,
      comparedWith: comparedWith?.map((other) => other && shownPath(other, input)),
      params: hidden.length > 0 ? undefined : violation.params,
      value: isSecret ? undefined : value,
      besides: isSecret || !mayList(violation.besides ?? [], path, field) ? undefined : violation.besides,
      offered: mayOffer ? offered : undefined
    } satisfies Omit<Cleared, typeof kCleared> as unknown as Cleared
  }
}

/** The gate where only the value is in doubt: the rule's arguments all stand in the schema, and list no values. */
export function clearValue (
  violation: Violation,
  field: FieldSchemas,
  input: ValidatedInput,
  echoes: boolean
): unknown {
  return invalidOf(input.isThrown ? undefined : violation.value, hasSecretValue(violation, field, input), echoes)
}

function hasSecretValue ({ value, path }: Violation, field: FieldSchemas, input: ValidatedInput): boolean {
  return input.part === 'cookie' || field.isSecret || standsForSecret(value, field) ||
    isComparedWithSecret(input.root, path, field)
}

function hasSecretInside (value: unknown, field: FieldSchemas): boolean {
  return isObject(value) && secretsIn(field, value, 0) === undefined
}

function mayBeSecret (root: SchemaNode | undefined, path: Path | undefined): boolean {
  const field = path && fieldAt(root, path)
  return field !== undefined && (field.isSecret || field.holdsSecret())
}

function invalidOf (value: unknown, isSecret: boolean, echoes: boolean): unknown {
  return echoes && (!isSecret || value === undefined) ? echo(value) : REDACTED
}

/** A validator may report the limit of a `$data` rule as if it were the schema's own. */
function comparedInSchema ({ keyword, path }: Violation, { pointers }: FieldSchemas): Violation['comparedWith'] {
  if (pointers.length === 0) return undefined
  const keywords = keyword === 'enum' || keyword === 'const' ? ['enum', 'const'] : [keyword]
  const paths = pointers.filter((rule) => keywords.includes(rule.keyword)).map(({ pointer }) => {
    return pointer.endsWith('#') ? undefined : resolveDataPointer(pointer, path)
  })
  return paths.length === 0 ? undefined : paths
}

/** A text or a number in the place of an object or a list: JSON that came as text/plain, or was encoded twice. */
function standsForSecret (value: unknown, { holdsSecret, reach }: FieldSchemas): boolean {
  if (isObject(value) || value === undefined || value === null) return false
  if (holdsSecret()) return true
  const keys = typeof value === 'string' && /[:=]/.test(value)
    ? cut(value, MAX_TEXT).match(/[\w-]+(?=\\*["']? ?[:=])/g)
    : null
  if (keys?.some(isSecretName) !== true) return false
  // A schema that does not say what it wants may want an object.
  const types = reach.flatMap(({ schema }) => declaredTypes(schema))
  return !types.includes('string') || types.includes('object') || types.includes('array')
}

function leavesIn (value: unknown, depth = 0): unknown[] {
  if (!isObject(value) || value instanceof Date) return [value]
  return depth > 6 || ArrayBuffer.isView(value)
    ? []
    : Object.values(value).flatMap((inner) => leavesIn(inner, depth + 1))
}

function printed (value: unknown): string {
  const isPrintable = ['string', 'number', 'bigint'].includes(typeof value)
  const text = value instanceof Date ? value.toJSON() ?? '' : String(isPrintable ? value : '')
  return text.trim().toLowerCase()
}

function quotable (values: unknown[]): string[] {
  return values.map((value) => cut(printed(value), 24)).filter((text) => text.length >= MIN_QUOTED)
}

/** A longer secret is found however it was quoted or escaped. */
function quotes (text: unknown, secrets: string[]): boolean {
  const bare = (one: string): string => one.replace(/&#?\w+;|%[\da-f]{2}|[^\p{L}\p{N}]/gu, '')
  const sentence = printed(text)
  const bareSentence = bare(sentence)
  return secrets.some((secret) => {
    return sentence.includes(secret) || (bare(secret).length > 5 && bareSentence.includes(bare(secret)))
  })
}
