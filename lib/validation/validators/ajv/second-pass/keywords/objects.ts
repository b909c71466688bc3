import type Ajv from 'ajv'
import { isObject } from '../../../../../unknown'
import { facetsOf, nodeIn, perNode, type SchemaNode } from '../../../../schema/graph'
import { dataPointerOf, type Schema } from '../../../../schema/keywords'
import { codeKeywordOf } from '../../../../schema/rules'
import { declares, descend, requiredOf } from '../../../../schema/shape'
import { FIT } from '../../../../schema/unions/choose'
import { plainViolation } from '../../../../schema/violation'
import { compileRule } from '../../compile'
import { copyOf, EVERYTHING } from '../../copy'
import { spend, spendOnSkipped } from '../budget'
import {
  change, each, inside, keysToRecheck, pathTo, reportInside, sameValue, schemasOf, shouldStop, tryOut, visitMember,
  type Check, type Keyword, type Visit, type Walk
} from '../walk'
import { becauseOf } from './compositions'
import { plainTest, quickTest } from './values'

interface KeyPattern {
  readonly node: SchemaNode
  matches (key: string): boolean
}

// AJV passes over this name in every schema.
const namesIn = (map: unknown): string[] => Object.keys(map ?? {}).filter((name) => name !== '__proto__')
const objectAt = (visit: Visit): Schema => visit.ref.value as Schema
const keysAt = (visit: Visit): string[] => Object.keys(objectAt(visit))

// Each node belongs to one AJV instance.
const keyPatterns = new WeakMap<SchemaNode, KeyPattern[]>()

export function patternsOf (node: SchemaNode, ajv: Ajv): KeyPattern[] {
  const { patternProperties, propertyNames } = node.schema
  if (patternProperties === undefined) return []
  const maxLength = (propertyNames as Schema | undefined)?.maxLength
  const patterns = keyPatterns.get(node) ?? namesIn(patternProperties).map((pattern) => {
    // A key that is too long has been reported for that, and no pattern runs on it.
    const isShort = typeof maxLength === 'number' ? keyTest(ajv, 'maxLength', maxLength) : () => true
    const fits = keyTest(ajv, 'pattern', pattern)
    const inner = nodeIn(node, (patternProperties as Schema)[pattern])
    return { node: inner, matches: (key: string) => isShort(key) && fits(key) }
  })
  keyPatterns.set(node, patterns)
  return patterns
}

function keyTest (ajv: Ajv, keyword: string, rule: unknown): (key: string) => boolean {
  return plainTest(ajv, keyword, rule) ?? compileRule(ajv, { type: 'string', [keyword]: rule })
}

function isAbsent (object: Schema, name: string, { opts }: Ajv): boolean {
  return object[name] === undefined || (opts.ownProperties === true && !Object.hasOwn(object, name))
}

function reportAbsent (visit: Visit, walk: Walk, name: string, rule: { keyword: string, code?: string }): false {
  if (shouldStop(walk)) return false
  const nodes: SchemaNode[] = []
  for (const node of schemasOf(visit)) for (const inner of declaredIn(node).get(name) ?? []) nodes.push(inner)
  const { keyword, code } = rule
  const path = pathTo(visit.ref)
  path.push(name)
  walk.trial.found.push({ ...plainViolation(keyword, undefined), path, nodes, code })
  return false
}

/** The schemas of each property that a node declares for sure. */
const declaredIn = perNode((node) => {
  const facets = facetsOf(node)
  const schemasFor = (name: string): SchemaNode[] =>
    descend(facets.filter(({ schema }) => declares(schema, name)), name)
  return new Map(facets.flatMap(({ schema }) => namesIn(schema.properties)).map((name) => [name, schemasFor(name)]))
})

const REQUIRED = { keyword: 'required' }

const required: Keyword = (node, ajv) => {
  if (dataPointerOf(node.schema.required) !== undefined) throw new Error('its names are in the data')
  const names = requiredOf([node])
  const declared = namesIn(node.schema.properties)
  return (visit, walk) => each(names, walk, (name) => {
    const isDeclared = declared.includes(name)
    if (isAbsent(objectAt(visit), name, ajv)) {
      // `properties` reports a declared one, in its turn.
      return !isDeclared && reportAbsent(visit, walk, name, REQUIRED)
    }
    if (!isDeclared) walk.trial.fit += FIT.named
    return true
  })
}

const propertyNames: Keyword = (node) => {
  const rule = nodeIn(node, node.schema.propertyNames)
  return (visit, walk) => each(keysAt(visit), walk, (key) => {
    const atValue = inside(visit, key, rule, true)
    // A name that is coerced must not take the place of its value.
    const holder = Object.create(null)
    const atName = { ...atValue, ref: { ...atValue.ref, value: key, holder } }
    const { valid, findings: [nameRule] } = tryOut(atName, walk, walk.trial.isTest ? 'test' : 'assess')
    if (valid !== false) return true
    const nodes = [...facetsOf(rule), ...schemasOf(visit)]
    const params = { propertyName: key }
    return reportInside(visit, walk, { ...plainViolation('propertyNames', key), params, path: [key], nodes, nameRule })
  })
}

const additionalProperties: Keyword = (node, ajv) => {
  const rule = node.schema.additionalProperties
  const { removeAdditional = false } = ajv.opts
  // A property that AJV would strip is no fault. The walk leaves it in the data, so that no other rule misses it.
  const isStripped = rule === false ? removeAdditional !== false : typeof removeAdditional === 'string'
  if (rule === true || (isStripped && rule !== false)) return undefined

  const declared = new Set(namesIn(node.schema.properties))
  const patterns = patternsOf(node, ajv)
  const rest = nodeIn(node, rule)
  const isKnown = (key: string): boolean => declared.has(key) || patterns.some(({ matches }) => matches(key))
  // A stripped property still counts against a branch: { iban } fits a closed bank branch better than a closed card.
  const countStripped: Check = (visit, walk) => walk.trial === walk.top || each(keysAt(visit), walk, (key) => {
    if (!isKnown(key)) walk.trial.modifications++
    return true
  })
  if (isStripped) return countStripped
  if (rule !== false) return (visit, walk) => visitUnnamed(visit, walk, rest, (key) => !isKnown(key))

  return (visit, walk) => each(keysAt(visit), walk, (key) => {
    if (isKnown(key)) return true
    if (walk.trial.isTest) return false
    const violation = plainViolation('additionalProperties', objectAt(visit)[key])
    return reportInside(visit, walk, { ...violation, path: [key], nodes: schemasOf(visit) })
  })
}

function visitUnnamed (visit: Visit, walk: Walk, node: SchemaNode, applies: (key: string) => boolean): boolean {
  const wanted = keysToRecheck(visit, walk)
  return each(keysAt(visit), walk, (key) => {
    if (!applies(key)) return true
    walk.trial.fit += FIT.allowed
    return wanted?.has(key) === false || visitMember(visit, walk, key, node)
  })
}

const properties: Keyword = (node, ajv) => {
  const required = requiredOf([node])
  const list = namesIn(node.schema.properties).map((name) => {
    const inner = nodeIn(node, (node.schema.properties as Schema)[name])
    return { name, inner, quick: quickTest(inner, ajv), isRequired: required.includes(name) }
  })
  return (visit, walk) => {
    const object = objectAt(visit)
    spendOnSkipped(walk.budget, list.length)
    let valid = true
    for (const { name, inner, quick, isRequired } of list) {
      const isSent = !isAbsent(object, name, ajv)
      if (!isSent && !isRequired) continue
      spend(walk.budget, 1)
      if (isSent) {
        walk.trial.fit += FIT.named
        if (quick?.(object[name], walk) ?? visitMember(visit, walk, name, inner)) continue
      } else reportAbsent(visit, walk, name, REQUIRED)
      valid = false
      if (shouldStop(walk)) break
    }
    return valid
  }
}

const patternProperties: Keyword = (node, ajv) => {
  const patterns = patternsOf(node, ajv)
  return (visit, walk) => each(patterns, walk, (pattern) => visitUnnamed(visit, walk, pattern.node, pattern.matches))
}

/** For the keywords under which one property asks for others, or for a schema. */
function dependentCheck (node: SchemaNode, ajv: Ajv, keyword: string): Check {
  const needs = node.schema[keyword] as Schema
  const codes = codeKeywordOf(node)
  const rule = { keyword, code: isObject(codes) ? codes[keyword] as string | undefined : undefined }
  // AJV checks the lists of names before the schemas.
  const triggers = namesIn(needs).sort((a, b) => Number(Array.isArray(needs[b])) - Number(Array.isArray(needs[a])))

  return (visit, walk) => each(triggers, walk, (trigger) => {
    const object = objectAt(visit)
    const needed = needs[trigger]
    if (isAbsent(object, trigger, ajv)) return true
    if (!Array.isArray(needed)) {
      return becauseOf([trigger], visit, walk, () => walk.visit(sameValue(visit, nodeIn(node, needed)), walk))
    }
    return each(needed, walk, (name) => !isAbsent(object, name, ajv) || reportAbsent(visit, walk, name, rule))
  })
}

/** Assigns the defaults of properties or of a tuple's items, as AJV does before any other keyword of that type. */
export function defaultsCheck (inner: unknown, { opts }: Ajv): Check | undefined {
  const defaults = Object.entries(inner ?? {}).filter(([, schema]) => isObject(schema) && schema.default !== undefined)
  if (!opts.useDefaults || defaults.length === 0) return undefined
  const emptyValues = opts.useDefaults === 'empty' ? [undefined, null, ''] : [undefined]

  return (visit, walk) => {
    if (visit.composite || walk.recheck !== undefined) return true
    const holder = objectAt(visit)
    for (const [key, schema] of defaults) {
      if (!emptyValues.includes(holder[key] as undefined)) continue
      // Deleting a default item would not shorten the list again, so the change of its length is noted too.
      if (Array.isArray(holder) && holder.length <= Number(key)) change(walk, holder, 'length', Number(key) + 1)
      change(walk, holder, key, copyOf(schema.default, EVERYTHING))
      walk.hasDefaults = true
      // A default was not sent, and so says nothing of the branch that the client meant.
      walk.trial.fit -= FIT.named
    }
    return true
  }
}

export const objectKeywords: Record<string, Keyword> = {
  required,
  propertyNames,
  additionalProperties,
  properties,
  patternProperties,
  dependencies: (node, ajv) => dependentCheck(node, ajv, 'dependencies'),
  dependentRequired: (node, ajv) => dependentCheck(node, ajv, 'dependentRequired'),
  dependentSchemas: (node, ajv) => dependentCheck(node, ajv, 'dependentSchemas')
}
