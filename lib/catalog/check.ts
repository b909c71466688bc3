// The message check: mistakes in the app's texts that would otherwise show only when the error happens.
import { httpCodes, isBuiltInCode } from '../codes'
import { findText } from '../messages/dictionary'
import { prefixesOf, withoutPlural } from '../messages/keys'
import type { Language } from '../messages/language'
import type { Languages } from '../messages/languages'
import { originOf } from '../messages/lookup'
import { placeholdersOf } from '../template'
import { suggestion } from '../typos'
import { builtInCodes, mergeCodes, type CodeInfo, type Declarations } from './code-info'
import { knownFields, type KnownFields } from './fields'
import { strayKeywords } from './own-codes'
import { lackingRuleKeys } from './rule-keys'
import { emptyForms, lackingLabels, lackingPlurals, olderPlurals, strayKeys } from './translations'
import { foreignSyntax, severalStatuses, shiftingPositions, untranslatedBuiltIns } from './warnings'
import type { Catalog } from './index'

// What the template of a violation may use, though its code does not list it
const violationValues = ['count', 'alternatives', 'kinds', 'misspelt', 'other', 'maxContains']

export interface CheckResult {
  readonly problems: string[]
  /** These never stop start-up. */
  readonly warnings: string[]
}

/** A text of the app's, with the declarations of the code that it belongs to. */
interface CheckedText {
  readonly where: string
  readonly source: string
  readonly owner: CodeInfo[] | undefined
}

export function checkMessages (catalog: Catalog, { offer, engine }: Languages): CheckResult {
  const languages = [...offer().byLocale.values()]
  const { settings } = catalog
  const appCodes = catalog.appCodes()
  const builtIns = mergeCodes(builtInCodes(settings), settings)
  const declarations = new Map<string, CodeInfo[]>()
  for (const info of [...builtIns, ...appCodes]) {
    declarations.set(info.code, [...(declarations.get(info.code) ?? []), info])
  }
  const warnings = [...declarations].flatMap(([code, infos]) => severalStatuses(code, infos))
  const problems: string[] = []

  /** A code of a schema that has no text in any language is meant to keep the built-in text of its rule. */
  function needsText (info: CodeInfo, { builtIn }: Language): boolean {
    const isOptional = info.violation === true && builtIn !== undefined && settings.checkMessages !== 'throw'
    return !isOptional || languages.some((language) => hasText(info, language))
  }

  function checkText ({ where, source, owner }: CheckedText): void {
    warnings.push(...foreignSyntax(where, engine.prefix === '__' ? source.replaceAll('__', '') : source))
    if (owner === undefined) return
    problems.push(...badPlaceholders(where, source, owner))
    warnings.push(...shiftingPositions(where, source, owner))
  }

  for (const { code, template } of appCodes) {
    if (template) checkText({ where: `the message of '${code}'`, source: template, owner: declarations.get(code) })
  }
  for (const { code, mappingKey } of [...builtIns, ...appCodes]) {
    if (mappingKey !== undefined && !declarations.has(mappingKey)) declarations.set(mappingKey, declarations.get(code)!)
  }
  const forms = catalog.forms()
  let fields: { known: KnownFields | undefined } | undefined
  const fieldsOfRoutes = (): KnownFields | undefined => (fields ??= { known: knownFields(catalog.schemas()) }).known
  warnings.push(...strayKeywords(catalog.schemas()), ...lackingLabels(languages))
  warnings.push(...emptyForms(forms, languages), ...lackingRuleKeys(catalog.schemas(), languages))
  for (const language of languages) {
    const { locale } = language.own
    warnings.push(...untranslatedBuiltIns(language, builtIns), ...lackingPlurals(language, declarations))
    warnings.push(...olderPlurals(language, declarations), ...strayKeys(language, declarations, fieldsOfRoutes, forms))
    for (const info of appCodes.filter((one) => needsText(one, language))) {
      if (!hasText(info, language)) problems.push(`'${info.code}' has no text in '${locale}'`)
    }
    for (const [key, { plain }] of language.own.texts) {
      // The syntax of a format plugin is its own to judge.
      if (plain === undefined || engine.hasFormat) continue
      const where = `'${key}' in '${locale}'`
      checkText({ where, source: plain.source, owner: ownerOf(key, declarations) })
      const dangling = engine.danglingKeys(plain.source, originOf(key, language, language))
      warnings.push(...dangling.map((nested) => `${where} nests '${nested}', which has no text`))
    }
  }
  return { problems: [...new Set(problems)], warnings: [...new Set(warnings)] }
}

/** The declarations of the code that a key belongs to. */
function ownerOf (key: string, declarations: Declarations): CodeInfo[] | undefined {
  const candidates = prefixesOf(key).flatMap((prefix) => [prefix, withoutPlural(prefix)])
  return candidates.map((code) => declarations.get(code)).find(Boolean)
}

function hasText (info: CodeInfo, language: Language): boolean {
  const { code, formerCode = code, mappingKey = code, template, violation } = info
  const readable = [language, ...language.fallbacks.slice(0, language.followed)]
  // i18next's fallbackLng is the app's own choice, but mostly it names the default language.
  const chosen = readable.filter(({ own }, index) => index === 0 || own.locale !== language.defaultLocale)
  if (chosen.some(({ own }) => [code, mappingKey].some((key) => findText(own, key)))) return true
  // A code of a schema is always about a field, so a text for that field will do.
  if (violation === true && (language.own.texts.has(code) || language.stems.has(code))) return true
  const isDefault = language.own.locale === language.defaultLocale
  if (isDefault && template !== undefined) return true
  const isOurs = [code, formerCode].some((one) => isBuiltInCode(one) || httpCodes.has(one))
  return isOurs && language.builtIn !== undefined
}

function badPlaceholders (where: string, source: string, declarations: CodeInfo[]): string[] {
  if (declarations.some(({ open }) => open)) return []
  const args = [...new Set(declarations.flatMap((info) => info.args))]
  const isViolation = declarations.some(({ violation }) => violation)
  const readable = [args.includes('max_size') && 'size', args.includes('retry_after') && 'wait'].filter(Boolean)
  const derived = ['label', 'subject', 'position', ...readable as string[], ...(isViolation ? violationValues : [])]
  const names = [...args, ...derived]
  const isExposed = (name: string): boolean => names.includes(name) || (isPosition(name) && Number(name) < args.length)

  function hintFor (name: string): string {
    if (args.length === 0) return ': it has no arguments'
    if (isPosition(name)) return `: it has ${args.length}`
    return suggestion(name, names) || suggestion(name, args, 8) || `: it has ${args.join(', ')}`
  }

  return placeholdersOf(source)
    .filter((name) => !isExposed(name))
    .map((name) => `${where} uses {${name}}, which the code does not expose${hintFor(name)}`)
}

function isPosition (name: string): boolean {
  return /^\d+$/.test(name)
}
