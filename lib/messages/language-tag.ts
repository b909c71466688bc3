import { SetupError } from '../errors/setup-error'

/** `pt_br` as `pt-BR`, or `undefined` for what is no language tag. */
export function canonicalTag (tag: string): string | undefined {
  const hyphenated = tag.replaceAll('_', '-')
  // The first use of Intl costs milliseconds, which most apps need not spend at start-up.
  if (/^[a-z]{2}$/.test(hyphenated)) return hyphenated
  try {
    return /^[a-z]{2,3}(-|$)/i.test(hyphenated) ? Intl.getCanonicalLocales(hyphenated)[0] : undefined
  } catch {
    return undefined
  }
}

export function requireTag (tag: string, option: string): string {
  const canonical = canonicalTag(tag)
  if (canonical !== undefined) return canonical
  throw new SetupError(`option '${option}' has '${tag}', which is no language tag such as 'en' or 'pt-BR'`)
}

/** `zh-Hant-TW`, `zh-Hant`, `zh` */
export function lineage (tag: string): string[] {
  return tag.split('-').map((_, index, subtags) => subtags.slice(0, subtags.length - index).join('-'))
}
