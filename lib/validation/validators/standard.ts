// Any Standard Schema (standardschema.dev). Its issues name no rule.
import type { StandardSchema } from '../../../types'
import { isObject } from '../../unknown'
import type { Schema } from '../schema/keywords'
import type { Path } from '../schema/path'
import { UNREADABLE } from '../schema/secrets'
import { appsText } from '../schema/violation'
import { CUSTOM, issuesIn, listOf, readEach, toPath, violationAt, type Adapter } from './adapter'

export interface StandardIssue {
  readonly message: string
  readonly path?: readonly unknown[]
}

export interface StandardResult {
  readonly value?: unknown
  readonly issues?: readonly StandardIssue[]
}

const knownVendors = ['zod', 'valibot', 'joi', 'yup']

export function isStandardSchema (schema: unknown): schema is StandardSchema {
  const canHaveMembers = isObject(schema) || typeof schema === 'function'
  return canHaveMembers && typeof (schema as Partial<StandardSchema>)['~standard']?.validate === 'function'
}

export function standardJsonSchema (schema: StandardSchema, libraryOptions?: object): Schema | undefined {
  const { jsonSchema } = schema['~standard'] as { jsonSchema?: { input (options: object): Schema } }
  return jsonSchema?.input({ target: 'draft-07', libraryOptions })
}

export function isFromVendor (vendor: string, schema: unknown): boolean {
  return isStandardSchema(schema) && schema['~standard'].vendor === vendor
}

export const standardAdapter: Adapter<StandardIssue> = {
  isSchema: isStandardSchema,
  // A schema of a known library gets here only if the parts that its adapter reads have moved.
  describe: (schema: StandardSchema) =>
    knownVendors.includes(schema['~standard'].vendor) ? UNREADABLE : standardJsonSchema(schema),

  issuesOf (failure, { schema }) {
    const issues = issuesIn(failure)
    return listOf(issues, (first) => {
      const isInAjvStyle = 'keyword' in first || 'instancePath' in first
      return !isInAjvStyle && (issues !== failure || Array.isArray(first.path) || isStandardSchema(schema))
    })
  },

  translate: readEach((issue, input) => {
    // Nothing tells a library's sentence from the app's, unless the validator is the app's own.
    const isAppsOwn = input.schema !== undefined && !isStandardSchema(input.schema)
    return [{ ...violationAt(pathOf(issue), CUSTOM, input), text: isAppsOwn ? appsText(issue.message) : undefined }]
  }, pathOf)
}

function pathOf ({ path = [] }: StandardIssue): Path {
  return toPath(Array.from(path, (segment) => isObject(segment) ? segment.key : segment))
}
