// The one gate between a violation and a reply: it decides which values and sentences may be shown.
import type { Args } from '../../types'
import { isObject } from '../guard/is-object'
import { cut, MAX_TEXT } from '../http/client-text'
import { fieldInfo, secretsIn, type FieldInfo } from '../schema/field'
import type { SchemaNode } from '../schema/graph'
import { dataPointerOf } from '../schema/keywords'
import { resolveDataPointer } from '../schema/path'
import { ruleOf } from '../schema/rules'
import { isSecretName, REDACTED } from '../schema/secrets'
import { declaredTypes } from '../schema/shape'
import { createNearMissFinder, type NearMiss } from './near-misses'
import { echo, echoArgs, toJsonArgs } from './values'
import type { ValidatedInput, Violation } from './violation'

declare const kCleared: unique symbol

/** What may be shown of a violation. An entry is made of nothing else, and only the gate can make one of these. */
export interface Cleared extends Violation {
  readonly [kCleared]: true
  /** The rule's own arguments. `params` and `value` serve only to choose a text, and are empty where they are hidden. */
  readonly args: Args
  readonly invalid: unknown
  /** Set where `args` do not tell the rule. */
  readonly isRuleHidden: boolean
  readonly nearMiss: NearMiss | undefined
}

export type Gate = (violation: Violation, info: FieldInfo, nodes: readonly SchemaNode[]) => Cleared

// A request with more secrets than this is taken to be quoted by any text.
const MAX_SECRETS = 200
// These say what kind of value is wanted, and never repeat one.
const harmless: ReadonlySet<string> = new Set(['expected', 'format', 'comparison'])

/** Without `echoes`, no value of the client's is shown. */
export function createGate (input: ValidatedInput, echoes: boolean): Gate {
  const { root, part, isThrown = false } = input
  const mayRepeat = echoes && !isThrown
  const findNearMiss = createNearMissFinder(input)
  let secrets: string[] | undefined

  function quotesSecret (text: unknown, field: string, hidden: unknown[] = []): boolean {
    secrets ??= quotable(part === 'cookie' ? leavesIn(input.data) : secretsIn(root, input.data, MAX_SECRETS))
    const all = [...secrets, ...quotable(hidden)].filter((secret) => !field.toLowerCase().includes(secret))
    return secrets.length >= MAX_SECRETS || (all.length > 0 && quotes(text, all))
  }

  return (violation, info, nodes) => {
    const { value, keyword, text } = violation
    const rule = ruleOf(keyword)
    const comparedWith = violation.comparedWith ?? comparedInSchema(violation, info)
    const others = comparedWith?.map((path) => path && fieldInfo(root, path))
    const isSecretField = part === 'cookie' || info.secret || standsForSecret(value, info) ||
      others?.some((other) => other?.secret === true || other?.holdsSecret === true) === true
    const miss = isSecretField || others !== undefined ? undefined : findNearMiss(violation)
    // The value under a misspelt name of a secret is that secret.
    const isSecret = isSecretField || miss?.secret === true

    const given = rule.args(violation.params, nodes)
    const isCopied = others !== undefined || rule.generic === true
    const hidesLimit = others !== undefined && (isSecret || !mayRepeat || others.includes(undefined))
    function isHidden (name: string): boolean {
      // The values that a secret may have are secrets too.
      if (name === 'allowed' || name === 'literals') {
        if (isSecret || others !== undefined) return true
      } else if (hidesLimit && name !== 'comparison') return true
      if ((input.hasFixedRules === true && !isCopied) || (harmless.has(name) && !isCopied)) return false
      return leavesIn(given[name]).some((param) => {
        // The parameters of a keyword that we do not know may repeat the client's value.
        const mayBeValue = rule.generic === true && ((isSecret && typeof param === 'string') || (!mayRepeat && param === value))
        return mayBeValue || quotesSecret(param, info.field, isSecret && isCopied ? [value] : [])
      })
    }

    const hiddenNames = Object.keys(given).filter(isHidden)
    const hiddenValues = text === undefined ? [] : [isSecret || !mayRepeat ? value : [], hiddenNames.map((name) => given[name])]
    const isTextSafe = text !== undefined && !quotesSecret(text, info.field, hiddenValues.flatMap((one) => leavesIn(one)))
    const args = isCopied ? echoArgs(given) : toJsonArgs(given)
    for (const name of hiddenNames) args[name] = REDACTED
    const isRuleHidden = hiddenNames.length > 0
    return {
      ...violation,
      params: isRuleHidden ? {} : violation.params,
      value: isSecret ? undefined : value,
      text: isTextSafe ? text : undefined,
      comparedWith,
      args,
      invalid: invalidOf(isThrown ? undefined : value, isSecret, echoes),
      isRuleHidden,
      nearMiss: isSecret || isRuleHidden || isThrown ? undefined : miss
    } as Cleared
  }
}

function invalidOf (value: unknown, isSecret: boolean, echoes: boolean): unknown {
  return echoes && (!isSecret || value === undefined) ? echo(value) : REDACTED
}

/** A validator may report the limit of a `$data` rule as if it were the schema's own. */
function comparedInSchema ({ keyword, path }: Violation, { reach, compares }: FieldInfo): Violation['comparedWith'] {
  if (!compares) return undefined
  const keywords = keyword === 'enum' || keyword === 'const' ? ['enum', 'const'] : [keyword]
  const pointers = reach.flatMap(({ schema }) => keywords.flatMap((name) => [schema[name]].flat().map(dataPointerOf)))
  const paths = pointers.filter((pointer) => pointer !== undefined).map((pointer) => {
    return pointer.endsWith('#') ? undefined : resolveDataPointer(pointer, path)
  })
  return paths.length === 0 ? undefined : paths
}

/** A text or a number in the place of an object or a list: JSON that came as text/plain, or was encoded twice. */
function standsForSecret (value: unknown, { holdsSecret, reach }: FieldInfo): boolean {
  if (isObject(value) || value === undefined || value === null) return false
  if (holdsSecret) return true
  const keys = typeof value === 'string' ? cut(value, MAX_TEXT).match(/[\w-]+(?=\\*["']? ?[:=])/g) : null
  return keys?.some(isSecretName) === true &&
    reach.some(({ schema }) => declaredTypes(schema).some((type) => type === 'object' || type === 'array'))
}

function leavesIn (value: unknown, depth = 0): unknown[] {
  if (!isObject(value) || value instanceof Date) return [value]
  return depth > 4 || ArrayBuffer.isView(value) ? [] : Object.values(value).flatMap((inner) => leavesIn(inner, depth + 1))
}

function printed (value: unknown): string {
  const isPrintable = ['string', 'number', 'bigint'].includes(typeof value)
  const text = value instanceof Date ? value.toJSON() ?? '' : String(isPrintable ? value : '')
  return text.trim().toLowerCase()
}

/** One or two characters are in any sentence. */
function quotable (values: unknown[]): string[] {
  return values.map((value) => cut(printed(value), 24)).filter((text) => text.length > 2)
}

/** A longer secret is found however it was quoted or escaped. */
function quotes (text: unknown, secrets: string[]): boolean {
  const bare = (one: string): string => one.replace(/&#?\w+;|%[\da-f]{2}|[^\p{L}\p{N}]/gu, '')
  const sentence = printed(text)
  const bareSentence = bare(sentence)
  return secrets.some((secret) => sentence.includes(secret) || (bare(secret).length > 5 && bareSentence.includes(bare(secret))))
}
