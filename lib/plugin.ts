// Registration: builds the stages and ties them to Fastify. Only this file and fastify/ touch an instance or a reply.
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import type { CodedErrors, ErrorsPluginOptions } from '../types'
import { catalogs, createCatalog } from './catalog'
import { unreachableHandlers } from './classify/unreachable'
import { wireCatalog } from './fastify/catalog'
import { coverEarlier } from './fastify/earlier-routes'
import { isRoot, ownsPrefix, quietnessOf, readInternals } from './fastify/internals'
import { answerForPrefix, answerForRoot, notFoundError } from './fastify/not-found'
import { holdReply, sendError } from './fastify/reply'
import { hasServerOptions, refuseWhileClosing, serverOptions, wireServer } from './fastify/server'
import { watchUndeclared } from './fastify/undeclared'
import { wireValidation } from './fastify/validators'
import { loadLanguages } from './messages/languages'
import { createTranslator } from './messages/translator'
import { warn } from './notices'
import { resolveOptions } from './options'
import { createPipeline } from './pipeline'
import { SetupError } from './setup-error'
import { laterVerdictsOf, type LaterVerdicts } from './validation/violations/later-parts'

export const metadata = { name: 'fastify-coded-errors', fastify: '5.x' }

export async function register (app: FastifyInstance, options: ErrorsPluginOptions): Promise<void> {
  const internals = readInternals(app)
  // fastify-cli hands the options of the server to the app, and @fastify/autoload hands them to each plugin.
  const resolved = resolveOptions(options, Object.keys({ ...serverOptions, ...internals?.options }))
  if (Object.hasOwn(app, 'codedErrors')) throw new SetupError('the plugin is already registered in this scope')
  const languages = await loadLanguages(resolved)
  const helpPage = resolved.catalog && `${app.prefix.replace(/\/$/, '')}${resolved.catalog.url}#`
  const settings = { ...resolved, mappings: languages.mappings, docs: resolved.docs ?? helpPage }
  app.addHook('onClose', async () => languages.close())

  const translator = createTranslator(settings, languages)
  const pipeline = createPipeline(settings, translator, quietnessOf(app))
  const speaksForRoot = isRoot(app) || (app.prefix === '' && !app.hasDecorator('codedErrors'))
  const catalog = createCatalog(settings, translator, speaksForRoot && hasServerOptions(internals))
  const checkSent = settings.warnUndeclared ? watchUndeclared(app, catalog) : undefined

  function send (error: unknown, reply: FastifyReply): void {
    const verdicts = laterVerdictsOf(error, reply.request, settings.validation.cookies)
    if (verdicts instanceof Promise) holdReply(reply, verdicts, (settled) => sendNow(error, reply, settled))
    else sendNow(error, reply, verdicts)
  }

  function sendNow (error: unknown, reply: FastifyReply, verdicts: LaterVerdicts | undefined): void {
    const sent = sendError(pipeline, error, reply, verdicts)
    if (sent !== undefined) checkSent?.(reply.request, sent.entries)
  }

  function notFound (request: FastifyRequest, reply: FastifyReply): FastifyReply {
    sendError(pipeline, notFoundError(request, settings.methodNotAllowed), reply)
    return reply
  }

  const validateIn = wireValidation(app, internals, settings)
  app.setErrorHandler((error, _request, reply) => send(error, reply))
  if (settings.notFound && speaksForRoot) answerForRoot(app, notFound)
  else if (settings.notFound && ownsPrefix(app)) answerForPrefix(app, notFound)
  if (speaksForRoot) wireServer(app, pipeline, internals)
  if (hasServerOptions(internals)) refuseWhileClosing(app)

  const api: CodedErrors = {
    handle (error, { locale, request: given } = {}) {
      const request = given as FastifyRequest | undefined
      return pipeline.handle(error, { request, locale, logger: request?.log ?? app.log })
    },
    validate: validateIn(app),
    notFound: notFound as CodedErrors['notFound'],
    catalog: wireCatalog(app, catalog, languages, coverEarlier(app, catalog.serves))
  }
  const apis = new WeakMap([[app, api]])
  catalogs.set(api, catalog)
  app.decorate('codedErrors', {
    // Each scope has shared schemas of its own.
    getter (this: FastifyInstance) {
      const own: CodedErrors = apis.get(this) ?? Object.assign(Object.create(api), { validate: validateIn(this) })
      apis.set(this, own)
      catalogs.set(own, catalog)
      return own
    }
  })

  if (settings.debug) {
    warn(app.log, { code: 'DEBUG', text: 'debug is on, so every error reply shows stacks; never use it in production' })
  }
  for (const text of unreachableHandlers(settings.handlers)) warn(app.log, { code: 'HANDLERS', text })
}
