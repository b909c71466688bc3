// The entry that a violation becomes.
import type { Args } from '../../types'
import type { EntryDraft } from '../../types/internal'
import { cut } from '../http/client-text'
import { fieldInfo, type FieldInfo } from '../schema/field'
import { branchesOf, facetsOf, type SchemaNode } from '../schema/graph'
import { appCode, missingCode, ruleOf, type Rule } from '../schema/rules'
import { REDACTED } from '../schema/secrets'
import { typesOf } from '../schema/shape'
import { createNearMissFinder } from './near-misses'
import { echo, echoArgs, toJsonArgs } from './values'
import type { ValidatedInput, Violation } from './violation'
import { repeatedWording, VAGUE, wordingOf, type Wording } from './wording'

/** A violation, with what its field adds to it. */
interface PlacedViolation {
  readonly violation: Violation
  readonly rule: Rule
  readonly info: FieldInfo
  /** Its own schemas, then those of the field. */
  readonly nodes: readonly SchemaNode[]
  readonly secret: boolean
}

interface EntryContent {
  readonly code: string
  readonly args: Args
  readonly wording: Wording
}

export const MAX_APP_TEXT = 500

/** Without `echoes`, the client's value is in no entry. */
export function createEntryMaker (input: ValidatedInput, echoes: boolean): (violation: Violation) => EntryDraft {
  const { root, part } = input
  const findNearMiss = createNearMissFinder(input)

  function contentOf (placed: PlacedViolation): EntryContent {
    const { violation, rule, info } = placed
    const isFormPart = input.multipart === true && violation.path.length === 1
    const missing = rule.code === 'validation.required' ? missingCode(part, isFormPart) : undefined
    if (missing === undefined) return ruleContent(placed, input, echoes)
    const args = isFormPart ? { name: info.field } : { name: info.field, expected: expectedType(placed) }
    return { code: missing, args, wording: { keys: [missing] } }
  }

  return (violation) => {
    const { keyword, path, alternatives, text } = violation
    const rule = ruleOf(keyword)
    const info = fieldInfo(root, path)
    const nodes = [...violation.nodes, ...info.nodes]
    if (rule.code === 'validation.required') nodes.push(...nullableInner(nodes))

    const isSecretField = info.secret || part === 'cookie'
    const found = isSecretField ? undefined : findNearMiss(violation)
    // The value under a misspelt name of a secret is that secret.
    const secret = isSecretField || found?.secret === true
    const miss = secret ? undefined : found
    const { code, args, wording } = contentOf({ violation, rule, info, nodes, secret })
    if (miss !== undefined) args.suggestion = miss.suggestion

    const count = rule.limit === undefined ? undefined : args[rule.limit] as number
    return {
      code: violation.code ?? appCode(nodes, keyword) ?? code,
      args,
      argsAreSafe: true,
      text: typeof text === 'string' ? cut(text, MAX_APP_TEXT) : undefined,
      builtInKeys: wording.keys,
      violation: { count, alternatives, shown: wording.shown, nearMiss: miss },
      fieldKey: path.length === 0 ? undefined : info.fieldKey,
      field: path.length === 0 ? undefined : info.field,
      pointer: part === 'body' ? info.pointer : undefined,
      in: part
    }
  }
}

function ruleContent (placed: PlacedViolation, input: ValidatedInput, echoes: boolean): EntryContent {
  const { violation, rule, info, secret } = placed
  const { value, params, compared = false } = violation
  const args = ownArgs(placed, echoes)
  // The values that a secret may have are secrets too, and so may be the one that a value is compared with.
  const hidesAllowed = (secret || compared) && 'allowed' in args
  if (hidesAllowed) args.allowed = REDACTED
  const isHidden = hidesAllowed || (secret && (compared || rule.generic === true))
  const wording = isHidden && Object.keys(args).length > 0
    ? VAGUE
    : repeatedWording(violation, info, input) ?? wordingOf(violation, rule, args)

  const showsValue = echoes && (!secret || value === undefined)
  args.invalid = showsValue ? echo(value) : REDACTED
  args.property = info.field
  if (violation.keyword === 'anyOf' && params.expected !== undefined) args.expected = [params.expected].flat()
  return { code: rule.code, args: violation.otherBoundLast ? withOtherBoundLast(args, rule) : args, wording }
}

function ownArgs ({ violation, rule, nodes, secret }: PlacedViolation, echoes: boolean): Args {
  const args = rule.args(violation.params, nodes)
  if (violation.compared === true) return echoArgs(args, () => secret)
  if (rule.generic !== true) return toJsonArgs(args)
  // The parameters of a keyword that we do not know may repeat the client's value.
  return echoArgs(args, (param) => (secret && typeof param === 'string') || (!echoes && param === violation.value))
}

function withOtherBoundLast (args: Args, { limit }: Rule): Args {
  const other = limit === 'min' ? 'max' : 'min'
  const { [other]: bound, ...rest } = args
  return bound === undefined ? args : { ...rest, [other]: bound }
}

function nullableInner (nodes: readonly SchemaNode[]): SchemaNode[] {
  const union = nodes.find(({ schema }) => schema.anyOf ?? schema.oneOf)
  const others = union === undefined ? [] : branchesOf(union).filter(({ schema }) => schema.type !== 'null')
  return others.length === 1 ? facetsOf(others[0]!) : []
}

function expectedType ({ violation, nodes }: PlacedViolation): unknown {
  const declared = nodes.map(typesOf).find(Boolean)
  const types = declared?.filter((type) => type !== 'null') ?? [violation.params.type ?? 'string']
  return types.length === 1 ? types[0] : types
}
