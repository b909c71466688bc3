// What is known of a code before it is ever raised.
import type { ErrorClass } from '../../types'
import type { Draft } from '../../types/internal'
import { ANY_RULE, codes, isBuiltInCode, isViolationCode, MULTIPLE_ERRORS, VALIDATION_FAILED } from '../errors/codes'
import { exposedMembers } from '../errors/decorators'
import { mappingOf } from '../errors/mapping'
import { SetupError } from '../errors/setup-error'
import { httpCodes } from '../errors/statuses'
import { entriesOf } from '../handlers/app'
import type { Settings } from '../options'

export interface Known extends Pick<Draft, 'code' | 'formerCode' | 'template' | 'builtIn'> {
  status: number
  args: readonly string[]
  violation?: boolean
  /** Set where the code may have arguments beside those listed. */
  open?: boolean
}

export function knownBuiltIn (code: string, { validation }: Settings): Known {
  const violation = isViolationCode(code)
  const declared = isBuiltInCode(code) ? codes[code] : { status: httpCodes.get(code) ?? 400, args: violation ? ['invalid', 'property'] : [] }
  const open = violation && (!isBuiltInCode(code) || code === 'validation.custom')
  return { code, status: violation ? validation.status : declared.status, args: declared.args, violation, open, builtIn: open ? [code, ANY_RULE] : undefined }
}

export function builtInCodes (settings: Settings): Known[] {
  const isOn = (code: string): boolean => !(settings.database === false && code.startsWith('data.')) && (settings.upstream || !code.startsWith('upstream.'))
  return [
    ...[...Object.keys(codes), ...httpCodes.keys()].filter(isOn).map((code) => knownBuiltIn(code, settings)),
    { code: VALIDATION_FAILED, status: settings.validation.status, args: [], builtIn: [VALIDATION_FAILED] },
    { code: MULTIPLE_ERRORS, status: 400, args: [], builtIn: [MULTIPLE_ERRORS] }
  ]
}

export function classCodes (classes: unknown, where: string): Known[] {
  if (!Array.isArray(classes)) throw new SetupError(`${where} must be a list of error classes`)
  return classes.map((type: ErrorClass | undefined, index) => {
    const mapping = mappingOf(type?.prototype)
    if (mapping === undefined) throw new SetupError(`${where}: item ${index} must be a class from defineError() or with @ErrorMapping`)
    const { code, status, message, args = [] } = mapping
    return { code, status, template: message, args: [...new Set([...args, ...exposedMembers(type!.prototype).map(({ name }) => name)])] }
  })
}

/** The codes that the options name: in `errors`, in handlers with a fixed answer, and for constraints. */
export function optionCodes ({ errors, handlers, database }: Settings): Known[] {
  const fromHandlers = handlers.flatMap(({ handle }) => typeof handle === 'function'
    ? []
    : entriesOf(handle).map(({ code, args = {}, expose = [], message }) => ({ code, status: handle.status, template: message, args: [...Object.keys(args), ...expose] })))
  // Which kind of constraint it is shows only when it is broken. Most are unique or foreign keys, and so 409.
  const fromConstraints = Object.values((typeof database === 'object' && database.constraints) || {})
    .map(({ code, status = 409 }) => ({ code, status, args: [] }))
  return [...classCodes(errors, "option 'errors'"), ...fromHandlers, ...fromConstraints]
}

/** Applies `overrides`, and makes one of the several declarations that a code may have. */
export function settleCodes (list: Known[], { overrides }: Settings): Known[] {
  const byId = new Map<string, Known>()
  for (const given of list) {
    const { code = given.code, status = given.status } = Object.hasOwn(overrides, given.code) ? overrides[given.code]! : {}
    const known = { ...given, code, status, formerCode: given.code }
    const other = byId.get(`${status} ${code}`)
    const args = other === undefined || other.args.length < known.args.length ? [...known.args, ...(other?.args ?? [])] : [...other.args, ...known.args]
    byId.set(`${status} ${code}`, { ...known, ...other, args: [...new Set(args)], template: other?.template ?? known.template, open: other?.open === true || known.open })
  }
  return [...byId.values()]
}
