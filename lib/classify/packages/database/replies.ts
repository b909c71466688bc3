import type { ReplyDraft } from '../../../../types/internal'
import { codes, type BuiltInCode } from '../../../codes'

export type DataCode = Extract<BuiltInCode, `data.${string}`>

/** Node's codes for a connection that failed. */
export const connectionCodes = ['ECONNREFUSED', 'ECONNRESET', 'ETIMEDOUT', 'ENOTFOUND', 'EHOSTUNREACH', 'EPIPE']

/** A store's error, with each name that the app may know the broken constraint by. The names never reach a reply. */
export function storeReply (code: DataCode, ...names: unknown[]): ReplyDraft {
  const constraints = names.filter((name) => typeof name === 'string')
  return { status: codes[code].status, entries: [{ code, args: {}, constraints }], suspect: true }
}

export const unavailable = (): ReplyDraft => storeReply('data.unavailable')
export const conflict = (): ReplyDraft => storeReply('data.conflict')
export const notFound = (): ReplyDraft => storeReply('data.not_found')
export const badValue = (): ReplyDraft => storeReply('data.integrity_violation')

/** Turns lists of a driver's codes into a lookup of ours. */
export function byDriverCode<Key> (groups: Partial<Record<DataCode, Key[]>>): Map<Key, DataCode> {
  return new Map(Object.entries(groups).flatMap(([code, keys]) => keys.map((key) => [key, code as DataCode])))
}
