// What several branches of a union all find wrong, said so that it is true of each.
import { isDeepStrictEqual } from 'node:util'
import { isSamePath } from '../schema/path'
import { appCode, ruleOf } from '../schema/rules'
import { isAbsence, type Violation } from '../violation'
import { adviceIn, notAnyOf } from './advice'

type RuleAndParams = Pick<Violation, 'keyword' | 'params'>

export function commonFindings ([first, ...others]: Violation[][]): Violation[] {
  const common: Violation[] = []
  for (const finding of first!) {
    const atSamePath = others.map((findings) => findings.filter(({ path }) => isSamePath(path, finding.path)))
    if (atSamePath.some((findings) => findings.length === 0)) continue
    const hasSameCode = ({ keyword }: Violation): boolean => ruleOf(keyword).code === ruleOf(finding.keyword).code
    const merged = merge([finding, ...atSamePath.map((findings) => findings.find(hasSameCode) ?? findings[0]!)])
    if (merged !== undefined) common.push(merged)
  }
  const isExact = ({ keyword }: Violation): boolean => keyword !== 'anyOf'
  const hasExact = ({ path }: Violation): boolean => common.some((one) => isExact(one) && isSamePath(one.path, path))
  return common.filter((finding) => isExact(finding) || !hasExact(finding))
}

/** One finding for those that the branches have at one path. */
function merge (findings: Violation[]): Violation | undefined {
  const first = findings[0]!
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
  const nodes = shareCode && keyword !== 'anyOf' ? first.nodes : sharedNodes
  return { keyword, params, path, value, nodes, comparedWith: others.length === 0 ? undefined : others }
}

/** A rule that the value breaks, and that holds whichever branch is meant. */
function weakestRule (findings: Violation[]): RuleAndParams | undefined {
  const all = findings.map(({ params }) => params)
  const advice = findings.map(adviceIn)
  if (advice.every((one) => one !== undefined)) return notAnyOf(advice, undefined)

  const { keyword } = findings[0]!
  if (findings.some((finding) => finding.keyword !== keyword)) return undefined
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
