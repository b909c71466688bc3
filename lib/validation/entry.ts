// The entry that a violation becomes.
import type { Args } from '../../types'
import type { EntryDraft } from '../../types/internal'
import { cut } from '../client-text'
import { NO_BODY } from '../codes'
import { verbatim } from '../template'
import { fieldAt, type FieldSchemas } from './schema/field'
import { branchesOf, facetsOf, type SchemaNode } from './schema/graph'
import { fieldOf, pointerOf } from './schema/path'
import { appCode, missingCode, ruleOf, type Rule } from './schema/rules'
import { typesOf } from './schema/shape'
import { createGate, type Cleared } from './secrets'
import { isAbsence, type ValidatedInput, type Violation } from './violation'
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

  function contentOf (
    cleared: Cleared,
    field: string,
    schemas: FieldSchemas,
    nodes: readonly SchemaNode[]
  ): EntryContent {
    const rule = ruleOf(cleared.source.keyword)
    const isFormPart = input.multipart === true && cleared.source.path.length === 1
    const missing = rule.code === 'validation.required' ? missingCode(part, isFormPart) : undefined
    if (missing === undefined) {
      return { code: rule.code, args: argsOf(cleared, rule, field), wording: wordingOf(cleared, rule, schemas) }
    }
    const args = isFormPart ? { name: field } : { name: field, expected: expectedType(cleared, nodes) }
    return { code: missing, args, wording: { keys: [missing] } }
  }

  function toEntry (cleared: Cleared, schemas: FieldSchemas, nodes: readonly SchemaNode[]): EntryDraft {
    const { source: { keyword, path, alternatives, code: ownCode }, text, nearMiss } = cleared
    const field = fieldOf(path)
    const { code, args, wording } = contentOf(cleared, field, schemas, nodes)
    if (nearMiss !== undefined) args.suggestion = nearMiss.suggestion

    const { limit } = ruleOf(keyword)
    const count = limit === undefined ? undefined : args[limit] as number
    const fieldKey = path.length === 0 ? undefined : fieldOf(path, false)
    const pointer = part === 'body' ? pointerOf(path) : undefined
    return {
      code: ownCode ?? appCode(nodes, keyword) ?? code,
      args,
      field: path.length === 0 ? undefined : field,
      in: part,
      template: verbatim(text && cut(text, MAX_APP_TEXT)),
      builtInKeys: wording.keys,
      violation: { fieldKey, pointer, count, alternatives, shown: wording.shown, nearMiss }
    }
  }

  return (violation) => {
    if (violation.keyword === NO_BODY) return { code: NO_BODY, args: {}, in: part }
    const schemas = fieldAt(root, violation.path)
    // Its own schemas, then those of the field
    const known = schemas.nodes.length === 0 ? violation.nodes : violation.nodes.concat(schemas.nodes)
    const nodes = isAbsence(violation) ? withNullableInner(known) : known
    return toEntry(clear(violation, schemas, nodes), schemas, nodes)
  }
}

/** Those that came with a later release go last, so that the others keep their positions. */
function argsOf ({ args: own, invalid, source }: Cleared, rule: Rule, field: string): Args {
  const last = source.otherBoundLast === true ? [rule.limit === 'min' ? 'max' : 'min'] : rule.last
  const args: Args = {}
  for (const name in own) if (last?.includes(name) !== true) args[name] = own[name]
  args.invalid = invalid
  args.property = field
  for (const name of last ?? []) if (name in own) args[name] = own[name]
  return args
}

function withNullableInner (nodes: readonly SchemaNode[]): readonly SchemaNode[] {
  const union = nodes.find(({ schema }) => schema.anyOf ?? schema.oneOf)
  const others = union === undefined ? [] : branchesOf(union).filter(({ schema }) => schema.type !== 'null')
  return others.length === 1 ? [...nodes, ...facetsOf(others[0]!)] : nodes
}

function expectedType ({ params }: Cleared, nodes: readonly SchemaNode[]): unknown {
  const declared = nodes.map(typesOf).find(Boolean)
  const types = declared?.filter((type) => type !== 'null') ?? [params?.type ?? 'string']
  return types.length === 1 ? types[0] : types
}
