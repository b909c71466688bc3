// Errors whose text was not written for a client, whatever status they have.
import type { Thrown } from '../../../types/internal'
import { isRedisReply } from './database/redis'

const libraryCodes = /^(FST_|FAST_JWT_|UND_ERR_|ECONNRESET$)/
const systemCodes = /^(ECONN|ETIMEDOUT$|(ERR_)?SQLITE_)/
const storeNames = /^(Mongo(?!ose)|PrismaClient(Initialization|Unknown|RustPanic)|Sequelize(Connection|AccessDenied))/

/** It has a code of Fastify or of a package around it. */
export function hasLibraryCode ({ code }: Thrown): boolean {
  return typeof code === 'string' && libraryCodes.test(code)
}

/** It is of the operating system or of a store, and its text names paths, hosts or tables. */
export function isSystem (error: Thrown): boolean {
  const { code, name, syscall, sqlState, routine } = error
  if ((syscall ?? sqlState ?? routine) !== undefined || isRedisReply(error)) return true
  return (typeof code === 'string' && systemCodes.test(code)) || (typeof name === 'string' && storeNames.test(name))
}
