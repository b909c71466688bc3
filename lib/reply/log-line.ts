// The one line that each error gives in the log.
import { inspect, stripVTControlCharacters } from 'node:util'
import type { FastifyRequest } from 'fastify'
import type { HttpError, LogLevel } from '../../types'
import type { ErrorContext, ReplyDraft, Thrown } from '../../types/internal'
import { logSafely } from '../callbacks'
import { cut, MAX_PATH, pathOf } from '../client-text'
import { drops, emitNotice } from '../notices'
import type { Settings } from '../options'
import { causesOf } from '../thrown/causes'
import { kCoded } from '../thrown/coded'
import { attempt, isObject } from '../unknown'

/** What the line is made of, beside the draft. */
type Logged = Pick<HttpError, 'status' | 'fingerprint' | 'originalError'> & {
  errors: ReadonlyArray<{ code: string }>
}

export type WriteLine = (logged: Logged, draft: ReplyDraft, context: ErrorContext) => void
export type IsQuiet = (request: FastifyRequest | undefined) => boolean

/** Unless `isObserved`, the first crash that the logger would drop is printed. */
export function createLogLine ({ logLevels }: Settings, isQuiet: IsQuiet, isObserved: () => boolean): WriteLine {
  const levels = new Map(Object.entries(logLevels))
  let hasPrinted = false

  function levelOf ({ status, errors }: Logged, { suspect, crash }: ReplyDraft): LogLevel {
    const chosen = levels.size === 0
      ? undefined
      : errors.map(({ code }) => levels.get(code)).find(Boolean) ?? levels.get(String(status))
    if (chosen !== undefined || status >= 500) return chosen ?? 'error'
    return suspect === true || crash !== undefined ? 'warn' : 'info'
  }

  return (logged, draft, { logger, request }) => {
    const level = levelOf(logged, draft)
    if (!drops(logger, level)) {
      if (logged.status < 500 && draft.crash === undefined && isQuiet(request)) return
      return logSafely(logger, level, lineOf(logged, draft, request), `request failed: ${logged.errors[0]!.code}`)
    }
    if (hasPrinted || !isCrash(logged, draft) || [level, logger.level].includes('silent') || isObserved()) return
    hasPrinted = true
    printCrash(errorOf(logged, draft))
  }
}

/** Neither messages nor arguments are logged: they repeat what the client sent. */
function lineOf (logged: Logged, draft: ReplyDraft, request: FastifyRequest | undefined): object {
  const violations = draft.entries.filter(({ violation }) => violation !== undefined)
    .map(({ violation, in: part }) => ({ in: part, field: violation!.name?.masked ?? violation!.name?.field }))
  const err = errorOf(logged, draft)
  return {
    method: request?.method,
    path: typeof request?.url === 'string' ? cut(pathOf(request.url), MAX_PATH) : undefined,
    status: logged.status,
    codes: logged.errors.map(({ code }) => code),
    violations: violations.length === 0 ? undefined : violations,
    fingerprint: logged.fingerprint,
    err,
    // pino follows only a cause that is an error.
    cause: attempt(() => isObject(err) && typeof Object(err.cause).message !== 'string' ? err.cause : undefined)
  }
}

function errorOf ({ status, originalError }: Logged, { crash, suspect, untold }: ReplyDraft): unknown {
  if (status >= 500) return originalError
  return crash ?? (suspect === true ? originalError : untold)
}

/** A 503 that the app throws on purpose is none. */
function isCrash ({ status, originalError }: Logged, { crash, suspect }: ReplyDraft): boolean {
  if (status < 500) return crash !== undefined
  return (status === 500 || suspect === true) && attempt(() => (originalError as Thrown)[kCoded]) !== true
}

/** Only stacks, since the other members of an error may hold credentials. */
function printCrash (error: unknown): void {
  const stackOf = (one: unknown): string => isObject(one) ? String(one.stack ?? one.message) : inspect(one)
  const stacks = attempt(() => [error, ...(isObject(error) ? causesOf(error) : [])].map(stackOf).join('\ncaused by: '))
  const text = 'a request crashed, and the logger is off. Only this first crash is printed: ' +
    'to see the rest, use Fastify({ logger: true }) or fastify start -l error'
  emitNotice({ code: 'CRASH', text, detail: stacks && stripVTControlCharacters(stacks) })
}
