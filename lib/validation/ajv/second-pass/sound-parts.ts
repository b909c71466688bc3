// The sound parts of a large value are left to AJV, which passes them several times faster than they can be visited.
import { isObject } from '../../../unknown'
import { createCopier } from '../../copy'
import { leadingTo, perNode, type SchemaNode } from '../../schema/graph'
import { dataPointerOf, hasOwnKeyword } from '../../schema/keywords'
import { escapeSegment, type Segment } from '../../schema/path'
import { compiledSize } from '../compile'
import { mayCompile, spend } from './budget'
import { changeKeeper } from './kept-changes'
import { SMALL } from './sizes'
import { judgeOf, validatorOf, verdictOf, type AjvVerdict } from './verdict'
import { isSole, pointerTo, rootValue, type Container, type Visit, type Walk } from './walk'

type AskAboutPart = (key: Segment, value: unknown) => AjvVerdict

// What is inside a part that AJV refuses is read again, so a part is small, or far smaller than the value around it.
const PARTS = 16

/** The app's keywords and `$data` can reach any part of the data. */
export const readsOtherValues = perNode(leadingTo(({ schema }) => {
  return hasOwnKeyword(schema) || Object.values(schema).some(dataPointerOf)
}))

/** There is no verdict on a member that is too large for a part, or on any where `node` has no validator. */
export function askAboutParts (visit: Visit, walk: Walk, node: SchemaNode): (key: Segment) => AjvVerdict {
  const holder = visit.ref.value as Container
  const { large } = walk.sizes
  const sizeAround = large.get(holder)!
  let ask: AskAboutPart | undefined

  return (key) => {
    const value = holder[key]
    const size = isObject(value) ? large.get(value) ?? 0 : 0
    if (size * PARTS >= sizeAround || holdsOversize(holder, key, walk)) return undefined
    spend(walk.budget, Math.floor(size / SMALL))
    ask ??= startAsking(visit, walk, node)
    return ask(key, value)
  }
}

/** No pattern may run on a text that is too long, and AJV does not know that it is. */
function holdsOversize (holder: Container, key: Segment, { trial }: Walk): boolean {
  for (let ref = trial.oversize; ref !== undefined; ref = ref.parent) {
    if (ref.holder === holder && ref.key === key) return true
  }
  return false
}

function startAsking (visit: Visit, walk: Walk, node: SchemaNode): AskAboutPart {
  const { ref, composite } = visit
  const judge = judgeOf(node, composite)
  const isAtHand = judge.compiled !== undefined || mayCompile(walk.budget, compiledSize(judge.node))
  const validate = isAtHand ? validatorOf(judge, walk) : undefined
  if (validate === undefined) return () => undefined

  const holder = ref.value as Container
  const copyPart = createCopier(walk.extentOf(node))
  const keep = isSole(visit) ? undefined : changeKeeper(visit, walk, node)
  // To write out each place costs as much as to validate a small value.
  const pointer = readsOtherValues(node) ? pointerTo(ref) : undefined
  const context = {
    instancePath: '', parentData: holder, parentDataProperty: 0 as Segment, rootData: rootValue(ref), dynamicAnchors: {}
  }

  return (key, value) => {
    const copy = copyPart(value)
    context.parentDataProperty = key
    if (pointer !== undefined) context.instancePath = `${pointer}/${escapeSegment(String(key))}`
    const verdict = verdictOf(validate, copy, context)
    // AJV puts a value that it has coerced into the holder.
    const held = holder[key]
    const isCoerced = !Object.is(held, value)
    if (isCoerced) holder[key] = value
    if (verdict === 'valid') keep?.(key, value, isCoerced ? held : copy)
    return verdict
  }
}
