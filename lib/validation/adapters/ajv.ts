// Violations from a list of errors in AJV's style, for validators that the second pass cannot stand in for.
import type { Args } from '../../../types'
import { locate, MAX_LEVELS, splitPointer } from '../../schema/path'
import { ruleOf } from '../../schema/rules'
import { branchesOf, facetsOf, reachOf, type SchemaNode, type Schema } from '../../schema/graph'
import { declaredTypes, declares, descend, hasType, requiredOf, type Segment } from '../../schema/shape'
import { judgeUnion, noMatch } from '../second-pass/union'
import type { Violation } from '../violation'

export interface Reported {
  keyword?: string
  instancePath?: string
  schemaPath?: string
  params?: Args
  message?: string
}

/** How many of a validator's errors are read. */
export const MAX_REPORTED = 1000

const isUnion = (keyword: unknown): boolean => keyword === 'anyOf' || keyword === 'oneOf'
// These only say that the errors before them happened under a condition.
const summaries: unknown[] = ['if', 'allOf', '$ref']

export function fromReported (errors: Reported[], root: SchemaNode | undefined, data: unknown): Violation[] {
  const deepest = deepestOf(errors)
  if (splitPointer(deepest.instancePath ?? '').length > MAX_LEVELS) return toViolations(deepest, data)

  const unions = new Set(errors.filter(({ keyword }) => isUnion(keyword)).map(({ instancePath }) => instancePath))
  const all = errors.filter((error) => !isEcho(error)).flatMap((error) => toViolations(error, data).flatMap((violation) => {
    if (root === undefined) return violation
    return attribute(violation, root, data, unions.size > 0 || /\/(anyOf|oneOf)\b/.test(error.schemaPath ?? ''))
  }))

  // A union is itself to blame only where nothing more exact is.
  const exact = all.filter(({ keyword }) => keyword !== 'anyOf')
  const violations = all.filter(({ keyword, path }) => keyword !== 'anyOf' || !exact.some((other) => startsWith(other.path, path)))
  if (violations.length === 0) return [noMatch(data).violation]
  return root === undefined ? violations : inSchemaOrder(violations, root)
}

/** Of errors that are equally deep, the failure to be null is the least likely to be meant. */
export function deepestOf (errors: Reported[]): Reported {
  const rank = ({ keyword, instancePath = '', params }: Reported): number => instancePath.length * 2 + Number(!isUnion(keyword) && params?.type !== 'null')
  return errors.reduce((best, error) => rank(error) > rank(best) ? error : best)
}

/** An error that another one in the list says better. */
function isEcho (error: Reported): boolean {
  return summaries.includes(error.keyword) || 'propertyName' in error || /\/(contains|propertyNames)\//.test(error.schemaPath ?? '') ||
    (error.keyword === 'boolean' && error.schemaPath?.endsWith('/additionalProperties') === true)
}

/** The properties that an error is about, where it is reported at the object that has or lacks them. */
export function namesIn ({ params = {} }: Reported): string[] | undefined {
  const names = params.missingProperty ?? params.requiredProperties ?? params.additionalProperty ?? params.additionalProperties ?? params.unevaluatedProperty ?? params.propertyName
  return names === undefined ? undefined : [names].flat().slice(0, MAX_REPORTED).map(String)
}

function toViolations (error: Reported, data: unknown): Violation[] {
  const { params = {}, instancePath = '' } = error
  let { keyword = 'custom' } = error
  if (keyword === 'oneOf' && !(Array.isArray(params.passingSchemas) && params.passingSchemas.length > 1)) keyword = 'anyOf'
  if (keyword === 'unevaluatedProperties') keyword = 'additionalProperties'
  if (keyword === 'dependentRequired') keyword = 'dependencies'

  const at = splitPointer(instancePath)
  // Without a keyword, the list is the app's own, and so are its texts.
  const text = error.keyword === undefined ? error.message : undefined
  return (namesIn(error)?.map((name) => [...at, name]) ?? [at]).map((names) => ({ keyword, params, nodes: [], text, ...locate(data, names) }))
}

/** Finds the schemas of a violation, and drops it if it belongs to a branch that the client did not mean. */
function attribute (violation: Violation, root: SchemaNode, data: unknown, unionFailed: boolean): Violation[] {
  const { keyword, path } = violation
  const atParent = ['required', 'dependencies', 'additionalProperties', 'propertyNames'].includes(keyword)
  const owner = atParent ? path.slice(0, -1) : path
  const finish = (nodes: SchemaNode[]): Violation[] =>
    [{ ...violation, nodes: ruleOf(keyword).code === 'validation.required' ? descend(nodes, path.at(-1)!) : nodes }]

  const certain = owner.reduce((nodes, segment) => descend(nodes, segment), facetsOf(root))
  if (!unionFailed || keyword === 'oneOf' || (keyword !== 'anyOf' && isBrokenRuleOf(certain, violation))) return finish(certain)

  let nodes = facetsOf(root)
  let crossed = false
  for (let level = 0; ; level++) {
    const union = nodes.find((node) => branchesOf(node).length > 0)
    if (union !== undefined) {
      const here = owner.slice(0, level)
      const verdict = judgeUnion(branchesOf(union), locate(data, here).value)
      if ('violation' in verdict) {
        const own = verdict.violation
        return [{ ...own, path: [...here, ...own.path], nodes: own.path.length === 0 ? nodes : own.nodes }]
      }
      nodes = [...facetsOf(verdict.branch.node), ...verdict.branch.via, ...nodes]
      crossed = true
    }
    if (level === owner.length) break
    nodes = descend(nodes, owner[level]!)
  }
  return !crossed || keyword === 'anyOf' || isBrokenRuleOf(nodes, violation) ? finish(nodes) : []
}

function isBrokenRuleOf (nodes: SchemaNode[], { keyword, path, params, value }: Violation): boolean {
  if (keyword === 'required') return requiredOf(nodes).includes(path.at(-1) as string)
  return nodes.some(({ schema }: { schema: Schema }) => {
    const rule = schema[keyword]
    if (keyword === 'type') return rule !== undefined && String(params.type).split(',')[0] === declaredTypes(schema)[0] && !declaredTypes(schema).some((type) => hasType(value, type))
    if (keyword === 'additionalProperties') return rule === false && !declares(schema, path.at(-1)!)
    const stated = params.limit ?? params.allowedValue ?? params[keyword] ?? rule
    return rule !== undefined && (typeof rule === 'object' || rule === stated)
  })
}

function startsWith (path: Segment[], start: Segment[]): boolean {
  return start.every((segment, level) => segment === path[level])
}

/** Validators list what is missing before what is wrong; a reply follows the schema. */
function inSchemaOrder (violations: Violation[], root: SchemaNode): Violation[] {
  const ranked = violations.map((violation) => {
    let nodes = reachOf(root)
    const ranks = violation.path.map((segment) => {
      const rank = typeof segment === 'number' ? segment : nodes.flatMap(({ schema }) => Object.keys(schema.properties ?? {})).indexOf(segment)
      nodes = descend(nodes, segment, reachOf)
      return rank === -1 ? Number.MAX_SAFE_INTEGER : rank
    })
    return { violation, ranks }
  })
  const compare = (a: number[], b: number[]): number => a.map((rank, level) => rank - (b[level] ?? -1)).find(Boolean) ?? a.length - b.length
  return ranked.sort((a, b) => compare(a.ranks, b.ranks)).map(({ violation }) => violation)
}
