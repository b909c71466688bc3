// Chooses the language of a reply, and gives texts in it.
import type { EntryDraft, ErrorContext, LocalText, Texts, TitleSubject } from '../../types/internal'
import { ask } from '../callbacks'
import { httpCode } from '../codes'
import type { Settings } from '../options'
import { builtInPhrase, phraseIn, textIn, type Language, type Languages } from './languages'
import { findMessage, findTemplate } from './lookup'
import { preparedMessage } from './prepared'

export interface Translator extends Texts {
  readonly defaultLocale: string
  chooseLocale (context: ErrorContext): string
  isMultilingual (): boolean
  /** Stands for the texts of a language, and is another object once they have changed. */
  textsOf (locale: string): object
  /** `triedKeys` collects the keys that were looked up. */
  message (entry: EntryDraft, status: number, locale: string, triedKeys?: string[]): LocalText
  /** The text that a code would get, with its placeholders unfilled. */
  template (entry: EntryDraft, status: number, locale: string): LocalText
  /** A text that only the app can have, in that language or else in the default one. */
  appsText (key: string, locale: string): LocalText | undefined
}

export function createTranslator (settings: Settings, { offer, render, defaultLocale }: Languages): Translator {
  const languageOf = (locale: string): Language => offer().byLocale.get(locale) ?? offer().default
  const isMultilingual = (): boolean => offer().byLocale.size > 1

  function appsChoice (context: ErrorContext): string | undefined {
    if (settings.locale === undefined || context.request === undefined) return undefined
    return ask('the locale function', settings.locale, context.request, context)
  }

  return {
    defaultLocale,
    isMultilingual,
    textsOf: languageOf,
    chooseLocale (context) {
      if (!isMultilingual()) return defaultLocale
      const { negotiate } = offer()
      return negotiate(context.locale) ??
        negotiate(appsChoice(context)) ??
        negotiate(context.request?.headers['accept-language']) ??
        defaultLocale
    },
    message (entry, status, locale, triedKeys) {
      const language = languageOf(locale)
      const found = triedKeys === undefined
        ? preparedMessage(entry, language, render)
        : findMessage(entry, language, render, triedKeys)
      return found ?? statusPhrase(language, status)
    },
    template (entry, status, locale) {
      const language = languageOf(locale)
      return findTemplate(entry, language) ?? statusPhrase(language, status)
    },
    phrase: (key, locale) => phraseIn(languageOf(locale), key)!,
    appsText: (key, locale) => textIn(languageOf(locale).own, key) ?? textIn(offer().default.own, key),
    title (subject, status, locale) {
      const language = languageOf(locale)
      const defined = subject.title ? { text: subject.title, locale: defaultLocale } : undefined
      const standIn = language.builtIn === undefined || defined !== undefined ? language.fallback : undefined
      const ofApp = titleIn(language, subject) ?? (standIn && titleIn(standIn, subject)) ?? defined
      return ofApp ?? statusPhrase(language, status)
    }
  }
}

function titleIn ({ own }: Language, { code, mappingKey }: TitleSubject): LocalText | undefined {
  const ofMapping = mappingKey === undefined ? undefined : textIn(own, `titles.${mappingKey}`)
  return ofMapping ?? textIn(own, `titles.${code}`)
}

/** The app's text for an `http.*` code is that code's message, so it stands in only where there is no phrase. */
function statusPhrase (language: Language, status: number): LocalText {
  const phrase = language.builtIn === undefined ? phraseIn : builtInPhrase
  return phrase(language, httpCode(status))!
}
