// mssql and tedious
import type { ReplyDraft, Thrown } from '../../../../types/internal'
import { messageOf } from '../../../thrown/members'
import { byCode, when, type Row } from '../../rows'
import { byDriverCode, storeReply, unavailable } from './replies'

const numbers = byDriverCode<unknown>({
  'data.duplicate_key': [2601, 2627],
  'data.integrity_violation': [241, 245, 515, 547, 2628, 8114, 8115, 8152],
  'data.conflict': [1205, 1222, 3960]
})

const classes: unknown[] = ['ConnectionError', 'RequestError']
const noAnswer = when((error) => classes.includes(error.constructor?.name), unavailable)

export const sqlServerRows: Row[] = byCode({
  EREQUEST: fromServer,
  ESOCKET: noAnswer,
  ETIMEOUT: noAnswer,
  ECONNCLOSED: noAnswer
})

function fromServer (error: Thrown): ReplyDraft | undefined {
  const message = messageOf(error)
  // 547 stands for a foreign key and for a check alike.
  const isReference = error.number === 547 && /(FOREIGN KEY|REFERENCE) constraint/.test(message)
  const code = isReference ? 'data.reference_violation' : numbers.get(error.number)
  return code && storeReply(code, [/(?:constraint|unique index) ['"]([^'"]+)['"]/.exec(message)?.[1]])
}
