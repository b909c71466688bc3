// ArkType: its errors, their issues, or the TraversalError that `assert` throws.
import type { StandardSchema } from '../../../types'
import { isObject } from '../../unknown'
import { fieldAt } from '../schema/field'
import type { Schema } from '../schema/keywords'
import { codeFor } from '../schema/rules'
import { UNREADABLE } from '../schema/secrets'
import { explainBranches } from '../schema/unions/reported'
import { appsText, type Violation } from '../schema/violation'
import {
  exactSizeRule, listOf, readEach, sizeRule, toPath, violationAt, type Adapter, type AdapterInput, type BrokenRule
} from './adapter'
import { readOffSchema } from './schemas'
import { isFromVendor, standardJsonSchema } from './standard'

interface ArkMeta {
  readonly message?: unknown
  readonly errorCode?: unknown
  readonly format?: string
  readonly jsonSchema?: { format?: string }
}

interface ArkIssue {
  readonly code: string
  readonly path: Iterable<unknown>
  readonly data: unknown
  readonly message: string
  readonly expected: string
  readonly meta?: ArkMeta
  readonly rule?: unknown
  readonly exclusive?: boolean
  readonly domain?: string
  readonly proto?: { name: string }
  readonly unit?: unknown
  readonly cases?: unknown[]
  readonly discriminantKind?: string
  readonly absent?: boolean
  readonly errors?: ArkIssue[]
}

/** A type as ArkType serialises it. */
interface ArkJson {
  readonly meta?: ArkMeta
  readonly in?: ArkJson
  readonly required?: Array<{ key: string, value: ArkJson }>
  readonly optional?: Array<{ key: string, value: ArkJson }>
  readonly sequence?: ArkJson & { variadic?: ArkJson }
}

export const arkTypeAdapter: Adapter<ArkIssue> = {
  isSchema: (schema) => isFromVendor('arktype', schema),
  isThrown: (error) => error.name === 'TraversalError' || error[' arkKind'] === 'errors',

  describe (schema: StandardSchema & Schema) {
    const fallback = ({ base }: { base: Schema }): Schema => base
    const described = standardJsonSchema(schema, { fallback })
    const { order } = (schema.structure ?? {}) as { order?: string[] }
    const references = (schema.references ?? []) as Array<{ json: unknown }>
    if (described === undefined || schema.json === undefined) return UNREADABLE
    return withMeta(inOrder(described, order), schema.json as ArkJson, references.some(({ json }) => hasSecret(json)))
  },

  issuesOf (failure) {
    if (!isObject(failure)) return undefined
    const errors = (failure.arkErrors ?? failure) as Schema
    return listOf(errors.issues ?? errors, (first) => 'code' in first && 'propString' in first)
  },

  translate: readEach(fromIssue, ({ path }) => toPath(path))
}

function fromIssue (issue: ArkIssue, input: AdapterInput): Violation[] {
  const { code, meta, errors = [] } = issue
  if (code === 'intersection') return errors.flatMap((inner) => fromIssue(inner, input))
  const reported = violationAt(toPath(issue.path), brokenRule(issue), input, issue.data)
  const violation = completed(issue, reported, input) ?? withFormat(reported, input)
  const isAppsText = meta?.message !== undefined || (code === 'predicate' && !issue.message.includes(issue.expected))
  const text = isAppsText ? appsText(issue.message) : undefined
  const whole = { ...violation, text, code: codeFor(meta?.errorCode, violation.keyword) }
  if (code !== 'union' || isAppsText) return [whole]
  const isBoolean = errors.length === 2 && errors.every(({ unit }) => typeof unit === 'boolean')
  if (isBoolean) return [{ ...whole, keyword: 'type', params: { type: 'boolean' } }]
  return explainBranches(whole, errors.map((inner) => fromIssue(inner, input)))
}

/** What the schema adds to an issue that says too little. */
function completed (issue: ArkIssue, reported: Violation, input: AdapterInput): Violation | undefined {
  // ArkType 2 calls a wrong tag, a union of types and an undeclared key a predicate.
  if (issue.code === 'predicate') return 'predicate' in issue ? undefined : readOffSchema(reported, input)
  // Of a union of literals and types, it names only the one or the other.
  const isAdvice = issue.code === 'unit' || issue.code === 'discriminant'
  const ofUnion = isAdvice && reported.keyword !== 'required' ? readOffSchema(reported, input) : undefined
  return reported.keyword === 'anyOf' || ofUnion?.params.literals !== undefined ? ofUnion : undefined
}

/** ArkType 2 reports the pattern that a format is made of. */
function withFormat (violation: Violation, { root }: AdapterInput): Violation {
  const { keyword, params, path } = violation
  const nodes = keyword === 'pattern' ? fieldAt(root, path).reach : []
  const format = nodes.find(({ schema }) => schema.pattern === params.pattern)?.schema.format
  return format === undefined ? violation : { ...violation, keyword: 'format', params: { format } }
}

function brokenRule (issue: ArkIssue): BrokenRule {
  const { code, data, rule, meta, exclusive } = issue
  const format = meta?.format ?? meta?.jsonSchema?.format
  switch (code) {
    case 'required': return ['required']
    case 'undeclared': return ['additionalProperties']
    case 'domain': return ['type', { type: issue.domain }]
    case 'proto': return ['type', { type: issue.proto!.name.toLowerCase() }]
    case 'unit': return ['enum', { allowedValues: [issue.unit] }]
    case 'discriminant': return discriminantRule(issue)
    case 'union': return ['anyOf']
    case 'notEqual': return ['not']
    case 'minLength': return sizeRule('min', data, rule)
    case 'maxLength': return sizeRule('max', data, rule)
    case 'exactLength': return exactSizeRule(data, rule)
    case 'min': case 'after': return [exclusive ? 'exclusiveMinimum' : 'minimum', { limit: rule }]
    case 'max': case 'before': return [exclusive ? 'exclusiveMaximum' : 'maximum', { limit: rule }]
    case 'divisor': return rule === 1 ? ['type', { type: 'integer' }] : ['multipleOf', { multipleOf: rule }]
  }
  if (format !== undefined && (code === 'pattern' || code === 'predicate')) return ['format', { format }]
  return code === 'pattern' ? ['pattern', { pattern: rule }] : ['custom']
}

function discriminantRule ({ discriminantKind, cases = [], absent }: ArkIssue): BrokenRule {
  if (absent === true) return ['required']
  if (discriminantKind !== 'domain') {
    const isBoolean = cases.length === 2 && cases.every((value) => typeof value === 'boolean')
    return isBoolean ? ['type', { type: 'boolean' }] : ['enum', { allowedValues: cases }]
  }
  const types = cases.filter((type) => type !== 'null' && type !== 'undefined')
  return types.length === 1 ? ['type', { type: types[0] }] : ['anyOf', { expected: cases }]
}

/** Its JSON Schema has the properties sorted, whatever order they were declared in. */
function inOrder (schema: Schema, order: string[] | undefined): Schema {
  const { properties } = schema
  if (order === undefined || !isObject(properties)) return schema
  return { ...schema, properties: Object.fromEntries(order.map((name) => [name, properties[name]])) }
}

const hasSecret = (json: unknown): boolean => /"writeOnly":true|"format":"password"/.test(JSON.stringify(json))

/**
 * ArkType leaves the metadata that it does not know out of its JSON Schema, and all that is behind a morph. An alias
 * may stand for any type of its scope, and so for a secret if `aliasesHide`.
 */
function withMeta (schema: Schema, given: ArkJson | string | undefined, aliasesHide: boolean): Schema {
  const hides = (json: unknown): boolean =>
    hasSecret(json) || (aliasesHide && /"\$(?!ark\b)/.test(JSON.stringify(json)))
  if (!isObject(given)) return hides(given ?? {}) ? { ...schema, ...UNREADABLE } : schema
  const { in: input, ...around } = given as ArkJson
  const { required = [], optional = [], sequence, ...rest } = input ?? given as ArkJson
  const result: Schema = { ...schema, errorCode: around.meta?.errorCode ?? rest.meta?.errorCode }
  const unfollowed: unknown[] = [rest, input && around]

  const members = [...required, ...optional]
  if (isObject(schema.properties)) {
    result.properties = Object.fromEntries(Object.entries(schema.properties).map(([name, inner]) => {
      return [name, withMeta(inner as Schema, members.find(({ key }) => key === name)?.value, aliasesHide)]
    }))
  } else unfollowed.push(members)
  const hasOneItemSchema = isObject(schema.items) && !Array.isArray(schema.items)
  if (hasOneItemSchema) result.items = withMeta(schema.items as Schema, sequence?.variadic ?? sequence, aliasesHide)
  else unfollowed.push(sequence)
  return hides(unfollowed) ? { ...result, ...UNREADABLE } : result
}
