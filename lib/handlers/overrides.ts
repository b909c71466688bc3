// The options that turn a built-in code into another: `database.constraints`, then `overrides`.
import type { ConstraintMapping } from '../../types'
import type { Draft, Outcome } from '../../types/internal'
import { draftOf } from '../errors/draft'
import type { Settings } from '../options'

export function createRemap ({ database, overrides }: Settings): (outcome: Outcome) => Outcome {
  const constraints = new Map(Object.entries((typeof database === 'object' && database.constraints) || {}))
  const changes = new Map(Object.entries(overrides))
  if (constraints.size === 0 && changes.size === 0) return (outcome) => outcome

  function changeOf (draft: Draft): Partial<ConstraintMapping> {
    const mapping = draft.constraints?.map((name) => constraints.get(name)).find(Boolean)
    const override = changes.get(draft.code)
    return { code: mapping?.code ?? override?.code, status: mapping?.status ?? override?.status, field: mapping?.field }
  }

  return (outcome) => {
    let status: number | undefined
    const drafts = outcome.drafts.map((draft) => {
      // The members of an aggregate have been here already, one by one.
      if (draft.formerCode !== undefined) return draft
      const change = changeOf(draft)
      status ??= change.status
      const changed = draftOf(change.code ?? draft.code, draft.args, draft)
      changed.formerCode = draft.code
      changed.field = change.field ?? draft.field
      if (changed.code !== draft.code) changed.memo = undefined
      return changed
    })
    return { status: status ?? outcome.status, drafts, headers: outcome.headers, truncated: outcome.truncated, suspect: outcome.suspect }
  }
}
