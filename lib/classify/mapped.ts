// The errors that a bundle maps with its `status.` and `code.` keys.
import type { BundleMapping, ReplyDraft, Thrown } from '../../types/internal'
import { httpCode } from '../codes'
import { mappingKeysOf } from './mapping-keys'
import type { Row } from './rows'

type Mappings = ReadonlyMap<string, BundleMapping>

export function mappedRows (mappings: Mappings): Row[] {
  const withStatus = new Map([...mappings].filter(([, { status }]) => status !== undefined))
  function handle (error: Thrown): ReplyDraft | undefined {
    const mappingKey = mappingKeysOf(error).find((key) => withStatus.has(key))
    if (mappingKey === undefined) return undefined
    const { status, code = httpCode(status!) } = withStatus.get(mappingKey)!
    return { status: status!, entries: [{ code, args: {}, mappingKey }] }
  }
  return withStatus.size === 0 ? [] : [{ handle }]
}

/** An error that has a status of its own needs no `status.` to get a code and texts. */
export function withMapping (draft: ReplyDraft, error: Thrown, mappings: Mappings): ReplyDraft {
  const mappingKey = mappings.size === 0 ? undefined : mappingKeysOf(error).find((key) => mappings.has(key))
  if (mappingKey === undefined) return draft
  const { code } = mappings.get(mappingKey)!
  return { ...draft, entries: draft.entries.map((entry) => ({ ...entry, code: code ?? entry.code, mappingKey })) }
}
