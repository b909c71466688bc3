import { inside, report, resumeAt, shouldStop, test, type Keyword, type Place, type Walk } from '../walk'
import { nodeIn, nodesIn, type SchemaNode } from '../../../schema/graph'
import { quickTest, type QuickTest } from './values'

const listAt = (place: Place): unknown[] => place.slot.value as unknown[]

function visitItems (place: Place, walk: Walk, start: number, end: number, nodeAt: (index: number) => SchemaNode, quick?: QuickTest): boolean {
  const list = listAt(place)
  const from = Number(resumeAt(place, walk) ?? -1)
  let valid = true
  for (let index = from >= start && from < end ? from : start; index < end; index++) {
    if (quick?.(list[index], walk) ?? walk.visit(inside(place, index, nodeAt(index), index === from), walk)) continue
    valid = false
    if (shouldStop(walk)) break
  }
  return valid
}

const items: Keyword = (node, ajv) => {
  const rule = node.schema.items
  if (!Array.isArray(rule)) {
    const item = nodeIn(node, rule)
    const nodeAt = (): SchemaNode => item
    const quick = quickTest(item, ajv)
    return (place, walk) => visitItems(place, walk, 0, listAt(place).length, nodeAt, quick)
  }
  const tuple = nodesIn(node, rule)
  return (place, walk) => visitItems(place, walk, 0, Math.min(listAt(place).length, tuple.length), (index) => tuple[index]!)
}

const additionalItems: Keyword = (node) => {
  const { items: tuple, additionalItems: rule, maxItems } = node.schema
  if (!Array.isArray(tuple)) return undefined
  const rest = nodeIn(node, rule)
  if (rule !== false) return (place, walk) => visitItems(place, walk, tuple.length, listAt(place).length, () => rest)
  // TypeBox states the length of a tuple twice, and once is enough.
  if (maxItems === tuple.length) return undefined
  return (place, walk) => listAt(place).length <= tuple.length || report(place, walk, 'additionalItems', { limit: tuple.length })
}

const contains: Keyword = (node) => {
  const wanted = nodeIn(node, node.schema.contains)
  return (place, walk) =>
    listAt(place).some((_, index) => test({ ...inside(place, index, wanted), composite: true }, walk) !== false) ||
    report(place, walk, 'contains', { minContains: 1 })
}

export const arrayKeywords = { items, additionalItems, contains }
