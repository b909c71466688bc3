// better-sqlite3
import type { ReplyDraft } from '../../../../types/internal'
import { messageOf, type Row } from '../../rows'
import { byDriverCode, storeReply } from './replies'

const results = byDriverCode({
  'data.duplicate_key': ['SQLITE_CONSTRAINT_UNIQUE', 'SQLITE_CONSTRAINT_PRIMARYKEY', 'SQLITE_CONSTRAINT_ROWID'],
  'data.reference_violation': ['SQLITE_CONSTRAINT_FOREIGNKEY'],
  'data.integrity_violation': [
    'SQLITE_CONSTRAINT_NOTNULL', 'SQLITE_CONSTRAINT_CHECK', 'SQLITE_CONSTRAINT_DATATYPE', 'SQLITE_CONSTRAINT_TRIGGER',
    'SQLITE_MISMATCH', 'SQLITE_TOOBIG'
  ],
  'data.conflict': ['SQLITE_BUSY', 'SQLITE_BUSY_SNAPSHOT', 'SQLITE_LOCKED'],
  'data.unavailable': ['SQLITE_CANTOPEN']
})

export const sqliteRows: Row[] = [...results.keys()].map((code) => {
  return { code, handle: (error) => fromSqlite(code, messageOf(error)) }
})

const MARK = ' constraint failed: '

export function fromSqlite (result: string, message: string): ReplyDraft | undefined {
  // ON DELETE RESTRICT is reported as a trigger.
  const restricted = result === 'SQLITE_CONSTRAINT_TRIGGER' && message.endsWith('FOREIGN KEY constraint failed')
  const code = restricted ? 'data.reference_violation' : results.get(result)
  // The last mark, because Knex puts the SQL with its values first.
  const at = code === 'data.reference_violation' ? -1 : message.lastIndexOf(MARK)
  return code && storeReply(code, at !== -1 && message.slice(at + MARK.length).replace(/^index '(.*)'$/, '$1'))
}
