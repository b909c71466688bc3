import type { Handler } from '../../types'
import type { Row } from './rows'
import { isOrdinaryClass } from './table'

interface Selector {
  readonly kind: 'type' | 'code' | 'name'
  readonly label: unknown
  /** The handler's own key, then those of the classes that its class extends. */
  readonly keys: unknown[]
}

/** Names each handler that an earlier one shadows. Only a fixed answer does: a function may pass. */
export function unreachableHandlers (handlers: readonly Handler[]): string[] {
  const problems: string[] = []
  const taken: Record<Selector['kind'], Map<unknown, number>> = { type: new Map(), code: new Map(), name: new Map() }

  for (const [position, handler] of handlers.entries()) {
    const selector = selectorOf(handler as Omit<Row, 'handle'>)
    if (selector === undefined) continue
    const { kind, label, keys } = selector
    const shadowed = keys.find((key) => taken[kind].has(key))
    if (shadowed !== undefined) {
      const cause = `handlers[${taken[kind].get(shadowed)}] takes all of its errors`
      problems.push(`handlers[${position}] (${kind} ${label}) can never be reached: ${cause}`)
    } else if (typeof handler.handle !== 'function') {
      taken[kind].set(keys[0], position)
    }
  }
  return problems
}

function selectorOf ({ type, code, name }: Omit<Row, 'handle'>): Selector | undefined {
  if (code !== undefined) return { kind: 'code', label: code, keys: [code] }
  if (name !== undefined) return { kind: 'name', label: name, keys: [name] }
  if (type === undefined || !isOrdinaryClass(type)) return undefined
  return { kind: 'type', label: type.name, keys: ancestry(type.prototype) }
}

function ancestry (prototype: object | null): object[] {
  return prototype === null ? [] : [prototype, ...ancestry(Object.getPrototypeOf(prototype))]
}
