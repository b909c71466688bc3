// The way of an error: refine, handle, localise, fingerprint, format, observe.
import type { ErrorEntry, ErrorHeaders, HttpError } from '../types'
import type { ErrorContext } from '../types/internal'
import { contentLanguage } from './errors/http-error'
import { createFormatter, type RenderedBody } from './formats'
import { ask } from './guard/callbacks'
import { createHandle } from './handlers'
import { createLocalise, type Translator } from './messages'
import { createObserve } from './observe'
import { createFingerprint } from './observe/fingerprint'
import type { Settings } from './options'
import { createSources } from './sources'

/** All that is sent for an error. */
export interface RenderedReply extends RenderedBody {
  readonly status: number
  readonly headers: Readonly<ErrorHeaders>
  /** `Content-Language` */
  readonly locale: string
  readonly entries: readonly ErrorEntry[]
  /** The request headers that the reply depends on. */
  readonly vary: string | undefined
}

export interface Pipeline {
  /** For an error that has no reply. */
  handle (error: unknown, context: ErrorContext): HttpError
  render (error: unknown, context: ErrorContext): RenderedReply
}

export function createPipeline (settings: Settings, translator: Translator): Pipeline {
  const handle = createHandle(settings, createSources(settings))
  const localise = createLocalise(settings, translator)
  const fingerprint = createFingerprint(settings)
  const formatter = createFormatter(settings, translator)
  const observe = createObserve(settings)

  function refine (error: unknown, context: ErrorContext): unknown {
    let refined = error
    for (const refiner of settings.refiners) refined = ask('a refiner', refiner, refined, context) ?? refined
    return refined
  }

  function format (httpError: HttpError, context: ErrorContext): RenderedReply {
    const rendered = formatter.render(httpError, context)
    const { contentType, body, status = httpError.status, locale = contentLanguage(httpError) } = rendered
    const vary = varyOf(formatter.varies, translator.isMultilingual())
    return { status, headers: { ...httpError.headers }, locale, entries: httpError.errors, vary, contentType, body }
  }

  /** `finish` runs before the observers, so that they cannot change what it makes. */
  function run<Result> (
    originalError: unknown,
    context: ErrorContext,
    finish: (httpError: HttpError, context: ErrorContext) => Result
  ): Result {
    const refinedError = refine(originalError, context)
    const draft = handle(refinedError, context)
    const localised = localise(draft, { originalError, refinedError }, context)
    const httpError = localised.withFingerprint(fingerprint(localised, context))
    const result = finish(httpError, context)
    observe(httpError, draft.suspect === true, context)
    return result
  }

  return {
    handle: (error, context) => run(error, context, (httpError) => httpError),
    render: (error, context) => run(error, context, format)
  }
}

export function varyOf (byFormat: boolean, byLanguage: boolean): string | undefined {
  if (byFormat) return byLanguage ? 'Accept, Accept-Language' : 'Accept'
  return byLanguage ? 'Accept-Language' : undefined
}
