import type { ReplyDraft, Thrown } from '../../../../types/internal'
import { byName, type Row } from '../../rows'
import { fromMysql } from './mysql'
import { fromPostgres } from './postgres'
import { byDriverCode, storeReply } from './replies'
import { fromSqlite } from './sqlite'

interface Meta {
  driverAdapterError?: { cause?: { originalCode?: string, originalMessage?: string, constraint?: { index?: string } } }
}

const prismaCodes = byDriverCode<unknown>({
  'data.duplicate_key': ['P2002'],
  'data.reference_violation': ['P2003', 'P2014'],
  'data.integrity_violation': ['P2000', 'P2004', 'P2006', 'P2007', 'P2011', 'P2020'],
  'data.not_found': ['P2001', 'P2025'],
  'data.conflict': ['P2034'],
  'data.unavailable': ['P1001', 'P1002', 'P1008', 'P1017', 'P2024', 'P2037']
})

export const prismaRows: Row[] = byName({
  PrismaClientKnownRequestError: fromPrisma,
  PrismaClientInitializationError: fromPrisma
})

function fromPrisma (error: Thrown): ReplyDraft | undefined {
  const ofDriver = (error.meta as Meta | undefined)?.driverAdapterError?.cause
  const { originalCode = '', originalMessage = '', constraint } = ofDriver ?? {}
  const code = prismaCodes.get(error.code ?? error.errorCode)
  // The driver's own code goes first: Prisma has none for a check, nor for anything in a raw query.
  return fromPostgres({ code: originalCode, message: originalMessage, constraint: constraint?.index }) ??
    fromMysql(originalCode, originalMessage) ??
    fromSqlite(originalCode, originalMessage) ??
    (code && storeReply(code, constraint?.index))
}
