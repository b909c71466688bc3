// mysql2, on MySQL and MariaDB
import type { ReplyDraft, Thrown } from '../../../types/internal'
import type { Row } from '../../handlers/rows'
import { classify, connectionCodes, failure } from './failure'

// By number, because mysql2 gives MariaDB's errors the names that MySQL has for those numbers.
const numbers = classify({
  'data.duplicate_key': [1062, 1586],
  'data.reference_violation': [1216, 1217, 1451, 1452],
  'data.integrity_violation': [1048, 1264, 1265, 1292, 1364, 1366, 1406, 3819, 4025],
  'data.conflict': [1020, 1205, 1213],
  'data.unavailable': [1040, 1053, 1927]
})

// Anchored, because the client's value stands in the same text and could pose as a name.
const patterns = [
  /^Duplicate entry .* for key '([^']+)'$/s,
  /^Cannot (?:add|delete) .*?, CONSTRAINT `([^`]+)`/,
  /^CONSTRAINT `([^`]+)` failed/,
  /^Check constraint '([^']+)'/
]

const lostConnection = [...connectionCodes, 'PROTOCOL_CONNECTION_LOST']

export const mysqlRows: Row[] = [
  { name: 'Error', handle: fromDriver },
  ...lostConnection.map((code): Row => ({ code, handle: (error) => error.fatal === true ? failure('data.unavailable') : undefined }))
]

function fromDriver (error: Thrown): ReplyDraft | undefined {
  return typeof error.sqlMessage === 'string' ? fromMysql(error.errno, error.sqlMessage) : undefined
}

export function fromMysql (number: unknown, message: string): ReplyDraft | undefined {
  const code = numbers.get(Number(number))
  const name = patterns.map((pattern) => pattern.exec(message)?.[1]).find(Boolean)
  // MySQL 8 puts the table before the name of a key.
  return code && failure(code, name, name?.match(/\.(.+)/)?.[1])
}
