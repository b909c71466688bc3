// The codes that a route's schemas can give.
import type { FastifyInstance, FastifySchema } from 'fastify'
import type { RequestPart } from '../../types'
import { ANY_RULE, codes } from '../errors/codes'
import type { Settings } from '../options'
import { STANDARD_KEYWORDS } from '../validation/second-pass/plan'
import { NO_BODY, parts } from '../validation/request'
import { appCode, codeKeywordOf, missingCode, ruleOf } from '../schema/rules'
import { closure, FALSE_SCHEMA, facetsOf, nodesIn, reachOf, rootNode, subschemas, targetOf, type Node, type Schema } from '../schema/graph'
import { descend, requiredOf } from '../schema/shape'
import { isJsonSchema } from '../validation/validator'
import { knownBuiltIn, type Known } from './code-info'

const silent = /^(\$|x-|(title|description|default|examples?|deprecated|readOnly|writeOnly|nullable|content\w*|definitions|properties|patternProperties|items|allOf|if|then|else|required|discriminator|errorCode|errorMessage|style|explode|xml|externalDocs)$)/

interface Context {
  part: RequestPart
  multipart: boolean
  settings: Settings
}

/** `appOnly` leaves out the built-in codes, and so can pass over a schema that names none of the app's. */
export function schemaCodes (schema: FastifySchema | undefined, scope: FastifyInstance, settings: Settings, appOnly = false): Known[] {
  const given = { querystring: (schema as { query?: unknown } | undefined)?.query, ...schema }
  return parts.flatMap(({ in: part, schemaKey }) => {
    const declared = given[schemaKey] as { content?: Record<string, { schema: unknown }> } | undefined
    if (declared === undefined || (part === 'cookie' && !settings.validation.cookies)) return []
    const schemas = part === 'body' && declared.content !== undefined ? Object.values(declared.content).map((media) => media.schema) : [declared]
    const context = { part, multipart: part === 'body' && scope.hasContentTypeParser('multipart/form-data'), settings }
    const found = schemas.flatMap((one) => isJsonSchema(one) ? codesIn(one, scope, context, appOnly) : appOnly ? [] : anyViolation(context))
    return part === 'body' && !appOnly ? [...found, knownBuiltIn(NO_BODY, settings)] : found
  })
}

function codesIn (schema: unknown, scope: FastifyInstance, context: Context, appOnly: boolean): Known[] {
  if (appOnly && !/"(errorCode|x-error-code|\$ref)":/.test(JSON.stringify(schema))) return []
  const root = rootNode(schema, () => Object.values(scope.getSchemas()))
  const nodes = closure(root, (node) => [targetOf(node), ...nodesIn(node, subschemas(node.schema).filter((inner) => inner !== false || isFalseARule(node.schema)))])
  const own = nodes.flatMap((node) => appCodesOf(node, context))
  if (appOnly) return own

  const defaults = nodes.flatMap((node) => {
    const uncoded = keywordsOf(node).filter((keyword) => appCode([node], keyword) === undefined).flatMap((keyword) => defaultCodes(keyword, context))
    const absent = requiredOf([node]).some((name) => appCode(descend(facetsOf(node), name), 'required') === undefined)
    return absent ? [...uncoded, ...defaultCodes('required', context)] : uncoded
  })
  if (context.part === 'body' && nodes.some(isRecursive)) defaults.push('validation.too_deep')
  return [...own, ...defaults.map((code) => knownBuiltIn(code, context.settings))]
}

/** Under these two keywords, `false` has a code of its own. */
function isFalseARule ({ additionalProperties, additionalItems, ...rest }: Schema): boolean {
  return subschemas(rest).includes(false)
}

function isRecursive (node: Node): boolean {
  const target = targetOf(node)
  return target !== undefined && closure(target, (inner) => [targetOf(inner), ...nodesIn(inner, subschemas(inner.schema))]).includes(node)
}

/** The keywords under which the violations of a schema are reported. */
function keywordsOf ({ schema }: Node): string[] {
  return Object.keys(schema).flatMap((keyword) => {
    if (keyword === 'anyOf' || keyword === 'oneOf') return ['enum', 'anyOf', keyword]
    if (keyword === 'additionalProperties' || keyword === 'additionalItems') return schema[keyword] === false ? keyword : []
    return STANDARD_KEYWORDS.has(keyword) || keyword === FALSE_SCHEMA || !silent.test(keyword) ? keyword : []
  })
}

function defaultCodes (keyword: string, { part, multipart }: Context): string[] {
  const { code } = ruleOf(keyword)
  if (code !== 'validation.required') return [code]
  return multipart ? [code, missingCode(part, true)!] : [missingCode(part, false) ?? code]
}

function appCodesOf (node: Node, context: Context): Known[] {
  const given = codeKeywordOf(node) as string | Record<string, string> | undefined
  if (given === undefined) return []
  const keywords = [...reachOf(node).flatMap(keywordsOf), 'required']

  return [...new Set(typeof given === 'string' ? [given] : Object.values(given))].map((code) => {
    const rules = keywords.filter((keyword) => appCode([node], keyword) === code).flatMap((keyword) => defaultCodes(keyword, context))
    const known = rules.map((rule) => knownBuiltIn(rule, context.settings))
    const names = new Set(known.flatMap(({ args }) => args).filter((name) => !isUndeclaredBound(name, keywords)))
    const last = ['name', 'invalid', 'property']
    const args = rules.every((rule) => rule.startsWith('web.')) ? [...names] : [...names].sort((a, b) => last.indexOf(a) - last.indexOf(b) || a.localeCompare(b))
    const builtIn = new Set(rules).size === 1 ? [rules[0]!, ANY_RULE] : [ANY_RULE]
    return { code, status: context.settings.validation.status, args, builtIn, violation: true, open: known.length === 0 || known.some(({ open }) => open) }
  })
}

function isUndeclaredBound (name: string, keywords: string[]): boolean {
  return (name === 'min' || name === 'max') && !['Length', 'Items', 'Properties'].some((subject) => keywords.includes(name + subject))
}

/** A schema of Zod or the like cannot be read, and so may give any violation. */
function anyViolation (context: Context): Known[] {
  const all = Object.keys(codes).filter((code) => code.startsWith('validation.') && code !== 'validation.required')
  return [...all, ...defaultCodes('required', context)].map((code) => knownBuiltIn(code, context.settings))
}
