'use strict'

// The set-ups of docs/adopting.md that need other packages.
const t = require('tap')
const { execFileSync, spawn } = require('node:child_process')
const { mkdirSync, readFileSync, symlinkSync, writeFileSync } = require('node:fs')
const { join } = require('node:path')
const { setTimeout: sleep } = require('node:timers/promises')
const errorsPlugin = require('../..')
const { brief, build, call, create, directoryWith, UNKNOWN } = require('../support/app')
const { run, snippet, snippetsOf } = require('../support/snippets')
const { closedPort } = require('./support/servers')

const root = join(__dirname, '../..')
const follow = (heading, scope) => run(snippet('adopting.md', heading), scope, (name) => import(name))

t.test('a rate limit stays on 404s', async (t) => {
  const app = create()
  await follow('Your own not-found handler', { app, errorsPlugin })
  const codes = []
  for (let count = 0; count < 4; count++) codes.push((await call(app, '/none')).entry.code)
  t.strictSame(codes, ['web.no_handler', 'web.no_handler', 'web.no_handler', 'web.too_many_requests'])
})

t.test('the layout that fastify-cli generates, with one file added', async (t) => {
  const cli = require.resolve('fastify-cli/cli.js')
  const directory = join(directoryWith(t, {}), 'app')
  execFileSync(process.execPath, [cli, 'generate', '--esm', directory])
  const write = (name, text) => writeFileSync(join(directory, name), text)
  write('plugins/errors.js', snippet('adopting.md', 'Adopting it'))
  mkdirSync(join(directory, 'node_modules'))
  const packages = {
    '@fastify': join(__dirname, 'node_modules/@fastify'),
    fastify: join(root, 'node_modules/fastify'),
    'fastify-plugin': join(root, 'node_modules/fastify-plugin'),
    'fastify-coded-errors': root
  }
  for (const [name, target] of Object.entries(packages)) symlinkSync(target, join(directory, 'node_modules', name))

  async function start (requests) {
    const port = await closedPort()
    const flags = ['start', '--options', '--address', '127.0.0.1', '--port', port, 'app.js']
    const server = spawn(process.execPath, [cli, ...flags], { cwd: directory, stdio: ['ignore', 'ignore', 'pipe'] })
    const printed = server.stderr.toArray()
    const ask = ([method, path]) => fetch(`http://127.0.0.1:${port}${path}`, { method })
    const codes = []
    try {
      for (let tries = 0; tries < 200 && !await ask(['GET', '/']).catch(() => false); tries++) await sleep(100)
      for (const request of requests) codes.push((await (await ask(request)).json()).errors?.[0].code)
      t.strictSame([404, await (await ask(['GET', '/none'])).json()], snippetsOf('adopting.md')[0].exchange.shown)
    } finally {
      server.kill('SIGKILL')
    }
    return { codes, printed: (await printed).join('') }
  }

  t.strictSame(await start([['GET', '/none'], ['PUT', '/example']]), {
    codes: ['web.no_handler', 'web.method_not_allowed'], printed: ''
  })

  // autoload takes the files of plugins/ in the order of their names.
  write('plugins/a.js', `import fp from 'fastify-plugin'
    export default fp(async (app) => { app.get('/crash', async () => { throw new Error('PRIVATE') }) })`)
  const generated = readFileSync(join(directory, 'app.js'), 'utf8')
  write('app.js', generated.replace('export const options = {}', snippet('adopting.md', 'fastify-cli')))
  const { codes, printed } = await start([['GET', '/crash'], ['GET', '/%zz']])
  t.strictSame(codes, ['unknown_error', 'web.bad_url'])
  t.match(printed, /FST_CODED_ERRORS_CRASH.*PRIVATE/s)
})

t.test('mercurius', async (t) => {
  const { GraphQLError } = require('graphql')
  const { ErrorWithProps } = require('mercurius')
  const app = await build({ messages: { de: { taken: '{name} ist vergeben' } }, exposeArguments: 'non-empty' })
  const thrown = {
    sql: new Error('select PRIVATE from users'),
    text: 'PRIVATE',
    wrapped: Object.assign(new Error('PRIVATE'), { errors: [new Error('PRIVATE')] }),
    coded: new errorsPlugin.CodedError('taken', { status: 409, args: { name: 'kim' }, field: 'name' }),
    own: new GraphQLError('Mine', { extensions: { code: 'MINE' } }),
    props: new ErrorWithProps('Also mine', { code: 'ALSO' })
  }
  const resolvers = { Query: { fine: () => 1, fail: (_, { how }) => { throw thrown[how] } } }
  await follow('GraphQL', { app, resolvers, schema: 'type Query { fine: Int, fail(how: String!): Int }' })
  app.graphql.addHook('preExecution', async (_schema, document) => {
    if (document.definitions[0].name) throw thrown.sql
  })
  const ask = (query) => call(app, {
    method: 'POST', url: '/graphql', payload: { query }, headers: { 'accept-language': 'de' }
  })

  for (const how of ['sql', 'text', 'wrapped']) {
    const { body, text, logs } = await ask(`{ fine fail(how: "${how}") }`)
    t.match(body, {
      data: { fine: 1, fail: null }, errors: [{ path: ['fail'], extensions: { code: 'unknown_error' } }]
    }, how)
    t.notMatch(text, 'PRIVATE')
    t.match(JSON.stringify(logs), 'PRIVATE')
  }
  t.match((await ask('{ fail(how: "coded") }')).entry, {
    message: 'kim ist vergeben', extensions: { code: 'taken', field: 'name', arguments: { name: 'kim' } }
  })
  t.match((await ask('{ fail(how: "own") }')).entry, { message: 'Mine', extensions: { code: 'MINE' } })
  t.match((await ask('{ fail(how: "props") }')).entry, { message: 'Also mine', extensions: { code: 'ALSO' } })
  t.match((await ask('query hooked { fine }')).entry, {
    message: 'Bei uns ist ein Fehler aufgetreten', extensions: { code: 'unknown_error' }
  })
  t.match(await ask('{ nothing }'), { status: 400, entry: { message: 'Cannot query field "nothing"' } })
  t.match(await ask('{'), { status: 400, entry: { message: 'Syntax Error' } })
})

t.test('tRPC', async (t) => {
  const { TRPCError } = require('@trpc/server')
  const { fastifyTRPCPlugin } = require('@trpc/server/adapters/fastify')
  const { z } = require('zod')
  const app = await build({ locales: ['en', 'de'] })
  const { trpc } = await follow('tRPC', { app })
  const thrown = {
    crash: new Error('PRIVATE'),
    text: 'PRIVATE',
    broken: new TRPCError({ code: 'INTERNAL_SERVER_ERROR', message: 'PRIVATE' }),
    coded: new errorsPlugin.CodedError('order.closed', { status: 409, message: 'Closed' }),
    own: new TRPCError({ code: 'NOT_FOUND', message: 'No such order' }),
    caused: new TRPCError({ code: 'CONFLICT', message: 'Try again', cause: new Error('PRIVATE') })
  }
  const router = trpc.router({
    fail: trpc.procedure.input(z.object({ how: z.string().min(3) })).mutation(({ input }) => {
      throw thrown[input.how]
    }),
    broken: trpc.procedure.output(z.object({ PRIVATE: z.string() })).mutation(() => ({}))
  })
  await app.register(fastifyTRPCPlugin, {
    prefix: '/trpc', trpcOptions: { router, createContext: ({ req }) => ({ req }) }
  })

  const cases = [
    ['fail', { how: 'crash' }, '500 unknown_error Bei uns ist ein Fehler aufgetreten'],
    ['fail', { how: 'text' }, '500 unknown_error Bei uns ist ein Fehler aufgetreten'],
    ['fail', { how: 'broken' }, '500 http.internal_server_error Interner Serverfehler'],
    ['broken', {}, '500 http.internal_server_error Interner Serverfehler'],
    ['fail', { how: 'coded' }, '409 order.closed Closed'],
    ['fail', { how: 'own' }, '404 NOT_FOUND No such order'],
    ['fail', { how: 'caused' }, '409 CONFLICT Try again'],
    ['fail', { how: 'x' }, '400 validation.min_length Das Feld how muss mindestens 3 Zeichen enthalten']
  ]
  for (const [name, payload, expected] of cases) {
    const headers = { 'accept-language': 'de' }
    const { status, text, body: { error } } = await call(app, {
      method: 'POST', url: `/trpc/${name}`, payload, headers
    })
    t.equal(`${status} ${error.data.errors[0].code} ${error.message}`, expected)
    t.notMatch(text, /PRIVATE|node_modules/)
  }
})

t.test('ts-rest', async (t) => {
  const { z } = require('zod-3')
  const route = {
    method: 'POST',
    path: '/orders',
    query: z.object({ page: z.coerce.number().min(1) }),
    body: z.object({ name: z.string().min(3), password: z.enum(['a']) }),
    responses: { 200: z.object({}) }
  }
  const server = require('@ts-rest/fastify').initServer()
  const contract = require('@ts-rest/core').initContract().router({ create: route })
  const router = server.router(contract, { create: async () => { throw new Error('PRIVATE') } })
  const app = await build({ exposeArguments: 'always' })
  await follow('ts-rest', { app, server, router })

  const refused = await call(app, {
    method: 'POST', url: '/orders?page=0', payload: { name: 'x', password: 'PRIVATE' }
  })
  t.strictSame([refused.status, ...brief(refused)], [400, 'page minimum', 'name min_length', 'password enum'])
  t.notMatch(refused.text, 'PRIVATE')
  const crashed = await call(app, { method: 'POST', url: '/orders?page=1', payload: { name: 'kim', password: 'a' } })
  t.strictSame([crashed.status, crashed.entry.code], [500, 'unknown_error'])
})

t.test('MCP', async (t) => {
  const { Client } = require('@modelcontextprotocol/sdk/client/index.js')
  const { InMemoryTransport } = require('@modelcontextprotocol/sdk/inMemory.js')
  const { McpServer } = require('@modelcontextprotocol/sdk/server/mcp.js')
  const app = await build({ guidance: { docs: 'https://example.com/errors#' } })
  const Held = errorsPlugin.defineError({ code: 'seat.held', status: 409, message: 'It is held', retryable: true })
  async function bookSeat ({ seat }) {
    if (seat !== 'free') throw seat === 'held' ? new Held() : new Error('PRIVATE')
    return { content: [{ type: 'text', text: 'booked' }] }
  }
  const [server, client] = [McpServer, Client].map((Side) => new Side({ name: 'seats', version: '1' }))
  const { z } = require('zod')
  await follow('MCP', { app, server, z, bookSeat })
  server.registerTool('bare', { inputSchema: { seat: z.string() } }, bookSeat)
  const [near, far] = InMemoryTransport.createLinkedPair()
  await Promise.all([server.connect(far), client.connect(near)])
  t.teardown(() => client.close())
  const book = (seat, name = 'book_seat') => client.callTool({ name, arguments: { seat } })

  t.match(await book('x', 'bare'), { isError: true, content: [{ text: 'PRIVATE' }] }, 'the SDK alone')
  t.strictSame(await book('free'), { content: [{ type: 'text', text: 'booked' }] })
  const [held, crashed] = [await book('held'), await book('x')]
  t.strictSame([held.isError, JSON.parse(held.content[0].text).errors], [true, [{
    code: 'seat.held', message: 'It is held', retryable: true, doc_url: 'https://example.com/errors#seat.held'
  }]])
  t.match(JSON.parse(crashed.content[0].text).errors, [{ code: 'unknown_error', retryable: false }])
  t.match([JSON.stringify(crashed).includes('PRIVATE'), JSON.stringify(app.logs)], [false, /PRIVATE/])
})

t.test('Server-sent events', async (t) => {
  const app = await build()
  await app.register(require('@fastify/sse'))
  let sound = [1, 2]
  async function * prices () {
    yield * sound
    throw new Error('PRIVATE')
  }
  await follow('Server-sent events', { app, prices })
  const origin = await app.listen({ host: '127.0.0.1', port: 0 })
  t.teardown(() => app.close())
  const listen = () => fetch(`${origin}/prices`, { headers: { accept: 'text/event-stream' } })

  const events = (await (await listen()).text()).trim().split('\n\n')
  t.strictSame(events, ['data: 1', 'data: 2', `event: error\ndata: ${JSON.stringify(UNKNOWN)}`])
  sound = []
  const early = await listen()
  t.strictSame([early.status, early.headers.get('content-type'), await early.json()], [
    500, 'application/json; charset=utf-8', UNKNOWN
  ])
})
