// @fastify/jwt, and fast-jwt beneath it.
import type { ReplyDraft, Thrown } from '../../../../types/internal'
import { messageOf } from '../../../thrown/members'
import { byCode, coded, type Row } from '../../rows'

export const fastifyJwtRows: Row[] = byCode({
  FST_JWT_NO_AUTHORIZATION_IN_HEADER: 'security.auth_required',
  FST_JWT_NO_AUTHORIZATION_IN_COOKIE: 'security.auth_required',
  FST_JWT_AUTHORIZATION_TOKEN_EXPIRED: 'security.token_expired',
  FST_JWT_AUTHORIZATION_TOKEN_INVALID: 'security.invalid_token',
  FST_JWT_AUTHORIZATION_TOKEN_UNTRUSTED: 'security.invalid_token',
  FST_JWT_BAD_REQUEST: 'security.invalid_token',
  // The app forgot to parse cookies.
  FST_JWT_BAD_COOKIE_REQUEST: 'security.internal_error',

  FAST_JWT_EXPIRED: 'security.token_expired',
  FAST_JWT_INACTIVE: 'security.invalid_token',
  FAST_JWT_MALFORMED: 'security.invalid_token',
  FAST_JWT_MISSING_SIGNATURE: 'security.invalid_token',
  FAST_JWT_INVALID_SIGNATURE: 'security.invalid_token',
  FAST_JWT_INVALID_ALGORITHM: 'security.invalid_token',
  FAST_JWT_INVALID_PAYLOAD: 'security.invalid_token',
  FAST_JWT_INVALID_CRIT_HEADER: 'security.invalid_token',
  FAST_JWT_INVALID_CLAIM_TYPE: 'security.invalid_token',
  FAST_JWT_INVALID_CLAIM_VALUE: 'security.invalid_token',
  FAST_JWT_MISSING_REQUIRED_CLAIM: 'security.invalid_token',
  FAST_JWT_VERIFY_ERROR: 'security.invalid_token',
  FAST_JWT_INVALID_TYPE: wrongType,
  FAST_JWT_INVALID_KEY: 'security.internal_error',
  FAST_JWT_MISSING_KEY: 'security.internal_error',
  FAST_JWT_KEY_FETCHING_ERROR: 'security.internal_error'
})

/** Signing a payload that is no object has this code too, and is the app's bug. */
function wrongType (error: Thrown): ReplyDraft | undefined {
  return messageOf(error).includes('payload') ? undefined : coded('security.invalid_token')
}
