// The options that turn a built-in code into another: `database.constraints`, then `overrides`.
import type { ConstraintMapping } from '../../types'
import type { EntryDraft, ReplyDraft } from '../../types/internal'
import type { Settings } from '../options'

export function createOverride (settings: Settings): (draft: ReplyDraft) => ReplyDraft {
  const constraints = new Map(Object.entries(settings.constraints))
  const overrides = new Map(Object.entries(settings.overrides))
  if (constraints.size === 0 && overrides.size === 0) return (draft) => draft

  function changeOf (entry: EntryDraft): Partial<ConstraintMapping> {
    const mapping = entry.constraints?.map((name) => constraints.get(name)).find(Boolean)
    const override = overrides.get(entry.code)
    return { code: mapping?.code ?? override?.code, status: mapping?.status ?? override?.status, field: mapping?.field }
  }

  return (draft) => {
    let status: number | undefined
    const entries = draft.entries.map((entry) => {
      // The members of an aggregate have been here already, one by one.
      if (entry.formerCode !== undefined) return entry
      const change = changeOf(entry)
      status ??= change.status
      return { ...entry, code: change.code ?? entry.code, formerCode: entry.code, field: change.field ?? entry.field }
    })
    return { ...draft, status: status ?? draft.status, entries }
  }
}
