// fastify-coded-errors/client. It runs in a browser as it is, so it imports nothing.

type EntryPart = 'path' | 'query' | 'header' | 'cookie' | 'body'

/** One error of a reply, whichever format it came in. */
export interface ClientEntry {
  code: string
  message: string
  field?: string
  in?: EntryPart
  arguments?: Record<string, unknown>
  /** With the option `guidance`: whether the same request may succeed later, and where to read more. */
  retryable?: boolean
  doc_url?: string
  [extension: string]: unknown
}

/** What a reply says beside its entries. */
export interface ReplyNotes {
  /** The id under which the server has logged the error. */
  readonly fingerprint?: string
  /** Set where there may be further errors. */
  readonly truncated?: true
}

type JsonObject = Record<string, unknown>

const entryMembers = ['code', 'message', 'detail', 'pointer', 'field', 'in', 'arguments']
const problemMembers = [
  'type', 'title', 'status', 'instance', 'method', 'timestamp', 'truncated', 'fingerprint', 'debug'
]

/**
 * The entries of a body in any built-in JSON format, parsed or as text. Anything else has none.
 *
 * @example
 * const entries = readErrors(await response.text())
 */
export function readErrors<Entry extends { code: string } = ClientEntry> (body: unknown): Entry[] & ReplyNotes {
  const parsed = typeof body === 'string' ? parse(body) : body
  if (!isJsonObject(parsed)) return []
  const [first] = Array.isArray(parsed.errors) ? parsed.errors : [parsed]
  const textKey = typeof parsed.detail === 'string' && first?.detail !== undefined ? 'detail' : 'message'
  // A problem of one entry is that entry.
  const items: unknown[] = Array.isArray(parsed.errors)
    ? parsed.errors
    : [textKey === 'detail' && without(parsed, problemMembers)]
  // Not enumerable, so that the list stays equal to a plain one.
  return Object.defineProperties(items.flatMap((item) => toEntries(item, textKey)), {
    fingerprint: { value: typeof parsed.fingerprint === 'string' ? parsed.fingerprint : undefined },
    truncated: { value: parsed.truncated === true || undefined }
  }) as never
}

/**
 * Groups entries by their field. Those that have none stand under `''`, and with `in`, so do those of another part.
 *
 * @example
 * const { email = [], '': general = [] } = byField(entries, { in: 'body' })
 */
export function byField<Entry extends { field?: string | undefined, in?: string | undefined }> (
  entries: readonly Entry[],
  { in: part }: { in?: EntryPart | undefined } = {}
): Record<string, Entry[]> {
  // Without a prototype, '__proto__' and 'constructor' are keys like any other.
  const groups: Record<string, Entry[]> = Object.create(null)
  for (const entry of entries) {
    const isElsewhere = part !== undefined && (entry.in ?? part) !== part
    const field = isElsewhere ? '' : entry.field ?? ''
    groups[field] ??= []
    groups[field].push(entry)
  }
  return groups
}

function toEntries (item: unknown, textKey: string): ClientEntry[] {
  if (!isJsonObject(item)) return []
  const { code, [textKey]: message, field, in: part, arguments: args } = item
  if (typeof code !== 'string' || typeof message !== 'string') return []

  const entry: ClientEntry = { code, message }
  if (typeof field === 'string') entry.field = field
  if (typeof part === 'string') entry.in = part as EntryPart
  if (isJsonObject(args)) entry.arguments = args
  return [{ ...entry, ...without(item, entryMembers) }]
}

function without (object: JsonObject, names: string[]): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([name]) => !names.includes(name)))
}

function parse (text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

function isJsonObject (value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}
