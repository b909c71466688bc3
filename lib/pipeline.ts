// The way of an error: refine, classify, build, fingerprint, format, observe.
import type { ErrorEntry, ErrorHeaders, HttpError } from '../types'
import type { ErrorContext, ReplyDraft } from '../types/internal'
import { ask } from './callbacks'
import { createClassify } from './classify'
import type { Translator } from './messages/translator'
import type { Settings } from './options'
import { createBuild } from './reply/build'
import { createFingerprint } from './reply/fingerprint'
import { createFormatter, type RenderedBody } from './reply/formats'
import { copyHeaders } from './reply/headers'
import { contentLanguage, type HandledError } from './reply/http-error'
import { createObserve } from './reply/observers'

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
  const classify = createClassify(settings)
  const build = createBuild(settings, translator)
  const fingerprint = createFingerprint(settings)
  const formatter = createFormatter(settings, translator)
  const observe = createObserve(settings)

  function refine (error: unknown, context: ErrorContext): unknown {
    let refined = error
    for (const refiner of settings.refiners) refined = ask('a refiner', refiner, refined, context) ?? refined
    return refined
  }

  /** All before the format. */
  function prepare (originalError: unknown, context: ErrorContext): [HandledError, ReplyDraft] {
    const refinedError = refine(originalError, context)
    const draft = classify(refinedError, context)
    const built = build(draft, { originalError, refinedError }, context)
    return [built.withFingerprint(fingerprint(built, context)), draft]
  }

  return {
    handle (error, context) {
      const [whole, draft] = prepare(error, context)
      const httpError = hasViolations(draft) ? formatter.fit(whole) : whole
      observe(httpError, draft.suspect === true, context)
      return httpError
    },

    render (error, context) {
      const [whole, draft] = prepare(error, context)
      const [httpError, rendered] = formatter.render(whole, context, hasViolations(draft))
      const { contentType, body, status = httpError.status, locale = contentLanguage(httpError) } = rendered
      const vary = varyOf(formatter.varies, translator.isMultilingual())
      const headers = copyHeaders(httpError.headers)
      // The observers come last, so that they cannot change the reply.
      observe(httpError, draft.suspect === true, context)
      return { status, headers, locale, entries: httpError.errors, vary, contentType, body }
    }
  }
}

function hasViolations ({ entries }: ReplyDraft): boolean {
  return entries.some(({ violation }) => violation !== undefined)
}

export function varyOf (byFormat: boolean, byLanguage: boolean): string | undefined {
  if (byFormat) return byLanguage ? 'Accept, Accept-Language' : 'Accept'
  return byLanguage ? 'Accept-Language' : undefined
}
