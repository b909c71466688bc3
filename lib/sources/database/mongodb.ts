// mongodb and Mongoose
import type { ReplyDraft, Thrown } from '../../../types/internal'
import { isObject } from '../../guard/is-object'
import { byName, messageOf, type Row } from '../../handlers/rows'
import { classify, failure } from './failure'

const numbers = classify<unknown>({
  'data.duplicate_key': [11000, 11001],
  'data.integrity_violation': [121],
  'data.conflict': [112]
})

const unavailable = (): ReplyDraft => failure('data.unavailable')

export const mongodbRows: Row[] = byName({
  MongoServerError: fromServer,
  MongoBulkWriteError: fromServer,
  MongoServerSelectionError: unavailable,
  MongoNetworkError: unavailable,
  MongoNetworkTimeoutError: unavailable,
  MongoNotConnectedError: unavailable,
  BSONError: () => failure('data.integrity_violation'),

  MongooseServerSelectionError: unavailable,
  MongooseError: (error) => /buffering timed out after \d+ms$/.test(messageOf(error)) ? unavailable() : undefined,
  // Other libraries use these four names too.
  ValidationError: (error) => '_message' in error && isObject(error.errors) ? failure('data.integrity_violation') : undefined,
  CastError: (error) => 'stringValue' in error ? failure('data.integrity_violation') : undefined,
  DocumentNotFoundError: (error) => 'numAffected' in error ? failure('data.not_found') : undefined,
  VersionError: (error) => 'modifiedPaths' in error ? failure('data.conflict') : undefined
})

function fromServer (error: Thrown): ReplyDraft | undefined {
  const transient = Array.isArray(error.errorLabels) && error.errorLabels.includes('TransientTransactionError')
  const code = numbers.get(error.code) ?? (transient ? 'data.conflict' : undefined)
  return code && failure(code, / index: (\S+)/.exec(messageOf(error))?.[1])
}
