'use strict'

const t = require('tap')
const { randomBytes } = require('node:crypto')
const { ForbiddenError, createMongoAbility } = require('@casl/ability')
const { Authenticator } = require('@fastify/passport')
const BearerStrategy = require('passport-http-bearer')
const jose = require('jose')
const jsonwebtoken = require('jsonwebtoken')
const mysql = require('mysql2/promise')
const { Client } = require('pg')
const { CodedError } = require('../..')
const { build, call, replyTo } = require('../support/app')
const { closedPort, outcome, serve, thrownBy } = require('./support/servers')

const fine = async () => 'fine'
const secret = 'a secret that is long enough for HS256'
const sign = (options, key = secret) => jsonwebtoken.sign({ sub: 'kim' }, key, options)
const part = (text) => Buffer.from(text).toString('base64url')
const header = part('{"alg":"HS256","typ":"JWT"}')

const badTokens = {
  garbage: 'garbage',
  'another key': sign({}, 'another key that is long enough too'),
  'another algorithm': sign({ algorithm: 'HS512' }),
  'another issuer': sign({ issuer: 'other' }),
  'not yet valid': sign({ notBefore: 60, issuer: 'us' }),
  unsigned: jsonwebtoken.sign({}, null, { algorithm: 'none' }),
  'a payload that is not JSON': `${header}.${part('{')}.${part('x')}`,
  'a payload that is no object': `${header}.${part('7')}.${part('x')}`,
  'a header that is not JSON': `${part('{')}.${part('{}')}.${part('x')}`,
  'an unknown critical header': `${part('{"alg":"HS256","crit":["x"],"x":1}')}.${part('{}')}.${part('x')}`
}

const verifiers = {
  '@fastify/jwt': (request) => request.jwtVerify(),
  'fast-jwt': (request, token) => request.server.jwt.verify(token ?? 'none'),
  jose: (request, token) => jose.jwtVerify(token, Buffer.from(secret), { algorithms: ['HS256'], issuer: 'us' }),
  jsonwebtoken: (request, token) => jsonwebtoken.verify(token, secret, { algorithms: ['HS256'], issuer: 'us' })
}

for (const [name, verify] of Object.entries(verifiers)) {
  t.test(`${name}: a client's bad token is a 401`, async (t) => {
    const app = await build()
    await app.register(require('@fastify/jwt'), { secret, verify: { algorithms: ['HS256'], allowedIss: 'us' } })
    app.get('/', async (request) => { await verify(request, request.headers.authorization?.slice(7)); return 'fine' })
    const get = (token) => call(app, { url: '/', headers: token && { authorization: `Bearer ${token}` } })

    t.equal((await get(sign({ issuer: 'us' }))).text, 'fine')
    t.equal(outcome(await get(sign({ issuer: 'us', expiresIn: -1 }))), '401 security.token_expired')
    t.match(outcome(await get()), /^401 security\./)
    for (const [kind, token] of Object.entries({ ...badTokens, 'two parts': 'a b' })) {
      const reply = await get(token)
      t.strictSame([outcome(reply), reply.headers['www-authenticate']], ['401 security.invalid_token', 'Bearer'], kind)
    }
  })
}

t.test('a failing key store is not blamed on the client', async (t) => {
  const token = `${part('{"alg":"RS256"}')}.${part('{}')}.${part('x')}`
  const remote = (url, options) => () => jose.jwtVerify(token, jose.createRemoteJWKSet(new URL(url), options))
  const origin = await serve(
    t,
    (request, response) => request.url === '/slow' || response.writeHead(request.url === '/down' ? 500 : 200).end('{}')
  )
  for (const action of [
    remote(`${origin}/slow`, { timeoutDuration: 20 }), remote(`${origin}/down`), remote(`${origin}/wrong`),
    () => jsonwebtoken.verify(sign({}), undefined)
  ]) {
    t.equal(outcome(await replyTo(await thrownBy(action))), '500 security.internal_error')
  }
  t.equal(
    outcome(await replyTo(await thrownBy(remote(`http://127.0.0.1:${await closedPort()}`)))), '502 upstream.failed'
  )
})

for (const trustStatus of [true, false]) {
  t.test(`@fastify/basic-auth and @fastify/auth, with trustStatus ${trustStatus}`, (t) => logIn(t, trustStatus))
}

async function logIn (t, trustStatus) {
  const port = await closedPort()
  const checks = {
    wrong: async () => { throw new Error('PRIVATE: no such user') },
    pg: () => new Client({ host: '127.0.0.1', port }).connect(),
    mysql: () => mysql.createConnection({ host: '127.0.0.1', port }),
    redis: () => new (require('ioredis'))({
      host: '127.0.0.1', port, maxRetriesPerRequest: 0, retryStrategy: (times) => times < 2 ? 1 : null
    }).on('error', () => {}).get('a'),
    casl: async () => ForbiddenError.from(createMongoAbility([])).throwUnlessCan('read', 'PRIVATE')
  }
  const expected = {
    wrong: '401 security.auth_required',
    pg: '500 security.internal_error',
    mysql: '503 data.unavailable',
    redis: '503 data.unavailable',
    casl: '403 security.access_denied'
  }
  const app = await build({ trustStatus })
  await app.register(require('@fastify/basic-auth'), {
    validate: (user) => checks[user](), authenticate: { realm: 'here' }
  })
  await app.register(require('@fastify/auth'))
  app.get('/basic', { onRequest: app.basicAuth }, fine)
  app.get('/auth', { onRequest: app.auth([({ query }) => checks[query.user]()]) }, fine)

  t.match(await call(app, '/basic'), {
    status: 401, entry: { code: 'security.auth_required' }, headers: { 'www-authenticate': /^Basic realm="here"/ }
  })
  for (const user of Object.keys(checks)) {
    for (const url of ['/basic', `/auth?user=${user}`]) {
      const reply = await call(app, { url, headers: { authorization: `Basic ${btoa(`${user}:x`)}` } })
      t.equal(outcome(reply), expected[user], `${url} ${user}`)
      t.notMatch(reply.text, /PRIVATE|127\.0/)
    }
  }
}

t.test('the security handlers of fastify-openapi-glue', async (t) => {
  const specification = {
    openapi: '3.0.3',
    info: { title: 'Users', version: '1' },
    components: {
      securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'key' }, token: { type: 'http', scheme: 'bearer' } }
    },
    paths: {
      '/': {
        get: { operationId: 'get', security: [{ key: [] }, { token: [] }], responses: { 200: { description: 'Fine' } } }
      }
    }
  }
  const errors = {
    coded: new CodedError('plan.expired', { status: 402 }),
    plain: new Error('PRIVATE'),
    outage: new Error('The client is offline')
  }
  const securityHandlers = {
    key: () => {
      throw new Error('PRIVATE')
    },
    token: ({ query }) => { throw errors[query.kind] }
  }
  const app = await build({ trustStatus: false })
  await app.register(import('fastify-openapi-glue'), {
    specification, serviceHandlers: { get: fine }, securityHandlers
  })
  const get = async (kind) => outcome(await call(app, `/?kind=${kind}`))
  t.strictSame([await get('coded'), await get('plain'), await get('outage')], [
    '402 plan.expired', '401 security.auth_required', '503 data.unavailable'
  ])
})

t.test('@fastify/bearer-auth, rerouted', async (t) => {
  const app = await build()
  await app.register(require('@fastify/bearer-auth'), {
    auth: async (key) => {
      if (key === 'crash') throw new Error('PRIVATE')
      return false
    },
    errorResponse: (error) => error
  })
  app.get('/', fine)
  const get = async (key) => outcome(await call(app, { url: '/', headers: key && { authorization: `Bearer ${key}` } }))
  t.strictSame([await get(), await get('wrong'), await get('crash')], [
    '401 security.auth_required', '401 security.invalid_token', '500 unknown_error'
  ])
})

t.test('@fastify/passport, rerouted', async (t) => {
  const passport = new Authenticator().use(
    new BearerStrategy((token, done) => token === 'crash' ? done(new Error('PRIVATE')) : done(null, false))
  )
  const app = await build()
  await app.register(require('@fastify/secure-session'), { key: randomBytes(32) })
  await app.register(passport.initialize())
  app.get('/', { preValidation: passport.authenticate('bearer', { session: false, failWithError: true }) }, fine)
  const refused = await call(app, { url: '/', headers: { authorization: 'Bearer wrong' } })
  t.match(
    [outcome(refused), String(refused.headers['www-authenticate'])], ['401 security.auth_required', 'invalid_token']
  )
  t.equal(outcome(await call(app, { url: '/', headers: { authorization: 'Bearer crash' } })), '500 unknown_error')
})

t.test('@fastify/csrf-protection', async (t) => {
  const app = await build()
  await app.register(require('@fastify/cookie'))
  await app.register(require('@fastify/csrf-protection'))
  app.post('/', { onRequest: app.csrfProtection }, fine)
  for (const cookies of [{}, { _csrf: 'x' }]) {
    t.equal(outcome(await call(app, { method: 'POST', url: '/', cookies })), '403 security.csrf')
  }
})
