// The second pass reads a schema when it first needs it. A wide union would hold up that request, so it is read at
// start-up, where this is little beside AJV's compiling it.
import { fieldAt } from '../../schema/field'
import { appliedBy, branchesOf, closure, facetsOf, leadingTo, type SchemaNode } from '../../schema/graph'
import { unionIn } from '../../unions/branches'
import { isWideUnion } from '../compile'
import { planOf } from './plan'
import type { AjvSchema } from './walk'

const leadsToWideUnion = leadingTo(isWideUnion)
// Many routes lead to the same shared schemas.
const seen = new WeakSet<SchemaNode>()

export function readWideUnions ({ ajv, root, extentOf }: AjvSchema): void {
  if (!leadsToWideUnion(root())) return
  const nodes = closure([root()], (node) => appliedBy(node).filter((next) => !seen.has(next)))
  for (const node of nodes) seen.add(node)
  const unions = nodes.filter(isWideUnion)
  if (unions.length === 0) return

  for (const union of unions) {
    unionIn(union)
    for (const node of [union, ...branchesOf(union).flatMap(facetsOf)]) planOf(node, ajv)
  }
  extentOf(root())
  fieldAt(root(), []).comparingNames()
}
