// When the second pass has found enough for a full reply.
import { isSamePath } from '../../../schema/path'
import { appCode, ruleOf } from '../../../schema/rules'
import type { Finding } from './premises'

export interface Findings {
  readonly found: Finding[]
  /** How many findings may yet turn out to follow from another, and so do not count. */
  provisional: number
  /** What is added to the limit, since allOf: [{ minimum: 5 }, { minimum: 6 }] has two findings for one entry. */
  spare: number
  /** How many findings there were when `spare` was worked out. */
  countedAt: number
}

export function isFull (findings: Findings, limit: number): boolean {
  const { found, provisional, spare, countedAt } = findings
  const sure = found.length - provisional
  if (sure >= limit + spare && spare < limit && sure !== countedAt) {
    // Twice as much as is needed so far, or they would be counted again and again.
    findings.spare = Math.min(2 * countTwins(found), limit)
    findings.countedAt = sure
  }
  return sure >= limit + findings.spare
}

function countTwins (found: readonly Finding[]): number {
  const pathsByCode = new Map<string, Array<Finding['path']>>()
  let twins = 0
  for (const { code: own, keyword, nodes, path } of found) {
    const code = own ?? appCode(nodes, keyword) ?? ruleOf(keyword).code
    const paths = pathsByCode.get(code) ?? []
    if (paths.some((other) => isSamePath(other, path))) twins++
    else paths.push(path)
    pathsByCode.set(code, paths)
  }
  return twins
}
