// The localise stage: a draft and a language in, a message out.
import type { Draft, Texts } from '../../types/internal'
import { ANY_RULE } from '../errors/codes'
import { httpCode } from '../errors/statuses'
import { findText, type Catalogue } from './dictionary'
import { printDefined } from './engine'
import { appKeys, builtInKeys } from './keys'
import type { Language, Languages } from './languages'
import { fill, parseTemplate } from './template'
import { valuesOf } from './values'

export interface Localiser extends Texts {
  /** `tried` collects the keys that were looked up. */
  message (draft: Draft, status: number, locale: string, tried?: string[]): string
  /** The text that a code would get, with its placeholders unfilled. */
  template (draft: Draft, status: number, locale: string): string
}

/** One look for the text of a draft. */
interface Search {
  draft: Draft
  /** Whether the placeholders are to be filled. */
  filled: boolean
  tried: string[] | undefined
  /** Whether another draft of its kind might get another text. */
  varies: boolean
}

export function createLocaliser ({ offer, render, english }: Languages): Localiser {
  const languageOf = (locale: string): Language => offer().byLocale.get(locale) ?? offer().default

  function phraseIn (language: Language, key: string, own = true): string | undefined {
    const fallback = offer().default
    const text = (own || language.builtIn === undefined ? findText(language.own, key) : undefined) ??
      findText(language.builtIn ?? fallback.builtIn ?? english(), key)
    return text?.source
  }

  /** The text of the first key that gives one. */
  function first (search: Search, keys: readonly string[], catalogue: Catalogue, language: Language): string | undefined {
    const { draft, filled, tried } = search
    const count = draft.args.count ?? draft.violation?.count
    for (const key of keys) {
      tried?.push(`${catalogue.locale}:${key}${catalogue.builtIn ? ' (built in)' : ''}`)
      const text = findText(catalogue, key, count)
      if (text === undefined) continue
      // A variant is there for when its detail is known.
      const needsDetail = key.endsWith('/known')
      if (!filled && needsDetail) continue
      if (!filled) return text.source
      const values = valuesOf(draft, language, phraseIn)
      values.strict ||= catalogue.builtIn || needsDetail
      const result = render(text, values, catalogue, offer().default.own)
      search.varies ||= values.varies
      if (result) return result
    }
    return undefined
  }

  function appText (search: Search, builtIn: readonly string[], language: Language): string | undefined {
    const { draft } = search
    return isWorthTrying(draft.code, language, search) ? first(search, appKeys(draft, builtIn), language.own, language) : undefined
  }

  function writtenText ({ draft, filled }: Search, language: Language): string | undefined {
    if (!filled || !draft.template) return draft.template || draft.text || undefined
    const values = valuesOf(draft, language, phraseIn)
    return fill(parseTemplate(draft.template), (name) => printDefined(values.get(name), language.own), false) || undefined
  }

  /** The app may reword the built-in text of a rule, and that holds under any code. */
  function builtInText (search: Search, builtIn: readonly string[], language: Language): string | undefined {
    if (language.builtIn === undefined) return first(search, builtIn, language.own, language)
    for (const key of builtIn) {
      const reworded = key !== ANY_RULE && isWorthTrying(key, language, search) ? first(search, [key], language.own, language) : undefined
      if (reworded !== undefined) return reworded
    }
    return first(search, builtIn, language.builtIn, language)
  }

  function choose (search: Search, status: number, language: Language): string {
    const fallback = offer().default
    const builtIn = builtInKeys(search.draft)
    // A built-in text in the right language beats the app's in the wrong one.
    const staysInLanguage = language === fallback || (builtIn.length > 0 && language.builtIn !== undefined)

    return appText(search, builtIn, language) ??
      (staysInLanguage ? undefined : appText(search, builtIn, fallback)) ??
      writtenText(search, language) ??
      builtInText(search, builtIn, language) ??
      (language.builtIn === undefined ? builtInText(search, builtIn, fallback) ?? first(search, builtIn, english(), language) : undefined) ??
      phraseIn(language, httpCode(status), false)!
  }

  function compose (draft: Draft, status: number, language: Language, tried: string[] | undefined): string {
    const search = { draft, filled: true, tried, varies: false }
    const message = choose(search, status, language)
    if (!search.varies && tried === undefined) draft.memo?.messages.set(language, message)
    return message
  }

  return {
    message (draft, status, locale, tried) {
      const language = languageOf(locale)
      return draft.memo?.messages.get(language) ?? compose(draft, status, language, tried)
    },
    template: (draft, status, locale) => choose({ draft, filled: false, tried: undefined, varies: false }, status, languageOf(locale)),
    phrase: (key, locale) => phraseIn(languageOf(locale), key)!,
    title (code, status, locale) {
      const language = languageOf(locale)
      const title = findText(language.own, `titles.${code}`) ?? (language.builtIn === undefined ? findText(offer().default.own, `titles.${code}`) : undefined)
      return title?.source ?? phraseIn(language, httpCode(status), false)!
    }
  }
}

/** With `debug` every key is tried, since the list of them tells the app which it could add. */
function isWorthTrying (prefix: string, { prefixes }: Language, { tried }: Search): boolean {
  return tried !== undefined || prefixes.has(prefix)
}
