// The findings of the message check that never stop start-up.
import { findText } from '../messages/dictionary'
import type { Language } from '../messages/language'
import { placeholdersOf } from '../template'
import { mergeArguments, type ArgumentInfo } from './arguments'
import type { CodeInfo } from './code-info'

const icuArgument = /(?<![{\\])\{\s*[\w.]+\s*,\s*(plural|select|selectordinal|number|date|time|choice|spellout)\b/
// The placeholders of i18next 1, and Bean Validation's expressions. `${price}` is a price in dollars.
const otherPlaceholder = /(?<!\w)__[a-z][\w.]*?__|\$\{(validatedValue|(?!\{)[^}]*[^\p{L}\p{N}_\s}][^}]*)\}/iu
const doubledApostrophe = /\p{L}''[\p{L}{]|''\{[\w.]+\}''/u

export function severalStatuses (code: string, declarations: readonly CodeInfo[]): string[] {
  const statuses = [...new Set(declarations.map(({ status }) => status))].sort()
  return statuses.length > 1 ? [`'${code}' has more than one status: ${statuses.join(' and ')}`] : []
}

export function foreignSyntax (where: string, source: string): string[] {
  const found = icuArgument.exec(source)?.[0]
  if (found !== undefined) return [`${where} has ICU or MessageFormat syntax, '${found}', which would be sent raw`]
  const unfilled = otherPlaceholder.exec(source)?.[0]
  if (unfilled !== undefined) return [`${where} has '${unfilled}', which would be sent raw: write {name}`]
  const isDoubled = source.includes("''") && doubledApostrophe.test(source)
  return isDoubled ? [`${where} has MessageFormat's '', which would be sent raw: write one`] : []
}

export function shiftingPositions (where: string, source: string, declarations: readonly ArgumentInfo[]): string[] {
  const { fixedPositions = Infinity } = declarations.reduce(mergeArguments)
  const shifting = placeholdersOf(source).filter((name) => /^\d+$/.test(name) && Number(name) >= fixedPositions)
  if (shifting.length === 0) return []
  const used = shifting.map((position) => `{${position}}`).join(' and ')
  return [`${where} uses ${used}, but the code's rules have different arguments there: use names`]
}

export function untranslatedBuiltIns ({ own, builtIn }: Language, builtIns: readonly CodeInfo[]): string[] {
  const lacking = builtIn === undefined ? builtIns.filter(({ code }) => findText(own, code) === undefined) : []
  if (lacking.length === 0) return []
  const codes = `${lacking.length} built-in codes, such as '${lacking[0]!.code}', have no text in it`
  return [`'${own.locale}' is on offer, but is no built-in language, and ${codes}`]
}
