// A list of errors in AJV's style: from an AJV without the plugin, from TypeBox 1, or the app's own.
import { isObject } from '../../guard/is-object'
import { facetsOf, reachOf, type SchemaNode } from '../../schema/graph'
import type { Schema } from '../../schema/keywords'
import { isSamePath, locate, MAX_LEVELS, splitPointer, startsWith, valueAt } from '../../schema/path'
import { declaredTypes, declares, descend, hasType, requiredOf } from '../../schema/shape'
import { allLiterals, brokenTagOf, shortlist, type Branch } from '../../schema/union'
import { noMatch, notAmong, wrongTag, wrongType } from '../union-violations'
import { isAbsence, isUnknownProperty, type Violation } from '../violation'
import { MAX_ISSUES, type Adapter } from './adapter'
import { namesIn, withAppsWording, withoutWording, type ReportedError } from './ajv-errors'
import { descendAlong, likeliest } from './schemas'

const isUnion = ({ keyword }: ReportedError): boolean => keyword === 'anyOf' || keyword === 'oneOf'
// These only say that the errors before them happened under a condition.
const summaries: unknown[] = ['if', 'allOf', '$ref']

export function ajvErrorsIn (failure: unknown): readonly ReportedError[] | undefined {
  // An $async schema rejects with an error that holds the list.
  const list = isObject(failure) && failure.ajv === true ? failure.errors : failure
  return Array.isArray(list) && list.length > 0 && list.every(isObject) ? list : undefined
}

export const ajvAdapter: Adapter<ReportedError> = {
  issuesOf (failure) {
    const errors = ajvErrorsIn(failure)
    if (errors === undefined || errors.length <= MAX_ISSUES) return errors
    // A deep fault comes after an error for each union above it, and must be among those that are read.
    return errors.toSpliced(MAX_ISSUES - 1, 0, deepestOf(errors))
  },

  translate (reported, { root, data }) {
    const errors = withoutWording(reported)
    const deepest = deepestOf(errors)
    if (splitPointer(deepest.instancePath ?? '').length > MAX_LEVELS) return toViolations(deepest, data)

    const hasFailedUnion = errors.some(isUnion)
    const all = errors.filter((error) => !isEcho(error)).flatMap((error) => {
      const violations = toViolations(error, data)
      const mayBeOfBranch = hasFailedUnion || /\/(anyOf|oneOf)\b/.test(error.schemaPath ?? '')
      return root === undefined ? violations : violations.flatMap((one) => attribute(one, root, data, mayBeOfBranch))
    })

    // A union is itself to blame only where nothing more exact is.
    const exact = all.filter(({ keyword }) => keyword !== 'anyOf')
    const hasExactInside = ({ path }: Violation): boolean => exact.some((one) => startsWith(one.path, path))
    const kept = all.filter((violation) => violation.keyword !== 'anyOf' || !hasExactInside(violation))
    if (kept.length === 0) return [noMatch(data)]
    return [...withAppsWording(root === undefined ? kept : inSchemaOrder(kept, root), reported)]
  }
}

/** Of errors that are equally deep, the failure to be null is the least likely to be meant. */
function deepestOf (errors: readonly ReportedError[]): ReportedError {
  function rank (error: ReportedError): number {
    const isLikely = !isUnion(error) && error.params?.type !== 'null'
    return (error.instancePath ?? '').length * 2 + Number(isLikely)
  }
  return errors.reduce((best, error) => rank(error) > rank(best) ? error : best)
}

/** An error that another one in the list says better. */
function isEcho (error: ReportedError): boolean {
  const { keyword, schemaPath = '' } = error
  const isOfInnerTest = 'propertyName' in error || /\/(contains|propertyNames)\//.test(schemaPath)
  const isSecondUnknown = keyword === 'boolean' && schemaPath.endsWith('/additionalProperties')
  return summaries.includes(keyword) || isOfInnerTest || isSecondUnknown
}

function toViolations (error: ReportedError, data: unknown): Violation[] {
  const { keyword: given = 'custom', params = {}, instancePath = '' } = error
  const isAmbiguous = Array.isArray(params.passingSchemas) && params.passingSchemas.length > 1
  const keyword = given === 'oneOf' && !isAmbiguous ? 'anyOf' : given
  // Without a keyword, the list is the app's own, and so are its texts.
  const text = error.keyword === undefined ? error.message : undefined
  const at = splitPointer(instancePath)
  const paths = namesIn(error)?.map((name) => [...at, name]) ?? [at]
  return paths.map((names) => ({ keyword, params, nodes: [], text, ...locate(data, names) }))
}

/** Finds the schemas of a violation, and drops it if it belongs to a branch that the client did not mean. */
function attribute (violation: Violation, root: SchemaNode, data: unknown, mayBeOfBranch: boolean): Violation[] {
  const { keyword, path } = violation
  const isRuleOfParent = isAbsence(violation) || isUnknownProperty(violation) || keyword === 'propertyNames'
  const owner = isRuleOfParent ? path.slice(0, -1) : path
  const within = (nodes: SchemaNode[]): Violation[] =>
    [{ ...violation, nodes: isAbsence(violation) ? descend(nodes, path.at(-1)!) : nodes }]

  const certain = owner.reduce((nodes, segment) => descend(nodes, segment), facetsOf(root))
  const isCertain = keyword === 'oneOf' || (keyword !== 'anyOf' && isBrokenRuleOf(certain, violation))
  if (!mayBeOfBranch || isCertain) return within(certain)

  const { nodes, crossedUnion, undecided } = descendAlong(root, data, owner)
  if (undecided === undefined) {
    return !crossedUnion || keyword === 'anyOf' || isBrokenRuleOf(nodes, violation) ? within(nodes) : []
  }

  const { at, branches } = undecided
  const value = valueAt(data, at)
  const own = unionViolation(branches, value)
  const ofUnion = { ...own, path: [...at, ...own.path], nodes: own.path.length === 0 ? undecided.nodes : own.nodes }
  const insideUnion = owner.slice(at.length)
  const ofEachBranch = likeliest(branches, value).map(({ node }) => descendAlong(node, value, insideUnion).nodes)
  const isCommon = ofEachBranch.length > 1 && !isSamePath(path, ofUnion.path) &&
    ofEachBranch.every((ofBranch) => isBrokenRuleOf(ofBranch, violation))
  return isCommon ? [ofUnion, ...within(ofEachBranch[0]!)] : [ofUnion]
}

function unionViolation (branches: readonly Branch[], value: unknown): Violation {
  const meant = shortlist(branches, value)
  const literals = allLiterals(branches) ?? allLiterals(meant)
  if (literals !== undefined) return notAmong(literals, value)
  if (meant.length === 0) return wrongType(branches, value)
  const tag = brokenTagOf(meant, value)
  if (tag !== undefined) return wrongTag(tag, value)
  const isLacking = (name: string): boolean => hasType(value, 'object') && (value as Schema)[name] === undefined
  return noMatch(value, likeliest(branches, value).map(({ node }) => requiredOf(facetsOf(node)).filter(isLacking)))
}

function isBrokenRuleOf (nodes: SchemaNode[], { keyword, path, params, value }: Violation): boolean {
  if (keyword === 'required') return requiredOf(nodes).includes(path.at(-1) as string)
  return nodes.some(({ schema }) => {
    const rule = schema[keyword]
    if (rule === undefined) return false
    if (keyword === 'type') {
      const types = declaredTypes(schema)
      return String(params.type).split(',')[0] === types[0] && !types.some((type) => hasType(value, type))
    }
    if (keyword === 'additionalProperties') return rule === false && !declares(schema, path.at(-1)!)
    const stated = params.limit ?? params.allowedValue ?? params[keyword] ?? rule
    return typeof rule === 'object' || rule === false || rule === stated
  })
}

/** Validators list what is missing before what is wrong; a reply follows the schema. */
function inSchemaOrder (violations: Violation[], root: SchemaNode): Violation[] {
  const ranked = violations.map((violation) => {
    let nodes = reachOf(root)
    const ranks = violation.path.map((segment) => {
      const names = nodes.flatMap(({ schema }) => Object.keys(schema.properties ?? {}))
      const rank = typeof segment === 'number' ? segment : names.indexOf(segment)
      nodes = descend(nodes, segment, reachOf)
      return rank === -1 ? Number.MAX_SAFE_INTEGER : rank
    })
    return { violation, ranks }
  })
  return ranked.sort((a, b) => compareRanks(a.ranks, b.ranks)).map(({ violation }) => violation)
}

function compareRanks (a: number[], b: number[]): number {
  return a.map((rank, level) => rank - (b[level] ?? -1)).find(Boolean) ?? a.length - b.length
}
