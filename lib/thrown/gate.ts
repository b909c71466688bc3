// The one gate between a thrown error and a reply. It grants a status, a text and headers, each on evidence.
import { STATUS_CODES } from 'node:http'
import type { Handled, HandledEntry } from '../../types'
import type { Granted, ReplyDraft, Template, Thrown } from '../../types/internal'
import { httpCode, isErrorStatus } from '../codes'
import { parseTemplate, verbatim } from '../template'
import { isObject } from '../unknown'
import { causesOf } from './causes'
import { kCoded, kFirstMessage, kTemplate } from './coded'
import { hasLibraryCode, isOfOrm, isSystem } from './internal'
import { isPlainObject, messageOf, statusOf } from './members'
import { hasFrame, originOf } from './origin'
import { asSent, type SentError } from './sent'
import { isUpstream, upstreamStatusOf } from './upstream'

export interface StatusClaim {
  readonly status: number
  /** Who gave it: the app, Fastify or a package around it, an upstream's client, or whoever set it on the reply. */
  readonly giver: 'app' | 'fastify' | 'upstream' | 'reply'
  /** Set where the error was made to be sent. */
  readonly sent?: SentError
}

/** What an error may say beside its status. */
export interface Grant {
  readonly template?: Granted<Template>
  readonly headers?: Granted<object>
  readonly code?: string
  /** Set where the error has a text that nothing shows to be the app's. */
  readonly isForeign?: boolean
}

const fastifysForm = ['statusCode', 'status', 'code', 'error', 'message', 'headers']

// The headers that a status calls for, with the statuses that do
const calledFor: Array<[name: RegExp, statuses: number[]]> = [
  [/^(retry-after|(x-)?rate-?limit(-.+)?)$/i, [413, 429, 503]],
  [/^www-authenticate$/i, [401, 403]],
  [/^proxy-authenticate$/i, [407]],
  [/^allow$/i, [405]],
  [/^content-range$/i, [416]]
]

const granted = <Value>(value: Value): Granted<NonNullable<Value>> | undefined => (value ?? undefined) as never
const letters = (text = ''): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')

/** The error's own status, or else the reply's. Unless `isTrusted`, only an error that was made to be sent has one. */
export function grantStatus (error: Thrown, isTrusted: boolean, replyStatus?: number): StatusClaim | undefined {
  // Fastify hands on what a schemaErrorFormatter has made, and the validation row reads its status.
  const isOfValidation = error.validationContext !== undefined
  const sent = asSent(error)
  if (sent !== undefined) return { status: sent.status, giver: isOfValidation ? 'fastify' : 'app', sent }

  const status = isTrusted ? statusOf(error) : undefined
  if (status === undefined) return isErrorStatus(replyStatus) ? { status: replyStatus, giver: 'reply' } : undefined
  if (isOfValidation) return { status, giver: 'fastify' }
  if (!isUpstream(error)) return { status, giver: hasLibraryCode(error) ? 'fastify' : 'app' }
  // Object.assign(axiosError, { statusCode: 404 }) has the app's status beside the upstream's.
  const theirs = upstreamStatusOf(error)
  return { status, giver: typeof theirs === 'number' && theirs !== status ? 'app' : 'upstream' }
}

/** An auth plugin puts such a status on whatever its callback threw. */
export function mayBeStamped ({ status, sent }: StatusClaim): boolean {
  return sent === undefined && (status === 401 || status === 403 || status === 407)
}

/** For an error that is known by its status alone. `reading` is what a package's row had made of it. */
export function grantByStatus (error: Thrown, claim: StatusClaim, reading?: ReplyDraft): Grant {
  const { status, giver, sent } = claim
  const text = sent?.text ?? messageOf(error)
  const hasText = status < 500 && !isStock(text, status)
  const code = status < 500 && sent?.code === undefined ? ownCodeOf(error) : undefined
  // Reading a stack is dear, and most errors have no headers.
  if (!hasText && (code ?? sent?.headers ?? error.headers) === undefined) return { code: sent?.code }

  const isKnown = reading !== undefined && (reading.suspect === true || (!sent && originOf(error) !== 'app'))
  const isOwn = !isKnown && isAppsOwn(error)
  // reply.code(404) may have been meant for something else than what was thrown after it.
  const mayBeAccident = giver === 'reply' && (Boolean(error.code ?? error.cause) || 'query' in error || 'sql' in error)
  // No auth plugin stamps a 403.
  const isShown = isOwn && error.expose !== false && (status === 403 || !mayBeStamped(claim)) && !mayBeAccident
  return {
    template: isShown && hasText ? granted(verbatim(text)) : undefined,
    headers: granted(sent?.headers ?? (sent && isOwn ? error.headers : headersCalledFor(error, status, isOwn))),
    code: sent?.code ?? (isShown ? code : undefined),
    isForeign: !isOwn && giver !== 'fastify' && hasText
  }
}

function ownCodeOf (error: Thrown): string | undefined {
  const { code } = error
  const isCode = Number.isInteger(code) || (typeof code === 'string' && code !== '' && !hasLibraryCode(error))
  return isCode ? String(code) : undefined
}

/** Whether the log must have an error, because it knows more than its reply says. */
export function leavesOut ({ entries }: ReplyDraft, error: Thrown): boolean {
  // The error of a validator holds the client's values, and a refusal of Fastify's may.
  if (entries.some(({ violation }) => violation !== undefined)) return false
  if (error.cause !== undefined) return true
  const { code, template } = entries[0]!
  if (error[kCoded] === true || code.startsWith('web.')) return false
  return messageOf(error) !== template?.source && !isStock(messageOf(error))
}

/** A 5xx keeps to the text that it was made with, since what is added on the way is for logs. */
export function grantCoded (error: Thrown, status: number, fixedHeaders?: object): Grant {
  const first = error[kFirstMessage] as string | undefined
  const text = status < 500 ? messageOf(error) : first
  const defined = text === first ? error[kTemplate] as Template | undefined : undefined
  const template = defined ?? (text === error.code ? undefined : verbatim(text))
  return { template: granted(template), headers: over(fixedHeaders, error.headers) }
}

/** The class was there before its `@ErrorMapping`, and may be a library's. */
export function grantMapped (error: Thrown, status: number, fixedHeaders?: object): Grant {
  const text = status < 500 ? messageOf(error) : ''
  const isOwn = isAppsOwn(error)
  if (isOwn) return { template: granted(verbatim(text)), headers: over(fixedHeaders, error.headers) }
  return { headers: over(fixedHeaders, headersCalledFor(error, status, false)), isForeign: text !== '' }
}

function over (fixed: object | undefined, own: unknown): Grant['headers'] {
  return granted(fixed === undefined ? own : { ...fixed, ...(isObject(own) && own) })
}

/** The message of a handler is a template only if it was written before any request. */
export function grantHandled ({ message }: Pick<HandledEntry, 'message'>, isFixed: boolean): Grant['template'] {
  return granted(isFixed && message !== undefined ? parseTemplate(message) : verbatim(message))
}

export function grantHandledHeaders ({ headers }: Handled): Grant['headers'] {
  return granted(headers)
}

export function joinHeaders (grants: ReadonlyArray<Pick<Grant, 'headers'>>): Grant['headers'] {
  return granted(grants.reduce((all, { headers }) => Object.assign(all, headers), {}))
}

/** Whether there is evidence that the app wrote the text of an error. */
export function isAppsOwn (error: Thrown): boolean {
  if (error[kCoded] === true) return true
  const sent = asSent(error)
  const text = sent?.text ?? messageOf(error)
  if (hasFrame(text)) return false
  const source = sent === undefined ? error : sent.wrapped
  if (source === undefined) return true
  // new Error(`Import failed: ${cause.message}`, { cause }) is no more the app's than its cause is.
  const isQuoted = (cause: Thrown): boolean => !isStock(messageOf(cause)) && text.includes(messageOf(cause))
  return isMadeByApp(source) && causesOf(source).flatMap(withMembers).filter(isQuoted).every(isMadeByApp)
}

function withMembers (error: Thrown): Thrown[] {
  return error instanceof AggregateError ? [error, ...error.errors.filter(isObject)] : [error]
}

function isMadeByApp (error: Thrown): boolean {
  const sent = asSent(error)
  if (error[kCoded] === true || (sent !== undefined && sent.wrapped === undefined)) return true
  // Fastify puts this code on any error that a validator gives it.
  if (hasLibraryCode(error) && error.code !== 'FST_ERR_VALIDATION') return false
  if (isSystem(error) || isOfOrm(error) || isUpstream(error)) return false
  if (!isPlainObject(error)) return originOf(error) !== 'foreign'
  return Object.keys(error).every((name) => fastifysForm.includes(name)) && !isObject(error.error)
}

/** A status phrase and the text of @fastify/rate-limit say no more than a built-in text, which is translated. */
function isStock (text: string, status?: number): boolean {
  if (text === '' || isRateLimitText(text)) return true
  const phrases = status === undefined ? Object.values(STATUS_CODES) : [STATUS_CODES[status], httpCode(status).slice(5)]
  return text.length < 40 && phrases.map(letters).includes(letters(text))
}

export function isRateLimitText (text: string): boolean {
  return text.startsWith('Rate limit exceeded, retry in ')
}

/** A library's error keeps only those that its own status calls for, and an upstream's keeps none. */
function headersCalledFor (error: Thrown, status: number, isOwn: boolean): object | undefined {
  if (!isObject(error.headers) || isUpstream(error)) return undefined
  const isCalledFor = (name: string): boolean =>
    calledFor.some(([pattern, statuses]) => pattern.test(name) && (isOwn || statuses.includes(status)))
  return Object.fromEntries(Object.entries(error.headers).filter(([name]) => isCalledFor(name)))
}
