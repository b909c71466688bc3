// The OpenAPI responses of one route.
import type { FastifyInstance } from 'fastify'
import type { Format, HttpError } from '../../../types'
import { mediaTypeOf } from '../../client-text'
import { httpCode, VALIDATION_FAILED } from '../../codes'
import { toFastifyBody } from '../../reply/formats/fastify'
import { toProblem } from '../../reply/formats/problem'
import { jsonCopy } from '../../unknown'
import type { Schema } from '../../validation/schema/keywords'
import type { CodeInfo } from '../code-info'
import type { DeclaringRoute } from '../declared'
import { descriptionOf } from '../description'
import { partSchemasOf } from '../part-schemas'
import type { Catalog } from '../index'
import { documented, ErrorsBodySchema, FastifyBodySchema, ProblemBodySchema, type CodeChoice } from './body-schemas'
import type { ComponentName, DocumentContext } from './components'
import { examplesOf } from './examples'
import { EXAMPLE_TIME } from './types'
import { variantOf } from './variants'

interface MediaObject {
  schema?: object
  examples?: Record<string, { value: unknown }>
}

export interface ResponseObject {
  description?: string
  headers?: object
  content?: Record<string, MediaObject>
  $ref?: string
}

// An error with a `field` is listed under validation.failed. These are the statuses that such errors have.
const FIELD_STATUSES = [400, 409, 422]

const seconds = { description: 'Seconds to wait, where that is known', schema: { type: 'integer' } }
const headersByStatus: Record<number, object> = {
  401: { 'WWW-Authenticate': { schema: { type: 'string' } } },
  405: { Allow: { schema: { type: 'string' } } },
  429: { 'Retry-After': seconds },
  503: { 'Retry-After': seconds }
}

/** The codes of one response, and the replies that it shows. Without codes, it is the `default` response. */
interface Group {
  readonly infos: CodeInfo[]
  readonly name: ComponentName
  readonly examples: HttpError[]
}

export interface RouteResponses {
  readonly listed: Record<string, ResponseObject>
  /** For an error status that only the route itself describes. */
  any (): ResponseObject
}

export function responsesOf (
  route: DeclaringRoute,
  scope: FastifyInstance,
  context: DocumentContext
): RouteResponses {
  const { catalog, components } = context
  const all = catalog.routeCodes(route, scope)
  const schemas = partSchemasOf(route.schema, scope, catalog.settings)
  const content = (group: Group): ResponseObject['content'] =>
    Object.fromEntries(catalog.settings.formats.map((format) => mediaOf(format, group, context)))

  const responses: Record<string, ResponseObject> = {}
  for (const status of new Set(all.map((info) => info.status))) {
    const infos = all.filter((info) => info.status === status)
    const name = nameOf(infos, context)
    const examples = examplesOf(infos, schemas, route.config?.labels, context)
    const response = {
      description: summaryOf(infos, catalog),
      headers: headersByStatus[status],
      content: content({ infos, name, examples })
    }
    responses[status] = components.offer('responses', name, response)
  }
  const name = { words: 'other error', isUnique: context.isOutermost }
  const description = 'Any other error, with any code'
  // An entry of any code would join the others in a generated client's type, and no code could narrow `arguments`.
  const others = catalog.settings.exposeArguments === 'never'
    ? { description, content: content({ infos: [], name, examples: [] }) }
    : { description: `${description}. Its body has the same form as those above.` }
  return {
    listed: { ...responses, default: components.offer('responses', name, others) },
    any: () => ({ description, content: content({ infos: [], name, examples: [] }) })
  }
}

/** The rules behind the code of a violation differ from route to route, and so do the options of an inner scope. */
function nameOf ([first, second]: CodeInfo[], { isOutermost }: DocumentContext): ComponentName {
  if (second !== undefined) return { words: httpCode(first!.status).slice('http.'.length), isUnique: false }
  return { words: first!.code, isUnique: isOutermost && first!.violation !== true }
}

/** In Markdown: the codes, and then the description of each that the app has named. */
function summaryOf (infos: CodeInfo[], { translator }: Catalog): string {
  const locale = translator.defaultLocale
  const title = translator.title({ code: '' }, infos[0]!.status, locale).text
  const headline = `${title}: ${infos.map(({ code }) => `\`${code}\``).join(', ')}`
  const items = infos.flatMap((info) => {
    const isStock = info.isImplied === true && translator.appsText(`descriptions.${info.code}`, locale) === undefined
    const description = isStock ? undefined : descriptionOf(info, locale, translator)
    return description === undefined ? [] : `- \`${info.code}\`: ${description.text}`
  })
  return items.length === 0 ? headline : `${headline}\n\n${items.join('\n')}`
}

function mediaOf (format: Format, { infos, name, examples }: Group, context: DocumentContext): [string, MediaObject] {
  const { catalog: { settings, translator }, components } = context
  const entry = choiceOf(infos, context)

  function problem (): Schema {
    const top = choiceOf(infos.length === 0 ? [] : headlines(infos), context)
    return documented(ProblemBodySchema, entry, top, context)
  }

  function media (kind: string, schema: object, render?: (httpError: HttpError) => unknown): MediaObject {
    components.offer('schemas', { ...name, words: `${name.words} ${kind}` }, schema)
    if (render === undefined || examples.length === 0) return { schema }
    const shown = examples.map((example) => [example.errors[0]!.code, { value: jsonCopy(render(example)) }])
    return { schema, examples: Object.fromEntries(shown) }
  }

  function exampleProblem (httpError: HttpError): object {
    return { ...toProblem(httpError, settings, translator), timestamp: EXAMPLE_TIME }
  }

  switch (format) {
    case 'errors': {
      const schema = documented(ErrorsBodySchema, entry, undefined, context)
      return ['application/json', media('body', schema, (httpError) => httpError)]
    }
    case 'fastify': {
      const schema = documented(FastifyBodySchema, entry, { codes: entry.codes }, context)
      return ['application/json', media('body', schema, toFastifyBody)]
    }
    case 'problem': return ['application/problem+json', media('problem', problem(), exampleProblem)]
    case 'xml': return ['application/problem+xml', media('problem xml', asXml(problem()))]
    case 'html': return ['text/html', { schema: { type: 'string' } }]
  }
  if (typeof format === 'function') return ['application/json', { schema: {} }]
  const schema = format.schema === undefined
    ? {}
    : components.offer('schemas', { words: 'error body', isUnique: context.isOutermost }, format.schema)
  return [mediaTypeOf(format.contentType), { schema }]
}

function choiceOf (infos: CodeInfo[], context: DocumentContext): CodeChoice {
  const { catalog, dialect, components } = context
  const { exposeArguments: exposure } = catalog.settings
  const codes = infos.map(({ code }) => code)
  if (exposure === 'never' || infos.every(({ args }) => args.length === 0)) return { codes }
  const variants = infos.map((info) => {
    const name = { ...nameOf([info], context), words: `${info.code} entry` }
    return components.offer('schemas', name, variantOf(info, exposure, dialect))
  })
  return { codes, variants }
}

/** The codes that can stand at the top of a problem. */
function headlines (infos: CodeInfo[]): CodeInfo[] {
  const { status } = infos[0]!
  const alone = infos.filter(({ violation, code }) => violation !== true && code !== VALIDATION_FAILED)
  const mayBeListed = alone.length < infos.length || FIELD_STATUSES.includes(status) ||
    infos.some(({ isAboutInput }) => isAboutInput)
  return mayBeListed ? [...alone, { code: VALIDATION_FAILED, status, args: [] }] : alone
}

function asXml (schema: object): object {
  const { errors } = (schema as { properties: { errors: { items: object } } }).properties
  Object.assign(errors, { xml: { wrapped: true }, items: { ...errors.items, xml: { name: 'i' } } })
  return { ...schema, xml: { name: 'problem', namespace: 'urn:ietf:rfc:7807' } }
}
