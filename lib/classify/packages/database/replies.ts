import type { ReplyDraft } from '../../../../types/internal'
import { codes, type ListedCode } from '../../../codes'

export type DataCode = Extract<ListedCode, `data.${string}`>

/** Node's codes for a connection that failed. */
export const connectionCodes = ['ECONNREFUSED', 'ECONNRESET', 'ETIMEDOUT', 'ENOTFOUND', 'EHOSTUNREACH', 'EPIPE']

/** With each name that the app may know the broken constraint by, and its columns. Neither reaches a reply. */
export function storeReply (code: DataCode, names: unknown[] = [], columns: unknown[] = []): ReplyDraft {
  const texts = (list: unknown[]): string[] => list.filter((name) => typeof name === 'string')
  const entries = [{ code, args: {}, constraints: texts(names) }]
  return { status: codes[code].status, entries, columns: texts(columns), suspect: true }
}

export const unavailable = (): ReplyDraft => storeReply('data.unavailable')
export const conflict = (): ReplyDraft => storeReply('data.conflict')
export const notFound = (): ReplyDraft => storeReply('data.not_found')
export const badValue = (): ReplyDraft => storeReply('data.integrity_violation')

/** Turns lists of a driver's codes into a lookup of ours. */
export function byDriverCode<Key> (groups: Partial<Record<DataCode, Key[]>>): Map<Key, DataCode> {
  return new Map(Object.entries(groups).flatMap(([code, keys]) => keys.map((key) => [key, code as DataCode])))
}
