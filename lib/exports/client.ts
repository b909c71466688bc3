// fastify-coded-errors/client. It runs in a browser as it is, so it imports nothing.

/** One error of a reply, whichever format it came in. */
export interface ClientEntry {
  code: string
  message: string
  field?: string
  in?: 'path' | 'query' | 'header' | 'cookie' | 'body'
  arguments?: Record<string, unknown>
}

type JsonObject = Record<string, unknown>

/**
 * The entries of a body in any built-in JSON format, parsed or as text. Anything else has none.
 *
 * @example
 * const entries = readErrors(await response.text())
 */
export function readErrors<Entry extends { code: string } = ClientEntry> (body: unknown): Entry[] {
  const parsed = typeof body === 'string' ? parse(body) : body
  if (!isJsonObject(parsed)) return []
  const isProblem = typeof parsed.detail === 'string'
  // A problem of one entry is that entry.
  const items: unknown[] = Array.isArray(parsed.errors) ? parsed.errors : [isProblem && parsed]
  return items.flatMap((item) => toEntries(item, isProblem ? 'detail' : 'message')) as never
}

/** Groups entries by their field. Those that have none stand under `''`. */
export function byField<Entry extends { field?: string }> (entries: readonly Entry[]): Record<string, Entry[]> {
  // Without a prototype, '__proto__' and 'constructor' are keys like any other.
  const groups: Record<string, Entry[]> = Object.create(null)
  for (const entry of entries) {
    const field = entry.field ?? ''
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
  if (typeof part === 'string') entry.in = part as ClientEntry['in']
  if (isJsonObject(args)) entry.arguments = args
  return [entry]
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
