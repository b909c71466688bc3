// Most of an entry depends only on the rule and on the field's place in the schema. That part is kept from first use.
// Nothing here comes from a request: no value, no index, and no key that the schema does not declare.
import type { EntryDraft } from '../../../types/internal'
import type { Settings } from '../../options'
import { isSameList } from '../../unknown'
import { fieldAt, type FieldSchemas } from '../schema/field'
import { fieldOf, MAX_LEVELS, pointerOf, type Path } from '../schema/path'
import { offeredBy } from '../schema/shape'
import type { ValidatedInput, Violation } from '../schema/violation'
import { createEntryMaker } from './entry'
import { clearValue } from './gate'
import { createNearMissFinder, type FindNearMiss } from './near-misses'

type EntryMaker = (violation: Violation) => EntryDraft

/** An entry, with what a violation must have to get it. Each index in its path is 0. */
interface Prepared extends Pick<Violation, 'keyword' | 'nodes' | 'path'> {
  readonly parameter: unknown
  readonly settings: Settings['validation']
  readonly part: ValidatedInput['part']
  readonly entry: EntryDraft
}

// The rules that say nothing of a request but the value, and the one parameter of each
const parameterOf = new Map<string, string>([
  ...['required', 'type', 'format', 'pattern'].map((keyword) => [keyword, keyword] as const),
  ...['minLength', 'maxLength', 'minItems', 'maxItems', 'minimum', 'maximum'].map((name) => [name, 'limit'] as const)
])

// Fields that have the same schemas share one list.
const MAX_OF_FIELD = 64

const byField = new WeakMap<FieldSchemas, Prepared[]>()

/** Gives what `createEntryMaker` gives. A property test holds the two equal. */
export function preparedEntryMaker (input: ValidatedInput, settings: Settings['validation']): EntryMaker {
  const { root, part, hasFixedRules, multipart } = input
  if (!hasFixedRules || multipart) return createEntryMaker(input, settings)
  let makeEntry: EntryMaker | undefined
  let findNearMiss: FindNearMiss | undefined

  function preparedFor (violation: Violation, field: FieldSchemas): Prepared | undefined {
    const all = byField.get(field) ?? []
    const known = all.find((one) => one.settings === settings && one.part === part && isSameKind(one, violation))
    if (known !== undefined || all.length === MAX_OF_FIELD || !isDeclared(violation.path, input)) return known

    const { keyword, params, nodes } = violation
    const path = violation.path.map((segment) => typeof segment === 'number' ? 0 : segment)
    const withoutData = { root, part, hasFixedRules, data: undefined }
    const entry = createEntryMaker(withoutData, settings)({ keyword, params, nodes, path, value: undefined })
    const prepared = { keyword, parameter: parameterIn(violation), nodes, path, settings, part, entry }
    byField.set(field, [...all, prepared])
    return prepared
  }

  return (violation) => {
    const field = fieldAt(root, violation.path)
    const mayBeMisspelt = violation.keyword === 'required' && (findNearMiss ??= createNearMissFinder(input))(violation)
    const prepared = !mayBeMisspelt && isOrdinary(violation, field, input) ? preparedFor(violation, field) : undefined
    if (prepared === undefined) return (makeEntry ??= createEntryMaker(input, settings))(violation)
    return filled(prepared.entry, violation.path, clearValue(violation, field, input, settings.echo))
  }
}

/** A list in a query may be a parameter that was given twice. */
function isOrdinary (violation: Violation, { pointers, nodes }: FieldSchemas, { part }: ValidatedInput): boolean {
  const { keyword, value, code, text, comparedWith, alternatives, besides } = violation
  // How the members of an enum are told depends on what was sent.
  if (keyword === 'type' && offeredBy([...violation.nodes, ...nodes], keyword) !== undefined) return false
  return parameterOf.has(keyword) && (code ?? text ?? comparedWith ?? alternatives ?? besides) === undefined &&
    pointers.length === 0 && !(part === 'query' && Array.isArray(value))
}

function isDeclared (path: Path, { root }: ValidatedInput): boolean {
  return path.length > 0 && path.length <= MAX_LEVELS && path.every((segment, level) => {
    const { names, below } = fieldAt(root, path.slice(0, level))
    // An item of a tuple has a schema of its own.
    return typeof segment === 'number' ? below(segment) === below(0) : names.has(segment)
  })
}

function parameterIn ({ keyword, params }: Violation): unknown {
  return params[parameterOf.get(keyword)!]
}

function isSameKind (prepared: Prepared, violation: Violation): boolean {
  const { keyword, nodes, path } = violation
  return prepared.keyword === keyword && prepared.parameter === parameterIn(violation) &&
    prepared.path.length === path.length &&
    path.every((segment, level) => prepared.path[level] === (typeof segment === 'number' ? 0 : segment)) &&
    isSameList(nodes, prepared.nodes)
}

function filled (entry: EntryDraft, path: Path, invalid: unknown): EntryDraft {
  const args = { ...entry.args }
  if (Array.isArray(args.expected)) args.expected = args.expected.slice()
  if ('invalid' in args) args.invalid = invalid
  const { name, pointer } = entry.violation!
  if (name!.isDeclared) return { ...entry, args }

  const field = fieldOf(path)
  args['property' in args ? 'property' : 'name'] = field
  const violation = { ...entry.violation!, name: { ...name!, field }, pointer: pointer && pointerOf(path) }
  return { ...entry, args, field, violation }
}
