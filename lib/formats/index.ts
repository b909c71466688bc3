// The format stage: a handled error in, a body out.
import type Negotiator from 'negotiator'
import type { Format, HttpError } from '../../types'
import type { ErrorContext, Texts } from '../../types/internal'
import { SetupError } from '../errors/setup-error'
import { settle } from '../guard/callbacks'
import { logFault } from '../guard/logging'
import type { Settings } from '../options'
import { mediaTypeOf } from '../http/client-text'
import { errorsFormat, JSON_TYPE } from './errors'
import type { BuiltInFormat, Renderer } from './format'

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
  render (httpError: HttpError, context: ErrorContext): RenderedBody
}

const LAST_RESORT: RenderedBody = {
  status: 500,
  locale: 'en',
  contentType: JSON_TYPE,
  body: '{"errors":[{"code":"unknown_error","message":"Something went wrong on our side"}]}'
}

// Each is loaded only where it is used.
const builtIn: Record<Extract<Format, string>, () => BuiltInFormat> = {
  errors: () => errorsFormat,
  problem: () => (require('./problem') as typeof import('./problem')).problemFormat,
  fastify: () => (require('./fastify') as typeof import('./fastify')).fastifyFormat,
  xml: () => (require('./xml') as typeof import('./xml')).xmlFormat,
  html: () => (require('./html') as typeof import('./html')).htmlFormat
}

export function createFormatter (settings: Settings, texts: Texts): Formatter {
  const renderers = settings.formats.map((format) => toRenderer(format, settings, texts))
  const choose = renderers.length === 1 ? undefined : negotiation(renderers)

  return {
    varies: choose !== undefined,
    render (httpError, context) {
      try {
        const renderer = choose?.(context.request?.headers.accept) ?? renderers[0]!
        const body = settle(renderer.render(httpError))
        const isBody = typeof body === 'string' || body instanceof Uint8Array
        if (!isBody) throw new TypeError(`it gave ${typeof body} in place of a body`)
        return { contentType: renderer.contentType, body }
      } catch (fault) {
        logFault(context.logger, 'the format', fault)
        return plainBody(httpError)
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
  if (typeof format === 'string') return builtIn[format]()(settings, texts)
  if (typeof format !== 'function') return format
  return { contentType: JSON_TYPE, render: (httpError) => JSON.stringify(settle(format(httpError))) }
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
