'use strict'

// Serves the errors of real SDKs, whose calls all go to the mock at the origin in the first argument, and prints the
// replies. It runs as it is, and in a bundle.
const { createOpenAICompatible } = require('@ai-sdk/openai-compatible')
const Anthropic = require('@anthropic-ai/sdk')
const { createClerkClient } = require('@clerk/backend')
const { WebClient } = require('@slack/web-api')
const { generateText } = require('ai')
const { ManagementClient } = require('auth0')
const Fastify = require('fastify')
const Groq = require('groq-sdk')
const createError = require('http-errors')
const OpenAI = require('openai')
const { Resend } = require('resend')
const errorsPlugin = require('../../..')

const apiKey = 'sk_test_dummy'
const stainless = (Client) => (baseURL) => new Client({ apiKey, baseURL, maxRetries: 0, timeout: 500 }).models.list()
const ai = (maxRetries) => (baseURL) =>
  generateText({ model: createOpenAICompatible({ name: 'mock', baseURL, apiKey })('a'), prompt: 'b', maxRetries })

const calls = {
  ai: ai(0),
  'ai with retries': ai(1),
  auth0: (url) => new ManagementClient({
    domain: '127.0.0.1', token: apiKey, maxRetries: 0, fetch: (_url, init) => fetch(url, init)
  }).users.get('a'),
  clerk: (apiUrl) => createClerkClient({ secretKey: apiKey, apiUrl, telemetry: { disabled: true } }).users.getUser('a'),
  slack: (slackApiUrl) => new WebClient(apiKey, {
    slackApiUrl, retryConfig: { retries: 0 }, rejectRateLimitedCalls: true, logLevel: 'error'
  }).auth.test(),
  resend: async (baseUrl) => { throw (await new Resend(apiKey, { baseUrl }).emails.get('a')).error },
  groq: stainless(Groq),
  openai: stainless(OpenAI),
  anthropic: stainless(Anthropic)
}

async function main (origin) {
  const app = await Fastify().register(errorsPlugin, { log: false })
  app.get('/:name/:status', ({ params }) => calls[params.name](`${origin}/${params.status}/`))
  app.get('/own', async () => { throw Object.assign(new Error('No order'), { statusCode: 404 }) })
  app.get('/wrapped', async () => { throw createError(409, Object.assign(new Error('PRIVATE'), { syscall: 'open' })) })

  const urls = [
    ...Object.keys(calls).flatMap((name) => [401, 404, 429, 503].map((status) => `/${name}/${status}`)),
    '/groq/slow', '/openai/slow', '/anthropic/slow', '/own', '/wrapped'
  ]
  const replies = {}
  for (const url of urls) {
    const { statusCode: status, headers, body } = await app.inject(encodeURI(url))
    replies[url] = { status, headers, body }
  }
  console.log(`\n${JSON.stringify(replies)}`)
}

main(process.argv[2])
