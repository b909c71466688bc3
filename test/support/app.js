'use strict'

const { mkdirSync, mkdtempSync, rmSync, writeFileSync } = require('node:fs')
const { tmpdir } = require('node:os')
const { dirname, join } = require('node:path')
const Fastify = require('fastify')
const errorsPlugin = require('../..')

const levels = { 30: 'info', 40: 'warn', 50: 'error' }

/** A real app whose log lines, less Fastify's own about each request, gather in `app.logs`. */
function create (fastifyOptions) {
  const logs = []
  const write = (text) => {
    const { level, time, pid, hostname, reqId, ...line } = JSON.parse(text)
    if (!/^(incoming request|request completed|Server listening)/.test(line.msg)) {
      logs.push({ level: levels[level], ...line })
    }
  }
  return Object.assign(Fastify({ logger: { stream: { write } }, ...fastifyOptions }), { logs })
}

async function build (options = {}, fastifyOptions) {
  const app = create(fastifyOptions)
  await app.register(errorsPlugin, options)
  return app
}

function summarise (response, app) {
  const { statusCode: status, headers, body: text } = response
  const body = /json/.test(headers['content-type']) && text !== '' ? JSON.parse(text) : undefined
  return { status, headers, text, body, entry: body?.errors?.[0], logs: app.logs.splice(0) }
}

/** Sends a request, and gives the reply with the lines that were logged for it. */
async function call (app, request) {
  await app.ready()
  app.logs.length = 0
  return summarise(await app.inject(request), app)
}

/** The reply of a route that throws `error`. */
async function replyTo (error, options, headers) {
  const app = await build(options)
  app.get('/', async () => { throw error })
  return call(app, { url: '/', headers })
}

/** A function that posts a body to a route with this schema. */
async function poster (body, options, fastifyOptions, shared = []) {
  const app = await build({ exposeArguments: 'always', checkMessages: false, ...options }, fastifyOptions)
  for (const schema of shared) app.addSchema(schema)
  app.post('/', { schema: { body } }, async (request) => ({ received: request.body }))
  return (payload, headers) => call(app, {
    method: 'POST',
    url: '/',
    payload: JSON.stringify(payload),
    headers: {
      'content-type': 'application/json', ...headers
    }
  })
}

/** `field code` for each entry, without the `validation.` that most codes start with. */
function brief ({ body }) {
  return body.errors?.map(({ field, code }) => `${field ?? '.'} ${code.replace(/^validation\./, '')}`) ?? []
}

function directoryWith (t, files) {
  const directory = mkdtempSync(join(tmpdir(), 'coded-errors-'))
  t.teardown(() => rmSync(directory, { recursive: true }))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true })
    writeFileSync(join(directory, name), content)
  }
  return directory
}

const failure = (message, members) => Object.assign(new Error(message), members)

const UNKNOWN = { errors: [{ code: 'unknown_error', message: 'Something went wrong on our side' }] }

module.exports = { create, build, call, replyTo, poster, brief, directoryWith, failure, UNKNOWN }
