// The OpenAPI responses of one route.
import type { FastifyInstance, RouteOptions } from 'fastify'
import type { ErrorEntry, Format, HttpError } from '../../types'
import { VALIDATION_FAILED } from '../errors/codes'
import { HandledError } from '../errors/http-error'
import { toProblem } from '../formats/problem'
import { canonicalTag } from '../messages/language-tag'
import { mediaTypeOf } from '../http/client-text'
import { documented, ErrorsBodySchema, ProblemBodySchema } from './body-schemas'
import type { Catalog } from './index'
import type { Known } from './code-info'

export interface Media {
  schema?: object
  examples?: Record<string, { value: unknown }>
}

export interface Response {
  description?: string
  content?: Record<string, Media>
  $ref?: string
}

// An error with a `field` is listed under validation.failed. These are the statuses that such errors have.
const FIELD_STATUSES = [400, 409, 422]
const EXAMPLE_TIME = '2026-01-05T10:00:00.000Z'

export function responsesOf (route: RouteOptions, scope: FastifyInstance, catalog: Catalog): Record<string, Response> {
  const { settings, localiser } = catalog
  const locale = canonicalTag(settings.defaultLocale)!
  const all = catalog.routeCodes(route, scope)

  return Object.fromEntries([...new Set(all.map(({ status }) => status))].map((status) => {
    const known = all.filter((one) => one.status === status)
    const content = Object.fromEntries(settings.formats.map((format) => mediaOf(format, known, catalog, locale)))
    return [status, { description: `${localiser.title('', status, locale)}: ${known.map(({ code }) => `\`${code}\``).join(', ')}`, content }]
  }))
}

function mediaOf (format: Format, known: Known[], catalog: Catalog, locale: string): [string, Media] {
  const { settings, localiser } = catalog
  const codes = known.map(({ code }) => code)
  const listed = known.some(({ violation }) => violation) || FIELD_STATUSES.includes(known[0]!.status)
  const topCodes = [...known.filter(({ violation }) => violation !== true).map(({ code }) => code), ...(listed ? [VALIDATION_FAILED] : [])]
  const problem = documented(ProblemBodySchema, codes, topCodes, settings.debug)
  const examples = (render: (httpError: HttpError) => unknown): Media['examples'] =>
    Object.fromEntries(known.map((one) => [one.code, { value: JSON.parse(JSON.stringify(render(exampleOf(one, catalog, locale)))) }]))

  switch (format) {
    case 'errors': return ['application/json', { schema: documented(ErrorsBodySchema, codes, topCodes, settings.debug), examples: examples((httpError) => httpError) }]
    case 'problem': return ['application/problem+json', { schema: problem, examples: examples((httpError) => ({ ...toProblem(httpError, settings, localiser), timestamp: EXAMPLE_TIME })) }]
    case 'xml': return ['application/problem+xml', { schema: asXml(problem) }]
    case 'html': return ['text/html', { schema: { type: 'string' } }]
    default: return [typeof format === 'function' ? 'application/json' : mediaTypeOf(format.contentType), { schema: {} }]
  }
}

function asXml (schema: object): object {
  const { errors } = (schema as { properties: { errors: { items: object } } }).properties
  Object.assign(errors, { xml: { wrapped: true }, items: { ...errors.items, xml: { name: 'i' } } })
  return { ...schema, xml: { name: 'problem', namespace: 'urn:ietf:rfc:7807' } }
}

function exampleOf (known: Known, catalog: Catalog, locale: string): HttpError {
  const { code, status, args, violation } = known
  const entry: ErrorEntry = { code, message: catalog.messageOf(known, locale), args: Object.fromEntries(args.map((name) => [name, `{${name}}`])) }
  if (violation === true) entry.field = '{label}'
  const origin = { request: undefined, originalError: undefined, refinedError: undefined, exposure: catalog.settings.exposeArguments }
  return new HandledError(status, [entry], {}, locale, origin)
}
