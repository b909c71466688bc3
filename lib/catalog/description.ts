import type { LocalText } from '../../types/internal'
import type { Translator } from '../messages/translator'
import type { CodeInfo } from './code-info'

/** Why an error happens and what to do: from the app's messages, from its definition, or else ours. */
export function descriptionOf (info: CodeInfo, locale: string, translator: Translator): LocalText | undefined {
  const { code, formerCode = code, description } = info
  const translated = translator.appsText(`descriptions.${code}`, locale)
  if (translated !== undefined) return translated
  if (description) return { text: description, locale: translator.defaultLocale }

  const builtIn: Record<string, string> = require('./descriptions.json')
  // An app's own keywords give further validation.* codes.
  const key = [code, formerCode].find((name) => Object.hasOwn(builtIn, name)) ??
    (info.builtInKeys?.[0] === formerCode ? 'validation.custom' : undefined)
  return key === undefined ? undefined : { text: builtIn[key]!, locale: 'en' }
}
