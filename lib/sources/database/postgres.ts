// pg, postgres and PGlite
import type { ReplyDraft, Thrown } from '../../../types/internal'
import { byCode, messageOf, type Row } from '../../handlers/rows'
import { classify, failure } from './failure'

const states = classify({
  'data.duplicate_key': ['23505', '23P01'],
  'data.reference_violation': ['23503', '23001'],
  'data.integrity_violation': ['23000', '23502', '23514', '22001', '22003', '22007', '22008', '22021', '22P02', '22P05'],
  'data.conflict': ['40001', '40P01', '55P03'],
  'data.unavailable': ['08000', '08001', '08003', '08004', '08006', '53300', '57P01', '57P02', '57P03']
})

const closed = (error: Thrown): ReplyDraft | undefined => error.errno === error.code ? failure('data.unavailable') : undefined

export const postgresRows: Row[] = [
  ...[...states.keys()].map((code): Row => ({ code, handle: (error) => typeof error.severity === 'string' ? fromPostgres(error) : undefined })),
  ...byCode({ CONNECTION_CLOSED: closed, CONNECTION_ENDED: closed, CONNECTION_DESTROYED: closed, CONNECT_TIMEOUT: closed }),
  { name: 'Error', handle: (error) => isLostConnection(error.message) ? failure('data.unavailable') : undefined }
]

function isLostConnection (text: unknown): boolean {
  return text === 'Connection terminated unexpectedly' || text === 'Connection terminated due to connection timeout' ||
    text === 'timeout exceeded when trying to connect'
}

export function fromPostgres (error: Thrown): ReplyDraft | undefined {
  const code = states.get(error.code as string)
  const table = error.table ?? error.table_name
  const column = error.column ?? error.column_name
  const constraint = error.constraint ?? error.constraint_name ?? /constraint "([^"]+)"/.exec(messageOf(error))?.[1]
  return code && failure(code, constraint, column && `${table}.${column}`)
}
