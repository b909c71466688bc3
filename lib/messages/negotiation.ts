// Chooses a language by Accept-Language (RFC 9110, section 12.5.4).
import { maximize, shorterTags } from '../http/language-tag'

interface LanguageRange {
  readonly tag: string
  readonly weight: number
}

const rangeSyntax = /^\s*(\*|[a-z]{1,8}(?:[-_][a-z\d]{1,8}){0,8})\s*(?:;\s*q\s*=\s*(0(?:\.\d*)?|1(?:\.0*)?)\s*)?$/
const MAX_HEADER = 1024
const MAX_REMEMBERED = 256

/** Returns the best language on offer, or `undefined` where the header prefers none to the default. */
export type Negotiate = (header: unknown) => string | undefined

export function createNegotiation (offered: string[], defaultLocale: string): Negotiate {
  // Browsers send few distinct headers. A client that makes up new ones only empties this.
  const remembered = new Map<string, string | null>()

  function lookup (header: string): string | undefined {
    const ranges = parseRanges(header)
    const acceptable = offered.filter((locale) => !isRefused(locale, ranges))
    const wanted = ranges.filter(({ weight }) => weight > 0)
    for (const { tag } of wanted) {
      const found = match(tag, acceptable)
      if (found !== undefined) return found
    }
    const takesAnyOther = wanted.some(({ tag }) => tag === '*')
    return takesAnyOther && !acceptable.includes(defaultLocale) ? acceptable[0] : undefined
  }

  return (header) => {
    if (typeof header !== 'string') return undefined
    if (header.length > MAX_HEADER) return lookup(header.slice(0, header.lastIndexOf(',', MAX_HEADER) + 1))
    let locale = remembered.get(header)
    if (locale === undefined) {
      locale = lookup(header) ?? null
      if (remembered.size === MAX_REMEMBERED) remembered.clear()
      remembered.set(header, locale)
    }
    return locale ?? undefined
  }
}

/** In lower case, the heaviest first. */
function parseRanges (header: string): LanguageRange[] {
  const ranges: LanguageRange[] = []
  for (const item of header.toLowerCase().split(',')) {
    const [, tag, weight = 1] = rangeSyntax.exec(item) ?? []
    if (tag !== undefined) ranges.push({ tag: tag.replaceAll('_', '-'), weight: Number(weight) })
  }
  return ranges.sort((a, b) => b.weight - a.weight)
}

/** The most specific range that covers a tag decides, so 'de-CH, de;q=0' refuses all German but the Swiss. */
function isRefused (locale: string, ranges: LanguageRange[]): boolean {
  const covering = shorterTags(locale.toLowerCase()).map((tag) => ranges.findLast((range) => range.tag === tag))
  return covering.find(Boolean)?.weight === 0
}

/** The tag itself, then a shorter one, then a sibling; but never one in another script. */
function match (tag: string, locales: string[]): string | undefined {
  const tags = shorterTags(tag)
  const relatives = locales.filter((locale) => locale.split('-')[0] === tags.at(-1))
  const exact = relatives.find((locale) => locale.toLowerCase() === tag)
  if (exact !== undefined || relatives.length === 0) return exact

  const { script, region } = maximize(tag)
  const readable = relatives.filter((locale) => maximize(locale).script === script)
  const shorter = tags.map((one) => readable.find((locale) => locale.toLowerCase() === one)).find(Boolean)
  const hasNoRegion = (locale: string): boolean => new Intl.Locale(locale).region === undefined
  return shorter ??
    readable.find((locale) => !hasNoRegion(locale) && maximize(locale).region === region) ??
    readable.find(hasNoRegion) ??
    readable[0]
}
