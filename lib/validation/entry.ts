// The entry that a violation becomes.
import type { Args } from '../../types'
import type { EntryDraft } from '../../types/internal'
import { cut } from '../http/client-text'
import { fieldInfo, type FieldInfo } from '../schema/field'
import { branchesOf, facetsOf, type SchemaNode } from '../schema/graph'
import { appCode, missingCode, ruleOf, type Rule } from '../schema/rules'
import { typesOf } from '../schema/shape'
import { createGate, type Cleared } from './secrets'
import type { ValidatedInput, Violation } from './violation'
import { createWording, type Wording } from './wording'

interface EntryContent {
  readonly code: string
  readonly args: Args
  readonly wording: Wording
}

const MAX_APP_TEXT = 500

export function createEntryMaker (input: ValidatedInput, echoes: boolean): (violation: Violation) => EntryDraft {
  const { root, part } = input
  const clear = createGate(input, echoes)
  const wordingOf = createWording(input)

  function contentOf (cleared: Cleared, rule: Rule, info: FieldInfo, nodes: readonly SchemaNode[]): EntryContent {
    const isFormPart = input.multipart === true && cleared.path.length === 1
    const missing = rule.code === 'validation.required' ? missingCode(part, isFormPart) : undefined
    if (missing === undefined) {
      return { code: rule.code, args: argsOf(cleared, rule, info), wording: wordingOf(cleared, rule, info) }
    }
    const args = isFormPart ? { name: info.field } : { name: info.field, expected: expectedType(cleared, nodes) }
    return { code: missing, args, wording: { keys: [missing] } }
  }

  function toEntry (cleared: Cleared, rule: Rule, info: FieldInfo, nodes: readonly SchemaNode[]): EntryDraft {
    const { keyword, path, alternatives, text, nearMiss } = cleared
    const { code, args, wording } = contentOf(cleared, rule, info, nodes)
    if (nearMiss !== undefined) args.suggestion = nearMiss.suggestion

    const count = rule.limit === undefined ? undefined : args[rule.limit] as number
    return {
      code: cleared.code ?? appCode(nodes, keyword) ?? code,
      args,
      argsAreSafe: true,
      text: text && cut(text, MAX_APP_TEXT),
      builtInKeys: wording.keys,
      violation: { count, alternatives, shown: wording.shown, nearMiss },
      fieldKey: path.length === 0 ? undefined : info.fieldKey,
      field: path.length === 0 ? undefined : info.field,
      pointer: part === 'body' ? info.pointer : undefined,
      in: part
    }
  }

  return (violation) => {
    const rule = ruleOf(violation.keyword)
    const info = fieldInfo(root, violation.path)
    // Its own schemas, then those of the field
    const nodes = [...violation.nodes, ...info.nodes]
    if (rule.code === 'validation.required') nodes.push(...nullableInner(nodes))
    return toEntry(clear(violation, info, nodes), rule, info, nodes)
  }
}

/** Those that came with a later release go last, so that the others keep their positions. */
function argsOf ({ args: own, invalid, otherBoundLast }: Cleared, rule: Rule, { field }: FieldInfo): Args {
  const last = otherBoundLast === true ? [rule.limit === 'min' ? 'max' : 'min'] : rule.last
  const args: Args = {}
  for (const name in own) if (last?.includes(name) !== true) args[name] = own[name]
  args.invalid = invalid
  args.property = field
  for (const name of last ?? []) if (name in own) args[name] = own[name]
  return args
}

function nullableInner (nodes: readonly SchemaNode[]): SchemaNode[] {
  const union = nodes.find(({ schema }) => schema.anyOf ?? schema.oneOf)
  const others = union === undefined ? [] : branchesOf(union).filter(({ schema }) => schema.type !== 'null')
  return others.length === 1 ? facetsOf(others[0]!) : []
}

function expectedType ({ params }: Cleared, nodes: readonly SchemaNode[]): unknown {
  const declared = nodes.map(typesOf).find(Boolean)
  const types = declared?.filter((type) => type !== 'null') ?? [params.type ?? 'string']
  return types.length === 1 ? types[0] : types
}
