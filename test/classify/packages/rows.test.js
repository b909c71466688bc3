'use strict'

// The rows of each source against the shapes that its errors have. test/ecosystem provokes them from the real packages.
const t = require('tap')
const { build, call, replyTo, failure, UNKNOWN } = require('../../support/app')

const named = (name, members, message = 'PRIVATE') => failure(message, { name, ...members })
const withCode = (code, members, message = 'PRIVATE') => failure(message, { code, ...members })
const pg = (code, members, message) => withCode(code, { severity: 'ERROR', ...members }, message)
const mysql = (errno, sqlMessage = 'PRIVATE') => failure('PRIVATE', { errno, sqlMessage })
const prisma = (code, cause) =>
  named('PrismaClientKnownRequestError', { code, meta: cause && { driverAdapterError: { cause } } })
const grpc = (code) => withCode(code, { details: 'PRIVATE', metadata: {} })
class ConnectionError extends Error { code = 'ESOCKET' }
class SimpleError extends Error {}
class TimeoutError extends Error { stack = 'at /app/node_modules/@redis/client/queue.js' }
class WatchError extends TimeoutError {}
class NoResultError extends Error { node = {} }

const expectations = {
  'web.invalid_or_missing_body': [
    failure('Multipart: Boundary not found'),
    failure('Unexpected end of multipart data'),
    failure('Part terminated early due to unexpected end of multipart data'),
    failure('Preamble terminated early due to unexpected end of multipart data'),
    withCode('ECONNRESET', { statusCode: 400 }),
    withCode('FST_CP_ERR_INVALID_CONTENT')
  ],
  'web.unavailable': [withCode('FST_UNDER_PRESSURE')],
  'web.unsupported_media_type': [withCode('FST_CP_ERR_INVALID_CONTENT_ENCODING')],
  'security.auth_required': [
    withCode('FST_BASIC_AUTH_MISSING_OR_BAD_AUTHORIZATION_HEADER', { statusCode: 401 }),
    named('JsonWebTokenError', {}, 'jwt must be provided')
  ],
  'security.invalid_token': [
    withCode('FAST_JWT_INVALID_TYPE'),
    named('JsonWebTokenError'),
    named('SyntaxError', { stack: 'x\n    at jwsDecode (/app/node_modules/jws/lib/verify-stream.js:1:1)' })
  ],
  'security.internal_error': [
    named('JsonWebTokenError', {}, 'secret or public key must be provided'),
    withCode('ERR_JWKS_TIMEOUT')
  ],
  'security.access_denied': [named('ForbiddenError', { ability: {} })],
  'http.proxy_authentication_required': [
    withCode('FST_BASIC_AUTH_MISSING_OR_BAD_AUTHORIZATION_HEADER', { statusCode: 407 })
  ],
  'data.duplicate_key': [
    pg('23505'),
    mysql(1062),
    withCode('SQLITE_CONSTRAINT_UNIQUE'),
    withCode('ERR_SQLITE_ERROR', { errcode: 2067 }),
    named('MongoServerError', { code: 11000 }),
    withCode('EREQUEST', { number: 2627 }),
    prisma('P2002'),
    named('MongoClientBulkWriteError', { writeErrors: new Map([[0, { code: 11000 }]]) }),
    failure('PRIVATE', { original: pg('23505') })
  ],
  'data.reference_violation': [
    withCode('SQLITE_CONSTRAINT_TRIGGER', {}, 'FOREIGN KEY constraint failed'),
    withCode('EREQUEST', { number: 547 }, 'the FOREIGN KEY constraint "PRIVATE"')
  ],
  'data.integrity_violation': [
    withCode('EREQUEST', { number: 547 }),
    prisma('P2039', { originalCode: '4025' }),
    named('BSONError', { message: 'input must be a 24 character hex string: PRIVATE' }),
    named('StrictModeError', { isImmutableError: false }),
    named('ObjectExpectedError', { path: 'a' }),
    named('ValidationError', { _message: '', errors: {} }),
    named('CastError', { stringValue: '' }),
    named('SequelizeValidationError'),
    withCode('SQLITE_CONSTRAINT_TRIGGER')
  ],
  'data.not_found': [
    prisma('P2025'),
    new NoResultError('PRIVATE'),
    named('EntityNotFoundError', { entityClass: {} }),
    named('DocumentNotFoundError', { numAffected: 0 })
  ],
  'data.conflict': [
    pg('40P01'),
    named('MongoServerError', { errorLabels: ['TransientTransactionError'] }),
    named('VersionError', { modifiedPaths: [] }),
    named('SequelizeOptimisticLockError'),
    new WatchError('PRIVATE')
  ],
  'data.unavailable': [
    failure('Connection terminated unexpectedly'),
    withCode('CONNECT_TIMEOUT', { errno: 'CONNECT_TIMEOUT' }),
    new ConnectionError('PRIVATE'),
    named('KnexTimeoutError'),
    named('MongooseError', {}, 'Operation `x` buffering timed out after 10ms'),
    failure('PRIVATE', { query: 'PRIVATE', cause: withCode('ECONNREFUSED') }),
    named('PrismaClientInitializationError', { errorCode: 'P1001' }),
    named('ReplyError', { command: {} }, 'LOADING PRIVATE'),
    new SimpleError('READONLY PRIVATE'),
    new TimeoutError(),
    failure('Command timed out', { stack: 'at /app/node_modules/ioredis/Command.js' }),
    named('MongoServerError', { code: 10107 }),
    named('MongoClientBulkWriteError', { writeConcernErrors: [{ code: 64 }] })
  ],
  'upstream.failed': [
    new TypeError('fetch failed', { cause: withCode('ECONNREFUSED') }),
    failure('PRIVATE', { isAxiosError: true }),
    failure('PRIVATE', { options: {}, timings: undefined }),
    failure('PRIVATE', { statusCode: 401, response: {}, headers: { 'x-key': 'PRIVATE' } }),
    failure('PRIVATE', { status: 404, request: {} }),
    failure('PRIVATE', { response: { status: 404 } }),
    failure('PRIVATE', { $metadata: {} }),
    ...['requestId', 'requestID', 'request_id'].map((id) =>
      failure('PRIVATE', { status: 429, headers: {}, [id]: 'x' })
    ),
    named('HTTPParserError'),
    grpc(14),
    failure('PRIVATE', { type: 'StripeConnectionError' }),
    withCode('ConnectionRefused', { errno: 0, path: 'http://127.0.0.1/PRIVATE' }),
    named('ApiError', { status: 400 }, '{"error":"PRIVATE"}'),
    named('TwilioServiceException'),
    named('PostgrestError', { hint: null }),
    named('FunctionsHttpError', { context: {} }),
    named('ResponseError', { meta: { statusCode: 404, meta: {} } }),
    failure('PRIVATE', { __isAuthError: true }),
    failure('PRIVATE', { status: 404, moreInfo: '', details: {} }),
    named('FastifyError', { code: 'ECONNRESET', statusCode: 500 }),
    failure('PRIVATE', { cause: withCode('UND_ERR_SOCKET') })
  ],
  'upstream.timeout': [
    grpc(4),
    failure('PRIVATE', { type: 'StripeConnectionError', detail: withCode('ETIMEDOUT') }),
    named('TimeoutError', { request: new Request('http://127.0.0.1') }),
    withCode('ERR_CANCELED', { isAxiosError: true, config: { signal: { reason: { name: 'TimeoutError' } } } }),
    new DOMException('PRIVATE', 'TimeoutError'),
    new TypeError('fetch failed', { cause: withCode('UND_ERR_CONNECT_TIMEOUT') }),
    withCode('FST_REPLY_FROM_GATEWAY_TIMEOUT', { statusCode: 504 })
  ],
  // Errors that merely resemble one of a source
  unknown_error: [
    withCode('23505'),
    grpc(5),
    withCode('ENOENT', { errno: -2, path: '/PRIVATE' }),
    pg('42P01'),
    mysql(1146),
    withCode('ECONNREFUSED'),
    withCode('ECONNRESET'),
    withCode('CONNECT_TIMEOUT'),
    withCode('ESOCKET'),
    withCode('EREQUEST', { number: 208 }),
    withCode('FAST_JWT_INVALID_TYPE', {}, 'The payload must be an object'),
    withCode('UND_ERR_INVALID_ARG'),
    prisma('P2021'),
    new SyntaxError('PRIVATE'),
    failure('Allowed: PRIVATE'),
    failure('Command timed out'),
    Object.assign(new TimeoutError(), { stack: 'at /app/own.js' }),
    named('ApiError'),
    named('AbortError'),
    ...[
      'ForbiddenError',
      'ValidationError',
      'CastError',
      'DocumentNotFoundError',
      'VersionError',
      'EntityNotFoundError',
      'MongooseError',
      'MongoServerError',
      'TimeoutError'
    ].map((name) => named(name))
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

t.test("a status that the app gives outranks each source's reading of a look-alike", async (t) => {
  const app = await build()
  const copyOf = (error, members) =>
    Object.defineProperties(Object.create(Object.getPrototypeOf(error)), {
      ...Object.getOwnPropertyDescriptors(error),
      ...Object.getOwnPropertyDescriptors(members)
    })
  for (const [code, errors] of Object.entries(expectations)) {
    const hasUpstreamStatus = (error) => code.startsWith('upstream') && (error.status ?? error.statusCode) !== undefined
    for (const [index, error] of errors
      .filter((one) => !(one instanceof DOMException) && !hasUpstreamStatus(one))
      .entries()) {
      const sent = app.codedErrors.handle(copyOf(error, { expose: true, statusCode: 410, status: 410 }))
      t.equal(sent.status, 410, `${code} ${index}, through http-errors`)
      // These were made here, so one that has no mark of its package counts as the app's, and keeps its code.
      t.equal(sent.errors[0].code, sent.errors[0].message === error.message ? `${error.code ?? 'http.gone'}` : 'http.gone')
      if (/^(data|upstream)/.test(code) && !(error.cause ?? error.original)) {
        t.notMatch(JSON.stringify([sent, sent.headers]), 'PRIVATE')
      }
      // A bare status is the package's own where the error has that package's code or marks.
      const isPackages = code.startsWith('upstream') || /^(FST_|FAST_|UND_|ECONNRESET)/.test(error.code)
      if (!isPackages) {
        t.equal(
          app.codedErrors.handle(copyOf(error, { statusCode: 410 })).status,
          410,
          `${code} ${index}, with a bare status`
        )
      }
    }
  }
  t.match(await replyTo(named('TokenExpiredError', { statusCode: 410 }, 'The link has expired')), {
    entry: { code: 'http.gone', message: 'The link has expired' }
  })
  t.equal((await replyTo(named('TokenExpiredError', { statusCode: 403 }))).status, 403)
  t.equal(
    (await replyTo(pg('23505', { statusCode: 409 }))).entry.code,
    'data.duplicate_key',
    'where they agree, the more exact code stays'
  )
  t.equal(
    (await replyTo(named('SyntaxError', { statusCode: 400 }), {}, { 'content-type': 'application/json' })).entry.code,
    'http.bad_request'
  )
})

t.test('a store that fails during a login is a 5xx, even where its error has no code of ours', async (t) => {
  const stamped = [
    named('MongoServerError', { code: 18 }),
    named('ReplyError', { command: {} }, 'NOAUTH x'),
    new SimpleError('NOAUTH x'),
    named('MongoWaitQueueTimeoutError')
  ]
  for (const error of stamped) {
    t.ok((await replyTo(Object.assign(error, { statusCode: 401 }))).status >= 500, error.name)
  }
})

t.test('an upload that is too large keeps its code at the top of a problem', async (t) => {
  const tooLarge = withCode('FST_REQ_FILE_TOO_LARGE', {
    statusCode: 413,
    part: { fieldname: 'avatar', file: { truncated: true, bytesRead: 10 } }
  })
  t.match((await replyTo(tooLarge, { format: 'problem', exposeArguments: 'always' })).body, {
    code: 'web.max_request_size',
    field: 'avatar',
    arguments: { max_size: 10 },
    errors: undefined
  })
  t.equal((await replyTo(withCode('FST_REQ_FILE_TOO_LARGE'))).entry.message, 'The request is too large')
  t.equal((await replyTo(withCode('FST_PARTS_LIMIT'))).entry.message, 'The request has too many parts')
})

t.test('the name of a constraint selects a code, a field and a message, and is never shown', async (t) => {
  const options = {
    exposeArguments: 'always',
    database: {
      constraints: {
        users_email_key: { code: 'email.taken', status: 422, field: 'email' },
        'users.name': { code: 'name.bad' }
      }
    },
    messages: { en: { 'email.taken': '{label} is taken', 'data.duplicate_key.users_login_key': 'Pick another login' } }
  }
  const errors = [
    pg('23505', { constraint: 'users_email_key' }),
    pg('23505', { constraint_name: 'users_email_key' }),
    mysql(1062, "Duplicate entry 'x' for key 'users_login_key'' for key 'users.users_email_key'"),
    withCode(
      'SQLITE_CONSTRAINT_UNIQUE',
      {},
      "insert ' constraint failed: x' - UNIQUE constraint failed: index 'users_email_key'"
    ),
    named(
      'MongoServerError',
      { code: 11000 },
      'E11000 duplicate key error collection: a.b index: users_email_key dup key: {}'
    ),
    withCode('EREQUEST', { number: 2601 }, "with unique index 'users_email_key'."),
    prisma('P2002', { constraint: { index: 'users_email_key' } }),
    prisma('P2010', { originalCode: '23505', originalMessage: 'violates unique constraint "users_email_key"' })
  ]
  for (const error of errors) {
    const { status, body, logs } = await replyTo(error, options)
    t.strictSame(
      [status, body],
      [422, { errors: [{ code: 'email.taken', message: 'email is taken', field: 'email', arguments: {} }] }]
    )
    t.match(logs, [{ level: 'warn', err: { message: error.message } }])
  }
  t.strictSame((await replyTo(pg('23505', { constraint: 'users_login_key' }), options)).entry, {
    code: 'data.duplicate_key',
    message: 'Pick another login',
    arguments: {}
  })
  t.match(await replyTo(pg('23502', { table: 'users', column: 'name' }), options), {
    status: 400,
    entry: { code: 'name.bad', message: 'A value is missing or not valid' }
  })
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
  t.equal(
    (await replyTo(new TypeError('fetch failed', { cause: withCode('ECONNREFUSED') }), { handlers })).entry.code,
    'billing.down'
  )
})

t.test('the types of accepts-serializer are shown without its regular expressions', async (t) => {
  const app = await build({ exposeArguments: 'always' })
  app.get('/', (request, reply) => {
    reply.code(406).send(new Error('Allowed: /^application\\/yaml$/,/^(a|b)$/,application/json'))
  })
  t.match(await call(app, '/'), { status: 406, entry: { code: 'web.not_acceptable' } })
  t.strictSame((await call(app, '/')).entry.arguments, { types: ['application/yaml', 'application/json'] })
})
