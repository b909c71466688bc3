// Chooses a language by Accept-Language (RFC 9110, section 12.5.4).
import { baseLanguage, lineage, maximize, modernTag, shorterTags } from './language-tag'

interface LanguageRange {
  readonly tag: string
  readonly weight: number
}

/** A language on offer, with its likely script and region. */
interface OfferedTag {
  readonly locale: string
  readonly script: string | undefined
  readonly region: string | undefined
  /** Whether the tag itself names that region. */
  readonly isRegional: boolean
}

const rangeSyntax = /^\s*(\*|[a-z]{1,8}(?:[-_][a-z\d]{1,8}){0,8})\s*(?:;\s*q\s*=\s*(0(?:\.\d*)?|1(?:\.0*)?)\s*)?$/
// Norwegian has two written forms, and a tag for either.
const kin = new Map([['nb', ['no']], ['nn', ['no']], ['no', ['nb', 'nn']]])
const MAX_HEADER = 1024
const MAX_REMEMBERED = 256
// Asking Intl for the script of a range is slow.
const MAX_RELATED_RANGES = 10
const seeds = [Math.random() * 2 ** 32 | 0, Math.random() * 2 ** 32 | 0] as const

/** Returns the best language on offer, or `undefined` where the header prefers none to the default. */
export type Negotiate = (header: unknown) => string | undefined

export function createNegotiation (offered: string[], defaultLocale: string): Negotiate {
  // Browsers send few distinct headers. A client that makes up new ones only empties this.
  const remembered = new Map<number, string | null>()
  const languages = new Set(offered.map(baseLanguage))
  // The first use of Intl costs milliseconds, so this waits for it.
  let described: OfferedTag[] | undefined

  function match (tag: string, acceptable: string[]): string | undefined {
    const exact = acceptable.find((locale) => locale.toLowerCase() === tag)
    if (exact !== undefined) return exact
    described ??= offered.map(describe)
    return nearest(tag, described.filter(({ locale }) => acceptable.includes(locale)))?.locale
  }

  function lookup (header: string): string | undefined {
    const ranges = parseRanges(header)
    const acceptable = offered.filter((locale) => !isRefused(locale, ranges))
    const wanted = ranges.filter(({ weight }) => weight > 0)
    const related = wanted.filter(({ tag }) => tag === '*' || languages.has(baseLanguage(tag)))
      .slice(0, MAX_RELATED_RANGES)
    // `*` stands for the languages that no other range names, and yields to one that is named with the same weight.
    const named = related.filter(({ tag }) => tag !== '*').map((range) => {
      return { ...range, found: match(range.tag, acceptable) }
    })
    const best = named.find(({ found }) => found !== undefined)
    const any = related.find(({ tag }) => tag === '*')
    if (any === undefined || (best !== undefined && best.weight >= any.weight)) return best?.found
    const others = acceptable.filter((locale) => !named.some(({ found }) => found === locale))
    if (!others.includes(defaultLocale)) return others[0] ?? best?.found
    return best && defaultLocale
  }

  return (header) => {
    if (typeof header !== 'string') return undefined
    if (header.length > MAX_HEADER) return lookup(header.slice(0, header.lastIndexOf(',', MAX_HEADER) + 1))
    const digest = digestOf(header)
    let locale = remembered.get(digest)
    if (locale === undefined) {
      locale = lookup(header) ?? null
      if (remembered.size === MAX_REMEMBERED) remembered.clear()
      remembered.set(digest, locale)
    }
    return locale ?? undefined
  }
}

/** The tags whose texts a locale has, nearest first. Where none of its own has any, it finds a sibling. */
export function textTagsOf (locale: string, available: string[]): string[] {
  const own = lineage(locale)
  const sibling = available.length === 0 || own.some((tag) => available.includes(tag))
    ? undefined
    : createNegotiation(available, locale)(locale)
  return sibling === undefined ? own : [...new Set([...own, ...lineage(sibling)])]
}

/** 53 bits for a header, so that no text of a request is kept. The seeds keep a client from aiming at one. */
function digestOf (header: string): number {
  let [low, high] = seeds
  for (let index = 0; index < header.length; index++) {
    low = Math.imul(low ^ low >>> 15 ^ header.charCodeAt(index), 0x85ebca6b)
    high = Math.imul(high ^ high >>> 13 ^ header.charCodeAt(index), 0xc2b2ae35)
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0)
}

/** In lower case, the heaviest first. */
function parseRanges (header: string): LanguageRange[] {
  const ranges: LanguageRange[] = []
  for (const item of header.toLowerCase().split(',')) {
    const [, tag, weight = 1] = rangeSyntax.exec(item) ?? []
    if (tag === undefined) continue
    const modern = modernTag(tag.replaceAll('_', '-'))
    const others = Number(weight) > 0 ? kin.get(baseLanguage(modern)) ?? [] : []
    ranges.push(...[modern, ...others].map((one) => ({ tag: one, weight: Number(weight) })))
  }
  return ranges.sort((a, b) => b.weight - a.weight)
}

/** The most specific range that covers a tag decides, so 'de-CH, de;q=0' refuses all German but the Swiss. */
function isRefused (locale: string, ranges: LanguageRange[]): boolean {
  const covering = shorterTags(locale.toLowerCase()).map((tag) => ranges.findLast((range) => range.tag === tag))
  return covering.find(Boolean)?.weight === 0
}

function describe (locale: string): OfferedTag {
  const { script, region } = maximize(locale)
  return { locale, script, region, isRegional: new Intl.Locale(locale).region !== undefined }
}

/** A shorter tag, then a sibling; but never one in another script. */
function nearest (tag: string, candidates: OfferedTag[]): OfferedTag | undefined {
  const { script, region } = maximize(tag)
  const language = baseLanguage(tag)
  const readable = candidates.filter((one) => baseLanguage(one.locale) === language && one.script === script)
  const shorter = shorterTags(tag).map((name) => readable.find((one) => one.locale.toLowerCase() === name))
  return shorter.find(Boolean) ??
    readable.find((one) => one.isRegional && one.region === region) ??
    readable.find((one) => !one.isRegional) ??
    readable[0]
}
