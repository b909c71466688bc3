// All the codes that a route's schemas can give.
import type { FastifyInstance, FastifySchema } from 'fastify'
import { codes, isBuiltInCode, NO_BODY } from '../codes'
import type { Settings } from '../options'
import { appliedBy, facetsOf, type SchemaNode } from '../validation/schema/graph'
import { dataPointerOf, rulesIn } from '../validation/schema/keywords'
import { appCode } from '../validation/schema/rules'
import { descend, requiredOf } from '../validation/schema/shape'
import { isJsonSchema } from '../validation/validators'
import { mayRefuseDefault, seesStripping } from '../validation/validators/ajv/changes'
import { builtInCode, type CodeInfo } from './code-info'
import { ownCodes } from './own-codes'
import {
  createNodeLister, defaultCodes, keywordsOf, nodesOf, partSchemasOf, rootNodeOf, type PartSchema
} from './part-schemas'

/** Those that the schemas name with `errorCode`, and the built-in ones of all their other rules. */
export function schemaCodes (route: FastifySchema | undefined, scope: FastifyInstance, settings: Settings): CodeInfo[] {
  const schemas = partSchemasOf(route, scope, settings)
  const found = schemas.flatMap((given) => {
    const nodes = nodesOf(given)
    const own = nodes.flatMap((node) => ownCodes(node, given))
    const builtIn = new Set(isJsonSchema(given.schema) ? uncodedRules(nodes, given) : anyViolation(given))
    if (given.part === 'body' && isRecursive(rootNodeOf(given))) builtIn.add('validation.too_deep')
    // What AJV's own changes make fail is told in vague words.
    if (nodes.some(mayBeRefusedFalsely)) builtIn.add('validation.no_match')
    const all = [...own, ...[...builtIn].map((code) => builtInCode(code, settings))]
    const looser = looserTypes(nodes, given)
    return all.map((info) => ({ ...info, types: { ...info.types, ...looser } }))
  })
  // An absent body is one entry among the violations of the other parts.
  const isListed = schemas.some(({ part }) => part === 'body') && schemas.some(({ part }) => part !== 'body')
  return isListed ? [...found, { ...builtInCode(NO_BODY, settings), status: settings.validation.status }] : found
}

function mayBeRefusedFalsely (node: SchemaNode): boolean {
  const { schema } = node
  const isCombined = (schema.allOf ?? schema.patternProperties) !== undefined || rulesIn(schema, 'branching').length > 0
  return isCombined || mayRefuseDefault(node) || seesStripping(node)
}

/** The codes of the app's own keywords, and of the other rules that have no code in the table. */
export function keywordCodes (schemas: readonly PartSchema[]): CodeInfo[] {
  const nodesOf = createNodeLister()
  return schemas.flatMap((given) => {
    const found = new Set(isJsonSchema(given.schema) ? uncodedRules(nodesOf(given), given) : [])
    return [...found].filter((code) => !isBuiltInCode(code)).map((code) => builtInCode(code, given.settings))
  })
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
  return nodes.flatMap((node) => {
    const keywords = keywordsOf(node).filter((keyword) => appCode([node], keyword) === undefined)
    const isUncoded = (name: string): boolean => appCode(descend(facetsOf(node), name), 'required') === undefined
    if (requiredOf([node]).some(isUncoded)) keywords.push('required')
    return keywords.flatMap((keyword) => defaultCodes(keyword, given))
  })
}

// A schema counts as recursive while the search is inside it, and so does any that comes back to it.
const recursive = new WeakMap<SchemaNode, boolean>()

function isRecursive (node: SchemaNode): boolean {
  if (!recursive.has(node)) recursive.set(node, true).set(node, appliedBy(node).some(isRecursive))
  return recursive.get(node)!
}

/** A schema that cannot be read may give any violation. */
function anyViolation (given: PartSchema): string[] {
  const all = Object.keys(codes).filter((code) => code.startsWith('validation.') && code !== 'validation.required')
  return [...all, ...defaultCodes('required', given)]
}
