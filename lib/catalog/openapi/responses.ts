// The OpenAPI responses of one route.
import type { Args, ErrorEntry, Format, HttpError } from '../../../types'
import { mediaTypeOf } from '../../client-text'
import { httpCode, VALIDATION_FAILED } from '../../codes'
import { toFastifyBody } from '../../reply/formats/fastify'
import { toProblem } from '../../reply/formats/problem'
import { HandledError } from '../../reply/http-error'
import type { Schema } from '../../validation/schema/keywords'
import type { CodeInfo } from '../code-info'
import { descriptionOf } from '../description'
import type { Catalog } from '../index'
import { documented, ErrorsBodySchema, FastifyBodySchema, ProblemBodySchema, type CodeChoice } from './body-schemas'
import type { Components } from './components'
import { EXAMPLE_TIME, exampleOf, type Dialect } from './types'
import { argumentsType, variantOf } from './variants'

interface MediaObject {
  schema?: object
  examples?: Record<string, { value: unknown }>
}

export interface ResponseObject {
  description?: string
  content?: Record<string, MediaObject>
  $ref?: string
}

export interface DocumentContext {
  readonly catalog: Catalog
  readonly dialect: Dialect
  readonly components: Components
}

// An error with a `field` is listed under validation.failed. These are the statuses that such errors have.
const FIELD_STATUSES = [400, 409, 422]

export function responsesOf (all: CodeInfo[], context: DocumentContext): Record<string, ResponseObject> {
  const responses: Record<string, ResponseObject> = {}
  for (const status of new Set(all.map((info) => info.status))) {
    const infos = all.filter((info) => info.status === status)
    const media = context.catalog.settings.formats.map((format) => mediaOf(format, infos, context))
    const response = { description: summaryOf(infos, context.catalog), content: Object.fromEntries(media) }
    responses[status] = context.components.offer('responses', nameOf(infos), response)
  }
  return responses
}

/** Where the route has a response of its own for a status, either can come. */
export function mergeResponses (own: ResponseObject | undefined, ours: ResponseObject): ResponseObject {
  if (own === undefined || own.$ref !== undefined) return own ?? ours
  const content = { ...ours.content, ...own.content }
  for (const [type, { schema }] of Object.entries(own.content ?? {})) {
    const added = ours.content![type]
    if (added !== undefined) content[type] = { ...content[type], schema: { anyOf: [schema ?? {}, added.schema] } }
  }
  return { ...own, content }
}

function nameOf ([first, second]: CodeInfo[]): string {
  return second === undefined ? first!.code : httpCode(first!.status).slice('http.'.length)
}

/** In Markdown: the codes, and then each that has a description. */
function summaryOf (infos: CodeInfo[], { translator }: Catalog): string {
  const locale = translator.defaultLocale
  const title = translator.title({ code: '' }, infos[0]!.status, locale).text
  const headline = `${title}: ${infos.map(({ code }) => `\`${code}\``).join(', ')}`
  const items = infos.flatMap((info) => {
    const description = descriptionOf(info, locale, translator)
    return description === undefined ? [] : `- \`${info.code}\`: ${description.text}`
  })
  return items.length === 0 ? headline : `${headline}\n\n${items.join('\n')}`
}

function mediaOf (format: Format, infos: CodeInfo[], context: DocumentContext): [string, MediaObject] {
  const { catalog: { settings, translator }, components } = context
  const entry = choiceOf(infos, context)

  function problem (): Schema {
    return documented(ProblemBodySchema, entry, choiceOf(headlines(infos), context), settings.debug)
  }

  function media (kind: string, schema: object, render?: (httpError: HttpError) => unknown): MediaObject {
    components.offer('schemas', `${nameOf(infos)} ${kind}`, schema)
    if (render === undefined) return { schema }
    const examples = infos.map((info) => {
      const value: unknown = JSON.parse(JSON.stringify(render(exampleError(info, context))))
      return [info.code, components.offer('examples', `${info.code} ${kind}`, { value })]
    })
    return { schema, examples: Object.fromEntries(examples) }
  }

  function exampleProblem (httpError: HttpError): object {
    return { ...toProblem(httpError, settings, translator), timestamp: EXAMPLE_TIME }
  }

  switch (format) {
    case 'errors': {
      const schema = documented(ErrorsBodySchema, entry, undefined, settings.debug)
      return ['application/json', media('body', schema, (httpError) => httpError)]
    }
    case 'fastify': {
      const schema = documented(FastifyBodySchema, entry, { codes: entry.codes }, settings.debug)
      return ['application/json', media('body', schema, toFastifyBody)]
    }
    case 'problem': return ['application/problem+json', media('problem', problem(), exampleProblem)]
    case 'xml': return ['application/problem+xml', media('problem xml', asXml(problem()))]
    case 'html': return ['text/html', { schema: { type: 'string' } }]
  }
  if (typeof format === 'function') return ['application/json', { schema: {} }]
  const schema = format.schema === undefined ? {} : components.offer('schemas', 'error body', format.schema)
  return [mediaTypeOf(format.contentType), { schema }]
}

function choiceOf (infos: CodeInfo[], { catalog, dialect, components }: DocumentContext): CodeChoice {
  const { exposeArguments: exposure } = catalog.settings
  const codes = infos.map(({ code }) => code)
  if (exposure === 'never' || infos.every(({ args }) => args.length === 0)) return { codes }
  const variants = infos.map((info) => {
    return components.offer('schemas', `${info.code} entry`, variantOf(info, exposure, dialect))
  })
  return { codes, variants }
}

/** The codes that can stand at the top of a problem. */
function headlines (infos: CodeInfo[]): CodeInfo[] {
  const { status } = infos[0]!
  const alone = infos.filter(({ violation, code }) => violation !== true && code !== VALIDATION_FAILED)
  const mayBeListed = alone.length < infos.length || FIELD_STATUSES.includes(status)
  return mayBeListed ? [...alone, { code: VALIDATION_FAILED, status, args: [] }] : alone
}

function asXml (schema: object): object {
  const { errors } = (schema as { properties: { errors: { items: object } } }).properties
  Object.assign(errors, { xml: { wrapped: true }, items: { ...errors.items, xml: { name: 'i' } } })
  return { ...schema, xml: { name: 'problem', namespace: 'urn:ietf:rfc:7807' } }
}

function exampleError (info: CodeInfo, { catalog, dialect }: DocumentContext): HttpError {
  const { code, status, violation, mappingKey } = info
  const locale = catalog.translator.defaultLocale
  const args = exampleOf(argumentsType(info, dialect), '') as Args
  const entry: ErrorEntry = { code, message: catalog.templateOf(info, locale).text, args }
  if (violation === true) entry.field = '{label}'
  const shown = { status, errors: [entry], headers: {}, locale, truncated: false }
  return new HandledError(shown, { exposure: catalog.settings.exposeArguments, mappingKey, entryLocales: [locale] })
}
