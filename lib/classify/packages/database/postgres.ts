// pg, postgres and PGlite
import type { ReplyDraft, Thrown } from '../../../../types/internal'
import { messageOf } from '../../../thrown/members'
import { byMessage, when, type Row } from '../../rows'
import { byDriverCode, storeReply, unavailable } from './replies'

const states = byDriverCode({
  'data.duplicate_key': ['23505', '23P01'],
  'data.reference_violation': ['23503', '23001'],
  'data.integrity_violation': [
    // A constraint; too long or out of range; a bad date or time; a malformed text, JSON or XML
    ...['23000', '23502', '23514'],
    ...['22001', '22003', '22026'],
    ...['22007', '22008', '22009', '22015'],
    ...['22021', '22P02', '22P03', '22P05', '22032', '2200M', '2200N']
  ],
  'data.conflict': ['40001', '40P01', '55P03'],
  'data.unavailable': [
    // No connection; no resources; a shutdown; a timeout; read-only
    ...['08000', '08001', '08003', '08004', '08006'],
    ...['53100', '53200', '53300'],
    ...['57P01', '57P02', '57P03'],
    ...['57014', '57P05', '25P03', '25P04'],
    ...['25006']
  ]
})

// The codes that the package `postgres` gives a lost connection
const connectionCodes = ['CONNECTION_CLOSED', 'CONNECTION_ENDED', 'CONNECTION_DESTROYED', 'CONNECT_TIMEOUT']
const fromConnection = when((error) => error.errno === error.code, unavailable)
const fromServer = when((error) => typeof error.severity === 'string', fromPostgres)

export const postgresRows: Row[] = [
  ...[...states.keys()].map((code) => ({ code, handle: fromServer })),
  ...connectionCodes.map((code) => ({ code, handle: fromConnection })),
  // The connect timeout of pg's Client. An app could use the same two words.
  byMessage(['timeout expired'], when(({ stack }) => /[\\/]pg[\\/]lib[\\/]client/.test(String(stack)), unavailable)),
  byMessage([
    'Connection terminated',
    'Connection terminated unexpectedly',
    'Connection terminated due to connection timeout',
    'timeout exceeded when trying to connect',
    'Query read timeout',
    'Client has encountered a connection error and is not queryable',
    'Client was closed and is not queryable',
    'Cannot use a pool after calling end on the pool'
  ], unavailable)
]

export function fromPostgres (error: Thrown): ReplyDraft | undefined {
  const code = states.get(error.code as string)
  const table = error.table ?? error.table_name
  const column = error.column ?? error.column_name
  const constraint = error.constraint ?? error.constraint_name ?? /constraint "([^"]+)"/.exec(messageOf(error))?.[1]
  // The words are translated, but not the form: Key (a, b)=(…)
  const keyColumns = /^[^(]*\(([^()=]+)\)=/.exec(String(error.detail))?.[1]?.replaceAll('"', '').split(', ')
  return code && storeReply(code, [constraint, column && `${table}.${column}`], keyColumns)
}
