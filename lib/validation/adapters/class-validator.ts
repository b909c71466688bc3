// class-validator: its list of ValidationError, each with the broken constraints of one property.
import { isObject } from '../../guard/is-object'
import type { Path } from '../../schema/path'
import { codeFor } from '../../schema/rules'
import type { Violation } from '../violation'
import { MAX_ISSUES, unlessQuoting, type BrokenRule } from './adapter'

export interface PropertyError {
  readonly target?: object
  readonly property?: string
  readonly value?: unknown
  /** The text of each broken constraint, by its name. */
  readonly constraints?: Record<string, string>
  readonly contexts?: Record<string, unknown>
  readonly children?: readonly PropertyError[]
}

/** What a decorator was given. */
interface Decorator {
  readonly name?: string
  readonly type: string
  readonly propertyName: string
  readonly constraints?: readonly unknown[]
  readonly message?: unknown
  readonly each?: boolean
  readonly constraintCls?: unknown
}

interface MetadataStorage {
  getTargetValidationMetadatas (target: unknown, schema: undefined, always: boolean, strict: boolean): Decorator[]
  getTargetValidatorConstraints (type: unknown): Array<{ instance: { validate (...args: unknown[]): unknown } }>
}

const types: Record<string, string> = {
  isString: 'string',
  isNumber: 'number',
  isInt: 'integer',
  isBoolean: 'boolean',
  isArray: 'array',
  isObject: 'object',
  nestedValidation: 'object'
}
const formats: Record<string, string> = {
  isEmail: 'email',
  isUrl: 'uri',
  isUuid: 'uuid',
  isDate: 'date',
  isDateString: 'date-time',
  isIso8601: 'date-time',
  isRFC3339: 'date-time',
  isFqdn: 'hostname',
  isBase64: 'byte'
}
const limits: Record<string, string> = {
  min: 'minimum',
  max: 'maximum',
  minDate: 'minimum',
  maxDate: 'maximum',
  minLength: 'minLength',
  maxLength: 'maxLength',
  arrayMinSize: 'minItems',
  arrayMaxSize: 'maxItems'
}

export function classValidatorViolations (errors: readonly PropertyError[]): Violation[] {
  const violations: Violation[] = []
  function visit (error: PropertyError, parent: Path, isItem: boolean): void {
    if (violations.length > MAX_ISSUES) return
    const segment = isItem ? Number(error.property) : error.property
    const path = segment === undefined ? parent : [...parent, segment]
    violations.push(...violationsOf(error, path))
    const isList = Array.isArray(error.value) || error.value instanceof Set
    for (const child of error.children ?? []) visit(child, path, isList)
  }
  for (const error of errors) visit(error, [], false)
  return violations
}

/** class-validator asks every rule even of an absent value, or one of another type. Only that cause is reported. */
function violationsOf (error: PropertyError, path: Path): Violation[] {
  // Decorators are applied from the bottom up.
  const all = Object.keys(error.constraints ?? {}).reverse().flatMap((name) => ofConstraint(name, error, path))
  const isWorded = ({ code, text }: Violation): boolean => code !== undefined || text !== undefined
  const absences = all.filter(({ keyword }) => keyword === 'required')
  if (absences.length > 0) return [absences.find(isWorded) ?? absences[0]!]

  const mismatches = all.filter(({ keyword }) => keyword === 'type')
  const follows = (one: Violation): boolean =>
    mismatches.some((cause) => cause !== one && cause.path.length <= one.path.length && covers(cause, one))
  return all.filter((one) => one.keyword === 'type' || !follows(one))
}

function covers (cause: Violation, other: Violation): boolean {
  return cause.path.every((segment, index) => segment === other.path[index])
}

function ofConstraint (name: string, error: PropertyError, path: Path): Violation[] {
  const decorator = decoratorOf(name, error)
  const context = error.contexts?.[name]
  const isAbsent = 'value' in error && error.value === undefined && path.length > 0

  return brokenValues(error, decorator, path).map(({ path, value }) => {
    const [keyword, params = {}] = isAbsent ? ['required'] : ruleOf(name, decorator?.constraints, value)
    const code = isObject(context) ? codeFor(context.errorCode, keyword) : undefined
    // The text of a length, say, does not hold for a value that is not there.
    const fits = !isAbsent || name === 'isDefined' || name === 'isNotEmpty'
    const text = decorator?.message && fits ? unlessQuoting(error.constraints![name], value) : undefined
    return { keyword, params, path, value, nodes: [], code, text }
  })
}

/** The limits are not in the error, but the library keeps them in a global. */
function storage (): MetadataStorage | undefined {
  return Reflect.get(globalThis, 'classValidatorMetadataStorage')
}

function decoratorOf (name: string, { target, property }: PropertyError): Decorator | undefined {
  if (target === undefined) return undefined
  const all = storage()?.getTargetValidationMetadatas(target.constructor, undefined, true, false) ?? []
  const [found, rival] = all.filter((one) => one.propertyName === property && (one.name ?? one.type) === name)
  // Nothing tells which of two such decorators has failed.
  return rival === undefined ? found : undefined
}

/** A rule with `each` fails as a whole, so it is asked again which items it refuses. */
function brokenValues (
  { value, target, property }: PropertyError,
  decorator: Decorator | undefined,
  path: Path
): Array<Pick<Violation, 'path' | 'value'>> {
  const name = decorator?.name ?? ''
  const isOurs = [types, formats, limits].some((table) => Object.hasOwn(table, name)) || isNamedRule(name)
  if (decorator?.each !== true || !Array.isArray(value) || !isOurs) return [{ path, value }]

  const [constraint] = storage()!.getTargetValidatorConstraints(decorator.constraintCls)
  const given = { object: target, property, value, constraints: decorator.constraints }
  const items = value.slice(0, MAX_ISSUES).map((item, index) => ({ path: [...path, index], value: item }))
  const broken = items.filter((item) => constraint?.instance.validate(item.value, given) === false)
  return broken.length > 0 ? broken : [{ path, value }]
}

function isNamedRule (name: string): boolean {
  return ruleOf(name, [], '')[0] !== 'custom'
}

function ruleOf (name: string, given: readonly unknown[] | undefined, value: unknown): BrokenRule {
  if (Object.hasOwn(types, name)) return typeRule(types[name]!, value)
  if (Object.hasOwn(formats, name)) return ['format', { format: formats[name] }]
  switch (name) {
    case 'isDefined': return ['required']
    case 'isNotEmpty': return value === '' ? ['minLength', { limit: 1 }] : ['required']
    case 'arrayNotEmpty': return ofType('array', value, ['minItems', { limit: 1 }])
    case 'isPositive': return ofType('number', value, ['exclusiveMinimum', { limit: 0 }])
    case 'isNegative': return ofType('number', value, ['exclusiveMaximum', { limit: 0 }])
    case 'whitelistValidation': return ['additionalProperties']
    case 'isNotIn': case 'notEquals': return ['not']
  }
  return given === undefined ? ['custom'] : ruleWithLimits(name, given, value)
}

function ruleWithLimits (name: string, [first, second]: readonly unknown[], value: unknown): BrokenRule {
  if (name.endsWith('Date') && Object.hasOwn(limits, name)) {
    return [limits[name]!, { limit: typeof first === 'function' ? first() : first }]
  }
  if (Object.hasOwn(limits, name)) return ofType(subjectOf(name), value, [limits[name]!, { limit: first }])
  switch (name) {
    case 'isLength': {
      const isShort = second === undefined || Array.from(String(value)).length < Number(first)
      return ofType('string', value, isShort ? ['minLength', { limit: first }] : ['maxLength', { limit: second }])
    }
    case 'matches': return ofType('string', value, ['pattern', { pattern: (first as RegExp)?.source ?? first }])
    case 'isDivisibleBy': return ofType('number', value, ['multipleOf', { multipleOf: first }])
    case 'isIn': return ['enum', { allowedValues: first }]
    case 'isEnum': return ['enum', { allowedValues: second }]
    case 'equals': return ['const', { allowedValue: first }]
  }
  return ['custom']
}

function subjectOf (limit: string): string {
  if (limit.endsWith('Length')) return 'string'
  return limit.startsWith('array') ? 'array' : 'number'
}

/** `@IsNumber` also refuses a number that has too many decimal places. */
function typeRule (type: string, value: unknown): BrokenRule {
  return type === 'number' && Number.isFinite(value) ? ['custom'] : ['type', { type }]
}

/** A bound fails for any value of another type. */
function ofType (type: string, value: unknown, rule: BrokenRule): BrokenRule {
  const actual = Array.isArray(value) ? 'array' : typeof value
  return actual === type ? rule : ['type', { type }]
}
