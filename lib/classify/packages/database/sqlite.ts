// better-sqlite3 and node:sqlite
import type { ReplyDraft } from '../../../../types/internal'
import { messageOf } from '../../../thrown/members'
import type { Row } from '../../rows'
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

// node:sqlite has only the number of a result.
const names = new Map<unknown, string>([
  [2067, 'CONSTRAINT_UNIQUE'], [1555, 'CONSTRAINT_PRIMARYKEY'], [2579, 'CONSTRAINT_ROWID'],
  [787, 'CONSTRAINT_FOREIGNKEY'], [1299, 'CONSTRAINT_NOTNULL'], [275, 'CONSTRAINT_CHECK'],
  [3091, 'CONSTRAINT_DATATYPE'], [1811, 'CONSTRAINT_TRIGGER'], [20, 'MISMATCH'], [18, 'TOOBIG'],
  [5, 'BUSY'], [517, 'BUSY_SNAPSHOT'], [6, 'LOCKED'], [14, 'CANTOPEN']
])

export const sqliteRows: Row[] = [
  ...[...results.keys()].map((code): Row => ({ code, handle: (error) => fromSqlite(code, messageOf(error)) })),
  { code: 'ERR_SQLITE_ERROR', handle: (error) => fromSqlite(error.errcode, messageOf(error)) }
]

const MARK = ' constraint failed: '

export function fromSqlite (given: unknown, message: string): ReplyDraft | undefined {
  const result = names.has(given) ? `SQLITE_${names.get(given)}` : String(given)
  // ON DELETE RESTRICT is reported as a trigger.
  const restricted = result === 'SQLITE_CONSTRAINT_TRIGGER' && message.endsWith('FOREIGN KEY constraint failed')
  const code = restricted ? 'data.reference_violation' : results.get(result)
  // The last mark, because Knex puts the SQL with its values first.
  const at = code === 'data.reference_violation' ? -1 : message.lastIndexOf(MARK)
  const name = at === -1 ? undefined : message.slice(at + MARK.length).replace(/^index '(.*)'$/, '$1')
  return code && storeReply(code, [name], name?.split(', '))
}
