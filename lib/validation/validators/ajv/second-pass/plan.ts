// The checks of one schema, in the order in which AJV makes them. With coercion, the order is part of the verdict.
import type Ajv from 'ajv'
import type { SchemaNode } from '../../../schema/graph'
import { FALSE_SCHEMA, hasTrait } from '../../../schema/keywords'
import { isOrderDependent } from '../changes'
import { keywordGroupsOf } from '../internals'
import { arrayKeywords } from './keywords/arrays'
import { compositionKeywords } from './keywords/compositions'
import { customCheck, isAnnotation } from './keywords/custom'
import { defaultsCheck, objectKeywords } from './keywords/objects'
import { referenceKeywords } from './keywords/references'
import { unevaluatedKeywords } from './keywords/unevaluated'
import { unionKeywords } from './keywords/unions'
import { typeKeyword, valueCheck } from './keywords/values'
import { report, type Check, type Keyword } from './walk'

export interface Step {
  readonly keyword: string
  /** The step applies only to values of this type. */
  readonly type: string | undefined
  readonly check: Check
  /** Once this fails, the rest of the schema has nothing useful to say. */
  readonly final: boolean
  /** Set for `uniqueItems`, which compares coerced items and so runs only on a list that is sound so far. */
  readonly costly: boolean
}

export interface Plan {
  readonly steps: readonly Step[]
  /** The schema's rules can see one another's changes, so AJV is asked for the verdict. */
  readonly isOrderDependent: boolean
  readonly tracksApplied: boolean
}

const structural: Record<string, Keyword> = {
  ...referenceKeywords,
  ...compositionKeywords,
  ...unionKeywords,
  ...objectKeywords,
  ...arrayKeywords,
  ...unevaluatedKeywords
}

// Each node belongs to one AJV instance.
const plans = new WeakMap<SchemaNode, Plan>()

export function planOf (node: SchemaNode, ajv: Ajv): Plan {
  let plan = plans.get(node)
  if (plan === undefined) {
    plan = createPlan(node, ajv)
    plans.set(node, plan)
  }
  return plan
}

function createPlan (node: SchemaNode, ajv: Ajv): Plan {
  const steps = stepsOf(node, ajv)
  return {
    steps,
    isOrderDependent: isOrderDependent(node, ajv),
    tracksApplied: steps.some(({ keyword }) => Object.hasOwn(unevaluatedKeywords, keyword))
  }
}

function stepsOf (node: SchemaNode, ajv: Ajv): Step[] {
  const { schema } = node
  const steps: Step[] = []
  function add (keyword: string, type: string | undefined, check: Check | undefined): void {
    const final = keyword === 'type' || keyword === 'const' || keyword === 'enum'
    const costly = keyword === 'uniqueItems'
    if (check !== undefined) steps.push({ keyword, type, check, final, costly })
  }

  if (schema[FALSE_SCHEMA] === true) add(FALSE_SCHEMA, undefined, refuseAll)
  add('type', undefined, typeKeyword(node, ajv))
  for (const { type, rules } of keywordGroupsOf(ajv)) {
    if (type === 'object') add('default', type, defaultsCheck(schema.properties, ajv))
    if (type === 'array' && Array.isArray(schema.items)) add('default', type, defaultsCheck(schema.items, ajv))
    for (const { keyword } of rules) {
      const isRule = schema[keyword] !== undefined && !hasTrait(keyword, 'passive') && !isAnnotation(ajv, keyword)
      if (isRule) add(keyword, type, checkOf(node, ajv, keyword, type))
    }
  }
  return steps
}

function checkOf (node: SchemaNode, ajv: Ajv, keyword: string, type: string | undefined): Check | undefined {
  try {
    if (Object.hasOwn(structural, keyword)) return structural[keyword]!(node, ajv)
    return (hasTrait(keyword, 'value') ? valueCheck : customCheck)(node, ajv, keyword, type)
  } catch {
    // An async keyword cannot be compiled alone. If such a keyword has failed, Fastify's own error says so.
    return unjudged
  }
}

const refuseAll: Check = (visit, walk) => report(visit, walk, FALSE_SCHEMA, {})

const unjudged: Check = (_visit, walk) => {
  walk.unjudged++
  return true
}
