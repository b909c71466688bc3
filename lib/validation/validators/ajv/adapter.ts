// A list of errors in AJV's style: from an AJV without the plugin, from TypeBox, or the app's own.
import { isObject } from '../../../unknown'
import { facetsOf, nextInReach, reachOf, type SchemaNode } from '../../schema/graph'
import { FALSE_SCHEMA } from '../../schema/keywords'
import { locate, MAX_LEVELS, splitPointer, startsWith } from '../../schema/path'
import { descend } from '../../schema/shape'
import { noMatch } from '../../schema/unions/advice'
import { explainList } from '../../schema/unions/reported'
import { appsText, type Violation } from '../../schema/violation'
import { MAX_ISSUES, type Adapter } from '../adapter'
import { namesIn, withAppsWording, withoutWording, type ReportedError } from './errors'

const isUnion = ({ keyword }: ReportedError): boolean => keyword === 'anyOf' || keyword === 'oneOf'
// An error of these keywords only sums up the errors before it.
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

    const listed = errors.filter((error) => !isEcho(error)).flatMap((error) => toViolations(error, data))
    const hasFailedUnion = errors.some((error) => isUnion(error) || /\/(anyOf|oneOf)\b/.test(error.schemaPath ?? ''))
    const isChosen = root !== undefined && hasFailedUnion
    const all = isChosen ? explainList(listed, { nodes: facetsOf(root), path: [], value: data }) : listed

    // A union is itself to blame only where nothing more exact is.
    const exact = all.filter(({ keyword }) => keyword !== 'anyOf')
    const hasExactInside = ({ path }: Violation): boolean => exact.some((one) => startsWith(one.path, path))
    const kept = isChosen ? all : all.filter((violation) => violation.keyword !== 'anyOf' || !hasExactInside(violation))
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
  const isSecondUnknown = keyword === FALSE_SCHEMA && /\/(additional|unevaluated)Properties$/.test(schemaPath)
  return summaries.includes(keyword) || isOfInnerTest || isSecondUnknown
}

function toViolations (error: ReportedError, data: unknown): Violation[] {
  const { keyword: given = 'custom', params = {}, instancePath = '' } = error
  const isAmbiguous = Array.isArray(params.passingSchemas) && params.passingSchemas.length > 1
  const keyword = given === 'oneOf' && !isAmbiguous ? 'anyOf' : given
  // Without a keyword, the list is the app's own, and so are its texts.
  const text = error.keyword === undefined ? appsText(error.message) : undefined
  const at = splitPointer(instancePath)
  const paths = namesIn(error)?.map((name) => [...at, name]) ?? [at]
  return paths.map((names) => ({ keyword, params, nodes: [], text, ...locate(data, names) }))
}

/** Validators list what is missing before what is wrong; a reply follows the schema. */
function inSchemaOrder (violations: Violation[], root: SchemaNode): Violation[] {
  const ranked = violations.map((violation) => {
    let nodes = reachOf(root)
    const ranks = violation.path.map((segment) => {
      const names = nodes.flatMap(({ schema }) => Object.keys(schema.properties ?? {}))
      const rank = typeof segment === 'number' ? segment : names.indexOf(segment)
      nodes = descend(nodes, segment, nextInReach)
      return rank === -1 ? Number.MAX_SAFE_INTEGER : rank
    })
    return { violation, ranks }
  })
  return ranked.sort((a, b) => compareRanks(a.ranks, b.ranks)).map(({ violation }) => violation)
}

function compareRanks (a: number[], b: number[]): number {
  return a.map((rank, level) => rank - (b[level] ?? -1)).find(Boolean) ?? a.length - b.length
}
