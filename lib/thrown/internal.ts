// The shapes that show an error to be a library's, even where its stack does not.
import type { Thrown } from '../../types/internal'

const libraryCodes = /^(FST_|FAST_JWT_|UND_ERR_|ECONNRESET$)/
const systemCodes = /^(ECONN|ETIMEDOUT$|(ERR_)?SQLITE_)/
const storeNames = /^(Mongo(?!ose)|PrismaClient(Initialization|Unknown|RustPanic)|Sequelize(Connection|AccessDenied))/
const ormNames = /^(Mongoose|PrismaClient|Sequelize|Drizzle|Knex)\w*Error$/
// node-redis names its classes, but not its errors.
const nodeRedisReplies: unknown[] = ['ErrorReply', 'SimpleError', 'BlobError']

/** The error has a code of Fastify or of a package around it. */
export function hasLibraryCode ({ code }: Thrown): boolean {
  return typeof code === 'string' && libraryCodes.test(code)
}

/** The error is of the operating system or of a store, and its text names paths, hosts or tables. */
export function isSystem (error: Thrown): boolean {
  const { code, name, syscall, sqlState, routine } = error
  if ((syscall ?? sqlState ?? routine) !== undefined || isRedisReply(error)) return true
  return (typeof code === 'string' && systemCodes.test(code)) || (typeof name === 'string' && storeNames.test(name))
}

export function isRedisReply (error: Thrown): boolean {
  return (error.name === 'ReplyError' && 'command' in error) || nodeRedisReplies.includes(error.constructor?.name)
}

/** Drizzle and TypeORM keep the query with its values. */
export function isOfOrm ({ name, query, params, parameters }: Thrown): boolean {
  const hasQuery = typeof query === 'string' && Array.isArray(params ?? parameters)
  return hasQuery || (typeof name === 'string' && ormNames.test(name))
}
