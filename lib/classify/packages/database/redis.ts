// ioredis and node-redis
import type { ReplyDraft, Thrown } from '../../../../types/internal'
import { isRedisReply } from '../../../thrown/internal'
import { messageOf } from '../../../thrown/members'
import { byMessage, byName, type Row } from '../../rows'
import { conflict, unavailable } from './replies'

const refusals = /^(LOADING|READONLY|MASTERDOWN|CLUSTERDOWN|TRYAGAIN|BUSY|OOM|MISCONF|NOREPLICAS|ERR max number of) /
const ioredisTexts = /^(All sentinels are unreachable|Socket timeout\. Expecting data|Command timed out)/

// node-redis names its classes, but not its errors.
const nodeRedisOutages = /Timeout\w*Error$|^ReconnectStrategyError$/

export const redisRows: Row[] = [
  ...byName({
    MaxRetriesPerRequestError: unavailable,
    ClusterAllFailedError: unavailable,
    ReplyError: fromReply,
    Error: fromUnnamed
  }),
  byMessage([
    'Connection is closed.',
    "Stream isn't writeable and enableOfflineQueue options is false",
    "Cluster isn't ready and enableOfflineQueue options is false",
    'None of startup nodes is available',
    'The client is closed',
    'The client is offline',
    'Disconnects client',
    'Socket closed unexpectedly',
    'All the root nodes are unavailable'
  ], unavailable)
]

function fromReply (error: Thrown): ReplyDraft | undefined {
  return isRedisReply(error) && refusals.test(messageOf(error)) ? unavailable() : undefined
}

function fromUnnamed (error: Thrown): ReplyDraft | undefined {
  // An app could use the same words or names, so the stack must show the client.
  const isFrom = (client: RegExp): boolean => client.test(String(error.stack))
  const { code } = error
  if (error.constructor === Error) {
    const hasItsText = code === undefined && ioredisTexts.test(messageOf(error))
    return hasItsText && isFrom(/[\\/]ioredis[\\/]/) ? unavailable() : undefined
  }
  const className = String(error.constructor?.name)
  if (className !== 'WatchError' && !nodeRedisOutages.test(className)) return fromReply(error)
  if (!isFrom(/@redis[\\/]client/)) return undefined
  return className === 'WatchError' ? conflict() : unavailable()
}
