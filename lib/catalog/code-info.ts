// What is known of a code before it is ever raised.
import type { ErrorClass, Handled } from '../../types'
import type { EntryDraft } from '../../types/internal'
import {
  ANY_RULE, codes, isBuiltInCode, isViolationCode, MULTIPLE_ERRORS, VALIDATION_FAILED, type CodeDeclaration
} from '../errors/codes'
import { exposedMembers } from '../errors/decorators'
import { mappingOf } from '../errors/mapping'
import { SetupError } from '../errors/setup-error'
import { httpCodes } from '../errors/statuses'
import { entriesOf } from '../handlers/app'
import type { Settings } from '../options'

export interface CodeInfo extends Pick<EntryDraft, 'code' | 'formerCode' | 'template' | 'builtInKeys'> {
  readonly status: number
  readonly args: readonly string[]
  readonly violation?: boolean
  /** Set where the code may have arguments beside those listed. */
  readonly open?: boolean
}

export function builtInCode (code: string, { validation }: Settings): CodeInfo {
  const { status, args } = declarationOf(code)
  if (!isViolationCode(code)) return { code, status, args }
  const open = !isBuiltInCode(code) || code === 'validation.custom'
  const builtInKeys = open ? [code, ANY_RULE] : undefined
  return { code, status: validation.status, args, violation: true, open, builtInKeys }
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

export function classCodes (classes: unknown, where: string): CodeInfo[] {
  if (!Array.isArray(classes)) throw new SetupError(`${where} must be a list of error classes`)
  return classes.map((type: ErrorClass | undefined, index) => {
    const mapping = mappingOf(type?.prototype)
    if (mapping === undefined) {
      throw new SetupError(`${where}: item ${index} must be a class from defineError() or with @ErrorMapping`)
    }
    const { code, status, message, args = [] } = mapping
    const exposed = exposedMembers(type!.prototype).map(({ name }) => name)
    return { code, status, template: message, args: [...new Set([...args, ...exposed])] }
  })
}

/** The codes that the options name: in `errors`, in handlers with a fixed answer, and for constraints. */
export function optionCodes ({ errors, handlers, constraints }: Settings): CodeInfo[] {
  const ofHandlers = handlers.flatMap(({ handle }) => typeof handle === 'function' ? [] : handledCodes(handle))
  // Which kind of constraint it is shows only when it is broken. Most are unique or foreign keys, and so 409.
  const ofConstraints = Object.values(constraints).map(({ code, status = 409 }) => ({ code, status, args: [] }))
  return [...classCodes(errors, "option 'errors'"), ...ofHandlers, ...ofConstraints]
}

function handledCodes (handled: Handled): CodeInfo[] {
  return entriesOf(handled).map(({ code, args = {}, expose = [], message }) => {
    return { code, status: handled.status, template: message, args: [...Object.keys(args), ...expose] }
  })
}

/** Applies `overrides`, and makes one of the several declarations that a code may have. */
export function settleCodes (list: readonly CodeInfo[], { overrides }: Settings): CodeInfo[] {
  const byId = new Map<string, CodeInfo>()
  for (const given of list) {
    const override = Object.hasOwn(overrides, given.code) ? overrides[given.code]! : {}
    const { code = given.code, status = given.status } = override
    const info = { ...given, code, status, formerCode: given.code }
    const id = `${status} ${code}`
    byId.set(id, merge(byId.get(id) ?? info, info))
  }
  return [...byId.values()]
}

/** The earlier declaration wins, but the longer list of arguments gives their order. */
function merge (earlier: CodeInfo, later: CodeInfo): CodeInfo {
  const [longer, shorter] = earlier.args.length < later.args.length ? [later, earlier] : [earlier, later]
  return {
    ...later,
    ...earlier,
    args: [...new Set([...longer.args, ...shorter.args])],
    template: earlier.template ?? later.template,
    open: earlier.open === true || later.open
  }
}
