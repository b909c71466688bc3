// The rule that each constraint of class-validator stands for.
import { repeatIn, type BrokenRule } from '../adapter'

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

export function isKnownConstraint (name: string): boolean {
  return constraintRule(name, [], '')[0] !== 'custom'
}

/** `given` is what its decorator was given, if that is known. */
export function constraintRule (name: string, given: readonly unknown[] | undefined, value: unknown): BrokenRule {
  if (Object.hasOwn(types, name)) return typeRule(types[name]!, value)
  if (Object.hasOwn(formats, name)) return ['format', { format: formats[name] }]
  switch (name) {
    case 'isDefined': return ['required']
    case 'isNotEmpty': return value === '' ? ['minLength', { limit: 1 }] : ['required']
    case 'arrayNotEmpty': return ofType('array', value, ['minItems', { limit: 1 }])
    case 'arrayUnique': return ofType('array', value, ['uniqueItems', repeatIn(value)])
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
    case 'isEnum': return ['enum', { allowedValues: Array.isArray(first) ? first : second }]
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
  return actual === type || value === undefined ? rule : ['type', { type }]
}
