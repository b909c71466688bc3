// The sound items of a long list are left to AJV, which passes them several times faster than they can be visited.
import { appliedBy, closure, facetsOf, leadingTo, perNode, targetOf, type SchemaNode } from '../../schema/graph'
import { rulesIn } from '../../schema/keywords'
import { isInlined } from '../compile'
import { mayCompile } from './budget'
import { hasValidator, validatorOf, verdictOf, type AjvVerdict } from './verdict'
import { change, rootValue, type Visit, type Walk } from './walk'

export type AskAboutItem = (index: number) => AjvVerdict

/** From this length, it is worth compiling the schema of the items. */
export const LONG_LIST = 16

/** AJV also strips, and its failed branches leave traces. No later rule may see that, so the walk starts again. */
export const READ_TWICE = new Error('two rules read the items of one list')

const hasDefault = ({ schema }: SchemaNode): boolean => schema.default !== undefined
const leadsToDefault = leadingTo(hasDefault)
// A branch ignores these, where a validator of their own would not.
const hasInlinedDefault = perNode((node) => {
  return closure(node, (one) => appliedBy(one).filter((to) => to !== targetOf(one) || isInlined(to))).some(hasDefault)
})

// AJV compiles nothing for a schema that is only a reference.
const behindReference = perNode((node) => {
  return facetsOf(node).find(({ schema }) => schema.$ref === undefined || rulesIn(schema).length > 0) ?? node
})

function mayAsk ({ node, composite }: Visit, walk: Walk, item: SchemaNode): boolean {
  const assignsOthers = walk.recheck === undefined ? composite && hasInlinedDefault(item) : leadsToDefault(item)
  // A default may make two items equal, and only the walk could tell that it did.
  return walk.asksAboutItems && !assignsOthers && node.schema.uniqueItems !== true &&
    (hasValidator(behindReference(item)) || mayCompile(walk.budget))
}

/** Gives a way to ask by index. A copy takes the place of the list, and has each sound item as AJV has left it. */
export function askAboutItems (visit: Visit, walk: Walk, node: SchemaNode): AskAboutItem | undefined {
  const { ref } = visit
  const item = behindReference(node)
  const validate = mayAsk(visit, walk, node) ? validatorOf(item, walk) : undefined
  if (validate === undefined) return undefined
  const sent = ref.value as unknown[]
  const list = sent.slice()
  change(walk, ref.holder, ref.key, list)
  ref.value = list
  walk.askedLists = (walk.askedLists ?? new Set()).add(list)
  walk.asksAboutItems = false
  const rootData = rootValue(ref)
  const context = { instancePath: '', parentData: list, parentDataProperty: 0, rootData, dynamicAnchors: {} }

  return (index) => {
    context.parentDataProperty = index
    list[index] = walk.copy(sent[index], item)
    const verdict = verdictOf(validate, list[index], context)
    if (verdict !== 'valid') list[index] = sent[index]
    return verdict
  }
}
