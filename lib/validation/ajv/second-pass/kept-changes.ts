// A later rule sees a part that AJV has passed as a visit would have left it: coerced and filled in, but not stripped.
import { isObject } from '../../../unknown'
import type { Extent } from '../../copy'
import type { SchemaNode } from '../../schema/graph'
import type { Schema } from '../../schema/keywords'
import type { Segment } from '../../schema/path'
import { FIT } from '../../unions/choose'
import { spend } from './budget'
import {
  adopt, apply, change, sameValue, tryOut, type ChangedPart, type Container, type Visit, type Walk
} from './walk'

/** `left` is what AJV has made of its copy of the member. */
type KeepChanges = (key: Segment, before: unknown, left: unknown) => void

// For its copy, its validation and this, since each rule and each branch may ask about a part anew
const STEPS_PER_MEMBER = 2

export function changeKeeper ({ ref, composite, isReadAgain }: Visit, walk: Walk, node: SchemaNode): KeepChanges {
  const holder = ref.value as Container
  const extent = walk.extentOf(node)
  let parts = walk.changedParts.get(holder)

  return (key, before, left) => {
    const after = merge(before, left, extent, walk)
    if (after === before || !isReadAgain) return
    if (parts === undefined) {
      parts = (Array.isArray(holder) ? new Array(holder.length) : Object.create(null)) as Record<Segment, ChangedPart>
      walk.changedParts.set(holder, parts)
    }
    const last = parts[key]
    const part = { holder, key, before, after, node, composite, earlier: last?.after === before ? last : undefined }
    parts[key] = part
    apply(walk, part)
  }
}

/**
 * AJV's failed branches leave traces, for which a later rule must not blame the client. So before a part is visited
 * after all, it is again as it was sent, and the visits that it was spared are made up for.
 */
export function takeBack (visit: Visit, walk: Walk): Visit {
  const { ref } = visit
  const last = walk.changedParts.get(ref.holder)?.[ref.key]
  if (last === undefined || last.after !== ref.value) return visit
  const spared = [last]
  for (let part = last.earlier; part !== undefined; part = part.earlier) spared.unshift(part)
  ref.value = spared[0]!.before
  change(walk, ref.holder, ref.key, ref.value)
  for (const { node, composite } of spared) adopt(visit, walk, tryOut(sameValue(visit, node, composite), walk, 'test'))
  return visit
}

/** It gives `sent` itself where nothing is kept, and counts how well that fits, as a visit does. */
function merge (sent: unknown, left: unknown, extent: Extent | undefined, walk: Walk): unknown {
  if (Object.is(sent, left)) return sent
  if (!isObject(sent) || !isObject(left) || extent === undefined) {
    walk.trial.concessions++
    return left
  }
  return Array.isArray(sent) && Array.isArray(left)
    ? mergeItems(sent, left, extent, walk)
    : mergeProperties(sent, left, extent, walk)
}

function mergeItems (sent: unknown[], left: unknown[], extent: Extent, walk: Walk): unknown[] {
  spend(walk.budget, STEPS_PER_MEMBER * sent.length)
  const inner = extent.item(sent)
  let isChanged = left.length !== sent.length && keepsDefault(walk)
  for (let index = 0; index < sent.length; index++) {
    left[index] = merge(sent[index], left[index], inner, walk)
    isChanged ||= left[index] !== sent[index]
  }
  walk.trial.fit += FIT.allowed * sent.length
  return isChanged ? left : sent
}

function mergeProperties (sent: Schema, left: Schema, extent: Extent, walk: Walk): Schema {
  let stripped = 0
  let isChanged = false
  for (const key in sent) {
    spend(walk.budget, STEPS_PER_MEMBER)
    if (!(key in left)) stripped++
  }
  for (const key in left) {
    const isNamed = extent.names.has(key)
    if (!isNamed && !extent.isOpen) continue
    const before = sent[key]
    if (before !== undefined) {
      walk.trial.fit += isNamed ? FIT.named : FIT.allowed
      if (before === left[key]) continue
      left[key] = merge(before, left[key], extent.member(key), walk)
      isChanged ||= left[key] !== before
    } else if (keepsDefault(walk)) isChanged = true
    else delete left[key]
  }
  walk.trial.concessions += stripped
  if (!isChanged) return sent
  return stripped > 0 ? { ...sent, ...left } : left
}

function keepsDefault (walk: Walk): boolean {
  walk.hasDefaults = true
  return walk.recheck === undefined
}
