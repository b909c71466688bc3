// Ties the pipeline to Fastify. Only this file and wiring/ touch an instance or a reply.
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import type { CodedErrors, ErrorsPluginOptions } from '../types'
import { catalogs, createCatalog } from './catalog'
import { SetupError } from './errors/setup-error'
import { unreachableHandlers } from './handlers/app'
import { createLocaliser } from './messages'
import { loadLanguages } from './messages/languages'
import { resolveOptions } from './options'
import { createPipeline } from './pipeline'
import { nameRoutes, runMessageCheck, serveCatalog, unseenNotice } from './wiring/catalog'
import { parentOf, readInternals } from './wiring/internals'
import { notFoundError } from './wiring/not-found'
import { sendError } from './wiring/reply'
import { noteEarlierRoutes } from './wiring/routes'
import { wireServer } from './wiring/server'
import { wireValidation } from './wiring/validators'

let registrations = 0

export async function register (app: FastifyInstance, options: ErrorsPluginOptions): Promise<void> {
  const settings = resolveOptions(options)
  if (Object.hasOwn(app, 'codedErrors')) throw new SetupError('the plugin is already registered in this scope')
  const languages = await loadLanguages(settings)
  app.addHook('onClose', async () => languages.close())

  const localiser = createLocaliser(languages)
  const pipeline = createPipeline(settings, languages, localiser)
  const catalog = createCatalog(settings, localiser)
  const internals = readInternals(app)
  const warn = (text: string): void => app.log.warn(`fastify-coded-errors: ${text}`)
  let unseen: string[] = []

  const api: CodedErrors = {
    handle: (error, { locale, request } = {}) => pipeline.handle(error, { request, locale, logger: request?.log ?? app.log }),
    validate: wireValidation(app, internals, settings),
    notFound (request, reply) {
      sendError(pipeline, notFoundError(request, settings.methodNotAllowed), reply)
      return reply
    },
    catalog ({ locale } = {}) {
      // Once is enough.
      if (unseen.length > 0) warn(unseenNotice(unseen.splice(0)))
      return catalog.list(pipeline.chooseLocale({ locale, logger: app.log }))
    }
  }
  app.decorate('codedErrors', api)
  catalogs.set(api, catalog)

  // The name is how this registration's routes are told from the others'.
  const errorHandler = (error: unknown, _request: FastifyRequest, reply: FastifyReply): void => sendError(pipeline, error, reply)
  Object.defineProperty(errorHandler, 'name', { value: `codedErrors${registrations++}` })
  const earlierRoutes = noteEarlierRoutes(app, errorHandler.name)
  app.setErrorHandler(errorHandler)

  // Fastify keeps one not-found handler for each prefix.
  const parent = parentOf(app)
  const ownsPrefix = parent === undefined || parent.prefix !== app.prefix
  if (settings.notFound && ownsPrefix) setNotFoundHandler(app, api)
  if (parent === undefined) wireServer(app, pipeline, internals)
  if (settings.catalog !== undefined) serveCatalog(app, settings.catalog.url, api, catalog, pipeline, languages)

  app.addHook('onRoute', function (route) {
    // A scope inside may have the plugin again, with other options.
    if (this.codedErrors === api) catalog.addRoute(route, this)
  })
  app.addHook('onReady', async () => {
    const earlier = earlierRoutes()
    const uncovered = earlier.uncovered.filter((route) => parent === undefined || (ownsPrefix && `${route}/`.includes(` ${app.prefix.replace(/\/$/, '')}/`)))
    if (uncovered.length > 0) warn(`${nameRoutes(uncovered)} came before the plugin, and will send raw error messages; register the plugin first`)
    unseen = earlier.unseen
    runMessageCheck(app, catalog, languages, unseen)
  })

  if (settings.debug) warn('debug is on, so every error reply shows stacks; never use it in production')
  unreachableHandlers(settings.handlers).forEach(warn)
}

function setNotFoundHandler (app: FastifyInstance, api: CodedErrors): void {
  try {
    app.setNotFoundHandler((request, reply) => { api.notFound(request, reply) })
  } catch (cause) {
    throw new SetupError(`'${app.prefix || '/'}' already has a not-found handler: pass notFound: false, and call app.codedErrors.notFound(request, reply) from it`, { cause })
  }
}
