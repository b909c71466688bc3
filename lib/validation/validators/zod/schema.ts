// Zod 4's schemas, of zod/mini too. Its own JSON Schema leaves out what is behind a pipe, and fails on a repeated id.
import type { Args, StandardSchema } from '../../../../types'
import type { Schema } from '../../schema/keywords'
import { UNREADABLE } from '../../schema/secrets'
import { describeParts, objectSchema, type Members } from '../adapter'
import type { StandardResult } from '../standard'

export interface ZodSchema extends StandardSchema {
  readonly _zod: {
    readonly def: ZodDefinition
    readonly optin?: string
    readonly values?: Set<unknown>
    readonly innerType?: ZodSchema
    run (payload: { value: unknown }): unknown
  }
  meta? (): Schema | undefined
  clone (): ZodSchema
}

type Wrapped = 'innerType' | 'element' | 'keyType' | 'valueType' | 'catchall' | 'rest' | 'left' | 'right' | 'in' | 'out'

interface ZodDefinition extends Args, Partial<Record<Wrapped, ZodSchema>> {
  readonly type: string
  readonly checks?: ZodSchema[]
  readonly shape?: Record<string, ZodSchema>
  readonly items?: ZodSchema[]
  readonly options?: ZodSchema[]
}

type Inner = (schema: ZodSchema) => Schema
type ZodWording = (issue: Args) => string

/** Marks a schema whose value is changed before the rules inside it see it. */
export const TRANSFORMS = 'x-transforms'

/** The kinds that have no schemas inside them, in Zod 4 and in Zod 3. */
export const leafKinds =
  /^(Zod)?(any|bigint|custom|date|file|function|nan|nativeenum|never|symbol|undefined|unknown|void)$/i

export const zodFormats: Record<string, string> = { datetime: 'date-time', url: 'uri', guid: 'uuid' }

export function isZodSchema (schema: Members): boolean {
  return (schema._zod as Members | undefined)?.def !== undefined
}

/** Gives what Zod says of an issue by itself, in whatever locale it is set to. */
export function wordedByZod (schema: ZodSchema | undefined): ZodWording | undefined {
  const settings = Reflect.get(globalThis, '__zod_globalConfig') as { localeError? (issue: Args): unknown } | undefined
  if (settings !== undefined) {
    return (issue) => {
      const said = settings.localeError?.(issue) ?? 'Invalid input'
      return typeof said === 'string' ? said : (said as { message: string }).message
    }
  }
  if (schema?._zod === undefined) return undefined
  // An early Zod 4 keeps its settings to itself, so it is asked through a schema that fails with any issue.
  const failing = schema.clone()
  failing._zod.run = ({ value }) => ({ issues: [{ ...value as Args, message: undefined }] })
  return (issue) => (failing['~standard'].validate(issue) as StandardResult).issues![0]!.message
}

export function describeZod (root: ZodSchema): Schema {
  const registry = Reflect.get(globalThis, '__zod_globalRegistry') as Map<ZodSchema, Schema> | undefined
  return describeParts(root, (schema, inner) => {
    const { def } = schema._zod
    // An early zod/mini keeps its metadata to itself.
    const ofMini = registry === undefined ? UNREADABLE : registry.get(schema)
    const { id, $id, ...meta } = (schema.meta === undefined ? ofMini : schema.meta()) ?? {}
    const rules = [schema, ...def.checks ?? []].map((check) => keywordsOf(check._zod.def, def.type))
    return Object.assign({}, describeType(schema, inner), ...rules, meta)
  })
}

function describeType ({ _zod: { def, values, innerType } }: ZodSchema, inner: Inner): Schema {
  const rest = (schema: ZodSchema | undefined): Schema | undefined => schema ? inner(schema) : undefined
  switch (def.type) {
    case 'string': case 'number': case 'boolean': case 'null': return { type: def.type }
    case 'template_literal': return { type: 'string' }
    case 'enum': case 'literal': return listing([...values!].filter((value) => value !== undefined))
    case 'object': {
      const members = objectSchema(def.shape!, inner, ({ _zod }) => _zod.optin === undefined)
      return { ...members, additionalProperties: def.catchall?._zod.def.type === 'never' ? false : rest(def.catchall) }
    }
    case 'record':
      return { type: 'object', propertyNames: inner(def.keyType!), additionalProperties: inner(def.valueType!) }
    case 'map': return { additionalProperties: inner(def.valueType!), items: inner(def.valueType!) }
    case 'set': return { items: inner(def.valueType!) }
    case 'array': return { type: 'array', items: inner(def.element!) }
    case 'tuple': return { type: 'array', items: def.items!.map(inner), additionalItems: rest(def.rest) }
    case 'union': return { anyOf: def.options!.map(inner) }
    case 'intersection': return { allOf: [inner(def.left!), inner(def.right!)] }
    case 'nullable': return { anyOf: [inner(def.innerType!), { type: 'null' }] }
    case 'lazy': return inner(innerType!)
    case 'transform': return { [TRANSFORMS]: true }
    case 'pipe':
      return { ...piped(inner(def.in!), inner(def.out!)), ...(def.transform !== undefined && { [TRANSFORMS]: true }) }
    case 'optional': case 'nonoptional': case 'default': case 'prefault': case 'catch': case 'readonly':
    case 'promise': case 'success':
      return inner(def.innerType!)
  }
  return leafKinds.test(def.type) ? {} : UNREADABLE
}

export function listing (values: unknown[]): Schema {
  const [type, other] = new Set(values.map((value) => typeof value))
  const isOneType = other === undefined && (type === 'string' || type === 'number' || type === 'boolean')
  return isOneType ? { type, enum: values } : { enum: values }
}

/** The input is what a client sends, but the rules of both hold of it. */
export function piped (input: Schema, output: Schema): Schema {
  const { [TRANSFORMS]: transforms, ...rest } = input
  const isOnlyTransform = transforms === true && Object.keys(rest).length === 0
  const [first, second] = isOnlyTransform ? [output, input] : [input, output]
  return { ...first, allOf: [...(first.allOf as Schema[] | undefined) ?? [], second] }
}

function keywordsOf ({ check, minimum, maximum, length, format }: Args, type: string): Schema {
  const subject = type === 'string' ? 'Length' : 'Items'
  switch (check) {
    case 'min_length': return { [`min${subject}`]: minimum }
    case 'max_length': return { [`max${subject}`]: maximum }
    case 'length_equals': return { [`min${subject}`]: length, [`max${subject}`]: length }
    case 'number_format': return String(format).includes('int') ? { type: 'integer' } : {}
    case 'string_format': return format === 'regex' ? {} : { format: zodFormats[format as string] ?? format }
  }
  return {}
}
