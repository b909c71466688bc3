// The one chooser of the branch that a client meant, for every validator: by type, then by tags, then by fit.
import { isObject } from '../../../unknown'
import type { Schema } from '../keywords'
import { isSamePath } from '../path'
import { hasType } from '../shape'
import { isAbsence, type Violation } from '../violation'
import { adviceIn, noMatch, notAmong, pickRule, wrongTag } from './advice'
import {
  createUnion, type Assessment, type Branch, type BranchTag, type Candidate, type Subject, type Union
} from './branches'
import { againstRivals, widened, withTie } from './rivals'

/** The branches that the type and the tags of a value leave, and the tag that none of them knows, if there is one. */
export interface Shortlist<B extends Branch> {
  readonly branches: readonly B[]
  readonly brokenTag?: BranchTag<B>
}

/** A value that a schema has a name for says more than one that it only allows. */
export const FIT = { named: 2, allowed: 1 }

// Of more branches than this, only those that name most of what was sent are assessed.
const FEW = 4
// Between more than this that tie, no client could choose.
const MAX_TIED = 24

export function explainUnion<B extends Branch> (union: Union<B>, subject: Subject<B>): Assessment {
  const { value, place } = subject
  const only = (violation: Violation): Assessment => ({ findings: [place(violation)], fit: 0, modifications: 0 })
  if (union.literals !== undefined) return only(notAmong(union.literals, value))

  const { branches, brokenTag } = shortlist(union, value)
  if (brokenTag !== undefined) {
    const ofTag = explainTag(brokenTag, branches, subject)
    if (ofTag !== undefined) return ofTag
  }
  const likely = mostNaming(branches, value, FEW)
  if (areTooMany(likely, subject)) return only(noMatch(value))
  const candidates = likely.length > 0 ? likely.map((branch) => assess(branch, subject)) : byCoercion(union, subject)
  if (candidates.length === 0) return only({ ...union.advice, value })

  const best = bestBy(candidates, scoreOf)
  const meant = best.length === 1 ? best[0]! : { ...best[0]!, findings: withTie(best, subject) }
  const findings = againstRivals(meant, candidates.filter((one) => !best.includes(one)), subject)
  return { ...meant, findings: findings.map((finding) => forWholeUnion(finding, union, subject)) }
}

function areTooMany<B extends Branch> ({ length }: readonly B[], subject: Subject<B>): boolean {
  return length > MAX_TIED || (length > FEW && subject.mayWeigh?.(length) === false)
}

/** Under anyOf: [{ type: 'integer', minimum: 1 }, { const: 'all' }], the entry for 0 must not rule out 'all'. */
function forWholeUnion<B extends Branch> (finding: Violation, union: Union<B>, subject: Subject<B>): Violation {
  const { advice, besides, branches } = union
  if (finding.path.length > subject.level || isObject(subject.value)) return finding
  if (adviceIn(finding) === undefined) return besides.length === 0 ? finding : { ...finding, besides }
  if (branches.filter((branch) => !isOnlyNull(branch)).length < 2) return finding
  const { expected, literals } = advice.params
  const staysTypeMismatch = finding.keyword === 'type' && expected !== undefined && literals === undefined
  return { ...finding, ...(staysTypeMismatch ? { params: { type: expected } } : pickRule(advice)) }
}

function assess<B extends Branch> (branch: B, subject: Subject<B>): Candidate<B> {
  const { findings, fit, modifications } = subject.assess(branch)
  return { branch, findings, fit, modifications }
}

const isOnlyNull = ({ types }: Branch): boolean => types?.length === 1 && types[0] === 'null'

export function shortlist<B extends Branch> (union: Union<B>, value: unknown): Shortlist<B> {
  // Under anyOf: [{ type: 'array' }, { type: 'null' }], a client that sent something other than null meant the list.
  const others = union.branches.length > 2 ? union.branches : union.branches.filter((branch) => !isOnlyNull(branch))
  if (others.length === 1) return { branches: others }
  if (hasType(value, 'object')) return byTags(union, value as Schema)
  return { branches: others.filter((branch) => branch.literals === undefined && takesType(branch, value)) }
}

function takesType ({ types }: Branch, value: unknown): boolean {
  // For 1.5, { type: 'integer' } is the branch that was meant.
  return types === undefined || types.some((type) => hasType(value, type === 'integer' ? 'number' : type))
}

/** The tag that names the fewest branches decides, even where another is wrong: `{ version: 'v9', kind: 'Site' }`. */
function byTags<B extends Branch> (union: Union<B>, object: Schema): Shortlist<B> {
  const common = union.tags.filter(({ having, lacking }) => having.length > lacking.length)
  const named = ({ name, byValue }: BranchTag<B>): number => byValue.get(object[name])?.length ?? Infinity
  const [naming] = bestBy(common.filter((tag) => named(tag) < tag.having.length), (tag) => -named(tag))
  if (naming !== undefined) return byTags(naming.narrowTo(object[naming.name]), object)

  const isBroken = ({ name, byValue, requiredByAll }: BranchTag<B>): boolean =>
    object[name] === undefined ? requiredByAll.has(name) : !byValue.has(object[name])
  const brokenTag = common.find(isBroken)
  if (brokenTag !== undefined) {
    const { having, lacking } = brokenTag
    return { branches: lacking.length === 0 ? having : [...having, ...lacking], brokenTag }
  }

  const typed = union.branches.filter((branch) => takesType(branch, object))
  const branches = bestBy(typed, penalties(typed, object))
  const { tags } = branches.length === typed.length ? union : createUnion(branches)
  return { branches, brokenTag: tags.find(isBroken) }
}

/** A value that some branch lists counts against those that refuse it, and a constant against those without it. */
function penalties (branches: readonly Branch[], object: Schema): (branch: Branch) => number {
  const accepted = new Map<string, boolean>()
  for (const { tags } of branches) {
    for (const [name, values] of tags) {
      if (values.includes(object[name])) accepted.set(name, values.length === 1 || accepted.get(name) === true)
    }
  }
  if (accepted.size === 0) return () => 0
  return ({ tags }) => [...accepted].reduce((sum, [name, isConstant]) => {
    const values = tags.get(name)
    return values?.includes(object[name]) ? sum : sum - Number(values !== undefined) - Number(isConstant)
  }, 0)
}

export function mostNaming<B extends Branch> (branches: readonly B[], value: unknown, enough: number): readonly B[] {
  if (branches.length <= enough || !hasType(value, 'object')) return branches
  return bestBy(branches, (branch) => countNamed(branch, value))
}

export function countNamed ({ names }: Branch, value: unknown): number {
  let count = 0
  if (hasType(value, 'object')) for (const name of names) if ((value as Schema)[name] !== undefined) count++
  return count
}

/**
 * A tag that is wrong or absent, with what holds whichever it should have been. One branch is assessed for all that
 * have the tag. There is nothing where a branch without the tag fits better, and the tag is beside the point.
 */
function explainTag<B extends Branch> (
  tag: BranchTag<B>,
  left: readonly B[],
  subject: Subject<B>
): Assessment | undefined {
  const { value, level, place } = subject
  const untagged = tag.lacking.filter((branch) => left.includes(branch))
  const isWorthChoosing = untagged.length > 0 || tag.having.length <= MAX_TIED
  const standIn = assess(isWorthChoosing ? mostNaming(tag.having, value, 1)[0]! : tag.having[0]!, subject)
  const likely = mostNaming(untagged, value, FEW).slice(0, MAX_TIED)
  if (areTooMany(likely, subject)) return { findings: [place(noMatch(value))], fit: 0, modifications: 0 }
  const rivals = likely.map((branch) => assess(branch, subject))
  const lead = scoreOf(standIn) - Math.max(...rivals.map(scoreOf))
  const isSent = (value as Schema)[tag.name] !== undefined
  if (isSent ? lead < 0 : lead <= 0) return undefined

  const isCommon = (finding: Violation): boolean => {
    const name = String(finding.path[level])
    if (finding.path.length === level || name === tag.name) return false
    const isOwnAbsence = isAbsence(finding) && finding.path.length === level + 1
    return isOwnAbsence ? tag.requiredByAll.has(name) : standIn.branch.names.has(name) && tag.hasSameRules(name)
  }
  const findings = [widened(place(wrongTag(tag, value)), rivals), ...standIn.findings.filter(isCommon)]
  // Where no tag was sent, the stand-in's fit is chance, and must not count for the branch around this union.
  return { findings, fit: isSent ? standIn.fit : 0, modifications: standIn.modifications }
}

/** The branches that take the value once it is coerced, as that for a number takes '5'. */
function byCoercion<B extends Branch> ({ branches }: Union<B>, subject: Subject<B>): Array<Candidate<B>> {
  const open = branches.filter(({ literals, types }) => literals === undefined && types?.join() !== 'object')
  if (!subject.coerces || hasType(subject.value, 'object') || areTooMany(open, subject)) return []
  // Any value can be coerced into a list of itself, so that counts only if the item has the right type.
  return open.map((branch) => assess(branch, subject)).filter(({ findings }) => !findings.some(adviceIn))
}

/** An absent property does not count: a branch is no less likely for requiring many. */
function scoreOf ({ findings, fit, modifications }: Assessment): number {
  const wrong = findings.filter((finding) => !isAbsence(finding) && finding.alternatives === undefined)
  const values = wrong.filter(({ path }, index) => index === 0 || !isSamePath(path, wrong[index - 1]!.path))
  return fit - modifications - values.length
}

function bestBy<Item> (items: readonly Item[], score: (item: Item) => number): Item[] {
  const scores = items.map(score)
  const top = scores.reduce((a, b) => Math.max(a, b), -Infinity)
  return items.filter((_, index) => scores[index] === top)
}
