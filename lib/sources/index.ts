// The order in which the built-in sources of errors are asked.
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
import type { Sources } from '../handlers/rows'
import { fromUpstream, isUpstream } from './upstream'
import { validationRows } from './validation'
import { webPluginRows } from './web/plugins'

const securityRows = [...authPluginRows, ...fastifyJwtRows, ...joseRows, ...jsonwebtokenRows]
const databaseRows = [
  ...postgresRows, ...mysqlRows, ...sqliteRows, ...mongodbRows, ...sqlServerRows, ...prismaRows, ...ormRows
]

export function createSources ({ security, database, upstream, validation }: Settings): Sources {
  return {
    rows: [
      // Before validation, because Fastify marks whatever an async validator rejects with as a validation error.
      ...(database ? databaseRows : []),
      ...validationRows(validation),
      ...fastifyRows,
      ...multipartRows,
      ...webPluginRows,
      ...(security ? securityRows : [])
    ],
    fromWrapper: (error) => (database ? fromFailedQuery(error) : undefined) ?? (upstream ? fromUpstream(error) : undefined),
    isUpstream
  }
}
