// The order in which the built-in sources of errors are asked.
import type { Outcome, Thrown } from '../../types/internal'
import type { Settings } from '../options'
import { authPluginRows } from './auth/plugins'
import { mongodbRows } from './database/mongodb'
import { mysqlRows } from './database/mysql'
import { fromFailedQuery, ormRows } from './database/orms'
import { postgresRows } from './database/postgres'
import { prismaRows } from './database/prisma'
import { sqlServerRows } from './database/sql-server'
import { sqliteRows } from './database/sqlite'
import { fastifyRows } from './web/fastify'
import { fastifyJwtRows } from './auth/fastify-jwt'
import { joseRows } from './auth/jose'
import { jsonwebtokenRows } from './auth/jsonwebtoken'
import { multipartRows } from './web/multipart'
import type { Row } from '../handlers/table'
import { fromUpstream } from './upstream'
import { validationRows } from './validation'
import { webPluginRows } from './web/plugins'

const securityRows = [...authPluginRows, ...fastifyJwtRows, ...joseRows, ...jsonwebtokenRows]
const databaseRows = [...postgresRows, ...mysqlRows, ...sqliteRows, ...mongodbRows, ...sqlServerRows, ...prismaRows, ...ormRows]

export function sourceRows ({ security, database, validation }: Settings): Row[] {
  return [
    // Before validation, because Fastify marks whatever an async validator rejects with as a validation error.
    ...(database === false ? [] : databaseRows),
    ...validationRows(validation),
    ...fastifyRows,
    ...multipartRows,
    ...webPluginRows,
    ...(security === false ? [] : securityRows)
  ]
}

/** For errors that wrap another, once the keyed handlers have seen what is wrapped. */
export function fromWrapper (error: Thrown, { database, upstream }: Settings): Outcome | undefined {
  return (database === false ? undefined : fromFailedQuery(error)) ?? (upstream ? fromUpstream(error) : undefined)
}
