// Explains a failed union. Branches are ranked by the value's type, by its tags, and then by how well they fit.
import { isSamePath } from '../../schema/path'
import { allLiterals, brokenTagOf, shortlist, type Branch, type BrokenTag } from '../../schema/union'
import { commonFindings } from '../common'
import { noMatch, notAmong, wrongTag, wrongType } from '../union-violations'
import { isAbsence, type Violation } from '../violation'
import type { Finding } from './premises'
import { assess, placed, sameValue, type Assessment, type Visit, type Walk } from './walk'

interface Candidate extends Assessment {
  readonly branch: Branch
}

export function explainUnion (visit: Visit, walk: Walk, branches: readonly Branch[]): Assessment {
  const { value } = visit.ref
  const only = (violation: Violation): Assessment => ({ findings: [placed(visit, violation)], fit: 0 })
  const literals = allLiterals(branches)
  if (literals !== undefined) return only(notAmong(literals, value))

  const meant = shortlist(branches, value)
  const candidates = meant.length > 0
    ? meant.map((branch) => assessBranch(visit, walk, branch))
    : byCoercion(visit, walk, branches)
  if (candidates.length === 0) return only(wrongType(branches, value))

  const best = bestBy(candidates, ({ fit, findings }) => fit - countWrongValues(findings))
  const { fit } = best[0]!
  const tag = brokenTagOf(meant, value)
  if (tag !== undefined && isAboutTag(best, tag, value)) return { findings: withBrokenTag(visit, candidates, tag), fit }
  return { findings: best.length === 1 ? best[0]!.findings : withTie(visit, best), fit }
}

function assessBranch (visit: Visit, walk: Walk, branch: Branch): Candidate {
  const { via, node } = branch
  const inBranch = [...via, node].reduce((outer, inner) => sameValue(outer, inner, true), visit)
  const assessment = assess(inBranch, walk)
  // A sound branch of an inner union has failed with that union, as when a second branch of a `oneOf` passes too.
  const blamesInnerUnion = assessment.findings.length === 0 && via.length > 0
  return { branch, ...(blamesInnerUnion ? assess(sameValue(visit, via[0]!, true), walk) : assessment) }
}

/** The branches that take the value once it is coerced, as that for a number takes '5'. */
function byCoercion (visit: Visit, walk: Walk, branches: readonly Branch[]): Candidate[] {
  if (!walk.ajv.opts.coerceTypes) return []
  // Any value can be coerced into a list of itself, so that counts only if the item has the right type.
  const isTypeFault = ({ keyword, params }: Finding): boolean => keyword === 'type' || params.expected !== undefined
  return branches
    .filter(({ literals }) => literals === undefined)
    .map((branch) => assessBranch(visit, walk, branch))
    .filter(({ findings }) => !findings.some(isTypeFault))
}

/** What is absent does not count: a branch is no less likely for asking much. */
function countWrongValues (findings: Finding[]): number {
  const wrong = findings.filter((finding) => !isAbsence(finding) && finding.alternatives === undefined)
  return wrong.filter(({ path }, index) => index === 0 || !isSamePath(path, wrong[index - 1]!.path)).length
}

function bestBy (candidates: Candidate[], scoreOf: (candidate: Candidate) => number): Candidate[] {
  const scores = candidates.map(scoreOf)
  const top = Math.max(...scores)
  return candidates.filter((_, index) => scores[index] === top)
}

/** A branch without the tag may fit better, and then the tag is beside the point. */
function isAboutTag (best: Candidate[], { name, branches }: BrokenTag, object: unknown): boolean {
  const hasTag = ({ branch }: Candidate): boolean => branches.includes(branch)
  const isSent = (object as Record<string, unknown>)[name] !== undefined
  return isSent ? best.some(hasTag) : best.every(hasTag)
}

function withBrokenTag (visit: Visit, candidates: Candidate[], tag: BrokenTag): Finding[] {
  const atTag = placed(visit, wrongTag(tag, visit.ref.value))
  const tagged = candidates.filter(({ branch }) => tag.branches.includes(branch))
  const others = commonFindings(tagged.map(({ findings }) => findings))
  return [atTag, ...others.filter(({ path }) => !isSamePath(path, atTag.path))]
}

function withTie (visit: Visit, tied: Candidate[]): Finding[] {
  const { value, level } = visit.ref
  const common = commonFindings(tied.map(({ findings }) => findings))
  const isOwnAbsence = (finding: Finding): boolean => isAbsence(finding) && finding.path.length === level + 1
  const isCommon = (finding: Finding): boolean => common.some(({ path }) => isSamePath(path, finding.path))
  const lacking = tied.map(({ findings }) => {
    const absences = findings.filter((finding) => isOwnAbsence(finding) && !isCommon(finding))
    return absences.map(({ path }) => String(path[level]))
  })

  const summary = placed(visit, noMatch(value, lacking))
  if (summary.alternatives !== undefined) return [...common, summary]
  if (common.length > 0) return common
  const nearest = bestBy(tied, ({ findings }) => -findings.length)
  return nearest.length === 1 ? nearest[0]!.findings : [summary]
}
