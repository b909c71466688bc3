// The order in which the known packages are asked.
import type { ErrorContext, ReplyDraft, Thrown } from '../../../types/internal'
import type { Settings } from '../../options'
import { causesOf } from '../../thrown/causes'
import { hasLibraryCode } from '../../thrown/internal'
import { isTimeout, isUpstream } from '../../thrown/upstream'
import { coded, type Row } from '../rows'
import { fastifyJwtRows } from './auth/fastify-jwt'
import { joseRows } from './auth/jose'
import { jsonwebtokenRows } from './auth/jsonwebtoken'
import { authPluginRows, isFailedLogin } from './auth/plugins'
import { mongodbRows } from './database/mongodb'
import { mysqlRows } from './database/mysql'
import { fromFailedQuery, ormRows } from './database/orms'
import { postgresRows } from './database/postgres'
import { prismaRows } from './database/prisma'
import { redisRows } from './database/redis'
import { sqlServerRows } from './database/sql-server'
import { sqliteRows } from './database/sqlite'
import { validationRows } from './validation'
import { abortRows } from './web/abort'
import { fastifyRows } from './web/fastify'
import { multipartRows } from './web/multipart'
import { isRateLimit, webPluginRows } from './web/plugins'

const securityRows = [...authPluginRows, ...fastifyJwtRows, ...joseRows, ...jsonwebtokenRows]
const databaseRows = [
  ...postgresRows, ...mysqlRows, ...sqliteRows, ...mongodbRows, ...redisRows, ...sqlServerRows, ...prismaRows,
  ...ormRows
]

export function packageRows ({ security, database, validation }: Settings): Row[] {
  const [verdictRow, otherValidationRow] = validationRows(validation)
  return [
    verdictRow,
    ...abortRows,
    // Fastify marks whatever an async validator rejects with as a validation error, even a store's.
    ...(database ? databaseRows : []),
    otherValidationRow,
    ...fastifyRows,
    ...multipartRows,
    ...webPluginRows,
    ...(security ? securityRows : [])
  ]
}

/** For an error that wraps another. This comes late, so that a handler of the app's for the cause goes first. */
export function fromWrapper (error: Thrown, { database, upstream }: Settings): ReplyDraft | undefined {
  const ofQuery = database ? fromFailedQuery(error) : undefined
  if (ofQuery !== undefined || !upstream || !isUpstream(error)) return ofQuery
  return coded([error, ...causesOf(error)].some(isTimeout) ? 'upstream.timeout' : 'upstream.failed')
}

/** Fastify or one of its plugins gave the error its status. */
export function hasStatusFromPlugin (error: Thrown, context: ErrorContext): boolean {
  return (hasLibraryCode(error) && !isUpstream(error)) || isRateLimit(error, context) || isFailedLogin(error, context)
}
