// The keywords that look at one value alone. AJV itself is asked about each, so that the app's options hold.
import type Ajv from 'ajv'
import type { ValidateFunction } from 'ajv'
import type { Args } from '../../../../types'
import type { SchemaNode } from '../../../schema/graph'
import { CODE_KEYWORDS, dataPointerOf, type Schema } from '../../../schema/keywords'
import { resolveDataPointer, valueAt } from '../../../schema/path'
import { declaredTypes, hasType } from '../../../schema/shape'
import { plainViolation } from '../../violation'
import type { DataContext } from '../verdict'
import {
  change, pathTo, report, reportInside, rootValue, type Check, type Keyword, type ValueRef, type Walk
} from '../walk'
import { isAnnotation, isOversize } from './custom'

/** Gives the parameters of a rule, if the value breaks it. */
type RuleTest = (ref: ValueRef) => Args | undefined

/** Returns `undefined` where the value needs a visit after all. */
type QuickTest = (value: unknown, walk: Walk) => boolean | undefined

const plainBounds = /^(type|const|enum|multipleOf|(min|max)(imum|Length)|exclusiveM(in|ax)imum)$/
// Without one, each call would make its own.
const NO_CONTEXT = { instancePath: '', dynamicAnchors: {} } as DataContext

const compiled = new WeakMap<Ajv, Map<string, ValidateFunction>>()

/** Routes repeat their rules, so each distinct one is compiled once. */
export function validatorOf (ajv: Ajv, schema: Schema): ValidateFunction {
  const cache = compiled.get(ajv) ?? new Map<string, ValidateFunction>()
  const key = JSON.stringify(schema)
  const validate = cache.get(key) ?? ajv.compile(schema)
  cache.set(key, validate)
  compiled.set(ajv, cache)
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

    coerce ??= validatorOf(ajv, { type: types.length === 1 ? types[0] : types })
    const box = { value: ref.value }
    const context = { instancePath: '', parentData: box, parentDataProperty: 'value' } as unknown as DataContext
    if (!coerce(ref.value, context)) return report(visit, walk, 'type', params)
    change(walk, ref.holder, ref.key, box.value)
    ref.value = box.value
    return true
  }
}

export function valueCheck ({ schema }: SchemaNode, ajv: Ajv, keyword: string, type: string | undefined): Check {
  const pointer = ajv.opts.$data === true ? dataPointerOf(schema[keyword]) : undefined
  const brokenParams = pointer === undefined
    ? ownLimitTest(ajv, { type, [keyword]: schema[keyword] })
    : dataLimitTest(ajv, { type, [keyword]: { $data: '1/other' } }, pointer)
  const costly = keyword === 'pattern' || keyword === 'format'

  return (visit, walk) => {
    const { ref } = visit
    if (costly && isOversize(ref, walk)) return true
    const params = brokenParams(ref)
    if (params === undefined) return true
    if (keyword === 'maxLength') walk.oversize = ref
    if (pointer === undefined) return report(visit, walk, keyword, params)
    return reportInside(visit, walk, { ...plainViolation(keyword, ref.value), params, compared: true })
  }
}

/**
 * For a schema of one type and plain bounds, gives the verdict on a value without a visit. Long lists are parsed so
 * fast that a visit to each number in them would cost several times as much.
 */
export function quickTest ({ schema }: SchemaNode, ajv: Ajv): QuickTest | undefined {
  const { type } = schema
  const keywords = Object.keys(schema).filter((name) => !CODE_KEYWORDS.includes(name) && !isAnnotation(ajv, name))
  const isOnlyLiteral = keywords.length === 1 && (keywords[0] === 'const' || keywords[0] === 'enum')
  const isPlain = (name: string): boolean => plainBounds.test(name) && dataPointerOf(schema[name]) === undefined
  if ((typeof type !== 'string' && !isOnlyLiteral) || !keywords.every(isPlain)) return undefined

  const rules = Object.fromEntries(keywords.map((keyword) => [keyword, schema[keyword]]))
  let validate: ValidateFunction | undefined
  return (value, walk) => {
    // With the right type nothing is coerced, so a value that fails can still be visited.
    if (type !== undefined && !hasType(value, type)) return undefined
    validate ??= validatorOf(ajv, rules)
    if (validate(value, NO_CONTEXT)) return true
    return walk.testing ? false : undefined
  }
}

function ownLimitTest (ajv: Ajv, rule: Schema): RuleTest {
  const validate = validatorOf(ajv, rule)
  return ({ value }) => validate(value, NO_CONTEXT) ? undefined : validate.errors![0]!.params
}

/** A `$data` reference reaches outside the value, so what it points at is laid beside the value. */
function dataLimitTest (ajv: Ajv, rule: Schema, pointer: string): RuleTest {
  const validate = validatorOf(ajv, { type: 'object', properties: { value: rule } })
  return (ref) => {
    const path = resolveDataPointer(pointer, pathTo(ref))
    const other = pointer.endsWith('#') ? path.at(-1) : valueAt(rootValue(ref), path)
    return validate({ value: ref.value, other }) ? undefined : validate.errors![0]!.params
  }
}
