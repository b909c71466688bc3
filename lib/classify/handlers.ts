// The app's own handlers.
import type { Args, ErrorClass, Handle, Handled, HandledEntry, Handler } from '../../types'
import type { EntryDraft, ErrorContext, ReplyDraft, Thrown } from '../../types/internal'
import { requireSync } from '../callbacks'
import { checkMapping } from '../errors/mapping'
import { grantHandled, grantHandledHeaders } from '../thrown/gate'
import { entryMembers } from './members'
import type { Row } from './rows'

/**
 * Gives `handle` the type of the class.
 *
 * @example
 * defineHandler({
 *   type: PaymentDeclined,
 *   handle: (error) => ({ status: 402, code: 'payment.declined', args: { reason: error.reason } })
 * })
 */
export function defineHandler<Instance extends object> (
  handler: { type: ErrorClass<Instance>, handle: Handled | Handle<Instance> }
): Handler {
  return handler as Handler
}

export function appRows (handlers: readonly Handler[]): Row[] {
  return handlers.map((handler) => {
    const { type, code, name, canHandle } = handler as Omit<Row, 'handle'>
    return {
      type,
      code,
      name,
      canHandle: canHandle && ((error) => Boolean(requireSync(canHandle(error)))),
      primitives: canHandle !== undefined,
      handle: (error, context) => runHandle(handler.handle as Handled | Handle<unknown>, error, context)
    }
  })
}

export function runHandle (
  handle: Handled | Handle<unknown>,
  error: unknown,
  { request }: ErrorContext
): ReplyDraft | undefined {
  const handled = typeof handle === 'function' ? requireSync(handle(error, request)) : handle
  if (handled === undefined || handled === null) return undefined
  const { status } = handled
  const entries = entriesOf(handled).map((entry) => toDraft(entry, status, error as Thrown, handled === handle))
  if (entries.length === 0) throw new TypeError('handle: errors must not be empty')
  return { status, headers: grantHandledHeaders(handled), entries }
}

export function entriesOf (handled: Handled): HandledEntry[] {
  return 'errors' in handled ? handled.errors.map((entry) => ({ retryable: handled.retryable, ...entry })) : [handled]
}

function toDraft (entry: HandledEntry, status: number, error: Thrown, isFixed: boolean): EntryDraft {
  const { code, args = {}, expose, message } = entry
  checkMapping('handle', code, status, message)
  const all = expose === undefined ? args : withExposed(args, expose, error)
  return { code, args: all, template: grantHandled(entry, isFixed), ...entryMembers(entry) }
}

/** Getters, so that a property that throws costs one argument and not the whole reply. */
function withExposed (given: Args, names: readonly string[], error: Thrown): Args {
  const args = { ...given }
  for (const name of names) Object.defineProperty(args, name, { get: () => error[name], enumerable: true })
  return args
}
