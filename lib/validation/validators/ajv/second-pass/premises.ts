// A violation that was found under a condition is left out if what the condition reads is itself at fault.
// Under if: { properties: { kind: { const: 'firm' } } }, else: { required: ['birthday'] }, a `kind` of 7 is the fault.
import { facetsOf, nodeIn, perNode, reachOf, type SchemaNode } from '../../../schema/graph'
import { isSamePath, startsWith, type Path } from '../../../schema/path'
import { requiredOf } from '../../../schema/shape'
import { isAbsence, type Violation } from '../../../schema/violation'

/** The places that a condition reads, starting from the value at `at`. */
export interface Premise {
  readonly at: Path
  readonly values: readonly Path[]
  /** Of these it only asks whether they are there. */
  readonly presences: readonly Path[]
}

export interface Finding extends Violation {
  readonly premises?: readonly Premise[]
}

// A tag may sit in an inner object, and a recursive schema has no end of those.
const MAX_TAG_DEPTH = 3

/** What a schema reads when it is used as a condition. */
export const readsOf = perNode((condition): Omit<Premise, 'at'> => {
  const values: Path[] = []
  const presences: Path[] = []

  function read (node: SchemaNode, path: Path): void {
    const negated = facetsOf(node).filter(({ schema }) => schema.not !== undefined)
    const nodes = [...reachOf(node), ...negated.flatMap((facet) => reachOf(nodeIn(facet, facet.schema.not)))]
    const properties = nodes.flatMap((one) => Object.entries(one.schema.properties ?? {}).map(([name, schema]) => {
      return { name, node: nodeIn(one, schema) }
    }))
    const required = requiredOf(nodes)
    const readsValue = path.length > 0 || properties.length + required.length === 0
    if (readsValue) values.push(path)
    for (const name of required) presences.push([...path, name])
    if (path.length === MAX_TAG_DEPTH) return
    for (const property of properties) read(property.node, [...path, property.name])
  }

  read(condition, [])
  return { values, presences }
})

export function withPremise (finding: Finding, premise: Premise): Finding {
  // To add a member after a spread costs several times as much.
  return Object.assign({}, finding, { premises: [...(finding.premises ?? []), premise] })
}

export function withoutConsequences (findings: Finding[]): Finding[] {
  if (findings.length < 2 || !findings.some(({ premises }) => premises !== undefined)) return findings
  const paths = findings.map(({ path }) => path)
  const breaking = (premise: Premise): Finding[] => findings.filter((cause, index) => {
    return startsWith(paths[index]!, premise.at) && !cause.premises?.includes(premise) && breaks(cause, premise)
  })
  const causesOf = new Map<Finding, Finding[]>()
  for (const finding of findings) {
    const causes = finding.premises?.flatMap(breaking) ?? []
    if (causes.length > 0) causesOf.set(finding, causes)
  }
  if (causesOf.size === 0) return findings

  const accountedFor = new Set(findings.filter((finding) => !causesOf.has(finding)))
  for (const cause of accountedFor) {
    for (const [finding, causes] of causesOf) if (causes.includes(cause)) accountedFor.add(finding)
  }
  // Conditions can read what one another demand, and then none of them comes first.
  return findings.filter((finding) => !causesOf.has(finding) || !accountedFor.has(finding))
}

function breaks (cause: Finding, { at, values, presences }: Premise): boolean {
  const inner = cause.path.slice(at.length)
  const isAt = (read: Path): boolean => isSamePath(read, inner)
  return values.some(isAt) || (presences.some(isAt) && isAbsence(cause))
}
