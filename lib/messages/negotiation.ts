// RFC 4647 lookup over Accept-Language (RFC 9110, section 12.5.4).
import { lineage } from './language-tag'

const range = /^\s*(\*|[a-z]{1,8}(?:[-_][a-z\d]{1,8}){0,8})\s*(?:;\s*q\s*=\s*(0(?:\.\d*)?|1(?:\.0*)?)\s*)?$/
const MAX_HEADER = 1024
const MAX_REMEMBERED = 256

/** Returns the best language on offer, or `undefined` where the header prefers none to the default. */
export type Negotiate = (header: unknown) => string | undefined

export function createNegotiation (offered: string[], defaultLocale: string): Negotiate {
  const byTag = new Map(offered.map((locale) => [locale.toLowerCase(), locale]))
  // Browsers send few distinct headers. A client that makes up new ones only empties this.
  const remembered = new Map<string, string | null>()

  function lookup (header: string): string | undefined {
    const ranges = header.toLowerCase().split(',').flatMap((item) => {
      const match = range.exec(item)
      return match === null ? [] : { tag: match[1]!.replaceAll('_', '-'), weight: Number(match[2] ?? 1) }
    }).sort((a, b) => b.weight - a.weight)

    // The most specific range that covers a tag decides, so 'de-CH, de;q=0' refuses all German but the Swiss.
    const refused = (locale: string): boolean =>
      lineage(locale.toLowerCase()).map((tag) => ranges.findLast((other) => other.tag === tag)).find(Boolean)?.weight === 0

    for (const { tag, weight } of ranges) {
      const found = weight === 0 ? undefined : lineage(tag).map((shorter) => byTag.get(shorter)).find((locale) => locale !== undefined && !refused(locale))
      if (found !== undefined) return found
    }
    const anyOther = ranges.some(({ tag, weight }) => tag === '*' && weight > 0)
    return anyOther && refused(defaultLocale) ? offered.find((locale) => !refused(locale)) : undefined
  }

  function recall (header: string): string | undefined {
    if (header.length > MAX_HEADER) return lookup(header.slice(0, header.lastIndexOf(',', MAX_HEADER) + 1))
    let locale = remembered.get(header)
    if (locale === undefined) {
      if (remembered.size === MAX_REMEMBERED) remembered.clear()
      remembered.set(header, locale = lookup(header) ?? null)
    }
    return locale ?? undefined
  }

  // To compare a header with the one before is quicker than to hash it.
  let latestHeader = ''
  let latestLocale: string | undefined
  return (header) => {
    if (typeof header !== 'string') return undefined
    if (header !== latestHeader) latestLocale = recall(latestHeader = header)
    return latestLocale
  }
}
