import swagger from '@fastify/swagger'
import Fastify from 'fastify'
import errorsPlugin, { serverOptions } from 'fastify-coded-errors'
import { withErrors } from 'fastify-coded-errors/openapi'
import { Registry } from 'prom-client'
import { markSpans } from '../observability/opentelemetry.mjs'
import { countErrors } from '../observability/prometheus.mjs'
import routes from './routes.mjs'
import signUp from './sign-up/routes.mjs'

export default async function buildApp ({ logger = false, debug = false } = {}) {
  const app = Fastify({ ...serverOptions, logger })

  await app.register(errorsPlugin, {
    messages: new URL('messages', import.meta.url),
    checkMessages: 'throw',
    exposeArguments: 'non-empty',
    fingerprint: true,
    guidance: true,
    format: ['errors', 'problem', 'xml', 'html'],
    problem: { typeBase: '/errors#' },
    catalog: { url: '/errors' },
    debug
  })
  await app.register(
    swagger, withErrors(app, { openapi: { info: { title: 'Users', version: '1.0.0' } } }, { components: true })
  )
  app.register(routes)
  app.register(signUp)

  const registry = new Registry()
  for (const stop of [countErrors(registry), markSpans()]) app.addHook('onClose', async () => stop())
  app.get('/metrics', { schema: { hide: true } }, () => registry.metrics())
  app.get('/openapi.json', { schema: { hide: true } }, async () => app.swagger())
  return app
}
