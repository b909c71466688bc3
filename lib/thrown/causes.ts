import type { Thrown } from '../../types/internal'
import { isObject } from '../unknown'

const MAX_CAUSES = 10

/** The causes of an error, nearest first. TypeORM, Sequelize, mssql, Objection and ai have other names for `cause`. */
export function causesOf (error: Thrown): Thrown[] {
  const causes: Thrown[] = []
  let link = error
  while (causes.length < MAX_CAUSES) {
    const cause = link.cause ?? link.driverError ?? link.original ?? link.originalError ?? link.nativeError ??
      link.lastError
    if (!isObject(cause) || cause === error || causes.includes(cause)) break
    causes.push(cause)
    link = cause
  }
  return causes
}
