// What is known of a code before it is ever raised.
import type { ErrorClass, Handled } from '../../types'
import type { EntryDraft } from '../../types/internal'
import { entriesOf } from '../classify/handlers'
import { overrideOf } from '../classify/overrides'
import {
  ANY_RULE, codes, httpCodes, isBuiltInCode, isViolationCode, MULTIPLE_ERRORS, VALIDATION_FAILED, type CodeDeclaration,
  type DeclaredArguments
} from '../codes'
import { exposedMembers } from '../errors/decorators'
import { mappingOf } from '../errors/mapping'
import type { Settings } from '../options'
import { SetupError } from '../setup-error'
import { builtInTypes, isOptional, mergeArguments, type ArgumentInfo } from './arguments'

type CodeTexts = Pick<EntryDraft, 'code' | 'formerCode' | 'mappingKey' | 'builtInKeys' | 'title' | 'retryable'>

export interface CodeInfo extends CodeTexts, ArgumentInfo {
  readonly status: number
  /** As it was written. */
  readonly template?: string
  readonly violation?: boolean
  readonly description?: string
  /** Set where each of its entries has a field or a part. */
  readonly isAboutInput?: boolean
  /** Set where a route has the code without the app's saying so. */
  readonly isImplied?: boolean
}

/** Each code with all that the app and the plugin declare of it. */
export type Declarations = ReadonlyMap<string, CodeInfo[]>

export function builtInCode (code: string, { validation }: Settings): CodeInfo {
  const { status, args, optional } = declarationOf(code)
  const info = { code, status, args, optional, types: builtInTypes(code, args) }
  if (!isViolationCode(code)) return info
  const open = !isBuiltInCode(code) || code === 'validation.custom'
  const builtInKeys = open ? [code, ANY_RULE] : undefined
  return { ...info, status: validation.status, violation: true, open, builtInKeys }
}

function declarationOf (code: string): CodeDeclaration {
  if (isBuiltInCode(code)) return codes[code]
  // Any other is that of a status, or of a keyword of the app's.
  return httpCodes.has(code) ? { status: httpCodes.get(code)!, args: [] } : codes['validation.custom']
}

export function builtInCodes (settings: Settings): CodeInfo[] {
  function isOn (code: string): boolean {
    if (code.startsWith('data.')) return settings.database
    return settings.upstream || !code.startsWith('upstream.')
  }
  return [
    ...[...Object.keys(codes), ...httpCodes.keys()].filter(isOn).map((code) => builtInCode(code, settings)),
    { code: VALIDATION_FAILED, status: settings.validation.status, args: [], builtInKeys: [VALIDATION_FAILED] },
    { code: MULTIPLE_ERRORS, status: 400, args: [], builtInKeys: [MULTIPLE_ERRORS] }
  ]
}

export function classCode (type: ErrorClass | undefined, place: string): CodeInfo {
  const mapping = mappingOf(type?.prototype)
  if (mapping === undefined) throw new SetupError(`${place} must be a class from defineError() or with @ErrorMapping`)
  const { code, status, message, description, title, retryable, args = [], optional } = mapping
  // A class of the app's may have a built-in code, but not our very list of arguments.
  const isOurs = isBuiltInCode(code) && codes[code].args === args
  const types = isOurs ? builtInTypes(code, args) : sentTypes({ ...mapping, args })
  const exposed = exposedMembers(type!.prototype).map(({ name }) => name)
  const fixed = { template: message, description, title, retryable, isAboutInput: Boolean(mapping.field ?? mapping.in) }
  return { code, status, ...fixed, args: [...new Set([...args, ...exposed])], optional, types }
}

/** An absent argument is null where a later one follows. */
function sentTypes (declared: DeclaredArguments): Record<string, unknown> {
  return Object.fromEntries(declared.args.map((name) => {
    const type = declared.types?.[name]
    const mayBeNull = isOptional(declared, name) && name !== declared.args.at(-1)
    return [name, mayBeNull ? { anyOf: [type, { type: 'null' }] } : type]
  }))
}

/** The codes that the options name: in `errors`, in handlers with a fixed answer, for constraints, and in bundles. */
export function optionCodes ({ errors, handlers, constraints, mappings }: Settings): CodeInfo[] {
  const ofClasses = errors.map((type, index) => classCode(type, `option 'errors': item ${index}`))
  const ofHandlers = handlers.flatMap(({ handle }) => typeof handle === 'function' ? [] : handledCodes(handle))
  // Which kind of constraint it is shows only when it is broken. Most are unique or foreign keys, and so 409.
  const ofConstraints = Object.values(constraints).map(({ code, status = 409 }) => ({ code, status, args: [] }))
  const ofBundles = [...mappings].flatMap(([mappingKey, { status, code }]) => {
    return status === undefined || code === undefined ? [] : { code, status, mappingKey, args: [] }
  })
  return [...ofClasses, ...ofHandlers, ...ofConstraints, ...ofBundles]
}

function handledCodes (handled: Handled): CodeInfo[] {
  return entriesOf(handled).map(({ code, args = {}, expose = [], message, retryable, field, in: part }) => {
    const fixed = Object.keys(args).filter((name) => !expose.includes(name) && typeof args[name] !== 'object')
    const types = Object.fromEntries(fixed.map((name) => [name, { type: typeof args[name] }]))
    const said = { template: message, retryable, isAboutInput: Boolean(field ?? part) }
    return { code, status: handled.status, ...said, args: [...Object.keys(args), ...expose], types }
  })
}

/** Applies `overrides`, and makes one of the several declarations that a code may have. */
export function mergeCodes (list: readonly CodeInfo[], settings: Settings): CodeInfo[] {
  const byId = new Map<string, CodeInfo>()
  for (const given of new Set(list)) {
    const { code = given.code, status = given.status, mappingKey } = overrideOf(given, settings)
    const info = { ...given, code, status, mappingKey, formerCode: given.code }
    const id = `${status} ${code}`
    const earlier = byId.get(id)
    byId.set(id, earlier === undefined ? info : merge(earlier, info))
  }
  return [...byId.values()]
}

/** The earlier declaration wins. */
function merge (earlier: CodeInfo, later: CodeInfo): CodeInfo {
  return {
    ...later,
    ...earlier,
    ...mergeArguments(earlier, later),
    isImplied: earlier.isImplied === true && later.isImplied,
    isAboutInput: earlier.isAboutInput === true || later.isAboutInput,
    retryable: earlier.retryable ?? later.retryable,
    title: earlier.title ?? later.title,
    template: earlier.template ?? later.template,
    description: earlier.description ?? later.description
  }
}
