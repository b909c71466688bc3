// A draft in, an HttpError in the client's language out.
import type { Args, DebugInfo, ErrorEntry, Guidance } from '../../types'
import type { EntryDraft, ErrorContext, ReplyDraft } from '../../types/internal'
import { ask, logFault } from '../callbacks'
import { codes } from '../codes'
import type { Translator } from '../messages/translator'
import type { Settings } from '../options'
import { isObject, jsonCopy } from '../unknown'
import { watchBraces } from './braces'
import { debugInfo, mappingHint } from './debug'
import { guidanceFor } from './guidance'
import { addImpliedHeader, safeHeaders } from './headers'
import { HandledError, type PrivateMembers } from './http-error'

type ThrownErrors = Pick<PrivateMembers, 'originalError' | 'refinedError'>

export type Build = (draft: ReplyDraft, thrown: ThrownErrors, locale: string, context: ErrorContext) => HandledError

const lastResort: ReplyDraft = { status: codes.unknown_error.status, entries: [{ code: 'unknown_error', args: {} }] }

export function createBuild (settings: Settings, translator: Translator): Build {
  const { challenge, exposeArguments: exposure } = settings
  const checkBraces = watchBraces()

  function build (draft: ReplyDraft, thrown: ThrownErrors, locale: string, context: ErrorContext): HandledError {
    const { status, truncated = false } = draft
    const triedKeys = settings.debug ? [] : undefined
    const headers = safeHeaders(draft.headers, context)
    const language = translator.languageOf(locale, context)
    const entryLocales: string[] = []
    const errors: ErrorEntry[] = []
    for (const given of draft.entries) {
      const entry = given.violation === undefined ? safeEntry(given, context) : given
      if (entry.violation === undefined) {
        addImpliedHeader(headers, entry.formerCode ?? entry.code, entry.args, context)
        checkBraces(entry, context)
      }
      const message = translator.message(entry, entry.status ?? status, language, triedKeys)
      const readsSame = (other: ErrorEntry): boolean =>
        other.message === message.text && other.code === entry.code && other.field === entry.field
      if (entry.violation?.isTwin === true && errors.some(readsSame)) continue
      entryLocales.push(message.locale)
      errors.push(toEntry(entry, message.text, guidanceFor(entry, entry.status ?? status, settings)))
    }

    const needsChallenge = status === 401 && context.replyHeaders?.['www-authenticate'] === undefined
    if (needsChallenge && challenge !== undefined) headers['www-authenticate'] ??= challenge
    const debug = triedKeys && ask('reading the error', () => debugOf(draft, thrown, triedKeys), undefined, context)
    const { originalError, refinedError } = thrown
    const { code, mappingKey, title } = draft.entries[0]!
    const titled = { code, mappingKey, title }
    const { request } = context
    const hidden = { request, originalError, refinedError, exposure, entryLocales, titled, members: undefined }
    return new HandledError({ status, errors, headers, locale, truncated, debug }, hidden)
  }

  return (draft, thrown, locale, context) => {
    try {
      return build(draft, thrown, locale, context)
    } catch (fault) {
      logFault(context.logger, 'building the reply', fault)
      return build(lastResort, thrown, locale, context)
    }
  }
}

function debugOf ({ entries }: ReplyDraft, thrown: ThrownErrors, triedKeys: string[]): DebugInfo {
  const { code, formerCode = code } = entries[0]!
  const info = debugInfo(thrown.originalError, triedKeys)
  return formerCode === 'unknown_error' ? { ...info, ...mappingHint(thrown.refinedError) } : info
}

/** A copy in which all that came from the app can be printed and serialised. */
function safeEntry (entry: EntryDraft, context: ErrorContext): EntryDraft {
  // V8 is slow to give a copy members that the original lacks.
  const safe = { ...entry, args: safeArgs(entry.args, context) }
  if (safe.field !== undefined && typeof safe.field !== 'string') safe.field = undefined
  if (safe.extensions !== undefined) safe.extensions = safeArgs(safe.extensions, context)
  return safe
}

export function safeArgs (given: unknown, { logger }: ErrorContext): Args {
  const args: Args = {}
  if (!isObject(given)) return args
  for (const name of Object.keys(given)) {
    if (name === '__proto__') continue
    const log = (fault: unknown): void => logFault(logger, `the argument '${name}'`, fault)
    try {
      const value = given[name]
      // A copy, since a subclass may serialise as anything.
      args[name] = value instanceof Date ? new Date(Date.prototype.getTime.call(value)) : jsonCopy(value, log)
    } catch (fault) {
      log(fault)
      args[name] = null
    }
  }
  return args
}

function toEntry (draft: EntryDraft, message: string, guidance: Guidance | undefined): ErrorEntry {
  const entry: ErrorEntry = { code: draft.code, message, args: draft.args }
  if (draft.field !== undefined) entry.field = draft.field
  const pointer = draft.violation?.pointer ?? draft.pointer
  if (pointer !== undefined) entry.pointer = pointer
  if (draft.in !== undefined) entry.in = draft.in
  if (draft.extensions !== undefined) entry.extensions = draft.extensions
  return Object.assign(entry, guidance)
}
