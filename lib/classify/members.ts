// What the app says of an entry beside its code and its text: on a throw, in a definition, or in a handler.
import type { RequestPart } from '../../types'
import type { EntryDraft } from '../../types/internal'
import { requestParts } from '../codes'
import type { FixedMembers } from '../errors/mapping'
import { pointerOf } from '../validation/schema/path'

type EntryMembers = Pick<EntryDraft, 'title' | 'field' | 'in' | 'pointer' | 'extensions' | 'retryable'>

/** Those of the throw win. Nothing has checked them, so a part or a flag that is none is left out. */
export function entryMembers (own: Omit<FixedMembers, 'title'>, fixed: FixedMembers = {}): EntryMembers {
  const field = own.field ?? fixed.field
  const part = requestParts.includes(own.in as RequestPart) ? own.in : fixed.in
  return {
    title: fixed.title,
    field,
    in: part,
    pointer: part === 'body' && typeof field === 'string' ? pointerOf(field.match(/[^.[\]]+/g) ?? []) : undefined,
    extensions: fixed.extensions === undefined ? own.extensions : { ...fixed.extensions, ...own.extensions },
    retryable: typeof own.retryable === 'boolean' ? own.retryable : fixed.retryable
  }
}
