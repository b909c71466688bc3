// The order in which the built-in sources of errors are asked.
import type { ReplyDraft, Thrown } from '../../../types/internal'
import type { Settings } from '../../options'
import type { Sources } from '../rows'
import { fastifyJwtRows } from './auth/fastify-jwt'
import { joseRows } from './auth/jose'
import { jsonwebtokenRows } from './auth/jsonwebtoken'
import { attemptsIn, authPluginRows, isFailedLogin } from './auth/plugins'
import { mongodbRows } from './database/mongodb'
import { mysqlRows } from './database/mysql'
import { fromFailedQuery, ormRows } from './database/orms'
import { postgresRows } from './database/postgres'
import { prismaRows } from './database/prisma'
import { redisRows } from './database/redis'
import { sqlServerRows } from './database/sql-server'
import { sqliteRows } from './database/sqlite'
import { isLibrarys, isSystem } from './internal'
import { asSent } from './sent'
import { fromUpstream, isUpstream } from './upstream'
import { validationRows } from './validation'
import { abortRows } from './web/abort'
import { fastifyRows } from './web/fastify'
import { multipartRows } from './web/multipart'
import { isRateLimit, isRateLimitText, webPluginRows } from './web/plugins'

const securityRows = [...authPluginRows, ...fastifyJwtRows, ...joseRows, ...jsonwebtokenRows]
const databaseRows = [
  ...postgresRows, ...mysqlRows, ...sqliteRows, ...mongodbRows, ...redisRows, ...sqlServerRows, ...prismaRows,
  ...ormRows
]

export function createSources ({ security, database, upstream, validation }: Settings): Sources {
  const [verdictRow, otherValidationRow] = validationRows(validation)

  function fromWrapper (error: Thrown): ReplyDraft | undefined {
    const ofQuery = database ? fromFailedQuery(error) : undefined
    return upstream ? ofQuery ?? fromUpstream(error) : ofQuery
  }

  return {
    rows: [
      verdictRow,
      ...abortRows,
      // Fastify marks whatever an async validator rejects with as a validation error, even a store's.
      ...(database ? databaseRows : []),
      otherValidationRow,
      ...fastifyRows,
      ...multipartRows,
      ...webPluginRows,
      ...(security ? securityRows : [])
    ],
    fromWrapper,
    attemptsIn,
    asSent,
    isUpstream,
    isLibrarys,
    isSystem,
    isStockText: isRateLimitText,
    isPluginsOwn (error, context) {
      const isFastifys = isLibrarys(error) && !isUpstream(error)
      return isFastifys || isRateLimit(error, context) || isFailedLogin(error, context)
    }
  }
}
