// The branches of a union often have the same rules for a member. A large one is visited once for all of them.
import { isDeepStrictEqual } from 'node:util'
import { perNode } from '../../schema/graph'
import { isSamePath } from '../../schema/path'
import { adopt, pathTo, shouldStop, tryOut, type MemberRecord, type Visit, type Walk } from './walk'

export function visitOnce (visit: Visit, walk: Walk): boolean {
  const { trial } = walk
  const { outcome } = knownRecord(visit, walk) ?? newRecord(visit, walk)
  adopt(visit, walk, outcome)
  trial.fit += outcome.fit
  trial.concessions += outcome.concessions
  if (outcome.valid === false) trial.oversize = outcome.oversize ?? trial.oversize
  if (outcome.valid === undefined) walk.unjudged++
  if (!shouldStop(walk)) trial.found.push(...outcome.findings)
  return outcome.valid !== false
}

function knownRecord (visit: Visit, { members, trial }: Walk): MemberRecord | undefined {
  const { node, ref, composite, isReadAgain } = visit
  return members.get(ref.value)?.find((record) => {
    const tellsEnough = trial.isTest || !record.isTest || record.outcome.valid !== false
    const isSameVisit = record.composite === composite && record.isReadAgain === isReadAgain &&
      isSamePath(record.path, pathTo(ref))
    return tellsEnough && isSameVisit && areAlike(record.outcome.node)(node)
  })
}

const areAlike = perNode((one) => perNode((other) => {
  return one.document === other.document && one.base === other.base && isDeepStrictEqual(one.schema, other.schema)
}))

function newRecord (visit: Visit, walk: Walk): MemberRecord {
  const { isTest } = walk.trial
  const { ref, composite, isReadAgain } = visit
  const outcome = tryOut(visit, walk, isTest ? 'test' : 'assess')
  const record = { isTest, composite, isReadAgain, path: pathTo(ref), outcome }
  walk.members.set(ref.value, [...walk.members.get(ref.value) ?? [], record])
  return record
}
