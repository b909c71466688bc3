import { baseLanguage, canonicalTag } from '../language-tag'

const languageNames = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' })

/** The language that the pattern's group finds in a file's name. */
export function localeIn (name: string, pattern: RegExp): string | undefined {
  const tag = canonicalTag(pattern.exec(name)?.[1] ?? '')
  // 'app.json' has the form of a tag too.
  const isLanguage = tag !== undefined && languageNames.of(baseLanguage(tag)) !== undefined
  return isLanguage ? tag : undefined
}
