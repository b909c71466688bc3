// TypeBox 1, whose errors are like AJV's but for a few keywords.
import { isDeepStrictEqual } from 'node:util'
import { FALSE_SCHEMA } from '../schema/keywords'
import { splitPointer, valueAt } from '../schema/path'
import { listOf, type Adapter } from './adapter'
import { ajvAdapter } from './ajv/adapter'
import type { ReportedError } from './ajv/errors'

// Its default for `maxErrors`
const MAX_ERRORS = 8

export const typeBox1Adapter: Adapter<ReportedError> = {
  // AJV's path into the schema ends in the keyword.
  issuesOf: (failure) => listOf(failure, ({ keyword, schemaPath }) => {
    return typeof schemaPath === 'string' && typeof keyword === 'string' && !schemaPath.includes(`/${keyword}`)
  }),
  isCutShort: (errors) => errors.length >= MAX_ERRORS,
  translate: (errors, input) => ajvAdapter.translate(errors.flatMap((error) => asAjvHasIt(error, input.data)), input)
}

function asAjvHasIt (error: ReportedError, data: unknown): ReportedError[] {
  const { keyword, instancePath = '', schemaPath, params = {}, message } = error
  const value = valueAt(data, splitPointer(instancePath))
  const each = (name: string, list: unknown): ReportedError[] =>
    (list as unknown[]).map((member) => ({ ...error, params: { [name]: member } }))

  // What a name breaks is also reported as if it were the value's.
  if (schemaPath!.endsWith('/propertyNames')) return []
  switch (keyword) {
    // Without a keyword, the text counts as the app's own.
    case '~refine': return [{ instancePath, message }]
    case 'boolean': {
      // Each item after a tuple is refused by itself.
      const [, list, index] = /^(.*)\/(\d+)$/s.exec(instancePath) ?? []
      const isAfterTuple = index !== undefined && schemaPath!.endsWith('/additionalItems')
      if (isAfterTuple) return [{ keyword: 'maxItems', instancePath: list, params: { limit: Number(index) } }]
      return [{ ...error, keyword: FALSE_SCHEMA }]
    }
    case 'unevaluatedProperties': return each('unevaluatedProperty', params.unevaluatedProperties)
    case 'propertyNames': return each('propertyName', params.propertyNames)
    case 'unevaluatedItems': return each('limit', (params.unevaluatedItems as unknown[]).slice(0, 1))
    case 'dependentRequired': case 'dependencies':
      return each('missingProperty', (params.dependencies as string[]).filter((name) => {
        return valueAt(value, [name]) === undefined
      }))
    case 'uniqueItems': {
      const [i] = params.duplicateItems as number[]
      const j = (value as unknown[]).findIndex((item) => isDeepStrictEqual(item, (value as unknown[])[i!]))
      return [{ ...error, params: { i, j } }]
    }
  }
  return [error]
}
