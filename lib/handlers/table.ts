import type { ErrorClass } from '../../types'
import type { Outcome, Scene, Thrown } from '../../types/internal'
import { isObject } from '../errors/causes'

/** A handler as the table holds it, the app's or built in. It has exactly one of the four selectors. */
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
  row: Row
  /** Set on a row that no key can find. */
  test: ((error: Thrown) => boolean) | undefined
}

/** Gives what a walk down the rows would give. A cause is shown to the keyed rows alone. */
export type Table = (error: unknown, scene: Scene, isCause?: boolean) => Outcome | undefined

// A proxy can fake a prototype chain without end.
const MAX_ANCESTORS = 1000

export function compileTable (rows: readonly Row[]): Table {
  const byPrototype = new Map<unknown, Listed[]>()
  const byCode = new Map<unknown, Listed[]>()
  const byName = new Map<unknown, Listed[]>()
  const unkeyed: Listed[] = []

  rows.forEach((row, position) => {
    const { type, code, name, canHandle } = row
    const test = type === undefined || isOrdinaryClass(type) ? canHandle : (error: Thrown) => error instanceof type
    const listed = { position, row, test }
    if (test !== undefined) unkeyed.push(listed)
    else if (type !== undefined) append(byPrototype, type.prototype, listed)
    else if (code !== undefined) append(byCode, code, listed)
    else append(byName, name, listed)
  })

  function candidates (error: Thrown, scene: Scene): Listed[] {
    let found = unkeyed
    try {
      let prototype: unknown = byPrototype.size === 0 ? null : Object.getPrototypeOf(error)
      for (let depth = 0; prototype !== null && depth < MAX_ANCESTORS; depth++) {
        found = merge(found, byPrototype.get(prototype))
        prototype = Object.getPrototypeOf(prototype)
      }
      found = merge(found, byCode.get(error.code))
      found = merge(found, byName.get(error.name))
    } catch (fault) {
      scene.fault('reading the error', fault)
    }
    return found
  }

  return (error, scene, isCause = false) => {
    const thrown = error as Thrown
    const listing = isObject(error) ? candidates(error, scene) : unkeyed.filter(({ row }) => row.primitives)
    for (const { row, test } of listing) {
      if (isCause && row.canHandle !== undefined) continue
      try {
        const outcome = test === undefined || test(thrown) ? row.handle(thrown, scene) : undefined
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

function append (index: Map<unknown, Listed[]>, key: unknown, listed: Listed): void {
  index.set(key, [...(index.get(key) ?? []), listed])
}

function merge (a: Listed[], b: Listed[] | undefined): Listed[] {
  if (b === undefined) return a
  const merged: Listed[] = []
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    merged.push(j === b.length || (i < a.length && a[i]!.position < b[j]!.position) ? a[i++]! : b[j++]!)
  }
  return merged
}
