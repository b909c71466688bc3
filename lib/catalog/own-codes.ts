// The codes that a route's schemas name with `errorCode`.
import type { ErrorCodeKeyword } from '../../types'
import { ANY_RULE } from '../codes'
import type { Settings } from '../options'
import { suggestion } from '../typos'
import { isObject } from '../unknown'
import { reachOf, type SchemaNode } from '../validation/schema/graph'
import { allKeywords, subschemas } from '../validation/schema/keywords'
import { codeFor, codeKeywordOf } from '../validation/schema/rules'
import { isJsonSchema } from '../validation/validators'
import { mergeArguments, type ArgumentInfo } from './arguments'
import { builtInCode, type CodeInfo } from './code-info'
import { createNodeLister, defaultCodes, keywordsOf, type PartSchema } from './part-schemas'

const codeKeys = [...allKeywords, 'custom']

// Routes repeat their fields.
const ownCodesBySettings = new WeakMap<Settings, Map<string, CodeInfo[]>>()
const codedNodes = new WeakMap<readonly PartSchema[], Array<{ node: SchemaNode, given: PartSchema }>>()

export function ownSchemaCodes (schemas: readonly PartSchema[]): CodeInfo[] {
  return fromEachNode(schemas, ownCodes)
}

/** This runs at every start, so it passes over a schema that can name no code. */
function fromEachNode<Item> (
  schemas: readonly PartSchema[],
  read: (node: SchemaNode, given: PartSchema) => Item[]
): Item[] {
  const nodesOf = createNodeLister()
  const coded = codedNodes.get(schemas) ?? schemas
    .filter(({ schema }) => !isJsonSchema(schema) || mayNameCodes(schema))
    .flatMap((given) => nodesOf(given).filter(hasCodes).map((node) => ({ node, given })))
  codedNodes.set(schemas, coded)
  return coded.flatMap(({ node, given }) => read(node, given))
}

const hasCodes = (node: SchemaNode): boolean => codeKeywordOf(node) !== undefined

/** A key of `errorCode` that is neither a keyword of JSON Schema nor one in its own schema can never apply. */
export function strayKeywords (schemas: readonly PartSchema[]): string[] {
  return fromEachNode(schemas, (node) => {
    const declared = codeKeywordOf(node)
    const keys = isObject(declared) ? Object.keys(declared).filter((key) => !codeKeys.includes(key)) : []
    return keys.filter((key) => !reachOf(node).some(({ schema }) => key in schema)).map((key) => {
      const where = `the errorCode ${JSON.stringify(declared)}`
      return `${where} has the key '${key}', which is no keyword${suggestion(key, codeKeys)}`
    })
  })
}

function mayNameCodes (schema: unknown): boolean {
  if (!isObject(schema)) return false
  return schema.$ref !== undefined || codeKeywordOf({ schema }) !== undefined || subschemas(schema).some(mayNameCodes)
}

/** The codes in the `errorCode` of one schema, each with the arguments of the rules that it covers. */
export function ownCodes (node: SchemaNode, given: PartSchema): CodeInfo[] {
  const declared = codeKeywordOf(node) as ErrorCodeKeyword | undefined
  if (declared === undefined) return []
  const keywords = [...reachOf(node).flatMap(keywordsOf), 'required']
  const known = ownCodesBySettings.get(given.settings) ?? new Map<string, CodeInfo[]>()
  const key = JSON.stringify([declared, keywords, given.part, given.multipart, isJsonSchema(given.schema)])
  const found = known.get(key) ?? codesCovering(keywords, declared, given)
  ownCodesBySettings.set(given.settings, known.set(key, found))
  return found
}

function codesCovering (keywords: string[], declared: ErrorCodeKeyword, given: PartSchema): CodeInfo[] {
  const names = new Set(typeof declared === 'string' ? [declared] : Object.values(declared))
  return [...names].filter((code) => code !== undefined).map((code) => {
    const covered = keywords.filter((keyword) => codeFor(declared, keyword) === code)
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
  const own = rules.flatMap(({ code, args }) => code.startsWith('web.') ? [] : args.slice(0, args.indexOf('invalid')))
  const hasOwnExpected = rules.some(({ code }) => code.startsWith('web.')) && names.includes('expected')
  const first = [...new Set([...own, ...(hasOwnExpected ? ['expected'] : [])])].sort()
  const next = ['name', 'invalid', 'property', 'suggestion', 'expected'].filter((name) => names.includes(name))
  return [...new Set([...first, ...next, ...names.toSorted()])]
}

function isUndeclaredBound (name: string, keywords: string[]): boolean {
  if (name !== 'min' && name !== 'max') return false
  return !['Length', 'Items', 'Properties'].some((subject) => keywords.includes(name + subject))
}
