// The catalogue's part in the app: it watches the routes, is checked at start-up, and may be served.
import type { FastifyInstance } from 'fastify'
import type { CodedErrors } from '../../types'
import type { Catalog } from '../catalog'
import { checkMessages } from '../catalog/check'
import { SetupError } from '../errors/setup-error'
import { preferredType } from '../formats'
import { JSON_TYPE } from '../formats/errors'
import type { Languages } from '../messages/languages'
import type { Pipeline } from '../pipeline'
import { addVary } from './reply'

const MAX_NAMED = 20

export function nameRoutes (routes: string[]): string {
  return routes.slice(0, MAX_NAMED).join(', ') + (routes.length > MAX_NAMED ? ` and ${routes.length - MAX_NAMED} more` : '')
}

export function unseenNotice (routes: string[]): string {
  return `the catalogue and the message check missed ${nameRoutes(routes)}; await the plugin's register() before adding routes`
}

export function runMessageCheck (app: FastifyInstance, catalog: Catalog, languages: Languages, unseen: string[]): void {
  const { settings } = catalog
  const { checkMessages: mode } = settings
  const problems = mode === false ? [] : checkMessages(catalog.appCodes(), languages.offer(), settings)
  // A check that saw only some of the routes must not pass in CI.
  if (mode === 'throw' && unseen.length > 0) problems.push(unseenNotice(unseen))

  if (problems.length > 0) {
    const report = `the message check found:${problems.map((problem) => `\n  - ${problem}`).join('')}`
    if (mode === 'throw') throw new SetupError(report)
    app.log.warn(`fastify-coded-errors: ${report}`)
  }
  const relied = mode === 'warn' || settings.catalog !== undefined
  if (unseen.length > 0 && (relied || mode === undefined)) app.log[relied ? 'warn' : 'info'](`fastify-coded-errors: ${unseenNotice(unseen)}`)
}

export function serveCatalog (app: FastifyInstance, url: string, api: CodedErrors, { localiser }: Catalog, pipeline: Pipeline, languages: Languages): void {
  const { helpPage } = require('../catalog/help-page') as typeof import('../catalog/help-page')
  const { HTML_TYPE } = require('../formats/page') as typeof import('../formats/page')

  // `hide` keeps it out of the OpenAPI document.
  app.get(url, { schema: { hide: true } as object }, (request, reply) => {
    const locale = pipeline.chooseLocale({ request, logger: request.log })
    const entries = api.catalog({ locale })
    const type = preferredType(request.headers.accept, [JSON_TYPE, HTML_TYPE]) ?? JSON_TYPE
    addVary(reply, languages.offer().byLocale.size > 1 ? 'Accept, Accept-Language' : 'Accept')
    reply.type(type).header('content-language', locale).send(type === JSON_TYPE ? JSON.stringify(entries) : helpPage(entries, locale, localiser))
  })
}
