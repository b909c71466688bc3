import type { ErrorClass } from '../../types'
import type { Outcome, Scene, Thrown } from '../../types/internal'
import { isObject } from '../errors/causes'

/** A handler as the table holds it, the app's or built in. Without any of the four selectors it is asked about every error. */
export interface Row {
  type?: ErrorClass
  code?: string | number
  name?: string
  canHandle?: (error: Thrown) => boolean
  /** Set where the row also wants to see thrown strings, `null` and the like. */
  primitives?: boolean
  handle (error: Thrown, scene: Scene): Outcome | undefined
}

interface Listed {
  position: number
  /** Whether the row selects by class, `code` or `name`. */
  keyed: boolean
  primitives: boolean
  ask: Row['handle']
}

/** The rows that one key finds. */
interface Bucket {
  own: Listed[]
  /** The same, merged with the rows that no key can find. */
  whole: Listed[] | undefined
}

/** Gives what a walk down the rows would give. A cause is shown to the keyed rows alone. */
export type Table = (error: unknown, scene: Scene, isCause?: boolean) => Outcome | undefined

// A proxy can fake a prototype chain without end.
const MAX_ANCESTORS = 1000

export function compileTable (rows: readonly Row[]): Table {
  const byPrototype = new Map<unknown, Bucket>()
  const byCode = new Map<unknown, Bucket>()
  const byName = new Map<unknown, Bucket>()
  const always: Listed[] = []

  rows.forEach(({ type, code, name, canHandle, primitives = false, handle }, position) => {
    const test = type === undefined || isOrdinaryClass(type) ? canHandle : (error: Thrown) => error instanceof type
    const ask: Row['handle'] = test === undefined ? handle : (error, scene) => test(error) ? handle(error, scene) : undefined
    const listed = { position, keyed: (type ?? code ?? name) !== undefined, primitives, ask }
    if (test !== undefined || !listed.keyed) always.push(listed)
    else if (type !== undefined) append(byPrototype, type.prototype, listed)
    else if (code !== undefined) append(byCode, code, listed)
    else append(byName, name, listed)
  })

  function add (found: Listed[], bucket: Bucket | undefined): Listed[] {
    if (bucket === undefined) return found
    return found === always ? (bucket.whole ??= merge(always, bucket.own)) : merge(found, bucket.own)
  }

  function candidates (error: Thrown, scene: Scene): Listed[] {
    let found = always
    try {
      let prototype: unknown = byPrototype.size === 0 ? null : Object.getPrototypeOf(error)
      for (let depth = 0; prototype !== null && depth < MAX_ANCESTORS; depth++) {
        found = add(found, byPrototype.get(prototype))
        prototype = Object.getPrototypeOf(prototype)
      }
      const { code } = error
      if (code !== undefined) found = add(found, byCode.get(code))
      found = add(found, byName.get(error.name))
    } catch (fault) {
      scene.fault('reading the error', fault)
    }
    return found
  }

  return (error, scene, isCause = false) => {
    const listing = isObject(error) ? candidates(error, scene) : always.filter(({ primitives }) => primitives)
    for (let i = 0; i < listing.length; i++) {
      const { keyed, ask } = listing[i]!
      try {
        const outcome = keyed || !isCause ? ask(error as Thrown, scene) : undefined
        if (outcome !== undefined) return outcome
      } catch (fault) {
        scene.fault('a handler', fault)
      }
    }
    return undefined
  }
}

/** A class with its own `Symbol.hasInstance` has instances that its prototype does not reveal. */
export function isOrdinaryClass (type: ErrorClass): boolean {
  return type[Symbol.hasInstance] === Function.prototype[Symbol.hasInstance]
}

function append (index: Map<unknown, Bucket>, key: unknown, listed: Listed): void {
  index.set(key, { own: [...(index.get(key)?.own ?? []), listed], whole: undefined })
}

function merge (a: Listed[], b: Listed[]): Listed[] {
  const merged: Listed[] = []
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    merged.push(j === b.length || (i < a.length && a[i]!.position < b[j]!.position) ? a[i++]! : b[j++]!)
  }
  return merged
}
