'use strict'

// The rows of each source against the shapes that its errors have. test/ecosystem provokes them from the real packages.
const t = require('tap')
const { build, call, replyTo, failure, UNKNOWN } = require('../support/app')

const named = (name, members, message = 'PRIVATE') => failure(message, { name, ...members })
const withCode = (code, members, message = 'PRIVATE') => failure(message, { code, ...members })
const pg = (code, members, message) => withCode(code, { severity: 'ERROR', ...members }, message)
const mysql = (errno, sqlMessage = 'PRIVATE') => failure('PRIVATE', { errno, sqlMessage })
const prisma = (code, cause) => named('PrismaClientKnownRequestError', { code, meta: cause && { driverAdapterError: { cause } } })
class ConnectionError extends Error { code = 'ESOCKET' }
class NoResultError extends Error { node = {} }

const expectations = {
  'web.invalid_or_missing_body': [
    failure('Multipart: Boundary not found'), failure('Unexpected end of multipart data'),
    failure('Part terminated early due to unexpected end of multipart data'),
    failure('Preamble terminated early due to unexpected end of multipart data'),
    withCode('ECONNRESET', { statusCode: 400 }), withCode('FST_CP_ERR_INVALID_CONTENT')
  ],
  'web.unavailable': [withCode('FST_UNDER_PRESSURE')],
  'web.unsupported_media_type': [withCode('FST_CP_ERR_INVALID_CONTENT_ENCODING')],
  'security.auth_required': [withCode('FST_BASIC_AUTH_MISSING_OR_BAD_AUTHORIZATION_HEADER', { statusCode: 401 }), named('JsonWebTokenError', {}, 'jwt must be provided')],
  'security.invalid_token': [withCode('FAST_JWT_INVALID_TYPE'), named('JsonWebTokenError'), named('SyntaxError', { stack: 'x\n    at jwsDecode (/app/node_modules/jws/lib/verify-stream.js:1:1)' })],
  'security.internal_error': [named('JsonWebTokenError', {}, 'secret or public key must be provided'), withCode('ERR_JWKS_TIMEOUT')],
  'security.access_denied': [named('ForbiddenError', { ability: {} })],
  'http.proxy_authentication_required': [withCode('FST_BASIC_AUTH_MISSING_OR_BAD_AUTHORIZATION_HEADER', { statusCode: 407 })],
  'data.duplicate_key': [pg('23505'), mysql(1062), withCode('SQLITE_CONSTRAINT_UNIQUE'), named('MongoServerError', { code: 11000 }), withCode('EREQUEST', { number: 2627 }), prisma('P2002'), failure('PRIVATE', { original: pg('23505') })],
  'data.reference_violation': [withCode('SQLITE_CONSTRAINT_TRIGGER', {}, 'FOREIGN KEY constraint failed'), withCode('EREQUEST', { number: 547 }, 'the FOREIGN KEY constraint "PRIVATE"')],
  'data.integrity_violation': [
    withCode('EREQUEST', { number: 547 }), prisma('P2039', { originalCode: '4025' }), named('BSONError'), named('ValidationError', { _message: '', errors: {} }),
    named('CastError', { stringValue: '' }), named('SequelizeValidationError'), withCode('SQLITE_CONSTRAINT_TRIGGER')
  ],
  'data.not_found': [prisma('P2025'), new NoResultError('PRIVATE'), named('EntityNotFoundError', { entityClass: {} }), named('DocumentNotFoundError', { numAffected: 0 })],
  'data.conflict': [pg('40P01'), named('MongoServerError', { errorLabels: ['TransientTransactionError'] }), named('VersionError', { modifiedPaths: [] }), named('SequelizeOptimisticLockError')],
  'data.unavailable': [
    failure('Connection terminated unexpectedly'), withCode('CONNECT_TIMEOUT', { errno: 'CONNECT_TIMEOUT' }), new ConnectionError('PRIVATE'), named('KnexTimeoutError'),
    named('MongooseError', {}, 'Operation `x` buffering timed out after 10ms'), failure('PRIVATE', { query: 'PRIVATE', cause: withCode('ECONNREFUSED') }),
    named('PrismaClientInitializationError', { errorCode: 'P1001' })
  ],
  'upstream.failed': [
    new TypeError('fetch failed', { cause: withCode('ECONNREFUSED') }), failure('PRIVATE', { isAxiosError: true }), failure('PRIVATE', { options: {}, timings: undefined }),
    failure('PRIVATE', { statusCode: 401, response: {}, headers: { 'x-key': 'PRIVATE' } }), failure('PRIVATE', { status: 404, request: {} }), failure('PRIVATE', { response: { status: 404 } }),
    failure('PRIVATE', { $metadata: {} }), ...['requestId', 'requestID', 'request_id'].map((id) => failure('PRIVATE', { status: 429, headers: {}, [id]: 'x' })),
    named('FastifyError', { code: 'ECONNRESET', statusCode: 500 }), failure('PRIVATE', { cause: withCode('UND_ERR_SOCKET') })
  ],
  'upstream.timeout': [new DOMException('PRIVATE', 'TimeoutError'), new TypeError('fetch failed', { cause: withCode('UND_ERR_CONNECT_TIMEOUT') }), withCode('FST_REPLY_FROM_GATEWAY_TIMEOUT', { statusCode: 504 })],
  // Errors that merely resemble one of a source
  unknown_error: [
    withCode('23505'), pg('42P01'), mysql(1146), withCode('ECONNREFUSED'), withCode('ECONNRESET'), withCode('CONNECT_TIMEOUT'), withCode('ESOCKET'), withCode('EREQUEST', { number: 208 }),
    withCode('FAST_JWT_INVALID_TYPE', {}, 'The payload must be an object'), withCode('UND_ERR_INVALID_ARG'), prisma('P2021'), new SyntaxError('PRIVATE'), failure('Allowed: PRIVATE'),
    ...['ForbiddenError', 'ValidationError', 'CastError', 'DocumentNotFoundError', 'VersionError', 'EntityNotFoundError', 'MongooseError', 'MongoServerError', 'TimeoutError'].map((name) => named(name))
  ]
}

for (const [code, errors] of Object.entries(expectations)) {
  t.test(code, async (t) => {
    const app = await build({ exposeArguments: 'always' })
    for (const [index, error] of errors.entries()) {
      const handled = app.codedErrors.handle(error)
      t.equal(handled.errors[0].code, code, `error ${index}`)
      t.notMatch(JSON.stringify([handled, handled.headers]), 'PRIVATE')
    }
    t.strictSame(app.logs.filter(({ msg }) => !msg.startsWith('request failed')), [], 'no row throws')
  })
}

t.test('the name of a constraint selects a code, a field and a message, and is never shown', async (t) => {
  const options = {
    exposeArguments: 'always',
    database: { constraints: { users_email_key: { code: 'email.taken', status: 422, field: 'email' }, 'users.name': { code: 'name.bad' } } },
    messages: { en: { 'email.taken': '{label} is taken', 'data.duplicate_key.users_login_key': 'Pick another login' } }
  }
  const errors = [
    pg('23505', { constraint: 'users_email_key' }),
    pg('23505', { constraint_name: 'users_email_key' }),
    mysql(1062, "Duplicate entry 'x' for key 'users_login_key'' for key 'users.users_email_key'"),
    withCode('SQLITE_CONSTRAINT_UNIQUE', {}, "insert ' constraint failed: x' - UNIQUE constraint failed: index 'users_email_key'"),
    named('MongoServerError', { code: 11000 }, 'E11000 duplicate key error collection: a.b index: users_email_key dup key: {}'),
    withCode('EREQUEST', { number: 2601 }, "with unique index 'users_email_key'."),
    prisma('P2002', { constraint: { index: 'users_email_key' } }),
    prisma('P2010', { originalCode: '23505', originalMessage: 'violates unique constraint "users_email_key"' })
  ]
  for (const error of errors) {
    const { status, body, logs } = await replyTo(error, options)
    t.strictSame([status, body], [422, { errors: [{ code: 'email.taken', message: 'email is taken', field: 'email', arguments: {} }] }])
    t.match(logs, [{ level: 'warn', err: { message: error.message } }])
  }
  t.strictSame((await replyTo(pg('23505', { constraint: 'users_login_key' }), options)).entry, { code: 'data.duplicate_key', message: 'Pick another login', arguments: {} })
  t.match(await replyTo(pg('23502', { table: 'users', column: 'name' }), options), { status: 400, entry: { code: 'name.bad', message: 'A value is missing or not valid' } })
})

t.test('a database that is busy or away asks for a retry', async (t) => {
  t.match(await replyTo(pg('40001')), { status: 503, headers: { 'retry-after': '1' } })
  t.match(await replyTo(pg('57P03')), { status: 503, headers: { 'retry-after': '5' } })
})

t.test('sources can be turned off or overridden', async (t) => {
  t.strictSame((await replyTo(pg('23505'), { database: false })).body, UNKNOWN)
  const outbound = failure('PRIVATE', { status: 404, response: {}, headers: { 'x-key': 'PRIVATE' } })
  const reply = await replyTo(outbound, { upstream: false })
  t.strictSame([reply.entry, reply.headers['x-key']], [{ code: 'http.not_found', message: 'Not Found' }, undefined])
  const handlers = [{ code: 'ECONNREFUSED', handle: { status: 503, code: 'billing.down' } }]
  t.equal((await replyTo(new TypeError('fetch failed', { cause: withCode('ECONNREFUSED') }), { handlers })).entry.code, 'billing.down')
})

t.test('the types of accepts-serializer are shown without its regular expressions', async (t) => {
  const app = await build({ exposeArguments: 'always' })
  app.get('/', (request, reply) => { reply.code(406).send(new Error('Allowed: /^application\\/yaml$/,/^(a|b)$/,application/json')) })
  t.match(await call(app, '/'), { status: 406, entry: { code: 'web.not_acceptable' } })
  t.strictSame((await call(app, '/')).entry.arguments, { types: ['application/yaml', 'application/json'] })
})
