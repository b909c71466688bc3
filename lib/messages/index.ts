// The localise stage: a draft and a language in, a message out.
import type { Draft, Texts } from '../../types/internal'
import { ANY_RULE } from '../errors/codes'
import { httpCode } from '../errors/statuses'
import { findText, type Catalogue } from './catalogue'
import { printDefined, type Values } from './engine'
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

/** Looks for the first of some keys that gives a text. */
type Search = (keys: readonly string[], catalogue: Catalogue | undefined, language: Language) => string | undefined

export function createLocaliser ({ offer, render, english }: Languages): Localiser {
  const languageOf = (locale: string): Language => offer().byLocale.get(locale) ?? offer().default

  function phraseIn (language: Language, key: string, own: boolean): string | undefined {
    const fallback = offer().default
    const text = (own || language.builtIn === undefined ? findText(language.own, key) : undefined) ??
      findText(language.builtIn ?? fallback.builtIn ?? english(), key)
    return text?.source
  }

  function choose (draft: Draft, status: number, language: Language, search: Search, written: () => string | undefined): string {
    const fallback = offer().default
    const builtIn = builtInKeys(draft)
    const keys = appKeys(draft, builtIn)
    // The app may reword the built-in text of a rule, and that holds under any code.
    const reworded = (of: Language): readonly string[] => of.builtIn === undefined ? builtIn : builtIn.filter((key) => key !== ANY_RULE && !keys.includes(key))
    const builtInOf = (of: Language): string | undefined => search(reworded(of), of.own, of) ?? search(builtIn, of.builtIn, of)
    // A built-in text in the right language beats the app's in the wrong one.
    const staysInLanguage = language === fallback || (builtIn.length > 0 && language.builtIn !== undefined)

    return search(keys, language.own, language) ??
      (staysInLanguage ? undefined : search(keys, fallback.own, fallback)) ??
      written() ??
      builtInOf(language) ??
      (language.builtIn === undefined ? builtInOf(fallback) ?? search(builtIn, english(), language) : undefined) ??
      phraseIn(language, httpCode(status), false)!
  }

  function message (draft: Draft, status: number, locale: string, tried?: string[]): string {
    const language = languageOf(locale)
    const count = draft.args.count ?? draft.violation?.count
    const valuesIn = (of: Language): Values => valuesOf(draft, of.own, (key) => phraseIn(of, key, true))

    const search: Search = (keys, catalogue, of) => {
      if (catalogue === undefined || (catalogue.texts.size === 0 && tried === undefined)) return undefined
      for (const key of keys) {
        tried?.push(`${catalogue.locale}:${key}${catalogue.builtIn ? ' (built in)' : ''}`)
        const text = findText(catalogue, key, count)
        if (text === undefined) continue
        const values = valuesIn(of)
        // A variant is there for when its detail is known.
        values.strict ||= catalogue.builtIn || key.endsWith('/known')
        const result = render(text, values, catalogue, offer().default.own)
        if (result) return result
      }
      return undefined
    }

    return choose(draft, status, language, search, () => {
      if (!draft.template) return draft.text || undefined
      const values = valuesIn(language)
      return fill(parseTemplate(draft.template), (name) => printDefined(values.get(name), language.own), false) || undefined
    })
  }

  const unfilled: Search = (keys, catalogue) => catalogue && keys.filter((key) => !key.endsWith('/known')).map((key) => findText(catalogue, key)?.source).find(Boolean)

  return {
    message,
    template: (draft, status, locale) => choose(draft, status, languageOf(locale), unfilled, () => draft.template),
    phrase: (key, locale) => phraseIn(languageOf(locale), key, true)!,
    title (code, status, locale) {
      const language = languageOf(locale)
      const title = findText(language.own, `titles.${code}`) ?? (language.builtIn === undefined ? findText(offer().default.own, `titles.${code}`) : undefined)
      return title?.source ?? phraseIn(language, httpCode(status), false)!
    }
  }
}
