// The message check: mistakes in the app's texts that would otherwise show only when the error happens.
import { isBuiltInCode } from '../errors/codes'
import { suggestion } from '../errors/setup-error'
import { httpCodes } from '../errors/statuses'
import { findText } from '../messages/dictionary'
import { prefixesOf } from '../messages/keys'
import type { Language, Offer } from '../messages/languages'
import { placeholdersOf } from '../messages/template'
import type { Settings } from '../options'
import { builtInCodes, settleCodes, type CodeInfo } from './code-info'

type Declarations = ReadonlyMap<string, CodeInfo[]>

const pluralSuffix = /_(zero|one|two|few|many|other)$/

export function checkMessages (appCodes: CodeInfo[], offer: Offer, settings: Settings): string[] {
  const declarations = new Map<string, CodeInfo[]>()
  for (const info of [...settleCodes(builtInCodes(settings), settings), ...appCodes]) {
    declarations.set(info.code, [...(declarations.get(info.code) ?? []), info])
  }

  const problems: string[] = []
  for (const { code, template = '' } of appCodes) {
    problems.push(...badPlaceholders(`the message of '${code}'`, template, declarations.get(code)!))
  }
  for (const [locale, language] of offer.byLocale) {
    for (const info of appCodes) {
      if (!hasText(info, language)) problems.push(`'${info.code}' has no text in '${locale}'`)
    }
    for (const [key, { plain }] of language.own.texts) {
      const owner = ownerOf(key, declarations)
      if (plain && owner) problems.push(...badPlaceholders(`'${key}' in '${locale}'`, plain.source, owner))
    }
  }
  return [...new Set(problems)]
}

/** The declarations of the code that a key belongs to. */
function ownerOf (key: string, declarations: Declarations): CodeInfo[] | undefined {
  const candidates = prefixesOf(key).flatMap((prefix) => [prefix, prefix.replace(pluralSuffix, '')])
  return candidates.map((code) => declarations.get(code)).find(Boolean)
}

function hasText ({ code, formerCode = code, template, violation }: CodeInfo, language: Language): boolean {
  if (findText(language.own, code) !== undefined) return true
  // A code of a schema is always about a field, so a text for that field will do.
  if (violation === true && language.prefixes.has(code)) return true
  const isDefault = language.fallback === undefined
  if (isDefault && template !== undefined) return true
  const isOurs = [code, formerCode].some((one) => isBuiltInCode(one) || httpCodes.has(one))
  return isOurs && language.builtIn !== undefined
}

function badPlaceholders (where: string, source: string, declarations: CodeInfo[]): string[] {
  if (declarations.some(({ open }) => open)) return []
  const args = [...new Set(declarations.flatMap((info) => info.args))]
  const isViolation = declarations.some(({ violation }) => violation)
  const names = [...args, 'label', ...(isViolation ? ['count', 'alternatives', 'kinds', 'misspelt'] : [])]
  const isExposed = (name: string): boolean => names.includes(name) || (isPosition(name) && Number(name) < args.length)

  function hintFor (name: string): string {
    if (args.length === 0) return ': it has no arguments'
    if (isPosition(name)) return `: it has ${args.length}`
    return suggestion(name, names) || suggestion(name, args, Infinity)
  }

  return placeholdersOf(source)
    .filter((name) => !isExposed(name))
    .map((name) => `${where} uses {${name}}, which the code does not expose${hintFor(name)}`)
}

function isPosition (name: string): boolean {
  return /^\d+$/.test(name)
}
