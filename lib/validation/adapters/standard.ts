// Any Standard Schema (standardschema.dev). Its issues name no rule.
import type { StandardSchema } from '../../../types'
import { isObject } from '../../guard/is-object'
import type { Schema } from '../../schema/keywords'
import { listOf, toPath, unlessQuoting, violationAt, type Adapter, type AdapterInput } from './adapter'

export interface StandardIssue {
  readonly message: string
  readonly path?: readonly unknown[]
}

export interface StandardResult {
  readonly value?: unknown
  readonly issues?: readonly StandardIssue[]
}

export function isStandardSchema (schema: unknown): schema is StandardSchema {
  const canHaveMembers = isObject(schema) || typeof schema === 'function'
  return canHaveMembers && typeof (schema as Partial<StandardSchema>)['~standard']?.validate === 'function'
}

export function standardJsonSchema (schema: StandardSchema, libraryOptions?: object): Schema | undefined {
  const { jsonSchema } = schema['~standard'] as { jsonSchema?: { input (options: object): Schema } }
  return jsonSchema?.input({ target: 'draft-07', libraryOptions })
}

/** Whether a failure is no more than the standard issues of a schema from that vendor. */
export function isBareFailureOf (vendor: string, failure: unknown, input: AdapterInput | undefined): boolean {
  const schema = input?.schema
  const isVendors = isStandardSchema(schema) && schema['~standard'].vendor === vendor
  return isVendors && standardAdapter.issuesOf(failure, input) !== undefined
}

export const standardAdapter: Adapter<StandardIssue> = {
  issuesOf (failure, input) {
    const issues = isObject(failure) && !Array.isArray(failure) ? failure.issues : failure
    return listOf(issues, (first) => {
      const isInAjvStyle = 'keyword' in first || 'instancePath' in first
      return !isInAjvStyle && (issues !== failure || Array.isArray(first.path) || isStandardSchema(input?.schema))
    })
  },

  translate: (issues, input) => issues.map(({ path = [], message }) => {
    const keys = Array.from(path, (segment) => isObject(segment) ? segment.key : segment)
    const violation = violationAt(toPath(keys), ['custom'], input)
    // Nothing tells a library's sentence from the app's, unless the validator is the app's own.
    const isAppsOwn = input.schema !== undefined && !isStandardSchema(input.schema)
    return { ...violation, text: isAppsOwn ? unlessQuoting(message, violation.value) : undefined }
  })
}
