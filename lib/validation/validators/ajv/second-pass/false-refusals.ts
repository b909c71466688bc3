// Values that are valid as they were sent, and that AJV refuses only after its own coercion, stripping or defaults.
import type { ErrorObject } from 'ajv'
import { isObject } from '../../../../unknown'
import { isSamePath, locate, splitPointer, startsWith, valueAt, type Path } from '../../../schema/path'
import { noMatch } from '../../../schema/unions/advice'
import { isAbsence, isVague, type Violation } from '../../../schema/violation'
import { copyOf } from '../copy'
import type { Finding } from './premises'
import { askAjv } from './verdict'
import type { Visit, Walk } from './walk'

/** AJV's error may blame one of its changes, so it is kept only for the rules that say nothing of a single value. */
export function fromRefusal (value: unknown, { keyword, instancePath, params }: ErrorObject): Violation {
  const names = splitPointer(instancePath)
  const isTrueAsSent = ['uniqueItems', 'unevaluatedItems', 'unevaluatedProperties'].includes(keyword) ||
    (keyword === 'oneOf' && Array.isArray(params.passingSchemas))
  if (keyword === 'unevaluatedProperties') names.push(params.unevaluatedProperty)
  const found = locate(value, names)
  return isTrueAsSent && found.value !== undefined
    ? { keyword, params, nodes: [], ...found }
    : vagueAround(value, names)
}

/** At the nearest value that was sent. */
function vagueAround (data: unknown, names: Path): Violation {
  const { path, value } = locate(data, names)
  return value === undefined && path.length > 0 ? vagueAround(data, path.slice(0, -1)) : { ...noMatch(value), path }
}

/** Lets AJV change a copy, and looks at what it did there. One coercion may undo another, and leave no trace. */
export function optionAtFault (visit: Visit, walk: Walk, path: Path): Violation['causedBy'] {
  const { coerceTypes, removeAdditional, useDefaults } = walk.ajv.opts
  const copy = copyOf(visit.ref.value, walk.extentOf(visit.node))
  askAjv(visit, walk, copy)
  const changes = changesIn(valueAt(visit.ref.value, path), valueAt(copy, path))
  if (removeAdditional && changes.includes('removeAdditional')) return 'removeAdditional'
  if (useDefaults && changes.includes('useDefaults') && !changes.includes('coerceTypes')) return 'useDefaults'
  return coerceTypes ? 'coerceTypes' : undefined
}

function changesIn (sent: unknown, left: unknown): Array<Violation['causedBy']> {
  if (sent === left) return []
  if (sent === undefined || left === undefined) return [sent === undefined ? 'useDefaults' : 'removeAdditional']
  if (!isObject(sent) || !isObject(left)) return ['coerceTypes']
  return Object.keys({ ...sent, ...left }).flatMap((key) => changesIn(sent[key], left[key]))
}

/** Most violations are of a plain rule and a value that was sent, and so need no second look. */
export function mayFollowFromDefault (violation: Finding, data: unknown): boolean {
  const { keyword, path, premises } = violation
  if (premises !== undefined) return true
  if (isAbsence(violation)) return keyword !== 'required' || valueAt(data, path.slice(0, -1)) === undefined
  const sent = valueAt(data, path)
  return sent === undefined || (isObject(sent) && keyword !== 'type' && !keyword.startsWith('min'))
}

/** { default: 0, minimum: 1 } is not the client's fault. Such a violation stays only where it tells what to send. */
export function blamingDefaults (all: readonly Violation[], without: readonly Violation[], data: unknown): Violation[] {
  return all.flatMap((violation) => {
    const { keyword, path, causedBy } = violation
    const isThereAnyway = without.some((other) => other.keyword === keyword && isSamePath(other.path, path))
    if (isThereAnyway || isVague(violation)) return violation
    // Defaults can make an object without its tag fit several branches.
    const asSent = keyword === 'oneOf' ? without.filter((other) => startsWith(other.path, path)) : []
    if (asSent.length > 0 || causedBy !== undefined) return asSent.length > 0 ? asSent : violation
    const sent = valueAt(data, path)
    const canBeMended = isAbsence(violation) || (sent !== undefined && !isObject(sent))
    return { ...(canBeMended ? violation : vagueAround(data, path)), causedBy: 'useDefaults', modifiedAt: path }
  })
}
