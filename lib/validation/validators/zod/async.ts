// Whether a schema of Zod 4 or Zod 3 may be async, and the one guard that such a schema gets.
import { isObject } from '../../../unknown'
import type { Members } from '../adapter'

// The kinds of schemas and of checks that never wait. Any other may, a kind of a later Zod too.
const syncKinds = new Set([
  'any array bigint boolean catch date default enum file intersection literal map nan never nonoptional null nullable',
  'number object optional pipe prefault readonly record set string symbol template_literal tuple undefined union',
  'unknown void branded discriminatedunion nativeenum pipeline',
  'bigint_format describe greater_than length_equals less_than max_length max_size meta mime_type min_length min_size',
  'multiple_of number_format overwrite size_equals string_format'
].join(' ').split(' '))
const MAX_DEPTH = 64

const verdicts = new WeakMap<object, boolean>()
const guarded = new WeakSet<object>()

/** This look enters no `lazy` and calls no getter. What it cannot see may be async. */
export function isSurelySync (part: Members, depth = 0): boolean {
  const known = verdicts.get(part)
  if (known !== undefined) return known
  const def = definitionOf(part)
  const kind = String(def?.typeName ?? def?.type ?? def?.check).replace(/^Zod/, '').toLowerCase()
  const isPlain = syncKinds.has(kind) && def!.transform === undefined && depth < MAX_DEPTH
  const shape = isPlain ? shapeAsWritten(def!) : undefined
  const isSync = shape !== undefined && partsIn(def!, shape).every((inner) => isSurelySync(inner, depth + 1))
  verdicts.set(part, isSync)
  return isSync
}

/**
 * Zod drops a promise where a synchronous call meets one, and the second of two that reject. Node would end the process
 * for those, so the promises of a schema are marked as handled. A part's own parts follow once Zod runs it.
 */
export function guardRejections (part: Members): void {
  const def = definitionOf(part)
  if (def === undefined || guarded.has(part) || isSurelySync(part)) return
  guarded.add(part)
  const internals = (part._zod ?? part) as Members
  let isEntered = false

  function enter (): void {
    if (isEntered) return
    isEntered = true
    const shape = typeof def!.shape === 'function' ? def!.shape() : def!.shape
    const parts = partsIn(def!, { ...shape, ...(def!.type === 'lazy' && { inner: internals.innerType }) })
    for (const inner of parts) guardRejections(inner)
  }

  for (const name of ['run', '_parse', 'check']) if (name !== 'check' || part._zod) watch(internals, name, enter)
  watch(def, 'transform')
  for (const name of ['refinement', 'transform']) watch(Object(def.effect), name)
  // Zod 3 asks a lazy schema anew for each value.
  if (def.typeName === 'ZodLazy') watch(def, 'getter', undefined, guardRejections)
}

function watch (holder: Members, name: string, before?: () => void, after?: (result: Members) => void): void {
  const given = holder[name]
  if (typeof given !== 'function' || guarded.has(given)) return
  function value (this: unknown, ...args: unknown[]): unknown {
    before?.()
    const result = Reflect.apply(given as () => Members, this, args)
    if (result instanceof Promise) result.catch(() => {})
    after?.(result)
    return result
  }
  guarded.add(value)
  Reflect.defineProperty(holder, name, { value, writable: true, configurable: true })
}

function definitionOf (part: unknown): Members | undefined {
  if (!isObject(part)) return undefined
  const def = isObject(part._zod) ? part._zod.def : part._def
  return isObject(def) ? def : undefined
}

/** There is none where it has a getter. Zod 4 keeps the shape that it was given on a getter of its own. */
function shapeAsWritten (def: Members): object | undefined {
  const { value = {}, get } = Object.getOwnPropertyDescriptor(def, 'shape') ?? {}
  const shape: unknown = get === undefined ? value : Reflect.get(get, 'raw')
  const members: unknown = typeof shape === 'function' ? shape() : shape
  const hasGetter = Object.values(Object.getOwnPropertyDescriptors(members ?? {})).some((one) => one.get !== undefined)
  return isObject(members) && !hasGetter ? members : undefined
}

/** `defaultValue` is a getter that calls the app's function, so only plain members are read. */
function partsIn (def: Members, shape: object): Members[] {
  const members = Object.values(Object.getOwnPropertyDescriptors(def)).flatMap(({ value }) => value)
  return [...members, ...Object.values(shape)].filter((member) => definitionOf(member) !== undefined)
}
