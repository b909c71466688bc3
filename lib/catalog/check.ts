// The message check: mistakes in the app's texts that would otherwise show only when the error happens.
import { isBuiltInCode } from '../errors/codes'
import { suggestion } from '../errors/setup-error'
import { httpCodes } from '../errors/statuses'
import { findText } from '../messages/dictionary'
import { prefixesOf } from '../messages/keys'
import type { Language, Offer } from '../messages/languages'
import { placeholdersOf } from '../messages/template'
import type { Settings } from '../options'
import { builtInCodes, settleCodes, type Known } from './code-info'

export function checkMessages (appCodes: Known[], offer: Offer, settings: Settings): string[] {
  const declarations = new Map<string, Known[]>()
  for (const known of [...settleCodes(builtInCodes(settings), settings), ...appCodes]) {
    declarations.set(known.code, [...(declarations.get(known.code) ?? []), known])
  }

  const problems = appCodes.flatMap(({ code, template }) => badPlaceholders(`the message of '${code}'`, template ?? '', declarations.get(code)!))
  for (const [locale, language] of offer.byLocale) {
    for (const known of appCodes) {
      // A code of a schema is always about a field, so a text for that field will do.
      const forField = known.violation === true && language.prefixes.has(known.code)
      if (!forField && !hasText(known, language, language === offer.default)) problems.push(`'${known.code}' has no text in '${locale}'`)
    }
    for (const [key, { plain }] of language.own.texts) {
      const owner = plain && prefixesOf(key).map((prefix) => declarations.get(prefix) ?? declarations.get(prefix.replace(/_(zero|one|two|few|many|other)$/, ''))).find(Boolean)
      if (owner !== undefined) problems.push(...badPlaceholders(`'${key}' in '${locale}'`, plain!.source, owner))
    }
  }
  return [...new Set(problems)]
}

function hasText ({ code, formerCode = code, template }: Known, { own, builtIn }: Language, isDefault: boolean): boolean {
  const isOurs = [code, formerCode].some((one) => isBuiltInCode(one) || httpCodes.has(one))
  return findText(own, code) !== undefined || (isDefault && template !== undefined) || (isOurs && builtIn !== undefined)
}

function badPlaceholders (where: string, source: string, declarations: Known[]): string[] {
  if (declarations.some(({ open }) => open)) return []
  const args = [...new Set(declarations.flatMap((known) => known.args))]
  const names = [...args, 'label', ...(declarations.some(({ violation }) => violation) ? ['count', 'alternatives'] : [])]
  return placeholdersOf(source)
    .filter((name) => !names.includes(name) && !(/^\d+$/.test(name) && Number(name) < args.length))
    .map((name) => {
      const hint = args.length === 0 ? ': it has no arguments' : /^\d+$/.test(name) ? `: it has ${args.length}` : suggestion(name, names) || suggestion(name, args, Infinity)
      return `${where} uses {${name}}, which the code does not expose${hint}`
    })
}
