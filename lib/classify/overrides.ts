// What turns a code into another: `database.constraints`, then `overrides`, then the `code.` keys of a bundle.
import type { ConstraintMapping } from '../../types'
import type { EntryDraft, ReplyDraft } from '../../types/internal'
import type { Settings } from '../options'

type Change = Partial<ConstraintMapping> & Pick<EntryDraft, 'mappingKey'>

export function overrideOf (entry: Pick<EntryDraft, 'code' | 'mappingKey'>, { overrides, mappings }: Settings): Change {
  const override = Object.hasOwn(overrides, entry.code) ? overrides[entry.code] : undefined
  const mapping = mappings.get(entry.code)
  const mappingKey = entry.mappingKey ?? (mapping?.code === undefined ? undefined : entry.code)
  return { code: override?.code ?? mapping?.code, status: override?.status, mappingKey }
}

export function createOverride (settings: Settings): (draft: ReplyDraft) => ReplyDraft {
  const constraints = new Map(Object.entries(settings.constraints))
  const count = constraints.size + Object.keys(settings.overrides).length + settings.mappings.size
  if (count === 0) return (draft) => draft

  function changeOf (entry: EntryDraft): Change {
    const mapping = entry.constraints?.map((name) => constraints.get(name)).find(Boolean)
    const { code, status, mappingKey } = overrideOf(entry, settings)
    if (mapping === undefined) return { code, status, mappingKey }
    return { code: mapping.code, status: mapping.status ?? status, field: mapping.field }
  }

  return (draft) => {
    let status: number | undefined
    const entries = draft.entries.map((entry) => {
      // The members of an aggregate have been here already, one by one.
      if (entry.formerCode !== undefined) return entry
      const change = changeOf(entry)
      status ??= change.status
      const { code = entry.code, field = entry.field, mappingKey } = change
      return { ...entry, code, formerCode: entry.code, field, mappingKey }
    })
    return { ...draft, status: status ?? draft.status, entries }
  }
}
