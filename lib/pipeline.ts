// The way of an error: refine, handle, localise, fingerprint, format, observe.
import type { FastifyBaseLogger } from 'fastify'
import type { ErrorEntry, ErrorHeaders, HttpError } from '../types'
import type { Draft, Outcome, Scene } from '../types/internal'
import { safeArgs } from './guard/arguments'
import { debugInfo } from './errors/debug'
import { draftOf } from './errors/draft'
import { addImpliedHeader, headersOf } from './http/headers'
import { HandledError, type Origin } from './errors/http-error'
import { createFingerprint } from './observe/fingerprint'
import { createFormatter, type Rendered } from './formats'
import { ask } from './guard/callbacks'
import { createResolve } from './handlers'
import { coded } from './handlers/rows'
import type { Localiser } from './messages'
import type { Languages } from './messages/languages'
import { createObserve, logFault } from './observe/index'
import type { Settings } from './options'

/** What is known of the place where an error happened. */
export interface Occasion extends Omit<Scene, 'fault'> {
  logger: FastifyBaseLogger
  locale?: string
  /** The reply's own `WWW-Authenticate`. */
  challenge?: unknown
}

export interface Answer extends Rendered {
  status: number
  headers: ErrorHeaders
  locale: string
  /** The request headers that the answer depends on. */
  vary: string | undefined
}

export interface Pipeline {
  handle (error: unknown, occasion: Occasion): HttpError
  answer (error: unknown, occasion: Occasion): Answer
  chooseLocale (occasion: Occasion): string
}

export function createPipeline (settings: Settings, languages: Languages, localiser: Localiser): Pipeline {
  const resolve = createResolve(settings)
  const fingerprint = createFingerprint(settings)
  const formatter = createFormatter(settings, localiser)
  const observe = createObserve(settings)
  const { security, refiners } = settings
  const challenge = security === false ? undefined : (security !== true && security.challenge) || 'Bearer'

  function chooseLocale (scene: Scene, asked: unknown): string {
    const { negotiate, byLocale } = languages.offer()
    const { request } = scene
    if (byLocale.size === 1) return languages.defaultLocale
    return negotiate(asked) ??
      (request && settings.locale && negotiate(ask('the locale function', settings.locale, request, scene))) ??
      negotiate(request?.headers['accept-language']) ??
      languages.defaultLocale
  }

  function localise (outcome: Outcome, origin: Origin, locale: string, scene: Scene): HandledError {
    const { status } = outcome
    const tried = settings.debug ? [] : undefined
    const headers = headersOf(outcome, scene)
    const errors = outcome.drafts.map((given) => {
      const draft = given.memo === undefined && given.violation === undefined ? safeDraft(given, scene) : given
      // The draft of a plain code is shared.
      const args = draft.memo !== undefined && draft.violation === undefined ? {} : draft.args
      const entry: ErrorEntry = { code: draft.code, message: localiser.message(draft, status, locale, tried), args }
      if (draft.field !== undefined) entry.field = draft.field
      if (draft.pointer !== undefined) entry.pointer = draft.pointer
      if (draft.in !== undefined) entry.in = draft.in
      if (draft.extensions !== undefined) entry.extensions = safeArgs(draft.extensions, scene)
      if (draft.violation === undefined) addImpliedHeader(headers, draft.formerCode ?? draft.code, args, scene)
      return entry
    })

    const httpError = new HandledError(status, errors, headers, locale, origin)
    httpError.truncated = outcome.truncated === true
    if (tried !== undefined) httpError.debug = ask('reading the error', (error) => debugInfo(error, tried), origin.originalError, scene)
    return httpError
  }

  /** `finish` runs before the observers, so that they cannot change what it makes. */
  function run<Result> (error: unknown, occasion: Occasion, finish: (httpError: HttpError, scene: Scene) => Result): Result {
    const scene = sceneOf(occasion)
    let refinedError = error
    for (const refiner of refiners) refinedError = ask('a refiner', refiner, refinedError, scene) ?? refinedError

    const origin = { request: scene.request, originalError: error, refinedError, exposure: settings.exposeArguments }
    const locale = chooseLocale(scene, occasion.locale)
    const outcome = resolve(refinedError, scene)
    let httpError: HandledError
    try {
      httpError = localise(outcome, origin, locale, scene)
    } catch (fault) {
      scene.fault('building the reply', fault)
      httpError = localise(coded('unknown_error'), origin, locale, scene)
    }
    if (httpError.status === 401 && challenge !== undefined && occasion.challenge === undefined) httpError.headers['www-authenticate'] ??= challenge
    httpError.fingerprint = fingerprint(httpError, scene)

    const result = finish(httpError, scene)
    observe(httpError, outcome.suspect === true, occasion.logger, scene)
    return result
  }

  function toAnswer (httpError: HttpError, scene: Scene): Answer {
    const { status, locale } = httpError
    const headers: ErrorHeaders = {}
    for (const name in httpError.headers) headers[name] = httpError.headers[name]!
    const { contentType, body } = formatter.render(httpError, scene)
    const multilingual = languages.offer().byLocale.size > 1
    const vary = formatter.varies ? (multilingual ? 'Accept, Accept-Language' : 'Accept') : multilingual ? 'Accept-Language' : undefined
    return { status, headers, locale, vary, contentType, body }
  }

  return {
    handle: (error, occasion) => run(error, occasion, (httpError) => httpError),
    answer: (error, occasion) => run(error, occasion, toAnswer),
    chooseLocale: (occasion) => chooseLocale(sceneOf(occasion), occasion.locale)
  }
}

/** Only our own drafts are safe as they are: those of violations and of plain codes. */
function safeDraft (given: Draft, scene: Scene): Draft {
  const draft = draftOf(given.code, safeArgs(given.args, scene), given)
  if (typeof draft.field !== 'string') draft.field = undefined
  return draft
}

function sceneOf ({ request, replyStatus, retryAfter, logger }: Occasion): Scene {
  return { request, replyStatus, retryAfter, fault: (source, fault) => logFault(logger, source, fault) }
}
