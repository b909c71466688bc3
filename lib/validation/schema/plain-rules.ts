// The rules that can be checked without a validator.
import type { Schema } from './keywords'
import { declaredTypes, hasType } from './shape'

type PlainRule = (value: never, rule: never, schema: Schema) => boolean

const plainRules: Record<string, PlainRule> = {
  type: (value, _rule, schema) => declaredTypes(schema).some((type) => hasType(value, type)),
  enum: (value, members: unknown[]) => Array.isArray(members) && members.includes(value),
  minimum: (value: number, limit: number) => value >= limit,
  maximum: (value: number, limit: number) => value <= limit,
  minLength: (text: string, limit: number) => String(text).length >= 2 * limit || [...String(text)].length >= limit,
  maxLength: (text: string, limit: number) => String(text).length <= limit,
  items: (list: unknown[]) => list?.length === 0,
  maxItems: (list: unknown[]) => list?.length === 0
}

/** Whether a value surely keeps one rule of a schema. For any other keyword than these, it is never sure. */
export function surelyKeeps (value: unknown, schema: Schema, keyword: string): boolean {
  return plainRules[keyword]?.(value as never, schema[keyword] as never, schema) === true
}
