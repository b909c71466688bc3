// What Sequelize, TypeORM, Kysely, Knex and Drizzle raise themselves. A driver's error that they wrap is found as a cause.
import type { ReplyDraft, Thrown } from '../../../types/internal'
import { isObject } from '../../guard/is-object'
import { byName, type Row } from '../../handlers/rows'
import { connectionCodes, failure } from './failure'

const unavailable = (): ReplyDraft => failure('data.unavailable')
const notFound = (): ReplyDraft => failure('data.not_found')
const conflict = (): ReplyDraft => failure('data.conflict')

export const ormRows: Row[] = byName({
  SequelizeValidationError: () => failure('data.integrity_violation'),
  SequelizeEmptyResultError: notFound,
  SequelizeOptimisticLockError: conflict,
  SequelizeConnectionRefusedError: unavailable,
  SequelizeConnectionTimedOutError: unavailable,
  SequelizeConnectionAcquireTimeoutError: unavailable,
  SequelizeHostNotFoundError: unavailable,
  SequelizeHostNotReachableError: unavailable,
  EntityNotFoundError: (error) => 'entityClass' in error ? notFound() : undefined,
  OptimisticLockVersionMismatchError: conflict,
  KnexTimeoutError: unavailable,
  // Kysely leaves the name of its NoResultError at the default.
  Error: (error) => isObject(error.node) && error.constructor.name === 'NoResultError' ? notFound() : undefined
})

/** Only the query around it shows that a failed connection was the database's. */
export function fromFailedQuery (error: Thrown): ReplyDraft | undefined {
  return typeof error.query === 'string' && isConnectionError(error.cause) ? unavailable() : undefined
}

function isConnectionError (cause: unknown): boolean {
  return connectionCodes.includes((cause as Thrown | undefined)?.code as string)
}
