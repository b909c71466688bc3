// OpenAPI 3.0 allows a keyword of ours only as an extension, so `errorCode` becomes `x-error-code`.
import { isObject } from '../../unknown'
import { subschemas, type Schema } from '../../validation/schema/keywords'

export function renameKeyword (value: unknown): void {
  if (!isObject(value)) return
  for (const [key, member] of Object.entries(value)) {
    if (key === 'schema') renameInSchema(member)
    else if (key === 'schemas') Object.values(member as Schema).forEach(renameInSchema)
    else if (key !== 'example' && key !== 'examples') renameKeyword(member)
  }
}

function renameInSchema (schema: unknown): void {
  if (!isObject(schema)) return
  if (schema.errorCode !== undefined) schema['x-error-code'] = schema.errorCode
  delete schema.errorCode
  subschemas(schema).forEach(renameInSchema)
}
