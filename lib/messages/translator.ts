// Chooses the language of a reply, and gives texts in it.
import type { EntryDraft, ErrorContext, LocalText, Texts, TitleSubject } from '../../types/internal'
import { ask } from '../callbacks'
import { httpCode } from '../codes'
import type { Settings } from '../options'
import { builtInPhrase, inForm, phraseIn, textIn, type Language } from './language'
import type { Languages } from './languages'
import { findMessage, findTemplate } from './lookup'
import { preparedMessage } from './prepared'

export interface Translator extends Texts {
  readonly defaultLocale: string
  chooseLocale (context: ErrorContext): string
  isMultilingual (): boolean
  /** Set where the app's i18next has a format or a post-processor. */
  readonly hasPlugins: boolean
  /** It is another object once its texts have changed. With a context, it has the labels of the route. */
  languageOf (locale: string, context?: ErrorContext): Language
  /** `triedKeys` collects the keys that were looked up. */
  message (entry: EntryDraft, status: number, language: Language, triedKeys?: string[]): LocalText
  /** The text that a code would get, with its placeholders unfilled. */
  template (entry: EntryDraft, status: number, locale: string): LocalText
  /** A text that only the app can have, in that language or else in one that it falls back on. */
  appsText (key: string, locale: string): LocalText | undefined
}

export function createTranslator (settings: Settings, { offer, engine, defaultLocale }: Languages): Translator {
  const isMultilingual = (): boolean => offer().byLocale.size > 1

  function languageOf (locale: string, context?: ErrorContext): Language {
    const language = offer().byLocale.get(locale) ?? offer().default
    const hasNames = [language, ...language.fallbacks].some(({ stems }) => stems.has('labels') || stems.has('values'))
    const form = hasNames ? context?.labels ?? context?.request?.routeOptions?.config?.labels : undefined
    return typeof form === 'string' ? inForm(language, form) : language
  }

  function appsChoice (context: ErrorContext): string | undefined {
    if (settings.locale === undefined || context.request === undefined) return undefined
    return ask('the locale function', settings.locale, context.request, context)
  }

  return {
    defaultLocale,
    isMultilingual,
    hasPlugins: engine.hasPlugins,
    languageOf,
    chooseLocale (context) {
      if (!isMultilingual()) return defaultLocale
      const { negotiate } = offer()
      return negotiate(context.locale) ??
        negotiate(appsChoice(context)) ??
        negotiate(context.request?.headers['accept-language']) ??
        defaultLocale
    },
    message (entry, status, language, triedKeys) {
      const found = triedKeys === undefined
        ? preparedMessage(entry, language, engine)
        : findMessage(entry, language, engine, triedKeys)
      return found ?? statusPhrase(language, status)
    },
    template (entry, status, locale) {
      const language = languageOf(locale)
      return findTemplate(entry, language) ?? statusPhrase(language, status)
    },
    phrase: (key, locale) => phraseIn(languageOf(locale), key)!,
    appsText (key, locale) {
      const language = languageOf(locale)
      return [language, ...language.fallbacks].map(({ own }) => textIn(own, key)).find(Boolean)
    },
    title (subject, status, locale) {
      const language = languageOf(locale)
      const defined = subject.title ? { text: subject.title, locale: defaultLocale } : undefined
      const standIns = language.builtIn === undefined || defined !== undefined ? language.fallbacks : []
      const ofApp = [language, ...standIns].map((one) => titleIn(one, subject)).find(Boolean)
      return ofApp ?? defined ?? statusPhrase(language, status)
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
