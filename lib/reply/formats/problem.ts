// Problem Details, RFC 9457.
import type { ErrorEntry, HttpError } from '../../../types'
import type { LocalText, Texts } from '../../../types/internal'
import { pathOf } from '../../client-text'
import { MULTIPLE_ERRORS, VALIDATION_FAILED } from '../../codes'
import type { Settings } from '../../options'
import { linkTo } from '../guidance'
import { HandledError, isExposed, withExtensions, withTrailers } from '../http-error'
import type { BuiltInFormat } from './format'

type ProblemMembers = Record<string, unknown>

interface Headline {
  readonly code: string
  readonly title: LocalText
  readonly message: LocalText
  /** Set where the reply's one entry is its headline. */
  readonly single?: ErrorEntry
}

const entryMembers: ReadonlySet<string> = new Set(['code', 'detail', 'pointer', 'field', 'in', 'arguments'])
const problemMembers: ReadonlySet<string> = new Set([
  'type', 'title', 'status', 'detail', 'instance', 'code', 'method', 'timestamp', 'arguments', 'errors', 'truncated',
  'fingerprint', 'debug'
])
const MAX_INSTANCE = 2000

export const problemFormat: BuiltInFormat = (settings, texts) => ({
  contentType: 'application/problem+json; charset=utf-8',
  aliases: ['application/json'],
  render: (httpError) => JSON.stringify(toProblem(httpError, settings, texts))
})

export function toProblem (httpError: HttpError, { problem, exposeArguments }: Settings, texts: Texts): ProblemMembers {
  const { status, errors, request } = httpError
  const { code, title, message, single } = headline(httpError, texts)
  const argumentsOf = ({ args }: ErrorEntry): unknown => isExposed(args, exposeArguments) ? args : undefined
  const body: ProblemMembers = {
    type: problem?.typeBase === undefined ? 'about:blank' : linkTo(problem.typeBase, code),
    title: title.text,
    status,
    detail: message.text,
    instance: request && uriReference(pathOf(request.originalUrl)),
    code,
    method: request?.method,
    timestamp: new Date().toISOString(),
    arguments: single && argumentsOf(single)
  }
  if (single?.field !== undefined) body.field = single.field
  if (single !== undefined) {
    return withTrailers(withExtensions(body, single, problemMembers), httpError, problemMembers)
  }

  body.errors = errors.map((entry) => {
    const { code, message: detail, pointer, field, in: part } = entry
    const item = { code, detail, pointer, field, in: part, arguments: argumentsOf(entry) }
    return withExtensions(item, entry, entryMembers)
  })
  return withTrailers(body, httpError, problemMembers)
}

/** What stands for a whole reply: its one entry, or a summary of those that are listed. */
export function headline (httpError: HttpError, texts: Texts): Headline {
  const { status, errors, locale } = httpError
  const first = errors[0]!
  const aboutInput = errors.every(isAboutInput)
  // An upload that is too large is refused as a whole, even where the plugin knows its field.
  const isUpload = status === 413 && first.in !== undefined
  const standsAlone = errors.length === 1 && (isUpload || !aboutInput)
  if (standsAlone) {
    const { entryLocales, titled } = HandledError.hiddenOf(httpError)
    const title = texts.title(titled, status, locale)
    return { code: first.code, title, message: { text: first.message, locale: entryLocales[0]! }, single: first }
  }
  const code = aboutInput ? VALIDATION_FAILED : MULTIPLE_ERRORS
  return { code, title: texts.title({ code }, status, locale), message: texts.phrase(code, locale) }
}

function isAboutInput (entry: ErrorEntry): boolean {
  return entry.field !== undefined || entry.in !== undefined || entry.code.startsWith('validation.')
}

/** Node lets characters into a request target that a URI may not have, and '//x' would name a host. */
function uriReference (path: string): string {
  return path.slice(0, MAX_INSTANCE)
    .toWellFormed()
    .replace(/[^\w.~!$&'()*+,;=:@/%-]+|%(?![\da-f]{2})/gi, encodeURIComponent)
    .replace(/^\/\//, '/.//')
}
