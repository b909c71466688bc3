// `database.fields`: an error of a store names its field, but only one that the request has sent.
import type { FastifyRequest } from 'fastify'
import type { ReplyDraft } from '../../../../types/internal'
import { ANY_RULE } from '../../../codes'
import { isObject } from '../../../unknown'
import { fieldOf, valueAt, type Path, type Segment } from '../../../validation/schema/path'

const MAX_FIELDS = 20

/** `user_name` and `userName` are the same. */
const bare = (name: string): string => name.toLowerCase().replaceAll('_', '')

/** An entry that has a field already, as from `database.constraints`, keeps it. */
export function withSentFields (draft: ReplyDraft, request: FastifyRequest | undefined): ReplyDraft {
  const { entries: [entry], columns = [] } = draft
  const { code, formerCode = code, field } = entry!
  const isAboutValues = formerCode === 'data.duplicate_key' || formerCode === 'data.integrity_violation'
  if (!isAboutValues || field !== undefined || columns.length === 0) return draft

  const paths = columns.slice(0, MAX_FIELDS).map((column) => {
    const names = column.split('.')
    return sentPath(request?.body, names) ?? sentPath(request?.body, names.slice(1))
  })
  const builtInKeys = formerCode === 'data.duplicate_key' ? [`${formerCode}/field`, formerCode] : [ANY_RULE, formerCode]
  const fields = paths.filter((path) => path !== undefined).map((path) => fieldOf(path))
  const entries = [...new Set(fields)].map((field) => ({ ...entry!, field, builtInKeys }))
  return entries.length === 0 ? draft : { ...draft, entries }
}

function sentPath (body: unknown, names: string[]): Path | undefined {
  const path: Segment[] = []
  for (const name of names) {
    const holder = valueAt(body, path)
    const key = isObject(holder) ? Object.keys(holder).find((sent) => bare(sent) === bare(name)) : undefined
    if (key === undefined) return undefined
    path.push(Array.isArray(holder) ? Number(key) : key)
  }
  return path.length === 0 ? undefined : path
}
