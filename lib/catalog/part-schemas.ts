// The schemas of a route, and the rules that stand in them.
import type { FastifyInstance, FastifySchema } from 'fastify'
import type { RequestPart } from '../../types'
import type { Settings } from '../options'
import { closure, nodesIn, targetOf, type SchemaNode } from '../validation/schema/graph'
import { hasTrait, subschemas, type Schema } from '../validation/schema/keywords'
import { missingCode, ruleOf } from '../validation/schema/rules'
import { tupleOf } from '../validation/schema/shape'
import { jsonSchemaOf } from '../validation/validators'
import { readSchema } from '../validation/validators/examine'
import { parts } from '../validation/violations/parts'

/** The schema of one part of a route's requests. */
export interface PartSchema {
  readonly schema: unknown
  readonly part: RequestPart
  readonly multipart: boolean
  readonly scope: FastifyInstance
  readonly settings: Settings
}

const FORM_DATA = 'multipart/form-data'

export function partSchemasOf (
  route: FastifySchema | undefined,
  scope: FastifyInstance,
  settings: Settings
): PartSchema[] {
  const given = { querystring: (route as { query?: unknown } | undefined)?.query, ...route }
  const enforced = parts.filter((part) => part.in !== 'cookie' || settings.validation.cookies)
  return enforced.flatMap(({ in: part, schemaKey }) => {
    const declared = given[schemaKey] as { content?: Record<string, { schema: unknown }> } | undefined
    if (declared === undefined) return []
    const byType = part === 'body' ? declared.content : undefined
    if (byType !== undefined) {
      return Object.entries(byType).map(([type, { schema }]) => {
        return { schema, part, multipart: type === FORM_DATA, scope, settings }
      })
    }
    const multipart = part === 'body' && (declaresMultipart(route) ?? fillsBodyFromParts(scope))
    return { schema: declared, part, multipart, scope, settings }
  })
}

/** `undefined` where the route does not name the media types that it takes. */
export function declaresMultipart (route: FastifySchema | undefined): boolean | undefined {
  const { consumes, body } = (route ?? {}) as { consumes?: string[], body?: { content?: object } }
  return (body?.content === undefined ? consumes : Object.keys(body.content))?.includes(FORM_DATA)
}

/** @fastify/multipart does so only with `attachFieldsToBody`, which shows in its `formData`. */
function fillsBodyFromParts (scope: FastifyInstance): boolean {
  return scope.hasContentTypeParser(FORM_DATA) &&
    (scope.hasRequestDecorator('formData') || !scope.hasRequestDecorator('parts'))
}

export function rootNodeOf ({ schema, scope }: PartSchema): SchemaNode {
  return readSchema(jsonSchemaOf(schema), scope)
}

/** Those in `seen` are left out, with all behind them, and the others are added to it. */
export function nodesOf (given: PartSchema, seen = new Set<SchemaNode>()): SchemaNode[] {
  const isNew = (node: SchemaNode | undefined): node is SchemaNode =>
    node !== undefined && seen.size < seen.add(node).size
  const root = rootNodeOf(given)
  if (!isNew(root)) return []
  return closure([root], (node) => {
    const inner = subschemas(node.schema).filter((one) => one !== false || isFalseARule(node.schema))
    return [targetOf(node), ...nodesIn(node, inner)].filter(isNew)
  })
}

/** Gives each schema of many routes once for each part that it stands in. */
export function createNodeLister (): (given: PartSchema) => SchemaNode[] {
  const seenByKind = new Map<string, Set<SchemaNode>>()
  return (given) => {
    const kind = `${given.part} ${given.multipart}`
    if (!seenByKind.has(kind)) seenByKind.set(kind, new Set())
    return nodesOf(given, seenByKind.get(kind))
  }
}

/** Whether a schema has `false` under a keyword that gives it no code of its own. */
function isFalseARule (schema: Schema): boolean {
  const others = Object.entries(schema).filter(([keyword]) => !closesRest(schema, keyword))
  return subschemas(Object.fromEntries(others)).includes(false)
}

/** Such a keyword is about the properties or the items that others leave over. */
function closesRest (schema: Schema, keyword: string): boolean {
  if (keyword === 'items') return schema.items === false && tupleOf(schema) !== undefined
  return /^(additional|unevaluated)(Properties|Items)$/.test(keyword)
}

/** The keywords under which the violations of a schema are reported. */
export function keywordsOf ({ schema }: SchemaNode): string[] {
  return Object.keys(schema).flatMap((keyword) => {
    if (keyword === 'anyOf' || keyword === 'oneOf') return ['enum', 'anyOf', keyword]
    if (closesRest(schema, keyword)) return schema[keyword] === false ? keyword : []
    return hasTrait(keyword, 'silent') || /^(\$|x-)/.test(keyword) ? [] : keyword
  })
}

export function defaultCodes (keyword: string, { part, multipart }: PartSchema): string[] {
  const { code } = ruleOf(keyword)
  if (code !== 'validation.required') return [code]
  return multipart ? [code, missingCode(part, true)!] : [missingCode(part, false) ?? code]
}
