// The catalogue's part in the app: it watches the routes, is checked at start-up, and may be served.
import type { FastifyInstance } from 'fastify'
import type { CodedErrors } from '../../types'
import type { Catalog } from '../catalog'
import { checkMessages } from '../catalog/check'
import { helpPage } from '../catalog/help-page'
import type { Languages } from '../messages/languages'
import { warn } from '../notices'
import { varyOf } from '../pipeline'
import { preferredType } from '../reply/formats'
import { JSON_TYPE } from '../reply/formats/errors'
import { HTML_TYPE } from '../reply/formats/page'
import { SetupError } from '../setup-error'
import { scopesIn, type RouteContext } from './internals'
import { addVary } from './reply-headers'

/** `earlierRoutes` gives the routes that no hook has seen, once the app is ready. */
export function wireCatalog (
  app: FastifyInstance,
  catalog: Catalog,
  languages: Languages,
  earlierRoutes: () => RouteContext[]
): CodedErrors['catalog'] {
  const { settings, translator } = catalog
  const list: CodedErrors['catalog'] = ({ locale } = {}) =>
    catalog.list(translator.chooseLocale({ locale, logger: app.log }))

  if (settings.catalog !== undefined) serve(app, settings.catalog.url, list, catalog)
  for (const scope of scopesIn(app)) catalog.addScope(scope)
  app.addHook('onRegister', (scope) => catalog.addScope(scope))
  app.addHook('onRoute', function (route) {
    if (catalog.serves(this)) catalog.addRoute(route, this)
  })
  app.addHook('onReady', async () => {
    for (const { config, schema, server } of earlierRoutes()) {
      catalog.addRoute({ method: config.method, url: config.url, config, schema }, server)
    }
    catalog.checkScopes()
    if (settings.checkMessages !== false) runMessageCheck(app, catalog, languages)
  })
  return list
}

function runMessageCheck (app: FastifyInstance, catalog: Catalog, languages: Languages): void {
  const { problems, warnings } = checkMessages(catalog, languages)
  const findings = [...problems, ...warnings]
  const text = ['the message check found:', ...findings].join('\n  - ')
  if (catalog.settings.checkMessages === 'throw' && problems.length > 0) throw new SetupError(text)
  if (findings.length > 0) warn(app.log, { code: 'MESSAGES', text })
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
