import type { ReplyDraft, Thrown } from '../../../../types/internal'
import { messageOf } from '../../../thrown/members'
import { byName, coded, type Row } from '../../rows'

// One class stands for a bad token and for a bad set-up; only the text tells them apart.
const setUpFaults = [
  'secret or public key must', 'error in secret or public key', 'secretOrPublicKey is not', 'verify must be',
  'clockTimestamp', 'nonce must', 'allowInvalid', '"maxAge"'
]
const ownFrame = /\n\s+at .*[\\/]jws[\\/]lib[\\/]verify-stream\.js/

export const jsonwebtokenRows: Row[] = byName({
  TokenExpiredError: 'security.token_expired',
  NotBeforeError: 'security.invalid_token',
  JsonWebTokenError: badToken,
  // A payload that is not JSON comes as the parser's bare error.
  SyntaxError: (error) => ownFrame.test(String(error.stack)) ? coded('security.invalid_token') : undefined
})

function badToken (error: Thrown): ReplyDraft {
  const message = messageOf(error)
  if (message === 'jwt must be provided') return coded('security.auth_required')
  const isServersFault = setUpFaults.some((start) => message.startsWith(start))
  return coded(isServersFault ? 'security.internal_error' : 'security.invalid_token')
}
