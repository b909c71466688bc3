// What Sequelize, TypeORM, Kysely, Knex and Drizzle raise themselves. A driver's error inside is found as a cause.
import type { ReplyDraft, Thrown } from '../../../../types/internal'
import { isObject } from '../../../unknown'
import { byName, when, type Row } from '../../rows'
import { conflict, connectionCodes, notFound, storeReply, unavailable } from './replies'

export const ormRows: Row[] = byName({
  SequelizeValidationError: ({ errors }) => {
    return storeReply('data.integrity_violation', [], Array.isArray(errors) ? errors.map((item) => item?.path) : [])
  },
  SequelizeEmptyResultError: notFound,
  SequelizeOptimisticLockError: conflict,
  SequelizeConnectionRefusedError: unavailable,
  SequelizeConnectionTimedOutError: unavailable,
  SequelizeConnectionAcquireTimeoutError: unavailable,
  SequelizeHostNotFoundError: unavailable,
  SequelizeHostNotReachableError: unavailable,
  EntityNotFoundError: when((error) => 'entityClass' in error, notFound),
  OptimisticLockVersionMismatchError: conflict,
  KnexTimeoutError: unavailable,
  // Kysely leaves the name of its NoResultError at the default.
  Error: when((error) => isObject(error.node) && error.constructor.name === 'NoResultError', notFound)
})

/** Only the query around it shows that a failed connection was the database's. */
export function fromFailedQuery (error: Thrown): ReplyDraft | undefined {
  return typeof error.query === 'string' && isConnectionError(error.cause) ? unavailable() : undefined
}

function isConnectionError (cause: unknown): boolean {
  return connectionCodes.includes((cause as Thrown | undefined)?.code as string)
}
