// The way from an object or a list to its members. Those of a large one do not all need a visit.
import { isObject } from '../../../unknown'
import type { SchemaNode } from '../../schema/graph'
import { startsWith, type Segment } from '../../schema/path'
import { takeBack } from './kept-changes'
import { visitOnce } from './shared-members'
import { askAboutParts } from './sound-parts'
import { inside, isSole, pathTo, type Container, type Visit, type Walk } from './walk'

const isLarge = ({ ref }: Visit, { sizes }: Walk): boolean => sizes.large.has(ref.value)

/** For a member that has a schema of its own. */
export function visitMember (visit: Visit, walk: Walk, key: Segment, node: SchemaNode): boolean {
  if (!isLarge(visit, walk)) return walk.visit(inside(visit, key, node), walk)
  return isObject((visit.ref.value as Container)[key])
    ? memberVisitor(visit, walk, node)(key)
    : walk.visit(takeBack(inside(visit, key, node), walk), walk)
}

/** For the many members that share a schema. */
export function memberVisitor (visit: Visit, walk: Walk, node: SchemaNode): (key: Segment) => boolean {
  const wanted = keysToRecheck(visit, walk)
  const ask = isLarge(visit, walk) ? askAboutParts(visit, walk, node) : undefined
  return (key) => {
    if (wanted?.has(key) === false) return true
    const verdict = ask?.(key)
    if (verdict === 'valid') return true
    const at = takeBack(inside(visit, key, node), walk)
    const hasRivals = walk.trial !== walk.top && !isSole(at)
    return hasRivals && isLarge(at, walk) ? visitOnce(at, walk) : walk.visit(at, walk, verdict)
  }
}

/** The members that have a violation in them. All count where the value itself, or one around it, has one. */
function keysToRecheck (visit: Visit, { recheck, trial, top }: Walk): Set<unknown> | undefined {
  if (recheck === undefined || (trial !== top && !isSole(visit))) return undefined
  const here = pathTo(visit.ref)
  if (recheck.some(({ path }) => startsWith(here, path))) return undefined
  return new Set(recheck.filter(({ path }) => startsWith(path, here)).map(({ path }) => path[here.length]))
}
