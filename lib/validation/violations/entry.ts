// The entry that a violation becomes.
import type { Args, RequestPart } from '../../../types'
import type { EntryDraft, FieldName, ViolationDetails, Wording } from '../../../types/internal'
import { codes, isBuiltInCode, NO_BODY } from '../../codes'
import type { Settings } from '../../options'
import { fieldAt, type FieldSchemas } from '../schema/field'
import type { SchemaNode } from '../schema/graph'
import { pointerOf, type Path } from '../schema/path'
import { appCode, missingCode, ruleOf, type Rule } from '../schema/rules'
import { typesOf } from '../schema/shape'
import { pickRule } from '../schema/unions/advice'
import {
  isAbsence, isRefusedProperty, isUnknownProperty, type ValidatedInput, type Violation
} from '../schema/violation'
import { createGate, type Cleared } from './gate'
import { foundIn } from './keys'
import { inputPathOf, nameOfField, withNullableInner } from './names'
import { createWording } from './wording'

interface EntryContent {
  readonly code: string
  readonly args: Args
  readonly count: number | undefined
  readonly wording: Wording
}

// The rules of a name that have something to tell
const nameRules = ['enum', 'const', 'minLength', 'maxLength', 'pattern', 'format']

export function createEntryMaker (
  input: ValidatedInput,
  settings: Settings['validation']
): (violation: Violation) => EntryDraft {
  const { root, part } = input
  const clear = createGate(input, settings.echo)
  const wordingOf = createWording(input)
  const isInData = foundIn(() => [input.data])
  const nameOf = (path: Path, nodes?: readonly SchemaNode[]): FieldName =>
    nameOfField(path, input, settings.labelFromTitle, nodes)

  function contentOf (
    cleared: Cleared,
    field: string,
    schemas: FieldSchemas,
    nodes: readonly SchemaNode[]
  ): EntryContent {
    const { source: { keyword, path }, args: own, nearMiss } = cleared
    const rule = ruleOf(keyword)
    const isFormPart = input.multipart === true && path.length === 1
    const missing = rule.code === 'validation.required' ? missingCode(part, isFormPart) : undefined
    const wording = wordingOf(cleared, schemas)
    const args: Args = missing === undefined ? argsOf(cleared, rule, field) : { name: field }
    if (missing !== undefined && !isFormPart) args.expected = expectedType(cleared, nodes)
    if (nearMiss !== undefined) args.suggestion = nearMiss.suggestion
    const count = rule.limit === undefined ? undefined : own[rule.limit] as number
    if (missing === undefined) return { code: rule.code, args, count, wording }
    return { code: missing, args, count, wording: { ...wording, keys: [missing] } }
  }

  /** A name is told its own rule, whose arguments go last. */
  function withNameRule (content: EntryContent, violation: Violation, schemas: FieldSchemas): EntryContent {
    const { nameRule, nodes } = violation
    if (nameRule === undefined || !nameRules.includes(nameRule.keyword)) return content
    const cleared = clear({ ...violation, ...pickRule(nameRule) }, schemas, nodes)
    if (cleared.params === undefined) return content
    const { args: { invalid, property, ...args }, count, wording } = contentOf(cleared, '', schemas, nodes)
    return { code: content.code, args: { ...content.args, ...args }, count, wording: { ...wording, isAboutName: true } }
  }

  function detailsOf (
    { source, comparedWith, template }: Cleared,
    { count, wording }: EntryContent,
    name?: FieldName
  ): ViolationDetails {
    const { path, alternatives } = source
    const holder = isRefusedProperty(source) ? path.slice(0, -1) : path
    const [other, second] = comparedWith ?? []
    const isOwnLimit = input.hasFixedRules === true && comparedWith === undefined && typeof count === 'number'
    return {
      name,
      pointer: part === 'body' ? pointerOf(inputPathOf(path, input)) : undefined,
      count,
      limit: isOwnLimit ? ruleOf(source.keyword).limit : undefined,
      alternatives: alternatives?.map((names) => names.map((field) => ({ ...nameOf([...holder, field]), field }))),
      other: other === undefined || second !== undefined ? undefined : nameOf(other),
      wording,
      quotesRequest: template && (() => isInData(template.source) || input.wasSent?.(template.source) === true)
    }
  }

  return (violation) => {
    const { keyword, path, params } = violation
    if (keyword === NO_BODY) return noBody(part)
    const schemas = fieldAt(root, path)
    // Its own schemas, then those of the field
    const known = [...violation.nodes, ...schemas.nodes]
    const nodes = isAbsence(violation) ? withNullableInner(known) : known
    const cleared = clear(violation, schemas, nodes)
    const isOfParent = isUnknownProperty(violation) || keyword === 'propertyNames'
    const name = path.length === 0 ? undefined : nameOf(cleared.source.path, isOfParent ? [] : violation.nodes)
    const content = withNameRule(contentOf(cleared, name?.field ?? '', schemas, nodes), violation, schemas)
    const ofLiterals = params.literals === undefined ? undefined : appCode(nodes, 'enum')
    return {
      code: violation.code ?? appCode(nodes, keyword) ?? ofLiterals ?? content.code,
      args: content.args,
      field: name?.field,
      in: part,
      template: cleared.template,
      builtInKeys: content.wording.keys,
      violation: detailsOf(cleared, content, name)
    }
  }
}

export function noBody (part?: RequestPart): EntryDraft {
  return { code: NO_BODY, args: {}, in: part, builtInKeys: [`${NO_BODY}/empty`, NO_BODY] }
}

/** In the order that codes.ts declares. A name that it lacks, as of the app's own keyword, goes first. */
function argsOf ({ args: own, invalid }: Cleared, { code }: Rule, property: string): Args {
  const order: readonly string[] = codes[isBuiltInCode(code) ? code : 'validation.custom'].args
  const args: Args = {}
  for (const name in own) if (!order.includes(name) && name !== '__proto__') args[name] = own[name]
  for (const name of order) {
    if (name === 'invalid' || name === 'property') args[name] = name === 'invalid' ? invalid : property
    else if (Object.hasOwn(own, name)) args[name] = own[name]
  }
  return args
}

function expectedType ({ params }: Cleared, nodes: readonly SchemaNode[]): unknown {
  const declared = nodes.map(typesOf).find(Boolean)
  const types = declared?.filter((type) => type !== 'null') ?? [params?.type ?? 'string']
  return types.length === 1 ? types[0] : types
}
