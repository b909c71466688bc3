import { baseLanguage, canonicalTag } from '../language-tag'

// The first use of Intl costs milliseconds, so this waits for it.
let languageNames: Intl.DisplayNames | undefined

/** The language that the pattern's group finds in a file's name. */
export function localeIn (name: string, pattern: RegExp): string | undefined {
  const tag = canonicalTag(pattern.exec(name)?.[1] ?? '')
  languageNames ??= new Intl.DisplayNames('en', { type: 'language', fallback: 'none' })
  // 'app.json' has the form of a tag too.
  const isLanguage = tag !== undefined && languageNames.of(baseLanguage(tag)) !== undefined
  return isLanguage ? tag : undefined
}
