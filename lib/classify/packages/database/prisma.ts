import type { ReplyDraft, Thrown } from '../../../../types/internal'
import { messageOf } from '../../../thrown/members'
import { byName, type Row } from '../../rows'
import { fromMysql } from './mysql'
import { fromPostgres } from './postgres'
import { byDriverCode, storeReply, type DataCode } from './replies'
import { fromSqlite } from './sqlite'

interface PrismaMeta {
  driverAdapterError?: {
    cause?: { originalCode?: string, originalMessage?: string, constraint?: { index?: string, fields?: string[] } }
  }
  // Prisma 6: the name or the fields of a key, the name of another constraint, and the driver's word on a raw query
  target?: string | string[]
  constraint?: string | string[]
  field_name?: string
  modelName?: string
  code?: string
  message?: string
}

const prismaCodes = byDriverCode<unknown>({
  'data.duplicate_key': ['P2002'],
  'data.reference_violation': ['P2003', 'P2014'],
  'data.integrity_violation': ['P2000', 'P2004', 'P2006', 'P2007', 'P2011', 'P2020', 'P2023'],
  'data.not_found': ['P2001', 'P2025'],
  'data.conflict': ['P2034'],
  'data.unavailable': ['P1001', 'P1002', 'P1008', 'P1017', 'P2024', 'P2037']
})

export const prismaRows: Row[] = byName({
  PrismaClientKnownRequestError: fromPrisma,
  PrismaClientInitializationError: fromPrisma
})

function fromPrisma (error: Thrown): ReplyDraft | undefined {
  const meta = (error.meta ?? {}) as PrismaMeta
  const cause = meta.driverAdapterError?.cause ?? {}
  const { originalCode = meta.code, originalMessage: message = meta.message ?? '', constraint } = cause
  const fields = constraint?.fields?.map((name) => name.replaceAll('"', '')) ?? [meta.target ?? []].flat()
  // Where only the fields of a key are told, it is taken to have the name that Prisma gives it.
  const usualName = Array.isArray(meta.target) ? `${meta.modelName}_${meta.target.join('_')}_key` : undefined
  const names = [
    constraint?.index, meta.target, usualName, meta.constraint, meta.field_name?.replace(/ \(index\)$/, '')
  ]
  const code = error.code === 'P2028' ? ofTransaction(error) : prismaCodes.get(error.code ?? error.errorCode)

  // The driver's own code goes first: Prisma has none for a check, nor for anything in a raw query.
  const ofDriver = fromPostgres({ code: originalCode, message, detail: message, constraint: constraint?.index }) ??
    fromMysql(originalCode, message) ??
    fromSqlite(Number(originalCode) || originalCode, message)
  if (ofDriver !== undefined) return ofDriver.columns?.length ? ofDriver : { ...ofDriver, columns: fields }
  return code && storeReply(code, names, fields)
}

/** One code stands for a transaction that ran out of time, and for one that the app used after its end. */
function ofTransaction (error: Thrown): DataCode | undefined {
  return /timeout|given time|expired/i.test(messageOf(error)) ? 'data.unavailable' : undefined
}
