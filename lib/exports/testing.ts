// fastify-coded-errors/testing
import { AssertionError } from 'node:assert'
import { isDeepStrictEqual } from 'node:util'
import type { CatalogEntry } from '../../types'

export interface ExpectedErrors {
  status?: number | undefined
  /** The code of each entry, in any order. */
  codes?: readonly string[] | undefined
  /** The field of each entry that has one, in any order. */
  fields?: readonly string[] | undefined
}

/** What `app.inject()` gives, or anything like it. */
export interface ErrorResponse {
  statusCode: number
  body: string
}

interface ReceivedEntry {
  code?: unknown
  field?: unknown
}

/**
 * Throws an `AssertionError` unless the response is an error reply as expected, in any built-in JSON format.
 *
 * @example
 * assertErrors(await app.inject('/users/7'), { status: 404, codes: ['user.not_found'] })
 */
export function assertErrors (response: ErrorResponse, expected: ExpectedErrors): void {
  if (typeof response?.statusCode !== 'number' || typeof response.body !== 'string') {
    throw new TypeError('assertErrors: the response must have a statusCode and a body; is an await missing?')
  }
  const entries = entriesOf(response.body)
  const found: Record<string, unknown> = {
    status: response.statusCode,
    codes: entries.map(({ code }) => code),
    fields: entries.flatMap(({ field }) => field ?? [])
  }
  const unknown = Object.keys(expected).find((key) => !Object.hasOwn(found, key))
  if (unknown !== undefined) {
    throw new TypeError(`assertErrors: cannot expect '${unknown}', only status, codes and fields`)
  }

  const wanted = Object.entries(expected).filter(([, value]) => value !== undefined)
  const isError = response.statusCode >= 400 && entries.length > 0
  if (isError && wanted.every(([key, value]) => isDeepStrictEqual(unordered(value), unordered(found[key])))) return

  const actual = Object.fromEntries(wanted.map(([key]) => [key, found[key]]))
  const message = [
    isError ? 'The errors are not as expected' : 'The response is no error reply',
    `expected: ${JSON.stringify(expected)}`,
    `received: ${JSON.stringify(actual)}`,
    `body:     ${response.body.slice(0, 2000)}`
  ].join('\n  ')
  const error = new AssertionError({ message, stackStartFn: assertErrors })
  throw Object.assign(error, { actual, expected, operator: 'assertErrors' })
}

function entriesOf (body: string): ReceivedEntry[] {
  try {
    const { errors, code, detail } = JSON.parse(body)
    // Fastify's default reply has a code too, but no detail.
    const entries: ReceivedEntry[] = errors ?? (detail === undefined ? [] : [{ code }])
    return entries.filter((entry) => typeof entry.code === 'string')
  } catch {
    return []
  }
}

function unordered (value: unknown): unknown {
  return Array.isArray(value) ? value.toSorted() : value
}

type StoredCode = Pick<CatalogEntry, 'code' | 'status' | 'retryable'> & { readonly arguments: readonly string[] }

/**
 * Throws an `AssertionError` where a client of the earlier catalogue could break on the later one.
 *
 * @example
 * assertCompatible(JSON.parse(readFileSync('error-codes.json', 'utf8')), app.codedErrors.catalog())
 */
export function assertCompatible (before: readonly StoredCode[], after: readonly StoredCode[]): void {
  checkCatalog(before, 'first')
  checkCatalog(after, 'second')
  const current = new Map(after.map((entry) => [entry.code, entry]))
  const breaks = before.flatMap((entry) => breaksOf(entry, current.get(entry.code)))
  if (breaks.length === 0) return
  const message = ['The catalogue breaks what it promised:', ...breaks].join('\n  - ')
  throw new AssertionError({ message, stackStartFn: assertCompatible })
}

function checkCatalog (given: readonly StoredCode[], which: string): void {
  const isEntry = (entry?: StoredCode): boolean => typeof entry?.code === 'string' && Array.isArray(entry.arguments)
  if (Array.isArray(given) && given.every(isEntry)) return
  throw new TypeError(`assertCompatible: the ${which} argument must be a result of codedErrors.catalog()`)
}

function breaksOf (before: StoredCode, after: StoredCode | undefined): string[] {
  const code = `'${before.code}'`
  if (after === undefined) return [`${code} is gone`]
  const ofArguments = before.arguments.flatMap((name, position) => {
    const now = after.arguments.indexOf(name)
    if (now === -1) return `${code} has lost the argument '${name}'`
    return now === position ? [] : `${code} has its argument '${name}' at position ${now}, not ${position}`
  })
  const ofStatus = before.status === after.status ? [] : [`${code} has status ${after.status}, not ${before.status}`]
  // A snapshot that was made without `guidance` has promised nothing.
  const keepsRetry = before.retryable === undefined || before.retryable === after.retryable
  const ofRetry = keepsRetry ? [] : [`${code} has retryable ${after.retryable ?? 'unset'}, not ${before.retryable}`]
  return [...ofStatus, ...ofRetry, ...ofArguments]
}
