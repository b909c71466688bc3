// A broken schema rule, and the entry that it becomes.
import type { Args, RequestPart } from '../../types'
import type { Draft } from '../../types/internal'
import { isObject } from '../errors/causes'
import { ANY_RULE } from '../errors/codes'
import { cut, MAX_TEXT } from '../text'
import { fieldOf, MAX_LEVELS, pointerOf } from './path'
import { appCode, missingCode, ruleOf } from './rules'
import { branchesOf, facetsOf, type Node } from './schema'
import { isSecret, REDACTED } from './secrets'
import { descend, typesOf, type Segment } from './shape'

export interface Violation {
  keyword: string
  path: Segment[]
  /** As AJV names them. */
  params: Args
  value: unknown
  /** The schemas that were being applied to the value; the first `errorCode` among them wins. */
  nodes: Node[]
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
  root?: Node
  multipart?: boolean
}

const MAX_APP_TEXT = 500

export function toDraft (violation: Violation, { part, root, multipart }: Subject): Draft {
  const { keyword, path, value, alternatives } = violation
  const rule = ruleOf(keyword)
  const absent = rule.code === 'validation.required'
  const nodes = [...violation.nodes, ...schemasAt(root, path)]
  if (absent) nodes.push(...nullableInner(nodes))
  const field = fieldOf(path)
  const missing = absent ? missingCode(part, multipart === true && path.length === 1) : undefined

  let args: Args
  let builtIn: string[]
  if (missing !== undefined) {
    args = missing === 'web.missing_part' ? { name: field } : { name: field, expected: expectedType(violation, nodes) }
    builtIn = [missing]
  } else {
    const secret = value !== undefined && isSecret(path, part, root)
    args = rule.args(violation.params, nodes)
    const variant = alternatives === undefined ? rule.variant?.(args) : 'alternatives'
    builtIn = variant ? [`${rule.code}/${variant}`, rule.code, ANY_RULE] : [rule.code, ANY_RULE]
    // The values that a secret may have are secrets too, and so may be the one that a value is compared with.
    if ((secret || violation.compared === true) && 'allowed' in args) [args.allowed, builtIn] = [REDACTED, [ANY_RULE]]
    if (rule.generic === true || violation.compared === true) hideClientData(args, secret)
    args.invalid = secret ? REDACTED : echo(value)
    args.property = field
  }

  return {
    code: violation.code ?? appCode(nodes, keyword) ?? missing ?? rule.code,
    args,
    text: violation.text && cut(violation.text, MAX_APP_TEXT),
    builtIn,
    violation: { count: rule.limit === undefined ? undefined : args[rule.limit] as number, alternatives },
    fieldKey: path.length === 0 ? undefined : fieldOf(path, false),
    field: path.length === 0 ? undefined : field,
    pointer: part === 'body' ? pointerOf(path) : undefined,
    in: part
  }
}

/** The schemas that hold at a path whatever the data, so that a code there also covers a rule under `then` or `allOf`. */
function schemasAt (root: Node | undefined, path: Segment[]): Node[] {
  return root === undefined || path.length > MAX_LEVELS ? [] : path.reduce((nodes, segment) => descend(nodes, segment), facetsOf(root))
}

function nullableInner (nodes: Node[]): Node[] {
  const union = nodes.find(({ schema }) => schema.anyOf ?? schema.oneOf)
  const others = union === undefined ? [] : branchesOf(union).filter(({ schema }) => schema.type !== 'null')
  return others.length === 1 ? facetsOf(others[0]!) : []
}

function expectedType ({ params }: Violation, nodes: Node[]): unknown {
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
