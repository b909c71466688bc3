// When the second pass has found enough for a full reply.
import { isSamePath } from '../../schema/path'
import { appCode, ruleOf } from '../../schema/rules'
import type { Finding } from './premises'

export interface Findings {
  readonly found: Finding[]
  /** How many of them may yet turn out to follow from another, and so take no room. */
  provisional: number
  /** More room, since one code on one field makes one entry. It is no more than there was to begin with. */
  spare: number
  /** How many there were when that was worked out. */
  countedAt: number
}

export function isFull (findings: Findings, room: number): boolean {
  const { found, provisional, spare, countedAt } = findings
  const sure = found.length - provisional
  if (sure >= room + spare && spare < room && sure !== countedAt) {
    // Twice as much as is needed so far, or they would be counted again and again.
    findings.spare = Math.min(2 * countTwins(found), room)
    findings.countedAt = sure
  }
  return sure >= room + findings.spare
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
