// The `oneOf` by which an entry's code decides the type of its arguments.
import type { Exposure } from '../../reply/http-error'
import type { Schema } from '../../validation/schema/keywords'
import { isOptional, type ArgumentInfo } from '../arguments'
import type { CodeInfo } from '../code-info'
import { documentedType, type Dialect } from './types'

export function argumentsType (info: ArgumentInfo, dialect: Dialect): Schema {
  const properties = Object.fromEntries(info.args.map((name) => [name, info.types?.[name]]))
  return documentedType({ type: 'object', properties, required: sureArguments(info) }, dialect)
}

export function variantOf (info: CodeInfo, exposure: Exposure, dialect: Dialect): Schema {
  const code = { type: 'string', enum: [info.code] }
  if (info.args.length === 0) {
    return { type: 'object', required: ['code'], properties: { code }, additionalProperties: true }
  }
  const isAlwaysSent = exposure === 'always' || sureArguments(info).length > 0
  return {
    type: 'object',
    required: isAlwaysSent ? ['code', 'arguments'] : ['code'],
    properties: { code, arguments: argumentsType(info, dialect) },
    additionalProperties: true
  }
}

function sureArguments (info: ArgumentInfo): string[] {
  return info.args.filter((name) => !isOptional(info, name))
}
