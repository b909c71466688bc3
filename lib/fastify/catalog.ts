// The catalogue's part in the app: it watches the routes, is checked at start-up, and may be served.
import type { FastifyInstance } from 'fastify'
import type { CodedErrors } from '../../types'
import { catalogs, type Catalog } from '../catalog'
import { checkMessages } from '../catalog/check'
import { helpPage } from '../catalog/help-page'
import type { Languages } from '../messages/languages'
import { varyOf } from '../pipeline'
import { preferredType } from '../reply/formats'
import { JSON_TYPE } from '../reply/formats/errors'
import { HTML_TYPE } from '../reply/formats/page'
import { SetupError } from '../setup-error'
import type { UnseenRoutes } from './error-handler'
import { inform, nameRoutes, warn, type Route } from './notices'
import { addVary } from './reply-headers'

export function wireCatalog (
  app: FastifyInstance,
  catalog: Catalog,
  languages: Languages,
  unseenRoutes: UnseenRoutes
): CodedErrors['catalog'] {
  const { settings, translator } = catalog
  let hasWarned = false

  const list: CodedErrors['catalog'] = ({ locale } = {}) => {
    const unseen = hasWarned ? [] : unseenRoutes()
    if (unseen.length > 0) {
      warn(app, unseenNotice(unseen))
      hasWarned = true
    }
    return catalog.list(translator.chooseLocale({ locale, logger: app.log }))
  }

  if (settings.catalog !== undefined) serve(app, settings.catalog.url, list, catalog)
  catalog.addScope(app)
  app.addHook('onRegister', (scope) => catalog.addScope(scope))
  app.addHook('onRoute', function (route) {
    // A scope inside may have the plugin again, with other options.
    if (catalogs.get(this.codedErrors) === catalog) catalog.addRoute(route, this)
  })
  app.addHook('onReady', async () => {
    catalog.checkScopes()
    runMessageCheck(app, catalog, languages, unseenRoutes())
  })
  return list
}

function unseenNotice (routes: Route[]): string {
  const cure = "await the plugin's register() before adding routes"
  return `the catalogue and the message check missed ${nameRoutes(routes)}; ${cure}`
}

function runMessageCheck (app: FastifyInstance, catalog: Catalog, languages: Languages, unseen: Route[]): void {
  const { settings } = catalog
  const mode = settings.checkMessages
  const { problems, warnings } = mode === false
    ? { problems: [], warnings: [] }
    : checkMessages(catalog, languages.offer())
  // A check that saw only some of the routes must not pass in CI.
  if (mode === 'throw' && unseen.length > 0) problems.push(unseenNotice(unseen))

  const findings = [...problems, ...warnings]
  const report = ['the message check found:', ...findings].join('\n  - ')
  if (mode === 'throw' && problems.length > 0) throw new SetupError(report)
  if (findings.length > 0) warn(app, report)
  if (unseen.length === 0) return
  const isReliedOn = mode === 'warn' || settings.catalog !== undefined
  if (isReliedOn) warn(app, unseenNotice(unseen))
  else if (mode === undefined) inform(app, unseenNotice(unseen))
}

function serve (app: FastifyInstance, url: string, list: CodedErrors['catalog'], catalog: Catalog): void {
  const { translator } = catalog

  // `hide` keeps it out of the OpenAPI document.
  app.get(url, { schema: { hide: true } as object }, (request, reply) => {
    const locale = translator.chooseLocale({ request, logger: request.log })
    const entries = list({ locale })
    const type = preferredType(request.headers.accept, [JSON_TYPE, HTML_TYPE]) ?? JSON_TYPE
    const page = type === JSON_TYPE ? undefined : helpPage(catalog, locale)
    const languages = new Set(catalog.allCodes().map((info) => catalog.templateOf(info, locale).locale))
    addVary(reply, varyOf(true, translator.isMultilingual())!)
    reply.type(type).header('content-language', [...languages].join(', ')).send(page ?? JSON.stringify(entries))
  })
}
