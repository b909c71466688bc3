// All the codes that a route's schemas can give.
import type { FastifyInstance, FastifySchema } from 'fastify'
import { codes } from '../errors/codes'
import type { Settings } from '../options'
import { closure, facetsOf, nodesIn, targetOf, type SchemaNode } from '../schema/graph'
import { dataPointerOf, subschemas } from '../schema/keywords'
import { appCode } from '../schema/rules'
import { descend, requiredOf } from '../schema/shape'
import { isJsonSchema } from '../validation/adapters'
import { NO_BODY } from '../validation/parts'
import { builtInCode, type CodeInfo } from './code-info'
import { ownCodes } from './own-codes'
import { defaultCodes, keywordsOf, nodesOf, schemasOf, type PartSchema } from './part-schemas'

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

/** A schema that cannot be read may give any violation. */
function anyViolation (given: PartSchema): string[] {
  const all = Object.keys(codes).filter((code) => code.startsWith('validation.') && code !== 'validation.required')
  return [...all, ...defaultCodes('required', given)]
}
