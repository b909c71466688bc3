// What is said where more than one branch could be meant, so that it is true of each.
import { isDeepStrictEqual } from 'node:util'
import { isObject } from '../../../unknown'
import { isSamePath, startsWith, valueAt, type Path } from '../path'
import { appCode, ruleOf } from '../rules'
import { hasType, typesOf } from '../shape'
import {
  isAbsence, isRefusedProperty, isVague, plainViolation, type BrokenKeyword, type Violation
} from '../violation'
import { adviceIn, noMatch, notAnyOf, pickRule, type Advice } from './advice'
import type { Assessment, Branch, Candidate, Subject } from './branches'

type Anywhere = Pick<Subject<Branch>, 'value' | 'level' | 'place'>

// The rules that have a few words to stand in a list: "an IPv4 address or an IPv6 address"
const listable = /^(format|(exclusiveM|m)(in|ax)imum)$/

/**
 * The findings of the best branch, made true of its rivals too. A rival is a branch that would pass once the same
 * places are mended: if one wants `id` as a text and its rival as a number, the entry for `id` names both types.
 */
export function againstRivals (best: Candidate, all: readonly Candidate[], { value, level }: Anywhere): Violation[] {
  const others = all.filter((other) => other.findings.length > 0)
  if (others.length === 0) return best.findings
  const rivals = others.filter(({ findings }) => findings.every((one) => findingAt(best, one.path) !== undefined))
  const asSent = rivals.filter(({ modifications }) => modifications <= best.modifications)
  const [easiest = best] = asSent.sort((a, b) => a.findings.length - b.findings.length)
  const needed = best.findings.filter(({ keyword, path }) => {
    // What fits several forms here may be just right for another branch.
    if (keyword === 'oneOf') return others.every((other) => findingAt(other, path) !== undefined)
    return !isAbsence({ keyword }) || findingAt(easiest, path) !== undefined
  })

  return (needed.length === 0 ? best.findings : needed).map((finding) => {
    const name = String(finding.path[level])
    const isOwnProperty = isRefusedProperty(finding) && finding.path.length === level + 1
    const knowing = isOwnProperty ? others.find((other) => other.branch.names.has(name)) : undefined
    const inTheWay = knowing === undefined || findingAt(knowing, finding.path) ? [] : refusedBy(knowing, level)
    if (inTheWay.length > 0 && isObject(value)) return { ...finding, alternatives: [inTheWay], conflict: 'presence' }
    return widened(finding, rivals)
  })
}

function findingAt ({ findings }: Pick<Assessment, 'findings'>, path: Path): Violation | undefined {
  return findings.find((finding) => isSamePath(finding.path, path))
}

/** Adds to a finding what the rivals allow at its place: enum: ['a'] beside enum: ['b'] gives "must be a or b". */
export function widened (finding: Violation, rivals: readonly Assessment[]): Violation {
  const own = adviceIn(finding)
  if (own === undefined || rivals.every((rival) => findingAt(rival, finding.path) === finding)) return finding
  // A rival that refuses the property allows nothing there.
  const atPlace = rivals.flatMap((rival) => findingAt(rival, finding.path) ?? [])
    .filter((one) => !isRefusedProperty(one) && one.keyword !== 'propertyNames')
  const theirs = atPlace.map((one) => {
    return adviceIn(one) ?? { types: one.nodes.map(typesOf).find(Boolean) ?? [], literals: [] }
  })
  if (theirs.every((advice) => isDeepStrictEqual(advice, own))) return finding
  // A rival that takes the value's type has the more exact thing to say.
  const takesType = ({ types }: Advice): boolean =>
    types.length === 0 || types.some((type) => hasType(finding.value, type))
  const exact = atPlace.find((one, index) => adviceIn(one) === undefined && takesType(theirs[index]!))
  if (exact !== undefined) return own.literals.length === 0 ? exact : { ...exact, besides: own.literals }
  return { ...finding, ...pickRule(notAnyOf([own, ...theirs], undefined)) }
}

/** The properties of the value that a branch refuses for being there. */
function refusedBy ({ findings }: Pick<Assessment, 'findings'>, level: number): string[] {
  return findings.flatMap((finding) => {
    const { path, alternatives, conflict } = finding
    if (path.length === level) return conflict === 'presence' ? alternatives![0]! : []
    return path.length === level + 1 && isRefusedProperty(finding) ? String(path[level]) : []
  })
}

/** For branches that tie: what all find wrong, then what each lacks, as in "must have email or phone". */
export function withTie (tied: readonly Candidate[], { value, level, place }: Anywhere): Violation[] {
  const common = commonFindings(tied.map(({ findings }) => findings))
  const told = { findings: common.filter(isExact) }
  const rests = tied.map(({ branch, findings }) => {
    return { branch, findings: findings.filter(({ path }) => findingAt(told, path) === undefined) }
  })
  if (rests.some(({ findings }) => findings.length === 0) && common.length > 0) return common

  const refused = rests.map((rest) => refusedBy(rest, level))
  const together = Object.keys(Object(value)).filter((name) => refused.some((names) => names.includes(name)))
  const named: Violation[] = refused.every((names) => names.length > 0) && together.length > 1
    ? [{ ...noMatch(value), alternatives: [together], conflict: 'presence' }]
    : lackingIn(rests, value, level)
  if (named.length > 0) return [...told.findings, ...named.map(place)]
  if (common.length > 0) return common
  const [nearest, next] = tied.toSorted((a, b) => a.findings.length - b.findings.length)
  return nearest!.findings.length < next!.findings.length ? nearest!.findings : [place(noMatch(value))]
}

const isExact = (finding: Violation): boolean => !isVague(finding)

/** Names what each branch lacks in the outermost object in which any lacks something. */
function lackingIn (tied: Array<Pick<Candidate, 'branch' | 'findings'>>, value: unknown, level: number): Violation[] {
  const absences = tied.map(({ findings }) => findings.filter(isAbsence).map(({ path }) => path.slice(level)))
  let shortest: Path | undefined
  for (const paths of absences) for (const one of paths) if (one.length < (shortest?.length ?? Infinity)) shortest = one
  const path = shortest?.slice(0, -1) ?? []
  const lacking = absences.map((paths) => {
    return paths.filter((one) => one.length === path.length + 1 && startsWith(one, path)).map((one) => `${one.at(-1)}`)
  })
  // A property that every branch has tells none from another, and is asked for apart from the choice between them.
  const isShared = (name: string): boolean => path.length === 0 && tied.every(({ branch }) => branch.names.has(name))
  const only = (test: (name: string) => boolean): string[][] =>
    lacking.map((names) => names.some(test) ? names.filter(test) : names)
  const mixes = (names: string[]): boolean => names.some(isShared) && !names.every(isShared)
  const groupings = lacking.some(mixes) ? [only((name) => !isShared(name)), only(isShared)] : [lacking]
  const choices = groupings.map((groups) => noMatch(valueAt(value, path), groups))
  const distinct = isDeepStrictEqual(choices[0], choices[1]) ? choices.slice(0, 1) : choices
  return distinct.filter(({ alternatives }) => alternatives !== undefined).map((choice) => ({ ...choice, path }))
}

function commonFindings ([first, ...others]: Violation[][]): Violation[] {
  const common: Violation[] = []
  for (const finding of first!) {
    const isAtSamePath = ({ path }: Violation): boolean => isSamePath(path, finding.path)
    if (!others.every((findings) => findings.some(isAtSamePath))) continue
    const atSamePath = others.map((findings) => findings.filter(isAtSamePath))
    const hasSameCode = ({ keyword }: Violation): boolean => ruleOf(keyword).code === ruleOf(finding.keyword).code
    const merged = merge([finding, ...atSamePath.map((findings) => findings.find(hasSameCode) ?? findings[0]!)])
    if (merged !== undefined) common.push(merged)
  }
  const hasExact = ({ path }: Violation): boolean => common.some((one) => isExact(one) && startsWith(one.path, path))
  return common.filter((finding) => isExact(finding) || !hasExact(finding))
}

/** One finding for those that the branches have at one path. */
function merge (findings: Violation[]): Violation | undefined {
  const first = findings[0]!
  // The branches have the same rules there.
  if (findings.every((other) => other === first)) return first
  const isSame = (other: Violation): boolean => other.keyword === first.keyword &&
    isDeepStrictEqual([other.params, other.alternatives], [first.params, first.alternatives])
  const firstCode = appCode(first.nodes, first.keyword)
  const shareCode = findings.every(({ nodes, keyword }) => appCode(nodes, keyword) === firstCode)
  const sharedNodes = first.nodes.filter((node) => findings.every((other) => other.nodes.includes(node)))
  if (findings.every(isSame) || findings.every(isAbsence)) {
    return shareCode ? first : { ...first, nodes: sharedNodes, code: undefined }
  }
  if (findings.some(isAbsence)) return undefined

  const { path, value } = first
  const { keyword, params } = weakestRule(findings) ?? { keyword: 'anyOf', params: {} }
  const others = findings.flatMap((finding) => finding.comparedWith ?? [])
  const comparedWith = others.length === 0 ? undefined : others
  const nodes = shareCode && keyword !== 'anyOf' ? first.nodes : sharedNodes
  return { ...plainViolation(keyword, value), params, path, nodes, comparedWith }
}

/** A rule that the value breaks whichever branch is meant. Of minimum: 5 and minimum: 9, that is the 5. */
function weakestRule (findings: Violation[]): BrokenKeyword | undefined {
  const all = findings.map(({ params }) => params)
  const advice = findings.map(adviceIn)
  if (advice.every((one) => one !== undefined)) return notAnyOf(advice, undefined)

  const { keyword } = findings[0]!
  if (keyword === 'format' || findings.some((finding) => finding.keyword !== keyword)) {
    const areListable = findings.every((finding) => listable.test(finding.keyword) && !finding.comparedWith)
    return areListable ? { keyword: 'anyOf', params: { choices: findings.map(pickRule) } } : undefined
  }
  if (keyword === 'pattern') {
    const anyOfThem = all.map(({ pattern }) => `(?:${pattern})`).join('|')
    return { keyword, params: { pattern: anyOfThem } }
  }
  const limits = all.map(({ limit }) => limit as number)
  if (limits.some((limit) => typeof limit !== 'number')) return undefined
  if (/^(min|exclusiveMin)/.test(keyword)) return { keyword, params: { limit: Math.min(...limits) } }
  if (/^(max|exclusiveMax)/.test(keyword)) return { keyword, params: { limit: Math.max(...limits) } }
  return undefined
}
