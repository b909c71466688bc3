// What the message check tells whoever translates. None of it stops start-up.
import { englishDictionary } from '../messages/built-in'
import { findText, formsIn } from '../messages/dictionary'
import { prefixesOf, withoutPlural } from '../messages/keys'
import type { Language } from '../messages/language'
import { suggestion } from '../typos'
import type { Declarations } from './code-info'
import type { KnownFields } from './fields'

const ownKeys = ({ own }: Language): string[] => [...own.texts].filter(([, { plain }]) => plain).map(([key]) => key)

/** The default language may call its fields by their names, and so may one that the app does not translate into. */
export function lackingLabels (languages: readonly Language[]): string[] {
  const labelsOf = (language: Language): string[] => ownKeys(language).filter((key) => key.startsWith('labels.'))
  const labels = new Set(languages.flatMap(labelsOf))
  const labelled = languages.filter((language) => {
    return labelsOf(language).length > 0 || (language.isGiven && language.own.locale !== language.defaultLocale)
  })
  return labelled.flatMap(({ own }) => [...labels].flatMap((key) => {
    const isThere = [key, `labels.*${key.slice(key.lastIndexOf('.'))}`].some((one) => findText(own, one))
    return isThere ? [] : `'${key}' has no text in '${own.locale}'`
  }))
}

export function lackingPlurals ({ own }: Language, declarations: Declarations): string[] {
  // A code may itself end as a plural key does.
  const counted = [...own.texts].filter(([key, { plain, one, other, ...rest }]) => {
    const hasForms = one !== undefined
      ? !declarations.has(`${key}_one`)
      : other !== undefined && Object.keys(rest).length > 0
    return plain === undefined && hasForms
  })
  if (counted.length === 0) return []
  const needed = formsIn(own.pluralOf)
  return counted.flatMap(([key, forms]) => {
    const lacking = needed.filter((form) => forms[form] === undefined).map((form) => `_${form}`)
    return lacking.length === 0 ? [] : `'${key}' in '${own.locale}' lacks the plural form ${lacking.join(' and ')}`
  })
}

/** Before version 21, i18next numbered the forms of a language that has not two. */
export function olderPlurals (language: Language, declarations: Declarations): string[] {
  const { texts, locale, pluralOf } = language.own
  return ownKeys(language).filter((key) => {
    if (key.endsWith('_plural')) return texts.has(key.slice(0, -'_plural'.length)) && formsIn(pluralOf).length !== 2
    const sources = [key, key.replace(/0$/, '1')].map((one) => texts.get(one)?.plain?.source ?? '')
    const isCounted = declarations.has(key.slice(0, -2)) || sources.some((source) => /\{[{ ]*count\b/.test(source))
    return key.endsWith('_0') && isCounted
  }).filter((key) => !declarations.has(key)).map((key) => {
    const forms = formsIn(pluralOf).map((form) => `_${form}`).join(', ')
    return `'${key}' in '${locale}' is a plural form of an older i18next, which is not read: write ${forms}`
  })
}

export function emptyForms (forms: string[], languages: readonly Language[]): string[] {
  const hasNames = (form: string): boolean =>
    languages.some(({ stems }) => stems.has(`labels.${form}`) || stems.has(`values.${form}`))
  const empty = forms.filter((form) => !hasNames(form))
  return empty.map((form) => `a route has config.labels '${form}', but no key starts with 'labels.${form}.'`)
}

/** An app may raise any code without declaring it, so a key counts as misspelt only where it is near a built-in one. */
export function strayKeys (
  language: Language,
  declarations: Declarations,
  fields: () => KnownFields | undefined,
  forms: string[]
): string[] {
  /** The field as it is written, and without the name of a form. */
  const readingsOf = (field: string): string[] =>
    [field, ...forms.filter((form) => field.startsWith(`${form}.`)).map((form) => field.slice(form.length + 1))]
  const isKnown = (field: string): boolean => readingsOf(field).some((one) => fields()?.has(one))

  return ownKeys(language).flatMap((key) => {
    const where = `'${key}' in '${language.own.locale}'`
    const stem = withoutPlural(key.replace(/_plural$/, ''))
    if (declarations.has(key) || declarations.has(stem)) return []
    const builtIn = englishDictionary().texts
    if (builtIn.has(stem)) return []

    const code = prefixesOf(stem).find((prefix) => declarations.has(prefix))
    const isOfRule = code !== undefined && stem[code.length] === '.' &&
      declarations.get(code)!.every(({ violation }) => violation)
    if (isOfRule) return unknownField(where, stem.slice(code.length + 1), fields())
    if (key.startsWith('labels.')) {
      const field = key.slice('labels.'.length)
      return isKnown(field) ? [] : unknownField(where, readingsOf(field).at(-1)!, fields())
    }
    if (key.startsWith('values.')) {
      // A member may have dots of its own.
      const candidates = prefixesOf(key.slice('values.'.length)).slice(1)
      return candidates.some(isKnown) ? [] : unknownField(where, candidates[0] ?? '', fields())
    }
    const isNearBuiltIn = code === undefined
      ? /^(validation|web|security|data|upstream|http)\./.test(key)
      : stem[code.length] === '/'
    const hint = isNearBuiltIn
      ? prefixesOf(stem).map((prefix) => suggestion(prefix, builtIn.keys(), 2)).find(Boolean)
      : ''
    return hint ? `${where} matches no built-in code or text${hint}` : []
  })
}

function unknownField (where: string, key: string, fields: KnownFields | undefined): string[] {
  return fields === undefined || fields.has(key)
    ? []
    : [`${where} matches no field of a route's schema${fields.hint(key)}`]
}
