// A broken schema rule, and the entry that it becomes.
import type { Args, RequestPart } from '../../types'
import type { EntryDraft } from '../../types/internal'
import { isObject } from '../guard/is-object'
import { ANY_RULE, isBuiltInCode } from '../errors/codes'
import { cut, MAX_TEXT } from '../http/client-text'
import { locationOf, type Location } from '../schema/field'
import { appCode, missingCode, ruleOf } from '../schema/rules'
import { branchesOf, facetsOf, type SchemaNode } from '../schema/graph'
import { REDACTED } from '../schema/secrets'
import { typesOf, type Segment } from '../schema/shape'

export interface Violation {
  keyword: string
  path: Segment[]
  /** As AJV names them. */
  params: Args
  value: unknown
  /** The schemas that were being applied to the value; the first `errorCode` among them wins. */
  nodes: SchemaNode[]
  /** The app's code, where it does not come from `nodes`. */
  code?: string
  /** The app's own wording. */
  text?: string
  /** The rule took its limit from another value of the request, through `$data`. */
  compared?: boolean
  /** What each branch of a union lacks. */
  alternatives?: string[][]
}

/** The value that was validated. */
export interface Subject {
  part?: RequestPart
  root?: SchemaNode
  multipart?: boolean
}

const MAX_APP_TEXT = 500
const MAX_VARIANTS = 100

const knownKeys = new Map<string, Map<string, string[]>>()

export function toDraft (violation: Violation, subject: Subject): EntryDraft {
  const { path, value } = violation
  const location = locationOf(subject.root, path)
  const secret = value !== undefined && (location.secret || subject.part === 'cookie')
  const invalid = secret ? REDACTED : echo(value)
  return workOut(violation, subject, location, secret, invalid)
}

function workOut (violation: Violation, { part, multipart }: Subject, location: Location, secret: boolean, invalid: unknown): EntryDraft {
  const { keyword, path, alternatives } = violation
  const rule = ruleOf(keyword)
  const absent = rule.code === 'validation.required'
  const { field } = location
  const nodes = [...violation.nodes, ...location.nodes]
  if (absent) nodes.push(...nullableInner(nodes))
  const missing = absent ? missingCode(part, multipart === true && path.length === 1) : undefined

  let args: Args
  let builtIn: readonly string[]
  if (missing !== undefined) {
    args = missing === 'web.missing_part' ? { name: field } : { name: field, expected: expectedType(violation, nodes) }
    builtIn = [missing]
  } else {
    args = rule.args(violation.params, nodes)
    const variant = alternatives === undefined ? rule.variant?.(args) : 'alternatives'
    builtIn = textKeys(rule.code, variant ? String(variant) : '')
    // The values that a secret may have are secrets too, and so may be the one that a value is compared with.
    if ((secret || violation.compared === true) && 'allowed' in args) [args.allowed, builtIn] = [REDACTED, [ANY_RULE]]
    if (rule.generic === true || violation.compared === true) hideClientData(args, secret)
    args.invalid = invalid
    args.property = field
  }

  return {
    code: violation.code ?? appCode(nodes, keyword) ?? missing ?? rule.code,
    args,
    argsAreSafe: true,
    text: violation.text && cut(violation.text, MAX_APP_TEXT),
    builtInKeys: builtIn,
    violation: { count: rule.limit === undefined ? undefined : args[rule.limit] as number, alternatives },
    fieldKey: path.length === 0 ? undefined : location.fieldKey,
    field: path.length === 0 ? undefined : field,
    pointer: part === 'body' ? location.pointer : undefined,
    in: part
  }
}

/** Remembered, because a key that was just put together is slow to look up. */
function textKeys (code: string, variant: string): readonly string[] {
  const byVariant = knownKeys.get(code) ?? new Map<string, string[]>()
  let keys = byVariant.get(variant)
  if (keys === undefined) {
    keys = variant === '' ? [code, ANY_RULE] : [`${code}/${variant}`, code, ANY_RULE]
    if (isBuiltInCode(code) && byVariant.size < MAX_VARIANTS) knownKeys.set(code, byVariant.set(variant, keys))
  }
  return keys
}

function nullableInner (nodes: SchemaNode[]): SchemaNode[] {
  const union = nodes.find(({ schema }) => schema.anyOf ?? schema.oneOf)
  const others = union === undefined ? [] : branchesOf(union).filter(({ schema }) => schema.type !== 'null')
  return others.length === 1 ? facetsOf(others[0]!) : []
}

function expectedType ({ params }: Violation, nodes: SchemaNode[]): unknown {
  const types = nodes.map(typesOf).find(Boolean)?.filter((type) => type !== 'null') ?? [params.type ?? 'string']
  return types.length === 1 ? types[0] : types
}

function echo (value: unknown): unknown {
  if (typeof value === 'string') return cut(value, MAX_TEXT)
  if (isObject(value)) return Array.isArray(value) ? '[array]' : '[object]'
  return typeof value === 'number' || typeof value === 'boolean' ? value : null
}

/** The parameters of a keyword that we do not know may repeat the client's value. */
function hideClientData (args: Args, secret: boolean): void {
  for (const [name, value] of Object.entries(args)) {
    const item = (inner: unknown): unknown => secret && typeof inner === 'string' ? REDACTED : echo(inner)
    args[name] = Array.isArray(value) ? value.slice(0, MAX_TEXT).map(item) : item(value)
  }
}
