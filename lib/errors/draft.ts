import type { Args } from '../../types'
import type { Draft, Memo } from '../../types/internal'

/** A draft with every member, so that all drafts have one shape. A spread, or a mix of shapes, costs microseconds. */
export function draftOf (code: string, args: Args, more: Partial<Draft>): Draft {
  return {
    code,
    formerCode: more.formerCode,
    args,
    template: more.template,
    text: more.text,
    builtIn: more.builtIn,
    fieldKey: more.fieldKey,
    constraints: more.constraints,
    violation: more.violation,
    field: more.field,
    pointer: more.pointer,
    in: more.in,
    extensions: more.extensions,
    memo: more.memo
  }
}

export function createMemo (): Memo {
  return { messages: new WeakMap(), bytes: undefined }
}
