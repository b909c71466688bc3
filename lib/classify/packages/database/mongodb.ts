// mongodb and Mongoose
import type { ReplyDraft, Thrown } from '../../../../types/internal'
import { messageOf } from '../../../thrown/members'
import { isObject } from '../../../unknown'
import { byName, when, type Row } from '../../rows'
import { badValue, byDriverCode, conflict, notFound, storeReply, unavailable } from './replies'

const numbers = byDriverCode<unknown>({
  'data.duplicate_key': [11000, 11001],
  'data.integrity_violation': [121],
  'data.conflict': [24, 46, 112],
  'data.unavailable': [
    // The network, a timeout, a shutdown, and no primary
    ...[6, 7, 89, 9001],
    ...[50, 64, 202, 262],
    ...[91, 11600],
    ...[133, 134, 189, 10107, 11602, 13435, 13436]
  ]
})

const withoutServer = [
  'MongoServerSelectionError', 'MongooseServerSelectionError', 'MongoNetworkError', 'MongoNetworkTimeoutError',
  'MongoNotConnectedError', 'MongoTopologyClosedError', 'MongoServerClosedError', 'MongoClientClosedError',
  'MongoStalePrimaryError', 'MongoOperationTimeoutError', 'MongoWaitQueueTimeoutError', 'MongoPoolClosedError',
  'MongoPoolClearedError', 'PoolClearedOnNetworkError'
]

const badId = /24 (character hex|hex characters)|^(hex string must be|Argument passed in does not match)/

export const mongodbRows: Row[] = [
  ...withoutServer.map((name) => ({ name, handle: unavailable })),
  ...byName({
    MongoServerError: fromServer,
    MongoBulkWriteError: fromServer,
    MongoWriteConcernError: fromServer,
    MongoClientBulkWriteError: fromClientBulkWrite,
    // Only a bad id is the client's. Any other is a document that the app could not serialise.
    BSONError: when((error) => badId.test(messageOf(error)), badValue),

    MongooseError: when((error) => /buffering timed out after \d+ms$/.test(messageOf(error)), unavailable),
    MongooseBulkWriteError: badValue,
    // Other libraries use these names too.
    ValidationError: when((error) => '_message' in error && isObject(error.errors), invalidPaths),
    CastError: when((error) => 'stringValue' in error, badValue),
    StrictModeError: when((error) => 'isImmutableError' in error, badValue),
    ObjectExpectedError: when((error) => 'path' in error, badValue),
    DocumentNotFoundError: when((error) => 'numAffected' in error, notFound),
    VersionError: when((error) => 'modifiedPaths' in error, conflict)
  })
]

function invalidPaths ({ errors }: Thrown): ReplyDraft {
  return storeReply('data.integrity_violation', [], Object.keys(errors as object))
}

function fromServer (error: Thrown): ReplyDraft | undefined {
  const isTransient = Array.isArray(error.errorLabels) && error.errorLabels.includes('TransientTransactionError')
  const code = numbers.get(error.code) ?? (isTransient ? 'data.conflict' : undefined)
  const index = / index: (.+?)(?: dup key: | collation: |$)/.exec(messageOf(error))?.[1]
  return code && storeReply(code, [index], Object.keys(error.keyPattern ?? {}))
}

function fromClientBulkWrite (error: Thrown): ReplyDraft | undefined {
  const writeErrors = error.writeErrors instanceof Map ? [...error.writeErrors.values()] : []
  const [first] = [...writeErrors, ...[error.writeConcernErrors ?? []].flat()]
  return fromServer(isObject(first) ? first : error)
}
