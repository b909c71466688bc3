// The keywords that look at one value alone. AJV is asked about those that its options or its plugins have a say in.
import type Ajv from 'ajv'
import type { ValidateFunction } from 'ajv'
import type { Args } from '../../../../../../types'
import { isObject } from '../../../../../unknown'
import type { SchemaNode } from '../../../../schema/graph'
import { CODE_KEYWORDS, dataPointerOf, FALSE_SCHEMA, type Schema } from '../../../../schema/keywords'
import { resolveDataPointer, valueAt } from '../../../../schema/path'
import { declaredTypes, hasType } from '../../../../schema/shape'
import { plainViolation } from '../../../../schema/violation'
import { compileRule } from '../../compile'
import { errorsOf } from '../verdict'
import { change, pathTo, report, reportInside, rootValue, type Check, type Keyword, type Walk } from '../walk'
import { isAnnotation, isOversize } from './custom'

type ValueTest = (value: never) => boolean

/** Returns `undefined` where the value needs a visit after all. */
type QuickTest = (value: unknown, walk: Walk) => boolean | undefined

// To compile each of these would make a route's first refusal take seconds.
const plainTests: Record<string, (limit: never, ajv: Ajv) => ValueTest | undefined> = {
  const: (allowed: unknown) => isObject(allowed) ? undefined : (value) => value === allowed,
  enum (allowed: unknown[]) {
    const members = new Set(allowed)
    return allowed.some(isObject) ? undefined : (value) => members.has(value)
  },
  minimum: (limit: number) => (value) => value >= limit,
  maximum: (limit: number) => (value) => value <= limit,
  exclusiveMinimum: (limit: number) => (value) => value > limit,
  exclusiveMaximum: (limit: number) => (value) => value < limit,
  multipleOf (step: number, { opts }) {
    const isExact = Number.isInteger(step) && opts.multipleOfPrecision === undefined
    return isExact ? (value: number) => Number.isInteger(value / step) && Math.abs(value / step) < 1e21 : undefined
  },
  minLength: (limit: number, ajv) => (text) => isLonger(limit - 1, text, ajv),
  maxLength: (limit: number, ajv) => (text) => !isLonger(limit, text, ajv),
  minItems: (limit: number) => (list: unknown[]) => list.length >= limit,
  maxItems: (limit: number) => (list: unknown[]) => list.length <= limit,
  pattern (pattern: string, { opts }) {
    const expression = opts.code.regExp(pattern, opts.unicodeRegExp ? 'u' : '')
    return (text) => expression.test(text)
  }
}
const paramNames: Record<string, string> = {
  const: 'allowedValue', enum: 'allowedValues', pattern: 'pattern', multipleOf: 'multipleOf'
}

/** AJV counts code points, and each has one or two units. */
function isLonger (limit: number, text: string, { opts }: Ajv): boolean {
  const isClear = text.length <= limit || text.length > 2 * limit || opts.unicode === false
  return (isClear ? text.length : text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, '.').length) > limit
}

export function plainTest (ajv: Ajv, keyword: string, rule: unknown): ((value: unknown) => boolean) | undefined {
  const definition = ajv.getKeyword(keyword)
  // The app may have put a keyword of its own in the place of AJV's.
  const isAjvs = typeof definition === 'object' && definition.$data === true && 'code' in definition
  const isPlain = isAjvs && Object.hasOwn(plainTests, keyword) && dataPointerOf(rule) === undefined
  return isPlain ? plainTests[keyword]!(rule as never, ajv) as (value: unknown) => boolean : undefined
}

const shared = new WeakMap<Ajv, Map<string, ValidateFunction>>()

/** For the rules of which an app has only a few, however many schemas repeat them. */
function sharedValidator (ajv: Ajv, schema: Schema): ValidateFunction {
  const cache = shared.get(ajv) ?? new Map<string, ValidateFunction>()
  const key = JSON.stringify(schema)
  const validate = cache.get(key) ?? compileRule(ajv, schema)
  shared.set(ajv, cache.set(key, validate))
  return validate
}

export const typeKeyword: Keyword = ({ schema }, ajv) => {
  const types = declaredTypes(schema)
  if (types.length === 0) return undefined
  const params = { type: types }
  let coerce: ValidateFunction | undefined

  return (visit, walk) => {
    const { ref } = visit
    for (const type of types) if (hasType(ref.value, type)) return true
    if (!ajv.opts.coerceTypes || hasType(ref.value, 'object')) return report(visit, walk, 'type', params)

    coerce ??= sharedValidator(ajv, { type: types.length === 1 ? types[0] : types })
    const box = { value: ref.value }
    const context = { instancePath: '', parentData: box, parentDataProperty: 'value' }
    if (errorsOf(coerce, ref.value, context) !== undefined) return report(visit, walk, 'type', params)
    change(walk, ref.holder, ref.key, box.value)
    ref.value = box.value
    // The item of a list that AJV has made would count for the schema's fit.
    walk.trial.modifications += Array.isArray(box.value) ? 2 : 1
    return true
  }
}

export function valueCheck ({ schema }: SchemaNode, ajv: Ajv, keyword: string, type: string | undefined): Check {
  const pointer = ajv.opts.$data === true ? dataPointerOf(schema[keyword]) : undefined
  if (pointer !== undefined) return comparisonCheck(ajv, keyword, type, pointer)
  const brokenParams = ruleTest(ajv, keyword, { type, [keyword]: schema[keyword] })
  const costly = keyword === 'pattern' || keyword === 'format'

  return (visit, walk) => {
    const { ref } = visit
    if (costly && isOversize(ref, walk)) return true
    const params = brokenParams(ref.value)
    if (params === undefined) return true
    if (keyword === 'maxLength') walk.trial.oversize = ref
    return report(visit, walk, keyword, params)
  }
}

/** The test gives the parameters of the rule, if the value breaks it. */
function ruleTest (ajv: Ajv, keyword: string, rule: Schema): (value: unknown) => Args | undefined {
  const passes = plainTest(ajv, keyword, rule[keyword])
  const params = { [paramNames[keyword] ?? 'limit']: rule[keyword] }
  if (passes !== undefined) return (value) => passes(value) ? undefined : params
  const validate = (keyword === 'format' || keyword === 'uniqueItems' ? sharedValidator : compileRule)(ajv, rule)
  return (value) => errorsOf(validate, value)?.[0]!.params
}

/** A `$data` reference reaches outside the value, so what it points at is laid beside the value. */
function comparisonCheck (ajv: Ajv, keyword: string, type: string | undefined, pointer: string): Check {
  const rule = { type, [keyword]: { $data: '1/other' } }
  const validate = sharedValidator(ajv, { type: 'object', properties: { value: rule } })
  return (visit, walk) => {
    const { ref } = visit
    if ((keyword === 'pattern' || keyword === 'format') && isOversize(ref, walk)) return true
    const path = resolveDataPointer(pointer, pathTo(ref))
    const isKey = pointer.endsWith('#')
    const other = isKey ? path.at(-1) : valueAt(rootValue(ref), path)
    const params = errorsOf(validate, { value: ref.value, other })?.[0]!.params
    if (params === undefined) return true
    if (keyword === 'maxLength') walk.trial.oversize = ref
    const comparedWith = [isKey ? undefined : path]
    return reportInside(visit, walk, { ...plainViolation(keyword, ref.value), params, comparedWith })
  }
}

/**
 * For a schema of one type and plain bounds, gives the verdict on a value without a visit. Long lists are parsed so
 * fast that a visit to each number in them would cost several times as much.
 */
export function quickTest ({ schema }: SchemaNode, ajv: Ajv): QuickTest | undefined {
  const { type } = schema
  const isRule = (name: string): boolean => name !== 'type' && !CODE_KEYWORDS.includes(name) && !isAnnotation(ajv, name)
  const keywords = Object.keys(schema).filter(isRule)
  const isForType = (keyword: string): boolean => keyword === 'const' || keyword === 'enum' ||
    (type === 'string' && keyword.endsWith('Length')) || (/number|integer/.test(`${type}`) && /imum|Of$/.test(keyword))
  const tests = keywords.map((keyword) => isForType(keyword) ? plainTest(ajv, keyword, schema[keyword]) : undefined)
  if (Array.isArray(type) || schema[FALSE_SCHEMA] === true || tests.includes(undefined)) return undefined

  return (value, walk) => {
    // With the right type nothing is coerced, so a value that fails can still be visited.
    if (type !== undefined && !hasType(value, type)) return undefined
    for (const passes of tests) if (!passes!(value)) return walk.trial.isTest ? false : undefined
    return true
  }
}
