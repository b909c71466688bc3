// The checks of one schema, in the order in which AJV makes them. With coercion and stripping, the order is part of the verdict.
import type Ajv from 'ajv'
import { CODE_KEYWORDS } from '../ajv-plugin'
import { arrayKeywords } from './keywords/arrays'
import { compositionKeywords } from './keywords/compositions'
import { defaultsCheck, objectKeywords } from './keywords/objects'
import { customCheck, isAnnotation, standardCheck, typeKeyword } from './keywords/values'
import { report, type Check, type Keyword } from './walk'
import { FALSE_SCHEMA, type SchemaNode } from '../../schema/graph'

export interface Step {
  keyword: string
  /** The step applies only to values of this type. */
  type: string | undefined
  check: Check
  /** Once this fails, the rest of the schema has nothing useful to say. */
  final: boolean
  /** It costs more than linear time, so it runs only on a value that is sound so far. */
  costly: boolean
}

export interface Plan {
  steps: Step[]
  /** Whether one keyword alone can lead to any given place, so that the path of a failure tells which did. */
  traceable: boolean
}

const structural: Record<string, Keyword | undefined> = { ...compositionKeywords, ...objectKeywords, ...arrayKeywords }

export const STANDARD_KEYWORDS: ReadonlySet<string> = new Set([
  'const', 'enum', 'maximum', 'minimum', 'exclusiveMaximum', 'exclusiveMinimum', 'multipleOf', 'maxLength', 'minLength',
  'pattern', 'format', 'maxItems', 'minItems', 'uniqueItems', 'maxProperties', 'minProperties'
])

// `if` stands for its two outcomes, and ajv-errors only rewords what the others found.
const passive: ReadonlySet<string> = new Set(['then', 'else', '$comment', 'type', 'nullable', 'errorMessage', ...CODE_KEYWORDS])

const unjudged: Check = (_place, walk) => {
  walk.unjudged++
  return true
}

export function planOf (node: SchemaNode, ajv: Ajv): Plan {
  const { schema } = node
  const steps: Step[] = []
  const add = (keyword: string, type: string | undefined, check: Check | undefined): void => {
    const final = keyword === 'type' || keyword === 'const' || keyword === 'enum'
    if (check !== undefined) steps.push({ keyword, type, check, final, costly: keyword === 'uniqueItems' })
  }

  if (schema[FALSE_SCHEMA] === true) add(FALSE_SCHEMA, undefined, (place, walk) => report(place, walk, FALSE_SCHEMA, {}))
  add('type', undefined, typeKeyword(node, ajv))
  for (const { type, rules } of [...ajv.RULES.rules, ajv.RULES.post]) {
    if (type === 'object') add('default', type, defaultsCheck(schema.properties, ajv))
    if (type === 'array' && Array.isArray(schema.items)) add('default', type, defaultsCheck(schema.items, ajv))
    for (const { keyword } of rules) {
      if (schema[keyword] !== undefined && !passive.has(keyword) && !isAnnotation(ajv, keyword)) add(keyword, type, checkOf(node, ajv, keyword, type))
    }
  }
  return { steps, traceable: isTraceable(node, steps) }
}

function checkOf (node: SchemaNode, ajv: Ajv, keyword: string, type: string | undefined): Check | undefined {
  try {
    if (Object.hasOwn(structural, keyword)) return structural[keyword]!(node, ajv)
    return (STANDARD_KEYWORDS.has(keyword) ? standardCheck : customCheck)(node, ajv, keyword, type)
  } catch {
    // It cannot run apart from its schema, as an async keyword cannot. If it failed, the first pass says so.
    return unjudged
  }
}

function isTraceable ({ schema }: SchemaNode, steps: Step[]): boolean {
  const keywords = steps.map(({ keyword }) => keyword).filter((keyword) => keyword !== 'type' && keyword !== 'default')
  if (keywords.length === 1 && ['$ref', 'anyOf', 'oneOf'].includes(keywords[0]!)) return true
  const patterns = Object.keys(schema.patternProperties ?? {}).length
  if (patterns > 1 || (patterns === 1 && (schema.properties !== undefined || typeof schema.additionalProperties === 'object'))) return false
  return keywords.every((keyword) => STANDARD_KEYWORDS.has(keyword) || Object.hasOwn(arrayKeywords, keyword) || (Object.hasOwn(objectKeywords, keyword) && keyword !== 'dependencies'))
}
