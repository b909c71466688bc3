// References, resolved as AJV resolves them.
import { nodeIn, targetOf, type SchemaNode } from '../../../../schema/graph'
import { isInlined } from '../../compile'
import { sameValue, type Check, type Keyword, type Visit } from '../walk'

const $ref: Keyword = (node, ajv) => {
  const target = targetOf(node)
  if (target === undefined) throw new Error(`cannot resolve ${node.schema.$ref}`)
  // A target that AJV compiles into a function of its own assigns its defaults even inside a branch.
  const inlined = isInlined(target, ajv)
  return (visit, walk, refusal) => walk.visit(sameValue(visit, target, inlined && visit.composite), walk, refusal)
}

/** The first schema to claim a name keeps it for the whole validation. */
function anchor (node: SchemaNode, name: string): Check {
  return (_visit, walk) => {
    walk.dynamicAnchors ??= new Map()
    if (!walk.dynamicAnchors.has(name)) walk.dynamicAnchors.set(name, node)
    return true
  }
}

function dynamicReference (node: SchemaNode, reference: unknown): Check {
  const name = String(reference).slice(1)
  const isAnchor = ({ schema }: SchemaNode): boolean =>
    name === '' ? schema.$recursiveAnchor === true : schema.$dynamicAnchor === name
  const isAnchored = [...node.document.nodes.values()].some(isAnchor)
  return (visit, walk) => {
    const claimed = isAnchored ? walk.dynamicAnchors?.get(name) : undefined
    return walk.visit(sameValue(visit, claimed ?? compiledAround(visit), false), walk)
  }
}

/** Where no anchor fits, AJV calls the compiled function that the reference stands in: the nearest `$ref` target's. */
function compiledAround (visit: Visit): SchemaNode {
  const { node, from } = visit
  if (from === undefined) return node
  const { $dynamicRef, $recursiveRef } = from.node.schema
  const isDynamicTarget = from.ref === visit.ref && ($dynamicRef ?? $recursiveRef) !== undefined
  const isDocument = node === nodeIn(node, node.document.schema)
  return isDynamicTarget || isDocument || targetOf(from.node) === node ? node : compiledAround(from)
}

export const referenceKeywords: Record<string, Keyword> = {
  $ref,
  $dynamicAnchor: (node) => anchor(node, String(node.schema.$dynamicAnchor)),
  $dynamicRef: (node) => dynamicReference(node, node.schema.$dynamicRef),
  $recursiveAnchor: (node) => node.schema.$recursiveAnchor === true ? anchor(node, '') : undefined,
  $recursiveRef: (node) => dynamicReference(node, node.schema.$recursiveRef)
}
