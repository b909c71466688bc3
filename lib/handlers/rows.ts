// The words that the files of rows are written in.
import type { Args } from '../../types'
import type { Outcome, Scene, Thrown } from '../../types/internal'
import { codes, type BuiltInCode } from '../errors/codes'
import { createMemo, draftOf } from '../errors/draft'
import type { Row } from './table'

/** A built-in code, or a function that decides and may pass. */
export type Answer = BuiltInCode | ((error: Thrown, scene: Scene) => Outcome | undefined)

// Without arguments a code always gives the same outcome, and no later stage changes one.
const plainOutcomes = new Map(Object.entries(codes).map(([code, { status }]) => [code, { status, drafts: [draftOf(code, {}, { memo: createMemo() })] }]))

export function coded (code: BuiltInCode, args?: Args): Outcome {
  return args === undefined ? plainOutcomes.get(code)! : { status: codes[code].status, drafts: [{ code, args }] }
}

/** `retry_after`, from the error's or the reply's `Retry-After` if that is in seconds. */
export function retryArgs (headers: unknown, scene: Scene): Args {
  const own = Object.entries(headers ?? {}).find(([name]) => name.toLowerCase() === 'retry-after')
  const seconds = String(own?.[1] ?? scene.retryAfter)
  return /^\d{1,9}$/.test(seconds) ? { retry_after: Number(seconds) } : {}
}

export function messageOf (error: Thrown): string {
  return typeof error.message === 'string' ? error.message : ''
}

export function byCode (answers: Record<string, Answer>): Row[] {
  return Object.entries(answers).map(([code, answer]) => ({ code, handle: toHandle(answer) }))
}

export function byName (answers: Record<string, Answer>): Row[] {
  return Object.entries(answers).map(([name, answer]) => ({ name, handle: toHandle(answer) }))
}

function toHandle (answer: Answer): Row['handle'] {
  return typeof answer === 'function' ? answer : () => coded(answer)
}
