// The members that the errors of most libraries have in common.
import type { Thrown } from '../../types/internal'
import { isErrorStatus } from '../codes'

export function messageOf ({ message }: Thrown): string {
  return typeof message === 'string' ? message : ''
}

export function statusOf ({ statusCode, status }: Thrown): number | undefined {
  if (isErrorStatus(statusCode)) return statusCode
  return isErrorStatus(status) ? status : undefined
}

/** An object literal, in any realm. */
export function isPlainObject (error: Thrown): boolean {
  return Object.getPrototypeOf(Object.getPrototypeOf(error) ?? Object.prototype) === null
}
