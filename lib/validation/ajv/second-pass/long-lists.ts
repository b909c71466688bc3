// The sound items of a long list are left to AJV, which passes them several times faster than they can be visited.
import { appliedBy, closure, facetsOf, leadingTo, perNode, targetOf, type SchemaNode } from '../../schema/graph'
import { allKeywords, rulesIn } from '../../schema/keywords'
import { FIT } from '../../unions/choose'
import { isInlined } from '../compile'
import { mayCompile } from './budget'
import { hasValidator, validatorOf, verdictOf, type AjvVerdict } from './verdict'
import { change, pointerTo, rootValue, type Visit, type Walk } from './walk'

type AskAboutItem = (index: number) => AjvVerdict

// From this length, it is worth compiling the schema of the items.
const LONG_LIST = 16

/** AJV also strips, and its failed branches leave traces. No later rule may see that, so the walk starts again. */
export const READ_TWICE = new Error('two rules read the items of one list')

const leadsToOwnKeyword = leadingTo(({ schema }) => {
  return Object.keys(schema).some((keyword) => keyword !== '$ref' && !allKeywords.includes(keyword))
})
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

/** AJV does not tell how well an item fits a branch. There the first few get no verdict, and stand for the rest. */
export function askAboutItems (visit: Visit, walk: Walk, item: SchemaNode): AskAboutItem | undefined {
  if ((visit.ref.value as unknown[]).length < LONG_LIST) return undefined
  const { trial } = walk
  const fitBefore = trial.fit
  const sampled = trial === walk.top ? 0 : LONG_LIST
  let ask: AskAboutItem | undefined
  let usualFit = 0

  return (index) => {
    if (index < sampled) return undefined
    if (ask === undefined) {
      ask = mayAsk(visit, walk, item) ? startAsking(visit, walk, behindReference(item)) : () => undefined
      usualFit = Math.round((trial.fit - fitBefore) / (index + 1)) - FIT.allowed
    }
    const verdict = ask(index)
    if (verdict === 'valid') trial.fit += usualFit
    return verdict
  }
}

/** A copy takes the place of the list, and has each sound item as AJV has left it. */
function startAsking ({ ref }: Visit, walk: Walk, item: SchemaNode): AskAboutItem {
  const validate = validatorOf(item, walk)
  if (validate === undefined) return () => undefined
  const sent = ref.value as unknown[]
  const list = sent.slice()
  change(walk, ref.holder, ref.key, list)
  ref.value = list
  walk.askedLists = (walk.askedLists ?? new Set()).add(list)
  walk.asksAboutItems = false
  // To write out each place costs as much as to validate a small item.
  const pointer = leadsToOwnKeyword(item) ? pointerTo(ref) : undefined
  const [rootData, dynamicAnchors] = [rootValue(ref), {}]

  return (index) => {
    const instancePath = pointer === undefined ? '' : `${pointer}/${index}`
    list[index] = walk.copy(sent[index], item)
    const context = { instancePath, parentData: list, parentDataProperty: index, rootData, dynamicAnchors }
    const verdict = verdictOf(validate, list[index], context)
    if (verdict === 'valid') return verdict
    list[index] = sent[index]
    return verdict && { ...verdict, instancePath: verdict.instancePath.slice(instancePath.length) }
  }
}
