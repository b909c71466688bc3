// The `message` of a defined error is filled in, for logs. The reply is made from the template.
import type { Args } from '../../types'
import type { Template } from '../../types/internal'
import { fill } from '../template'
import { attempt, isObject } from '../unknown'

const printed = (value: unknown): string => isObject(value) ? JSON.stringify(value) : String(value)

function print (value: unknown): string {
  if (value instanceof Date) return value.toJSON()
  return Array.isArray(value) ? value.map(printed).join(', ') : printed(value)
}

export function fillMessage (template: Template, args: Args): string {
  const get = (name: string): unknown => {
    if (Object.hasOwn(args, name)) return args[name]
    return /^\d+$/.test(name) ? Object.values(args)[Number(name)] : undefined
  }
  // An argument that cannot be printed is logged when the reply is made.
  return attempt(() => fill(template, { get, isVital: () => false }, print)) ?? template.source
}
