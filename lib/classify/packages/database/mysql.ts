// mysql2 and mariadb, on MySQL and MariaDB
import type { ReplyDraft, Thrown } from '../../../../types/internal'
import { byMessage, when, type Row } from '../../rows'
import { byDriverCode, connectionCodes, storeReply, unavailable, type DataCode } from './replies'

// By number, because mysql2 gives MariaDB's errors the names that MySQL has for those numbers.
const numbers = byDriverCode({
  'data.duplicate_key': [1062, 1586],
  'data.reference_violation': [1216, 1217, 1451, 1452],
  'data.integrity_violation': [
    // Absent, too long or out of range; malformed; bad JSON; a check
    ...[1048, 1263, 1264, 1265, 1364, 1406, 1690],
    ...[1292, 1300, 1366, 1367, 1411, 1416, 1525, 3854],
    ...[3140, 3141, 3144, 3156, 3157],
    ...[3819, 4025]
  ],
  'data.conflict': [1020, 1205, 1213, 3572],
  'data.unavailable': [
    // A limit on connections; a connection that was ended; read-only; a statement timeout
    ...[1040, 1129, 1203, 1226],
    ...[1053, 1152, 1158, 1159, 1160, 1161, 1317, 1927, 3169, 4031],
    ...[1290, 1836],
    ...[1969, 3024],
    // The mariadb driver's own, for a connection or a pool that has failed
    ...[45009, 45012, 45013, 45019, 45026, 45027, 45028, 45060, 45061]
  ]
})

// The server translates its words but not its quotes. A client's value stands only before the name of a key.
const namePatterns: Partial<Record<DataCode, RegExp>> = {
  'data.duplicate_key': /'([^']+)'[^']*$/,
  'data.reference_violation': /, CONSTRAINT `([^`]+)`/
}
const checks = [3819, 4025]
const checkName = /[`']([^`']+)[`']/

// MikroORM copies the members of a driver's error to an exception of its own.
const errorNames = [
  'Error', 'SqlError',
  ...['Driver', 'Connection', 'Deadlock', 'LockWaitTimeout', 'ReadOnly'].map((kind) => `${kind}Exception`),
  ...['Unique', 'ForeignKey', 'NotNull', 'Check'].map((kind) => `${kind}ConstraintViolationException`)
]
const poolCodes = ['POOL_CONNLIMIT', 'POOL_ENQUEUELIMIT', 'POOL_NONEONLINE', 'PROTOCOL_SEQUENCE_TIMEOUT']
const lostConnection = when((error) => error.fatal === true, unavailable)

export const mysqlRows: Row[] = [
  ...errorNames.map((name) => ({ name, handle: fromDriver })),
  ...[...connectionCodes, 'PROTOCOL_CONNECTION_LOST'].map((code) => ({ code, handle: lostConnection })),
  ...poolCodes.map((code) => ({ code, handle: unavailable })),
  byMessage([
    "Can't add new command when connection is in closed state",
    "Can't write in closed state",
    'Pool is closed.',
    'No connections available.',
    'Queue limit reached.'
  ], unavailable)
]

function fromDriver (error: Thrown): ReplyDraft | undefined {
  return typeof error.sqlMessage === 'string' ? fromMysql(error.errno, error.sqlMessage) : undefined
}

export function fromMysql (errno: unknown, message: string): ReplyDraft | undefined {
  const code = numbers.get(Number(errno))
  if (code === undefined) return undefined
  const pattern = checks.includes(Number(errno)) ? checkName : namePatterns[code]
  const name = pattern?.exec(message)?.[1]
  // MySQL 8 puts the table before the name of a key.
  const bare = name?.match(/\.(.+)/)?.[1]
  // A key that was given no name has that of its first column.
  return storeReply(code, [name, bare], [bare ?? name])
}
