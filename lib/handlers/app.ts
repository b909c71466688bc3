// The app's own handlers.
import type { ErrorClass, Handle, Handled, HandledEntry, Handler } from '../../types'
import type { Draft, Outcome, Scene, Thrown } from '../../types/internal'
import { checkMapping } from '../errors/mapping'
import { settle } from '../guard/callbacks'
import { isOrdinaryClass, type Row } from './table'

/**
 * Gives `handle` the type of the class.
 *
 * @example
 * defineHandler({ type: PaymentDeclined, handle: (error) => ({ status: 402, code: 'payment.declined', args: { reason: error.reason } }) })
 */
export function defineHandler<Instance extends object> (handler: { type: ErrorClass<Instance>, handle: Handled | Handle<Instance> }): Handler {
  return handler as Handler
}

export function appRows (handlers: readonly Handler[]): Row[] {
  return handlers.map((handler) => {
    const { type, code, name, canHandle } = handler as Omit<Row, 'handle'>
    return {
      type,
      code,
      name,
      canHandle: canHandle && ((error) => Boolean(settle(canHandle(error)))),
      primitives: canHandle !== undefined,
      handle: (error, scene) => runHandle(handler.handle as Handled | Handle<unknown>, error, scene)
    }
  })
}

export function runHandle (handle: Handled | Handle<unknown>, error: unknown, { request }: Scene): Outcome | undefined {
  const handled = typeof handle === 'function' ? settle(handle(error, request)) : handle
  if (handled === undefined || handled === null) return undefined
  const entries = entriesOf(handled)
  if (entries.length === 0) throw new TypeError('handle: errors must not be empty')
  return { status: handled.status, headers: handled.headers, drafts: entries.map((entry) => toDraft(entry, handled.status, error as Thrown)) }
}

export function entriesOf (handled: Handled): HandledEntry[] {
  return 'errors' in handled ? handled.errors : [handled]
}

function toDraft ({ code, args = {}, expose, message, field, extensions }: HandledEntry, status: number, error: Thrown): Draft {
  checkMapping('handle', code, status, message)
  if (expose !== undefined) {
    args = { ...args }
    // Getters, so that a property that throws costs one argument and not the whole reply.
    for (const name of expose) Object.defineProperty(args, name, { get: () => error[name], enumerable: true })
  }
  return { code, args, template: message, field, extensions }
}

/** Names each handler that an earlier one shadows. Only a fixed answer does: a function may pass. */
export function unreachableHandlers (handlers: readonly Handler[]): string[] {
  const problems: string[] = []
  const taken = { type: new Map<unknown, number>(), code: new Map<unknown, number>(), name: new Map<unknown, number>() }

  handlers.forEach((handler, position) => {
    const { type, code, name, canHandle } = handler as Omit<Row, 'handle'>
    if (canHandle !== undefined || (type !== undefined && !isOrdinaryClass(type))) return
    const selector = type !== undefined ? 'type' : code !== undefined ? 'code' : 'name'
    const keys = type === undefined ? [code ?? name] : ancestry(type.prototype)
    const earlier = keys.map((key) => taken[selector].get(key)).find((found) => found !== undefined)
    if (earlier !== undefined) {
      problems.push(`handlers[${position}] (${selector} ${type?.name ?? code ?? name}) can never be reached: handlers[${earlier}] takes all of its errors`)
    } else if (typeof handler.handle !== 'function') {
      taken[selector].set(keys[0], position)
    }
  })
  return problems
}

function ancestry (prototype: object | null): object[] {
  return prototype === null ? [] : [prototype, ...ancestry(Object.getPrototypeOf(prototype))]
}
