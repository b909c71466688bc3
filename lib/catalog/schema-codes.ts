// The codes that a route's schemas can give.
import type { FastifyInstance, FastifySchema } from 'fastify'
import type { RequestPart } from '../../types'
import { ANY_RULE, codes } from '../errors/codes'
import { isObject } from '../guard/is-object'
import type { Settings } from '../options'
import { closure, facetsOf, nodesIn, reachOf, targetOf, type SchemaNode } from '../schema/graph'
import { dataPointerOf, FALSE_SCHEMA, subschemas, type Schema } from '../schema/keywords'
import { appCode, codeKeywordOf, missingCode, ruleOf } from '../schema/rules'
import { descend, requiredOf, tupleOf } from '../schema/shape'
import { isJsonSchema, jsonSchemaOf } from '../validation/adapters'
import { NO_BODY, parts } from '../validation/parts'
import { readSchema } from '../validation/validator'
import { mergeArguments, type ArgumentInfo } from './arguments'
import { builtInCode, type CodeInfo } from './code-info'

/** The schema of one part of a route's requests. */
interface PartSchema {
  readonly schema: unknown
  readonly part: RequestPart
  readonly multipart: boolean
  readonly scope: FastifyInstance
  readonly settings: Settings
}

// No violation is reported under these keywords, nor under any that starts with $ or x-.
const silent: ReadonlySet<string> = new Set([
  'title', 'description', 'default', 'example', 'examples', 'deprecated', 'readOnly', 'writeOnly', 'nullable',
  'content', 'contentEncoding', 'contentMediaType', 'contentSchema', 'definitions', 'properties', 'patternProperties',
  'items', 'allOf', 'if', 'then', 'else', 'required', 'discriminator', 'errorCode', 'errorMessage', 'style', 'explode',
  'xml', 'externalDocs', 'prefixItems', 'dependentSchemas', 'minContains'
])

/** Those that the schemas name with `errorCode`, and the built-in ones of all their other rules. */
export function schemaCodes (route: FastifySchema | undefined, scope: FastifyInstance, settings: Settings): CodeInfo[] {
  const schemas = schemasOf(route, scope, settings)
  const found = schemas.flatMap((given) => {
    const nodes = nodesOf(given)
    const own = nodes.flatMap((node) => ownCodes(node, given))
    const builtIn = isJsonSchema(given.schema) ? uncodedRules(nodes, given) : anyViolation(given)
    const all = [...own, ...builtIn.map((code) => builtInCode(code, settings))]
    const looser = looserTypes(nodes, given)
    return all.map((info) => ({ ...info, types: { ...info.types, ...looser } }))
  })
  const hasBody = schemas.some(({ part }) => part === 'body')
  return hasBody ? [...found, builtInCode(NO_BODY, settings)] : found
}

/** The arguments that are not of their usual type under a schema. */
function looserTypes (nodes: SchemaNode[], { schema }: PartSchema): Record<string, unknown> {
  // A bound that is a date or a bigint is sent as a text.
  if (!isJsonSchema(schema)) return { value: { type: ['number', 'string'] } }
  // A limit that `$data` names is the client's, and can be anything.
  const compares = nodes.some((node) => Object.values(node.schema).some((rule) => dataPointerOf(rule) !== undefined))
  const limits = compares ? ['min', 'max', 'value', 'limit', 'pattern', 'format'] : []
  return Object.fromEntries(limits.map((name) => [name, undefined]))
}

/** Only those that the schemas name. This runs at every start, so it passes over a schema that can name none. */
export function ownSchemaCodes (
  route: FastifySchema | undefined,
  scope: FastifyInstance,
  settings: Settings
): CodeInfo[] {
  return schemasOf(route, scope, settings)
    .filter(({ schema }) => mayNameCodes(jsonSchemaOf(schema)))
    .flatMap((given) => nodesOf(given).flatMap((node) => ownCodes(node, given)))
}

function mayNameCodes (schema: unknown): boolean {
  if (!isObject(schema)) return false
  return schema.$ref !== undefined || codeKeywordOf({ schema }) !== undefined || subschemas(schema).some(mayNameCodes)
}

function schemasOf (route: FastifySchema | undefined, scope: FastifyInstance, settings: Settings): PartSchema[] {
  const given = { querystring: (route as { query?: unknown } | undefined)?.query, ...route }
  const enforced = parts.filter((part) => part.in !== 'cookie' || settings.validation.cookies)
  return enforced.flatMap(({ in: part, schemaKey }) => {
    const declared = given[schemaKey] as { content?: Record<string, { schema: unknown }> } | undefined
    if (declared === undefined) return []
    const byType = part === 'body' ? declared.content : undefined
    const schemas = byType === undefined ? [declared] : Object.values(byType).map((media) => media.schema)
    const multipart = part === 'body' && scope.hasContentTypeParser('multipart/form-data')
    return schemas.map((schema) => ({ schema, part, multipart, scope, settings }))
  })
}

function nodesOf ({ schema, scope }: PartSchema): SchemaNode[] {
  const root = readSchema(jsonSchemaOf(schema), scope.getSchemas())
  return closure(root, (node) => {
    const inner = subschemas(node.schema).filter((one) => one !== false || isFalseARule(node.schema))
    return [targetOf(node), ...nodesIn(node, inner)]
  })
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

/** The built-in codes of the rules that no `errorCode` covers. */
function uncodedRules (nodes: SchemaNode[], given: PartSchema): string[] {
  const found = nodes.flatMap((node) => {
    const keywords = keywordsOf(node).filter((keyword) => appCode([node], keyword) === undefined)
    const isUncoded = (name: string): boolean => appCode(descend(facetsOf(node), name), 'required') === undefined
    if (requiredOf([node]).some(isUncoded)) keywords.push('required')
    return keywords.flatMap((keyword) => defaultCodes(keyword, given))
  })
  const mayBeTooDeep = given.part === 'body' && nodes.some(isRecursive)
  return mayBeTooDeep ? [...found, 'validation.too_deep'] : found
}

function isRecursive (node: SchemaNode): boolean {
  const target = targetOf(node)
  if (target === undefined) return false
  return closure(target, (inner) => [targetOf(inner), ...nodesIn(inner, subschemas(inner.schema))]).includes(node)
}

/** The keywords under which the violations of a schema are reported. */
function keywordsOf ({ schema }: SchemaNode): string[] {
  return Object.keys(schema).flatMap((keyword) => {
    if (keyword === 'anyOf' || keyword === 'oneOf') return ['enum', 'anyOf', keyword]
    if (closesRest(schema, keyword)) return schema[keyword] === false ? keyword : []
    const isSilent = keyword !== FALSE_SCHEMA && (silent.has(keyword) || /^(\$|x-)/.test(keyword))
    return isSilent ? [] : keyword
  })
}

function defaultCodes (keyword: string, { part, multipart }: PartSchema): string[] {
  const { code } = ruleOf(keyword)
  if (code !== 'validation.required') return [code]
  return multipart ? [code, missingCode(part, true)!] : [missingCode(part, false) ?? code]
}

/** The codes in the `errorCode` of one schema, each with the arguments of the rules that it covers. */
function ownCodes (node: SchemaNode, given: PartSchema): CodeInfo[] {
  const declared = codeKeywordOf(node) as string | Record<string, string> | undefined
  if (declared === undefined) return []
  const names = new Set(typeof declared === 'string' ? [declared] : Object.values(declared))
  const keywords = [...reachOf(node).flatMap(keywordsOf), 'required']

  return [...names].map((code) => {
    const covered = keywords.filter((keyword) => appCode([node], keyword) === code)
    const ruleCodes = [...new Set(covered.flatMap((keyword) => defaultCodes(keyword, given)))]
    const rules = ruleCodes.map((rule) => withDeclaredBounds(builtInCode(rule, given.settings), keywords))
    const merged = rules.reduce<ArgumentInfo>(mergeArguments, rules[0] ?? { args: [], open: true })
    const args = argumentsOf(rules)
    // Only some of another library's rules show in its JSON Schema.
    const unseen = isJsonSchema(given.schema) ? {} : { open: true, optional: args }
    return {
      ...merged,
      ...unseen,
      code,
      status: given.settings.validation.status,
      args,
      builtInKeys: rules.length === 1 ? [ruleCodes[0]!, ANY_RULE] : [ANY_RULE],
      violation: true
    }
  })
}

function withDeclaredBounds (rule: CodeInfo, keywords: string[]): CodeInfo {
  return { ...rule, args: rule.args.filter((name) => !isUndeclaredBound(name, keywords)) }
}

/** In the order of a violation's arguments: the rules' own by name, then those that all have. */
function argumentsOf (rules: CodeInfo[]): string[] {
  const names = [...new Set(rules.flatMap(({ args }) => args))]
  if (rules.every(({ code }) => code.startsWith('web.'))) return names
  const last = ['name', 'invalid', 'property', 'suggestion']
  const hasOwnExpected = rules.some(({ code, args }) => code !== 'validation.no_match' && args.includes('expected'))
  if (!hasOwnExpected) last.push('expected')
  return names.sort((a, b) => last.indexOf(a) - last.indexOf(b) || a.localeCompare(b))
}

function isUndeclaredBound (name: string, keywords: string[]): boolean {
  if (name !== 'min' && name !== 'max') return false
  return !['Length', 'Items', 'Properties'].some((subject) => keywords.includes(name + subject))
}

/** A schema that cannot be read may give any violation. */
function anyViolation (given: PartSchema): string[] {
  const all = Object.keys(codes).filter((code) => code.startsWith('validation.') && code !== 'validation.required')
  return [...all, ...defaultCodes('required', given)]
}
