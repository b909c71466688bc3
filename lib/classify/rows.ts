// What a row of the handler table is, and the words that the files of rows are written in.
import type { Args, ErrorClass } from '../../types'
import type { ErrorContext, ReplyDraft, Thrown } from '../../types/internal'
import { codes, type ListedCode } from '../codes'

/** Returns `undefined` to pass the error on. */
export type RowHandle = (error: Thrown, context: ErrorContext) => ReplyDraft | undefined

/** A handler as the table holds it, the app's or built in. Without a selector it is asked about every error. */
export interface Row {
  readonly type?: ErrorClass
  readonly code?: string | number
  readonly name?: string
  readonly canHandle?: (error: Thrown) => boolean
  /** Set where the row also wants to see thrown strings, `null` and the like. */
  readonly primitives?: boolean
  readonly handle: RowHandle
}

export function coded (code: ListedCode, args: Args = {}): ReplyDraft {
  return { status: codes[code].status, entries: [{ code, args }] }
}

/** `retry_after`, from the error's or the reply's `Retry-After` if that is in seconds. */
export function retryArgs (headers: unknown, context: ErrorContext): Args {
  const own = Object.entries(headers ?? {}).find(([name]) => name.toLowerCase() === 'retry-after')
  const seconds = String(own?.[1] ?? context.replyHeaders?.['retry-after'])
  return /^\d{1,9}$/.test(seconds) ? { retry_after: Number(seconds) } : {}
}

export function byCode (answers: Record<string, ListedCode | RowHandle>): Row[] {
  return Object.entries(answers).map(([code, answer]) => ({ code, handle: toHandle(answer) }))
}

export function byName (answers: Record<string, ListedCode | RowHandle>): Row[] {
  return Object.entries(answers).map(([name, answer]) => ({ name, handle: toHandle(answer) }))
}

/** For plain errors that have nothing but their text to be known by. */
export function byMessage (texts: readonly string[], answer: ListedCode | RowHandle): Row {
  return { name: 'Error', handle: when(({ message }) => texts.includes(message as string), answer) }
}

/** An answer for only those errors that pass a test. */
export function when (test: (error: Thrown) => boolean, answer: ListedCode | RowHandle): RowHandle {
  const handle = toHandle(answer)
  return (error, context) => test(error) ? handle(error, context) : undefined
}

function toHandle (answer: ListedCode | RowHandle): RowHandle {
  return typeof answer === 'function' ? answer : () => coded(answer)
}
