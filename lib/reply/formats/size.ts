// The one bound on the size of a reply of violations. It counts the bytes of the body itself.
import type { ErrorEntry } from '../../../types'
import type { HandledError } from '../http-error'

const LIMIT = 64 * 1024
const USUAL_ENTRIES = 50
// A list that is no longer than this is never cut.
const SHORT_LIST = 50
// No body holds more members of lists than this, so there is no need to try.
const MAX_MEMBERS = LIMIT / 4

export interface Fitted {
  readonly httpError: HandledError
  readonly body: string
}

/** Long lists among the arguments are cut first, and then the last entries go. */
export function fitToLimit (
  given: HandledError,
  render: (httpError: HandledError) => string,
  maxEntries: number
): Fitted {
  const limit = LIMIT * Math.max(maxEntries / USUAL_ENTRIES, 1)
  const members = given.showsArguments ? countListed(given.errors) : 0
  let httpError = members > MAX_MEMBERS ? shrink(given, MAX_MEMBERS / members) ?? given : given
  for (;;) {
    const body = render(httpError)
    const bytes = body.length * 3 < limit ? 0 : Buffer.byteLength(body)
    const smaller = bytes < limit ? undefined : shrink(httpError, 0.95 * limit / bytes)
    if (smaller === undefined) return { httpError, body }
    httpError = smaller
  }
}

const isLongList = (value: unknown): value is unknown[] => Array.isArray(value) && value.length > SHORT_LIST

function countListed (entries: readonly ErrorEntry[]): number {
  const lists = entries.flatMap(({ args }) => Object.values(args).filter(isLongList))
  return lists.reduce((sum, { length }) => sum + length, 0)
}

function shrink (httpError: HandledError, share: number): HandledError | undefined {
  const { errors } = httpError
  if (httpError.showsArguments && countListed(errors) > 0) {
    return httpError.cutTo(errors.map((entry) => {
      const args = Object.entries(entry.args).map(([name, value]) => {
        return [name, isLongList(value) ? value.slice(0, Math.max(value.length * share, SHORT_LIST)) : value]
      })
      return { ...entry, args: Object.fromEntries(args) }
    }))
  }
  return errors.length === 1 ? undefined : httpError.cutTo(errors.slice(0, Math.max(errors.length * share, 1)))
}
