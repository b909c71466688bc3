import { byCode, type Row } from '../../rows'

export const joseRows: Row[] = byCode({
  ERR_JWT_EXPIRED: 'security.token_expired',
  ERR_JWT_INVALID: 'security.invalid_token',
  ERR_JWT_CLAIM_VALIDATION_FAILED: 'security.invalid_token',
  ERR_JWS_INVALID: 'security.invalid_token',
  ERR_JWS_SIGNATURE_VERIFICATION_FAILED: 'security.invalid_token',
  ERR_JWE_INVALID: 'security.invalid_token',
  ERR_JWE_DECRYPTION_FAILED: 'security.invalid_token',
  ERR_JOSE_ALG_NOT_ALLOWED: 'security.invalid_token',
  // A token can name any algorithm or critical header.
  ERR_JOSE_NOT_SUPPORTED: 'security.invalid_token',
  ERR_JWKS_NO_MATCHING_KEY: 'security.invalid_token',
  ERR_JWKS_MULTIPLE_MATCHING_KEYS: 'security.invalid_token',

  ERR_JWKS_TIMEOUT: 'security.internal_error',
  ERR_JWKS_INVALID: 'security.internal_error',
  ERR_JWK_INVALID: 'security.internal_error',
  // The key set answered with an error, or not with JSON.
  ERR_JOSE_GENERIC: 'security.internal_error'
})
