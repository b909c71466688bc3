// The way of an error: refine, classify, build, fingerprint, format, observe.
import type { Args, ErrorEntry, ErrorHeaders, HttpError } from '../types'
import type { ErrorContext, ReplyDraft } from '../types/internal'
import { ask, requireSync } from './callbacks'
import { createClassify } from './classify'
import type { Translator } from './messages/translator'
import type { Settings } from './options'
import { createBuild, safeArgs } from './reply/build'
import { createFingerprint } from './reply/fingerprint'
import { createFormatter, type RenderedBody } from './reply/formats'
import { JSON_TYPE } from './reply/formats/errors'
import { copyHeaders } from './reply/headers'
import { contentLanguage, type HandledError } from './reply/http-error'
import type { IsQuiet } from './reply/log-line'
import { createObservers } from './reply/observers'
import { createPrepare } from './reply/prepared'

/** All that is sent for an error. */
export interface RenderedReply extends RenderedBody {
  readonly status: number
  readonly headers: Readonly<ErrorHeaders>
  /** `Content-Language` */
  readonly locale: string
  readonly entries: ReadonlyArray<Pick<ErrorEntry, 'code'>>
  /** The request headers that the reply depends on. */
  readonly vary: string | undefined
}

export interface Pipeline {
  /** For an error that has no reply. */
  handle (error: unknown, context: ErrorContext): HttpError
  render (error: unknown, context: ErrorContext): RenderedReply
}

/** What an error has been taken for, and the language to say it in. */
interface Classified {
  readonly originalError: unknown
  readonly refinedError: unknown
  readonly draft: ReplyDraft
  readonly locale: string
}

export function createPipeline (settings: Settings, translator: Translator, isQuiet: IsQuiet): Pipeline {
  const classify = createClassify(settings)
  const build = createBuild(settings, translator)
  const fingerprint = createFingerprint(settings)
  const formatter = createFormatter(settings, translator)
  const observers = createObservers(settings, isQuiet)
  const prepare = createPrepare(settings, translator, build)

  function refine (error: unknown, context: ErrorContext): unknown {
    let refined = error
    for (const refiner of settings.refiners) refined = ask('a refiner', refiner, refined, context) ?? refined
    return refined
  }

  function classifyIn (originalError: unknown, context: ErrorContext): Classified {
    const refinedError = refine(originalError, context)
    const draft = classify(refinedError, context)
    return { originalError, refinedError, draft, locale: translator.chooseLocale(context) }
  }

  function toHttpError (classified: Classified, context: ErrorContext): HandledError {
    const built = build(classified.draft, classified, classified.locale, context)
    const marked = built.withFingerprint(fingerprint(built, context))
    if (settings.extend === undefined) return marked
    const { members } = settings.extend
    const read = (): Args => safeArgs(requireSync(members(marked)), context)
    return marked.withMembers(ask('extend.members', read, undefined, context) ?? {})
  }

  function renderPrepared (classified: Classified, context: ErrorContext): RenderedReply | undefined {
    const { originalError, draft } = classified
    const prepared = observers.needError() ? undefined : prepare?.(draft, classified.locale, context)
    if (prepared === undefined) return undefined
    const { status, entries } = draft
    const { body, locale } = prepared
    const vary = varyOf(false, translator.isMultilingual())
    observers.log({ status, errors: entries, fingerprint: undefined, originalError }, draft, context)
    return { status, headers: {}, locale, entries, vary, contentType: JSON_TYPE, body }
  }

  function renderWhole (classified: Classified, context: ErrorContext): RenderedReply {
    const { draft } = classified
    const [httpError, rendered] = formatter.render(toHttpError(classified, context), context, hasViolations(draft))
    const { contentType, body, status = httpError.status, locale = contentLanguage(httpError) } = rendered
    const vary = varyOf(formatter.varies, translator.isMultilingual())
    const headers = copyHeaders(httpError.headers)
    // The observers come last, so that they cannot change the reply.
    observers.observe(httpError, draft, context)
    return { status, headers, locale, entries: httpError.errors, vary, contentType, body }
  }

  return {
    handle (error, context) {
      const classified = classifyIn(error, context)
      const whole = toHttpError(classified, context)
      const httpError = hasViolations(classified.draft) ? formatter.fit(whole) : whole
      observers.observe(httpError, classified.draft, context)
      return httpError
    },

    render (error, context) {
      const classified = classifyIn(error, context)
      return renderPrepared(classified, context) ?? renderWhole(classified, context)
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
