// The format stage: a handled error in, a body out.
import type Negotiator from 'negotiator'
import type { Format, HttpError } from '../../../types'
import type { ErrorContext, Texts } from '../../../types/internal'
import { logFault, requireSync } from '../../callbacks'
import { mediaTypeOf } from '../../client-text'
import type { Settings } from '../../options'
import { SetupError } from '../../setup-error'
import type { HandledError } from '../http-error'
import { errorsFormat, JSON_TYPE } from './errors'
import { fastifyFormat } from './fastify'
import type { BuiltInFormat, Renderer } from './format'
import { htmlFormat } from './html'
import { problemFormat } from './problem'
import { fitToLimit } from './size'
import { xmlFormat } from './xml'

export interface RenderedBody {
  readonly contentType: string
  readonly body: string | Uint8Array
  /** Set where the body is not that of the error. */
  readonly status?: number
  readonly locale?: string
}

export interface Formatter {
  /** Whether the reply depends on `Accept`. */
  varies: boolean
  /** Gives the error as it is sent, which for violations may be less than all of it. */
  render (httpError: HandledError, context: ErrorContext, isBounded: boolean): [HandledError, RenderedBody]
  /** The same bound, for an error that has no reply. */
  fit (httpError: HandledError): HandledError
}

const LAST_RESORT: RenderedBody = {
  status: 500,
  locale: 'en',
  contentType: JSON_TYPE,
  body: '{"errors":[{"code":"unknown_error","message":"Something went wrong on our side"}]}'
}

const builtIn: Record<Extract<Format, string>, BuiltInFormat> = {
  errors: errorsFormat,
  problem: problemFormat,
  fastify: fastifyFormat,
  xml: xmlFormat,
  html: htmlFormat
}

export function createFormatter (settings: Settings, texts: Texts): Formatter {
  const renderers = settings.formats.map((format) => toRenderer(format, settings, texts))
  const choose = renderers.length === 1 ? undefined : negotiation(renderers)
  const { maxViolations } = settings.validation
  const fit = (httpError: HandledError): HandledError => fitToLimit(httpError, JSON.stringify, maxViolations).httpError

  function render (given: HandledError, renderer: Renderer, isBounded: boolean): [HandledError, RenderedBody] {
    const { contentType } = renderer
    if (isBounded && renderer.isBuiltIn === true) {
      const { httpError, body } = fitToLimit(given, renderer.render as () => string, maxViolations)
      return [httpError, { contentType, body }]
    }
    // How large the app's own page or format is, is up to the app.
    const httpError = isBounded ? fit(given) : given
    const body = requireSync(renderer.render(httpError))
    const isBody = typeof body === 'string' || body instanceof Uint8Array
    if (!isBody) throw new TypeError(`it gave ${typeof body} in place of a body`)
    return [httpError, { contentType, body }]
  }

  return {
    varies: choose !== undefined,
    fit,
    render (httpError, context, isBounded) {
      try {
        return render(httpError, choose?.(context.request?.headers.accept) ?? renderers[0]!, isBounded)
      } catch (fault) {
        logFault(context.logger, 'the format', fault)
        return [httpError, plainBody(httpError)]
      }
    }
  }
}

/** For when a format has failed. A callback of the app may have left an entry that not even JSON can hold. */
function plainBody (httpError: HttpError): RenderedBody {
  try {
    return { contentType: JSON_TYPE, body: JSON.stringify(httpError.toJSON()) }
  } catch {
    return LAST_RESORT
  }
}

/** The media type that `Accept` prefers, or `undefined` where it fits none. */
export function preferredType (accept: string | undefined, contentTypes: string[]): string | undefined {
  const Accepts = require('negotiator') as typeof Negotiator
  return new Accepts({ headers: { accept } }).mediaType(contentTypes)
}

function toRenderer (format: Format, settings: Settings, texts: Texts): Renderer {
  const isBuiltIn = format !== 'html' || settings.html === undefined
  if (typeof format === 'string') return { ...builtIn[format](settings, texts), isBuiltIn }
  if (typeof format !== 'function') return format
  return { contentType: JSON_TYPE, render: (httpError) => JSON.stringify(requireSync(format(httpError))) }
}

function negotiation (renderers: Renderer[]): (accept: string | undefined) => Renderer | undefined {
  const types = renderers.map(({ contentType }) => mediaTypeOf(contentType))
  const twice = types.find((type, index) => types.indexOf(type) !== index)
  if (twice !== undefined) {
    throw new SetupError(`option 'format' has two formats for ${twice}, so the second could never be chosen`)
  }

  const byType = new Map(renderers.map((renderer) => [renderer.contentType, renderer]))
  for (const renderer of renderers) {
    const freeAliases = renderer.aliases?.filter((alias) => !types.includes(alias)) ?? []
    for (const alias of freeAliases) byType.set(`${alias}; charset=utf-8`, renderer)
  }
  const offered = [...byType.keys()]
  return (accept) => accept === undefined || accept === '*/*' ? undefined : byType.get(preferredType(accept, offered)!)
}
