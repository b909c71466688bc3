// The keywords that look at one value alone. AJV itself is asked about each, so that the app's options hold.
import type Ajv from 'ajv'
import type { KeywordDefinition, ValidateFunction } from 'ajv'
import type { Args } from '../../../../types'
import { isObject } from '../../../guard/is-object'
import { CODE_KEYWORDS } from '../../ajv-plugin'
import { locate, splitPointer } from '../../../schema/path'
import { pathTo, report, type Check, type Keyword, type Place, type Slot, type Walk } from '../walk'
import type { SchemaNode, Schema } from '../../../schema/graph'
import { declaredTypes, hasType } from '../../../schema/shape'

type Context = Parameters<ValidateFunction>[1]

/** The parameters of a rule, if the value breaks it. */
type Broken = (slot: Slot) => Args | undefined

/** Returns `undefined` where the value needs a visit after all. */
export type QuickTest = (value: unknown, walk: Walk) => boolean | undefined

const plainBounds = /^(type|const|enum|multipleOf|(min|max)(imum|Length)|exclusiveM(in|ax)imum)$/

const compiled = new WeakMap<Ajv, Map<string, ValidateFunction>>()

/** Routes repeat their rules, so each distinct one is compiled once. */
export function validatorOf (ajv: Ajv, schema: Schema): ValidateFunction {
  const cache = compiled.get(ajv) ?? new Map<string, ValidateFunction>()
  const key = JSON.stringify(schema)
  const validate = cache.get(key) ?? ajv.compile(schema)
  compiled.set(ajv, cache.set(key, validate))
  return validate
}

export const typeKeyword: Keyword = ({ schema }, ajv) => {
  const types = declaredTypes(schema)
  if (types.length === 0) return undefined
  const unwraps = ajv.opts.coerceTypes === 'array' && types.some((type) => type !== 'object')
  const params = { type: types }
  let coerce: ValidateFunction | undefined

  return (place, walk) => {
    const { slot } = place
    const { value } = slot
    for (const type of types) if (hasType(value, type)) return true

    coerce ??= validatorOf(ajv, { type: types.length === 1 ? types[0] : types })
    const box = { value }
    if (coerce(value, { parentData: box, parentDataProperty: 'value' } as unknown as Context)) {
      slot.holder[slot.key] = slot.value = box.value
      return true
    }
    // Even where the coercion fails, AJV goes on to the next branch with the only item in place of its list.
    if (walk.testing && unwraps && Array.isArray(slot.value) && slot.value.length === 1) slot.value = slot.value[0]
    return report(place, walk, 'type', params)
  }
}

export function standardCheck ({ schema }: SchemaNode, ajv: Ajv, keyword: string, type: string | undefined): Check {
  const rule = schema[keyword]
  const pointer = ajv.opts.$data === true && isObject(rule) ? rule.$data : undefined
  const broken = typeof pointer === 'string' ? withData(ajv, keyword, type, pointer) : alone(ajv, { type, [keyword]: rule })
  const costly = keyword === 'pattern' || keyword === 'format'

  return (place, walk) => {
    if (costly && isOversize(place.slot, walk)) return true
    const params = broken(place.slot)
    if (params === undefined) return true
    if (keyword === 'maxLength' && !walk.testing) walk.oversize = place.slot
    return report(place, walk, keyword, params, pointer === undefined ? undefined : { compared: true })
  }
}

/**
 * For a schema of one type and plain bounds, gives the verdict on a value without a visit. Long lists are parsed so
 * fast that a visit to each number in them would cost several times as much.
 */
export function quickTest ({ schema }: SchemaNode, ajv: Ajv): QuickTest | undefined {
  const { type } = schema
  const rules = Object.entries(schema).filter(([keyword]) => !CODE_KEYWORDS.includes(keyword) && !isAnnotation(ajv, keyword))
  const isTyped = typeof type === 'string' || (type === undefined && rules.length === 1 && (schema.const ?? schema.enum) !== undefined)
  if (!isTyped || !rules.every(([keyword, rule]) => plainBounds.test(keyword) && (!isObject(rule) || Array.isArray(rule)))) return undefined
  const validate = validatorOf(ajv, Object.fromEntries(rules))
  const context = {} as Context
  return (value, walk) => {
    // With the right type nothing is coerced, so a value that fails can still be visited.
    if (type !== undefined && !hasType(value, type)) return undefined
    return validate(value, context) || (walk.testing ? false : undefined)
  }
}

function isOversize ({ holder, key }: Slot, { oversize }: Walk): boolean {
  return oversize !== undefined && oversize.holder === holder && oversize.key === key
}

function alone (ajv: Ajv, schema: Schema): Broken {
  const validate = validatorOf(ajv, schema)
  const context = {} as Context
  // Only its parameters say something of the value: which two items are equal.
  if ('uniqueItems' in schema) return ({ value }) => validate(value, context) ? undefined : validate.errors![0]!.params
  let params: Args | undefined
  return ({ value }) => validate(value, context) ? undefined : (params ??= validate.errors![0]!.params)
}

/** A `$data` reference reaches outside the value, so what it points at is laid beside the value. */
function withData (ajv: Ajv, keyword: string, type: string | undefined, pointer: string): Broken {
  const validate = validatorOf(ajv, { type: 'object', properties: { value: { type, [keyword]: { $data: '1/other' } } } })
  const levelsUp = pointer.startsWith('/') || pointer === '' ? Infinity : parseInt(pointer)
  return (slot) => {
    let from = slot
    for (let up = 0; up < levelsUp && from.above !== undefined; up++) from = from.above
    const other = pointer.endsWith('#') ? from.key : locate(from.value, splitPointer(pointer)).value
    return validate({ value: slot.value, other }) ? undefined : validate.errors![0]!.params
  }
}

/** A keyword of the app or of an AJV plugin. It may read its neighbours in the schema and in the data. */
export function customCheck ({ schema }: SchemaNode, ajv: Ajv, keyword: string, type: string | undefined): Check {
  const { dependencies = [] } = ajv.getKeyword(keyword) as KeywordDefinition
  const neighbours = Object.entries(schema).filter(([name]) => dependencies.includes(name) || isAnnotation(ajv, name))
  const validate = ajv.compile({ ...Object.fromEntries(neighbours), type, [keyword]: schema[keyword] })

  return (place: Place, walk: Walk) => {
    const { slot } = place
    // The keyword may hold a pattern of its own.
    if (isOversize(slot, walk)) return true
    let root = slot
    while (root.above !== undefined) root = root.above
    const instancePath = pathTo(slot).map((segment) => `/${String(segment).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('')
    const before = slot.holder[slot.key]
    const valid = validate(slot.value, { instancePath, parentData: slot.holder, parentDataProperty: slot.key, rootData: root.value } as Context)
    if (slot.holder[slot.key] !== before) slot.value = slot.holder[slot.key]
    if (valid) return true

    const error = validate.errors!.at(-1)!
    // A keyword that it depends on has failed, and reports that itself.
    if (dependencies.includes(error.keyword)) return false
    const text = /^(must|should) (pass "|be [<>])/.test(error.message ?? '') ? undefined : error.message
    return report(place, walk, keyword, error.params ?? {}, { ...locate(slot.value, splitPointer(error.instancePath.slice(instancePath.length))), text })
  }
}

export function isAnnotation (ajv: Ajv, keyword: string): boolean {
  if (/^(\$|definitions$|default$|type$|nullable$)/.test(keyword)) return false
  const definition = ajv.getKeyword(keyword)
  return typeof definition !== 'object' || !['code', 'validate', 'compile', 'macro'].some((way) => way in definition)
}
