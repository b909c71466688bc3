// The OpenAPI responses of one route.
import type { FastifyInstance, RouteOptions } from 'fastify'
import type { ErrorEntry, Format, HttpError } from '../../types'
import { VALIDATION_FAILED } from '../errors/codes'
import { HandledError } from '../errors/http-error'
import { toProblem } from '../formats/problem'
import { mediaTypeOf } from '../http/client-text'
import { canonicalTag } from '../messages/language-tag'
import { documented, ErrorsBodySchema, ProblemBodySchema } from './body-schemas'
import type { CodeInfo } from './code-info'
import type { Catalog } from './index'

interface MediaObject {
  schema?: object
  examples?: Record<string, { value: unknown }>
}

export interface ResponseObject {
  description?: string
  content?: Record<string, MediaObject>
  $ref?: string
}

// An error with a `field` is listed under validation.failed. These are the statuses that such errors have.
const FIELD_STATUSES = [400, 409, 422]
const EXAMPLE_TIME = '2026-01-05T10:00:00.000Z'

export function responsesOf (
  route: RouteOptions,
  scope: FastifyInstance,
  catalog: Catalog
): Record<string, ResponseObject> {
  const { settings, translator } = catalog
  const locale = canonicalTag(settings.defaultLocale)!
  const all = catalog.routeCodes(route, scope)
  const responses: Record<string, ResponseObject> = {}

  for (const status of new Set(all.map((info) => info.status))) {
    const infos = all.filter((info) => info.status === status)
    const codes = infos.map(({ code }) => `\`${code}\``).join(', ')
    responses[status] = {
      description: `${translator.title('', status, locale)}: ${codes}`,
      content: Object.fromEntries(settings.formats.map((format) => mediaOf(format, infos, catalog, locale)))
    }
  }
  return responses
}

function mediaOf (format: Format, infos: CodeInfo[], catalog: Catalog, locale: string): [string, MediaObject] {
  const { settings, translator } = catalog
  const codes = infos.map(({ code }) => code)
  const problem = documented(ProblemBodySchema, codes, headlineCodes(infos), settings.debug)

  function examples (render: (httpError: HttpError) => unknown): MediaObject['examples'] {
    return Object.fromEntries(infos.map((info) => {
      const body = JSON.stringify(render(exampleOf(info, catalog, locale)))
      return [info.code, { value: JSON.parse(body) }]
    }))
  }

  function exampleProblem (httpError: HttpError): object {
    return { ...toProblem(httpError, settings, translator), timestamp: EXAMPLE_TIME }
  }

  switch (format) {
    case 'errors': {
      const schema = documented(ErrorsBodySchema, codes, [], settings.debug)
      return ['application/json', { schema, examples: examples((httpError) => httpError) }]
    }
    case 'problem': return ['application/problem+json', { schema: problem, examples: examples(exampleProblem) }]
    case 'xml': return ['application/problem+xml', { schema: asXml(problem) }]
    case 'html': return ['text/html', { schema: { type: 'string' } }]
  }
  return [typeof format === 'function' ? 'application/json' : mediaTypeOf(format.contentType), { schema: {} }]
}

/** The codes that can stand at the top of a problem. */
function headlineCodes (infos: CodeInfo[]): string[] {
  const alone = infos.filter(({ violation }) => violation !== true).map(({ code }) => code)
  const mayBeListed = alone.length < infos.length || FIELD_STATUSES.includes(infos[0]!.status)
  return mayBeListed ? [...alone, VALIDATION_FAILED] : alone
}

function asXml (schema: object): object {
  const { errors } = (schema as { properties: { errors: { items: object } } }).properties
  Object.assign(errors, { xml: { wrapped: true }, items: { ...errors.items, xml: { name: 'i' } } })
  return { ...schema, xml: { name: 'problem', namespace: 'urn:ietf:rfc:7807' } }
}

function exampleOf (info: CodeInfo, catalog: Catalog, locale: string): HttpError {
  const { code, status, violation } = info
  const args = Object.fromEntries(info.args.map((name) => [name, `{${name}}`]))
  const entry: ErrorEntry = { code, message: catalog.messageOf(info, locale), args }
  if (violation === true) entry.field = '{label}'
  const shown = { status, errors: [entry], headers: {}, locale, truncated: false }
  return new HandledError(shown, { exposure: catalog.settings.exposeArguments })
}
