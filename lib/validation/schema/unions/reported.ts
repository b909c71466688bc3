// Feeds the chooser with what a validator has reported of a union: branch by branch, or all in one list.
import { isDeepStrictEqual } from 'node:util'
import { branchesOf, facetsOf, type SchemaNode } from '../graph'
import { FALSE_SCHEMA, type Schema } from '../keywords'
import { valueAt, type Path } from '../path'
import { surelyKeeps } from '../plain-rules'
import { declaredTypes, declares, descend, hasType, requiredOf } from '../shape'
import { isAbsence, isUnknownProperty, plainViolation, type Violation } from '../violation'
import { noMatch } from './advice'
import { reportedUnion, unionIn, type Assessment, type Branch, type SchemaBranch, type Subject } from './branches'
import { countNamed, explainUnion, FIT } from './choose'

/** A value, and the schemas that hold of it. */
export interface Place {
  readonly nodes: readonly SchemaNode[]
  readonly path: Path
  readonly value: unknown
}

function subjectAt<B extends Branch> ({ path, value }: Omit<Place, 'nodes'>, assess: Subject<B>['assess']): Subject<B> {
  const place = (violation: Violation): Violation => ({ ...violation, path: [...path, ...violation.path] })
  return { value, level: path.length, coerces: false, assess, place }
}

/** A branch knows at least the values that it finds fault with. */
function assessed (findings: Violation[], level: number, named = 0): Assessment {
  const known = findings.filter((finding) => !isUnknownProperty(finding)).flatMap((finding) => {
    const sent = finding.path.slice(level, isAbsence(finding) ? -1 : undefined)
    return sent.map((_, index) => sent.slice(0, index + 1).join('/')).slice(named > 0 ? 1 : 0)
  })
  return { findings, fit: FIT.named * (named + new Set(known).size), modifications: 0 }
}

/** `union` is the failed union as a whole, and `branches` has what each of its branches found wrong. */
export function explainBranches (union: Violation, branches: Violation[][]): Violation[] {
  const level = union.path.length
  const subject = subjectAt<Branch & { findings: Violation[] }>(union, ({ findings }) => assessed(findings, level))
  const { findings } = explainUnion(reportedUnion(branches, union.value, level), subject)
  return findings.length === 0 ? [union] : findings
}

/** The app's text on a union is about it as a whole. */
export function withUnionsText (union: Violation, explained: Violation[]): Violation[] {
  const { text, path } = union
  if (text === undefined) return explained
  const [first] = explained
  const isOfWhole = first!.path.length === path.length && ['enum', 'anyOf'].includes(first!.keyword)
  return [isOfWhole ? { ...first!, text } : union]
}

/** Of one list that has the violations of all branches, keeps those of the branches that were meant. */
export function explainList (reported: readonly Violation[], at: Place, isInBranch = false): Violation[] {
  const kept: Violation[] = []
  const unions = new Map<string, Place & { inside: Violation[] }>()
  for (const violation of reported) {
    const { nodes, union } = follow(violation, at)
    const isOfSchema = violation.keyword !== 'anyOf' && isBrokenRuleOf(nodes, violation)
    if (isOfSchema || (union === undefined && !isInBranch)) {
      kept.push({ ...violation, nodes: isAbsence(violation) ? descend(nodes, violation.path.at(-1)!) : nodes })
    } else if (union !== undefined) {
      const key = JSON.stringify(union.path)
      if (!unions.has(key)) unions.set(key, { ...union, inside: [] })
      unions.get(key)!.inside.push(violation)
    }
  }
  return [...kept, ...[...unions.values()].flatMap((union) => explainAt(union, union.inside, isInBranch))]
}

/** The schemas that hold for sure of the value whose rule is broken, and the first union on the way there. */
function follow (violation: Violation, at: Place): { nodes: SchemaNode[], union?: Place } {
  const { path, keyword } = violation
  const isRuleOfParent = isAbsence(violation) || isUnknownProperty(violation) || keyword === 'propertyNames'
  let nodes = [...at.nodes]
  let union: Place | undefined
  for (let level = at.path.length; ; level++) {
    if (union === undefined && nodes.some((node) => branchesOf(node).length > 0)) {
      union = { nodes, path: path.slice(0, level), value: valueAt(at.value, path.slice(at.path.length, level)) }
    }
    if (level >= path.length - Number(isRuleOfParent)) return { nodes, union }
    nodes = descend(nodes, path[level]!)
  }
}

function explainAt (at: Place, reported: Violation[], isInBranch: boolean): Violation[] {
  const { nodes, path, value } = at
  const inner = reported.filter((one) => one.keyword !== 'anyOf' || one.path.length > path.length)
  let hasSoundBranch = false

  function assess (branch: SchemaBranch): Assessment {
    const facets = facetsOf(branch.node)
    const found = inner.length === 0 ? plainViolations(facets, at) : explainList(inner, { ...at, nodes: facets }, true)
    hasSoundBranch ||= found.length === 0
    const findings = found.map((one) => {
      return one.path.length > path.length ? one : { ...one, nodes: [...one.nodes, ...nodes] }
    })
    return assessed(findings, path.length, countNamed(branch, value))
  }

  const { findings } = explainUnion(unionIn(nodes.find((node) => branchesOf(node).length > 0)!), subjectAt(at, assess))
  // Inside a branch, the list may be about another union at the same place.
  if (isInBranch && hasSoundBranch && inner.length > 0) return []
  const all = findings.length === 0 ? [{ ...noMatch(value), path }] : findings
  return all.map((one) => one.nodes.length === 0 && one.path.length === path.length ? { ...one, nodes } : one)
}

const boundsByType: Record<string, string[]> = { string: ['minLength', 'maxLength'], number: ['minimum', 'maximum'] }

/** TypeBox 0.34 says only "Expected union value", so what a branch plainly finds wrong is read off its schema. */
function plainViolations (nodes: SchemaNode[], { path, value }: Place): Violation[] {
  if (hasType(value, 'object')) {
    const absent = requiredOf(nodes).filter((name) => (value as Schema)[name] === undefined)
    return absent.map((name) => ({ ...plainViolation('required', undefined), path: [...path, name] }))
  }
  return (boundsByType[typeof value] ?? []).flatMap((keyword) => {
    const schema = nodes.find((node) => typeof node.schema[keyword] === 'number')?.schema
    const isBroken = schema !== undefined && !surelyKeeps(value, schema, keyword)
    return isBroken ? { keyword, params: { limit: schema[keyword] }, path, value, nodes } : []
  })
}

function isBrokenRuleOf (nodes: readonly SchemaNode[], violation: Violation): boolean {
  const { keyword, path, params, value } = violation
  if (keyword === 'required') return requiredOf(nodes).includes(path.at(-1) as string)
  return nodes.some(({ schema }) => {
    if (keyword === 'custom') return branchesOf(nodes[0]!).length === 0 && typeFits(schema, value)
    if (keyword === 'enum' || keyword === 'const') {
      const listed = schema.enum ?? ('const' in schema ? [schema.const] : undefined)
      return isDeepStrictEqual(listed, params.allowedValues ?? [params.allowedValue])
    }
    const rule = schema[keyword]
    if (rule === undefined) return false
    if (keyword === 'type') {
      const [reportedType] = String(params.type).split(',')
      const isSameType = declaredTypes(schema).some((type) => {
        return [type, type === 'integer' && 'number'].includes(reportedType!)
      })
      return isSameType && !typeFits(schema, value)
    }
    if (keyword === 'additionalProperties') return rule === false && !declares(schema, path.at(-1)!)
    const stated = params.limit ?? params[keyword] ?? rule
    return typeof rule === 'object' || rule === false || keyword === FALSE_SCHEMA || rule === stated
  })
}

function typeFits (schema: Schema, value: unknown): boolean {
  return schema.type === undefined || surelyKeeps(value, schema, 'type')
}
