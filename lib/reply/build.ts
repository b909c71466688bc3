// The localise stage: a draft in, an HttpError in the client's language out.
import type { DebugInfo, ErrorEntry } from '../../types'
import type { EntryDraft, ErrorContext, ReplyDraft } from '../../types/internal'
import { ask } from '../callbacks'
import { codes } from '../codes'
import { logFault } from '../logging'
import type { Translator } from '../messages/translator'
import type { Settings } from '../options'
import { safeArgs } from './arguments'
import { debugInfo, mappingHint } from './debug'
import { addImpliedHeader, safeHeaders } from './headers'
import { HandledError, type PrivateMembers } from './http-error'

type ThrownErrors = Pick<PrivateMembers, 'originalError' | 'refinedError'>

export type Localise = (draft: ReplyDraft, thrown: ThrownErrors, context: ErrorContext) => HandledError

const lastResort: ReplyDraft = { status: codes.unknown_error.status, entries: [{ code: 'unknown_error', args: {} }] }

export function createLocalise (settings: Settings, translator: Translator): Localise {
  const { challenge, exposeArguments: exposure } = settings

  function build (draft: ReplyDraft, thrown: ThrownErrors, locale: string, context: ErrorContext): HandledError {
    const { status, truncated = false } = draft
    const triedKeys = settings.debug ? [] : undefined
    const headers = safeHeaders(draft.headers, context)
    const entryLocales: string[] = []
    const errors = draft.entries.map((given) => {
      const entry = given.argsAreSafe === true ? given : safeEntry(given, context)
      if (entry.violation === undefined) addImpliedHeader(headers, entry.formerCode ?? entry.code, entry.args, context)
      const message = translator.message(entry, entry.status ?? status, locale, triedKeys)
      entryLocales.push(message.locale)
      return toEntry(entry, message.text)
    })

    const needsChallenge = status === 401 && context.replyHeaders?.['www-authenticate'] === undefined
    if (needsChallenge && challenge !== undefined) headers['www-authenticate'] ??= challenge
    const debug = triedKeys && ask('reading the error', () => debugOf(draft, thrown, triedKeys), undefined, context)
    const { originalError, refinedError } = thrown
    const { mappingKey } = draft.entries[0]!
    const hidden = { request: context.request, originalError, refinedError, exposure, entryLocales, mappingKey }
    return new HandledError({ status, errors, headers, locale, truncated, debug }, hidden)
  }

  return (draft, thrown, context) => {
    const locale = translator.chooseLocale(context)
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
  const { code, formerCode, template, text, builtInKeys, constraints, field, extensions } = entry
  return {
    code,
    formerCode,
    status: entry.status,
    mappingKey: entry.mappingKey,
    args: safeArgs(entry.args, context),
    declared: entry.declared,
    template,
    text,
    builtInKeys,
    constraints,
    field: typeof field === 'string' ? field : undefined,
    in: entry.in,
    extensions: extensions === undefined ? undefined : safeArgs(extensions, context)
  }
}

function toEntry (draft: EntryDraft, message: string): ErrorEntry {
  const entry: ErrorEntry = { code: draft.code, message, args: draft.args }
  if (draft.field !== undefined) entry.field = draft.field
  if (draft.pointer !== undefined) entry.pointer = draft.pointer
  if (draft.in !== undefined) entry.in = draft.in
  if (draft.extensions !== undefined) entry.extensions = draft.extensions
  return entry
}
