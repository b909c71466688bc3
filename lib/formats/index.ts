// The format stage: a handled error in, a body out.
import type Negotiator from 'negotiator'
import type { Format, HttpError } from '../../types'
import type { Scene, Texts } from '../../types/internal'
import { SetupError } from '../errors/setup-error'
import { settle } from '../guard/callbacks'
import type { Settings } from '../options'
import { mediaTypeOf } from '../http/client-text'
import { errorsFormat, JSON_TYPE } from './errors'
import type { BuiltInFormat, Renderer } from './format'

export interface Rendered {
  contentType: string
  body: string | Uint8Array
}

export interface Formatter {
  /** Whether the reply depends on `Accept`. */
  varies: boolean
  render (httpError: HttpError, scene: Scene): Rendered
}

// Each is loaded only where it is used.
const builtIn: Record<Extract<Format, string>, () => BuiltInFormat> = {
  errors: () => errorsFormat,
  problem: () => (require('./problem') as typeof import('./problem')).problemFormat,
  xml: () => (require('./xml') as typeof import('./xml')).xmlFormat,
  html: () => (require('./html') as typeof import('./html')).htmlFormat
}

export function createFormatter (settings: Settings, texts: Texts): Formatter {
  const renderers = settings.formats.map((format) => toRenderer(format, settings, texts))
  const choose = renderers.length === 1 ? undefined : negotiation(renderers)

  return {
    varies: choose !== undefined,
    render (httpError, scene) {
      try {
        const renderer = choose?.(scene.request?.headers.accept) ?? renderers[0]!
        const body = renderer.render(httpError)
        if (typeof body !== 'string' && !(settle(body) instanceof Uint8Array)) throw new TypeError(`it gave ${typeof body} in place of a body`)
        return { contentType: renderer.contentType, body }
      } catch (fault) {
        scene.fault('the format', fault)
        return { contentType: JSON_TYPE, body: JSON.stringify(httpError.toJSON()) }
      }
    }
  }
}

/** The media type that `Accept` prefers, or `undefined` where it fits none. */
export function preferredType (accept: string | undefined, contentTypes: string[]): string | undefined {
  const Accepts = require('negotiator') as typeof Negotiator
  return new Accepts({ headers: { accept } }).mediaType(contentTypes)
}

function toRenderer (format: Format, settings: Settings, texts: Texts): Renderer {
  if (typeof format === 'string') return builtIn[format]()(settings, texts)
  return typeof format === 'function' ? { contentType: JSON_TYPE, render: (httpError) => JSON.stringify(settle(format(httpError))) } : format
}

function negotiation (renderers: Renderer[]): (accept: string | undefined) => Renderer | undefined {
  const types = renderers.map(({ contentType }) => mediaTypeOf(contentType))
  const twice = types.find((type, index) => types.indexOf(type) !== index)
  if (twice !== undefined) throw new SetupError(`option 'format' has two formats for ${twice}, so the second could never be chosen`)

  const byType = new Map(renderers.map((renderer) => [renderer.contentType, renderer]))
  for (const renderer of renderers) {
    for (const alias of renderer.aliases ?? []) if (!types.includes(alias)) byType.set(`${alias}; charset=utf-8`, renderer)
  }
  const offered = [...byType.keys()]
  return (accept) => accept === undefined || accept === '*/*' ? undefined : byType.get(preferredType(accept, offered)!)
}
